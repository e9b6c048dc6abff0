import pytest
from small_files import read, refusal, times, values, warnings, yearly

ROWS = "2001,5.5\n2002,7.5\n2003,6.5\n2004,9.5\n"
TABLE = "year,flow\n" + ROWS
YEARS, FLOWS = [2001, 2002, 2003, 2004], [5.5, 7.5, 6.5, 9.5]

QUIRKS = {
    "comments": "# Gauge 12\n# 1990, 4.5\n" + TABLE,
    "a title": "Annual flow, 2001 to 2004\n\n" + TABLE,
    "a preamble": "Station:,4711\nHeight:,310.5\n\n" + TABLE,
    "a units row": "year,flow\n(yr),m3/s\n" + ROWS,
    "a header in the last comment": "# Source: a gauge\n# year,flow\n" + ROWS,
    "empty rows": TABLE.replace("\n", "\n\n").replace("2003", ",\n2003"),
    "a footer": TABLE + "\nSource: the river authority\n",
    "no final line end": TABLE.rstrip(),
    "trailing separators": TABLE.replace("\n", ",,\n"),
    "padded cells": TABLE.replace(",", " ,  "),
    "quoted cells": "".join('"{}","{}"\n'.format(*row.split(",")) for row in TABLE.split()),
    "a declared separator": "sep=;\n" + TABLE.replace(",", ";"),
    "pipes": TABLE.replace(",", "|"),
    "a Markdown table": "| year | flow |\n|---|---|\n"
    + "".join(f"| {row.replace(',', ' | ')} |\n" for row in ROWS.split()),
    "a row-number column": "rownames,year,flow\n"
    + "".join(f"{k},{row}\n" for k, row in enumerate(ROWS.split(), 1)),
    "a pandas index": ",year,flow\n" + "".join(f"{k},{r}\n" for k, r in enumerate(ROWS.split())),
    "R's row names": '"year" "flow"\n'
    + "".join(f'"{k}" {row.replace(",", " ")}\n' for k, row in enumerate(ROWS.split(), 1)),
    "a note with a line break": "year,flow,note\n"
    + ROWS.replace("\n", ",\n").replace("7.5,", '7.5,"dry,\nwindy"'),
    "an inch mark": "year,flow,note\n" + ROWS.replace("\n", ',5" pipe\n'),
    "an inch mark among quoted cells": '"year","flow",note\n'
    + "".join('"{}","{}",5" pipe\n'.format(*row.split(",")) for row in ROWS.split()),
    "an RDB format row": "# USGS\nagency_cd\tyear\tflow\n5s\t4n\t14n\n"
    + "".join(f"USGS\t{row}\n".replace(",", "\t") for row in ROWS.split()),
    "aligned text with a remark": "Oxford\nLocation 4509E 2072N\n year  flow\n         mm\n"
    + ROWS.replace(",", "   ").replace("9.5", "9.5  Provisional"),
}


@pytest.mark.parametrize("quirk", QUIRKS)
def test_the_table_is_found_without_a_warning(quirk):
    reading = read(QUIRKS[quirk])
    assert (times(reading), values(reading)) == (YEARS, FLOWS)
    assert (reading.input["time"], reading.input["value"]) == (["year"], "flow")
    assert warnings(reading) == {}


@pytest.mark.parametrize(
    ("content", "row"),
    [
        (TABLE + "Total,29\n", "line 6"),
        (TABLE.replace("2003", "#2002,99.5\n2003"), "line 4"),
        (TABLE.replace("2003", ",99.5\n2003"), "line 4"),
        (TABLE.replace("2003", "year,flow\n2003"), "line 4"),
        (TABLE.replace("2003", "Mean,6.5\n2003"), "line 4"),
        (TABLE.replace("2003", "gauge moved\n2003"), "line 4"),
    ],
    ids=["total", "commented out", "no time", "repeated header", "subtotal", "note"],
)
def test_a_row_that_is_left_out_is_reported_by_its_line(content, row):
    reading = read(content)
    assert values(reading) == FLOWS
    assert row in warnings(reading)["skipped_rows"]


@pytest.mark.parametrize("year", ["2001", "2003", "2004"])
def test_a_mistyped_time_is_never_dropped_in_silence(year):
    content = TABLE.replace(year, year.replace("0", "O"))
    assert year.replace("0", "O") in refusal(content, "invalid_time")


def test_columns_without_a_header_go_by_number():
    reading = read(ROWS)
    assert (times(reading), values(reading)) == (YEARS, FLOWS)
    assert (reading.input["time"], reading.input["value"]) == (["1"], "2")


def test_lines_of_a_preamble_that_look_like_data_are_not_data():
    preamble = "Messstelle: ;Au\nPegelnull:\n 01.01.1890 ;1056,90\nWerte:\n"
    rows = "".join(f"{day}.01.1951 00:00:00 ;{day},5\n" for day in range(11, 16))
    assert values(read(preamble + rows)) == [11.5, 12.5, 13.5, 14.5, 15.5]


def test_a_blank_in_aligned_text_stays_in_its_column():
    text = (
        "year  rain   sun\n2001  10.5  80.5\n2002        70.5\n2003  12.5  60.5\n2004  11.5  65.5"
    )
    assert values(read(text, value="rain")) == [10.5, None, 12.5, 11.5]
    assert values(read(text, value="sun")) == [80.5, 70.5, 60.5, 65.5]


def test_a_name_of_two_words_in_aligned_text_is_one_name():
    assert read("year  mean flow\n" + ROWS.replace(",", "     ")).input["value"] == "mean flow"


def test_a_short_row_that_cannot_be_placed_is_refused():
    text = "year rain sun\n2001 10.5 80.5\n2002 70.5\n2003 2.5 160.5\n2004 111.5 5.5\n"
    assert "line 3" in refusal(text, "unreadable_file", value="rain")


def test_an_unquoted_thousands_comma_is_refused():
    assert "line 3" in refusal(yearly(900, "1,200", 950, 980), "unreadable_file")


@pytest.mark.parametrize("header", ["year,depth", "Site B\nyear,flow"])
@pytest.mark.parametrize("rows", [ROWS[9:], ROWS + "2005,1.5\n"], ids=["shorter", "longer"])
def test_a_second_table_is_refused(header, rows):
    assert "second table" in refusal(f"{TABLE}\n{header}\n{rows}", "unreadable_file")


@pytest.mark.parametrize(
    "content",
    [TABLE + "2005 8.5\n", "year,flow\n2000 8.5\n" + ROWS, "x2000,8.5\n" + ROWS],
    ids=["last", "first", "first, with no header"],
)
def test_a_garbled_row_at_either_end_is_reported(content):
    reading = read(content)
    assert values(reading) == FLOWS
    assert "8.5" in warnings(reading)["skipped_rows"]


def test_a_garbled_last_value_of_a_single_column_is_no_footer():
    assert "line 5" in refusal("flow\n3\n1\n4\n1.2.3\n", "invalid_value")


def test_years_across_the_top_are_names_and_not_values():
    text = "country,2001,2002,2003,2004\nA,1.5,3,2,5\nB,3,4,5,6\nC,1,2,3,4\n"
    assert "--wide" in refusal(text, "ambiguous_value")


def test_rows_swallowed_by_a_stray_quote_are_reported():
    text = yearly("1.5,a", '2.5,"', "3.5,b", '4.5,"', "5.5,c", "6.5,d", header="year,flow,note")
    assert "stray quote" in warnings(read(text))["skipped_rows"]


@pytest.mark.parametrize(
    "text", ["3\n1\n4.5\n2", "flow\n3\n1\n4.5\n2", "3, 1, 4.5, 2", "3 1 4.5 2"]
)
def test_bare_numbers_are_a_series_in_order(text):
    reading = read(text)
    assert (times(reading), values(reading)) == (None, [3, 1, 4.5, 2])


def test_an_empty_line_in_a_single_column_is_a_missing_value():
    assert values(read("flow\n3\n1\n\n4\n2\n")) == [3, 1, None, 4, 2]


def test_one_column_with_commas_is_ambiguous_until_told():
    text = "12,5\n17,25\n11,5\n19,75\n"
    assert "--decimal" in refusal(text, "ambiguous_decimal")
    assert values(read(text, decimal="comma")) == [12.5, 17.25, 11.5, 19.75]


def test_a_header_alone_is_refused():
    assert "No rows of numbers" in refusal("year,flow\n", "unreadable_file")


def test_the_header_of_a_small_table_about_the_station_is_not_taken_for_the_data_s():
    about = "Well,Filter,X,Y,Height,Surveyed\nB32,001,142637,458333,376,01-01-1980\n\n"
    rows = "".join(f"B32,2001-05-{14 + k},{k}.5,,,\n" for k in range(9))
    assert read(f"{about}Well,Date,Level,,,\n{rows}").input["value"] == "Level"


def test_a_name_that_starts_with_a_percent_sign_is_no_comment():
    assert read("% cover,year\n5.5,2001\n7.5,2002\n6.5,2003\n").input["value"] == "% cover"


@pytest.mark.parametrize(
    "row",
    [
        "ST0041{:04}TMAX-9999   {:>5}  6  189 I6",
        "{}  3.1{:>5}-99.9  4.0",
        "0041{}01{:05}0018900123",
    ],
)
def test_fixed_width_fields_that_run_together_are_called_that(row):
    cells = ["-9999", "222", "-12.5", "7", "-9999", "15"] if ">" in row else range(6)
    text = "\n".join(row.format(2001 + k, cell) for k, cell in enumerate(cells))
    assert "fixed-width" in refusal(text, "unreadable_file")


@pytest.mark.parametrize("gap", ["   ", " ", "\t", ";"])
def test_a_header_with_no_name_for_the_years_is_not_shifted(gap):
    text = f"rain,sun\n{ROWS.replace('.5', '.5,80')}".replace(",", gap)
    reading = read(" " * 7 * (gap == "   ") + text, value="rain")
    assert (times(reading), values(reading)) == (YEARS, FLOWS)


@pytest.mark.parametrize("header", ["year   rain", "Vuosi  rain"])
def test_a_header_with_no_name_for_the_last_column_is_not_shifted(header):
    rows = ROWS.replace(".5", ".5,80").replace(",", "   ")
    assert values(read(f"{header}\n{rows}", value="rain")) == FLOWS


def test_prose_above_aligned_numbers_gives_no_names():
    prose = "HDR    which assumes that the errors are independent, as the notes above it explain\n"
    rows = ROWS.replace(".5", ".5,80").replace(",", "   ")
    assert "'2', '3'" in refusal(prose + rows, "ambiguous_value")


def test_a_span_above_the_rows_and_a_missing_code_below_them_are_left_out():
    rows = "".join(
        f" {year}" + f" {flow:6.2f}" * 12 + "\n" for year, flow in zip(YEARS, FLOWS, strict=True)
    )
    reading = read(f"        2001        2004\n{rows}   -99.99\n  An index\n", wide=True)
    assert (values(reading)[::12], times(reading)[0]) == (FLOWS, "2001-01-01")
    assert [caution.code for caution in reading.warnings] == ["skipped_rows"] * 2
