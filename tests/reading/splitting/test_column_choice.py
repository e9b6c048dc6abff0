import pytest
from small_files import read, refusal, timed, times, values, yearly

from monotrend.reading import option_for, preview

TWO = yearly("1.5,40", "3.5,20", "2.5,30", header="Year, Max Temp ,rain")


def test_two_columns_of_numbers_are_ambiguous_and_both_are_named():
    message = refusal(TWO, "ambiguous_value")
    assert all(part in message for part in ("'Max Temp'", "'rain'", "--value"))


@pytest.mark.parametrize("name", ["Max Temp", " max temp ", "MAX_TEMP", "2"])
def test_a_column_is_named_in_any_case_or_padding_or_by_number(name):
    assert values(read(TWO, value=name)) == [1.5, 3.5, 2.5]


@pytest.mark.parametrize("option", ["value", "time", "by", "flag"])
def test_an_unknown_column_is_refused_with_the_known_ones(option):
    message = refusal(TWO, f"invalid_{option}", **{"value": "rain", option: "snow"})
    assert f"--{option}" in message
    assert "'rain'" in message


def test_a_name_that_two_columns_share_is_ambiguous():
    text = yearly("1.5,40", "3.5,20", "2.5,30", header="year,flow,flow")
    assert "Columns 2 and 3" in refusal(text, "ambiguous_value", value="flow")


def test_one_column_cannot_play_two_parts():
    assert "'rain'" in refusal(TWO, "conflicting_options", value="rain", time="rain")


def test_time_columns_that_agree_are_not_ambiguous():
    rows = [f"2020\t{month}\t{2020 + (month - 0.5) / 12:.4f}" for month in (1, 2, 3)]
    reading = read(timed(*rows, header="year\tmonth\tdecimal date"))
    assert times(reading) == ["2020-01-01", "2020-02-01", "2020-03-01"]


def test_time_columns_that_differ_are_ambiguous_until_told():
    rows = ["2020-01-05\t2021-03-01", "2020-02-05\t2021-01-01", "2020-03-05\t2021-02-01"]
    text = timed(*rows, header="sampled\tanalysed")
    assert "--time" in refusal(text, "ambiguous_time")
    assert times(read(text, time="analysed"))[0] == "2021-03-01"


def test_a_column_that_may_be_the_time_is_not_passed_over():
    text = timed("wk 1 of 2020", "wk 3 of 2020", "wk 2 of 2020", header="when")
    assert "--time none" in refusal(text, "ambiguous_time")
    assert times(read(text, time="none")) is None


def test_values_that_look_like_years_are_still_values():
    assert values(read(yearly(1990, 1995, 2003))) == [1990, 1995, 2003]


def test_unnamed_year_and_month_columns_make_dates():
    text = "".join(f"2020 {month} {month / 4}\n" for month in range(1, 7))
    assert times(read(text)) == [f"2020-0{month}-01" for month in range(1, 7)]


def test_the_reading_says_which_columns_and_rows_were_used():
    read_as = read("# note\n" + yearly(1.5, "NA", 2.5, 4)).input
    assert (read_as["time"], read_as["value"]) == (["year"], "flow")
    assert (read_as["rows"], read_as["rows_used"], read_as["lines"]) == (4, 3, [3, 6])


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"colour": "red"}, "unknown_field"),
        ({"value": 2}, "invalid_value"),
        ({"date_order": "ymd"}, "invalid_date_order"),
        ({"sheet": "1"}, "invalid_sheet"),
    ],
)
def test_a_bad_option_is_refused_by_name(options, code):
    assert next(iter(options)) in refusal(TWO, code, **options)


def test_a_preview_shows_the_table_and_the_option_that_it_needs():
    look = preview(TWO.encode())
    assert [column["kind"] for column in look["columns"]] == ["time", "number", "number"]
    assert (look["rows"][0], look["n_rows"]) == (["2001", "1.5", "40"], 3)
    assert look["problem"]["option"] == "value"
    assert preview(TWO.encode(), value="rain")["problem"] is None


def test_only_an_error_that_an_option_settles_names_one():
    assert option_for("ambiguous_date_order") == "date_order"
    assert option_for("unreadable_file") is None


def test_mm_after_the_hour_is_the_minute():
    text = "YY MM DD hh mm wind\n" + "".join(f"2012 01 05 23 {k}0 {k}.5\n" for k in range(4))
    assert times(read(text))[1] == "2012-01-05T23:10:00"


def test_a_column_named_year_after_december_is_the_year_s_figure():
    header = ",Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Year"
    text = yearly(*(",".join([mean] * 13) for mean in ("9.5", "8.5", "9.75")), header=header)
    assert times(read(text, value="Feb")) == times(read(text, value="Year")) == [2001, 2002, 2003]
    assert times(read(text, wide=True))[12] == "2002-01-01"


def test_constants_and_decimal_years_are_offered_last_as_values():
    rows = [f"2001,{k + 1},{2001 + k / 12:.3f},7,{k * 5 % 7}.5" for k in range(9)]
    text = "\n".join(["year,month,when,filter,level", *rows])
    assert "'level', 'when', 'filter'" in refusal(text, "ambiguous_value")


@pytest.mark.filterwarnings("error")
def test_a_huge_number_in_the_first_column_overflows_nothing():
    refusal("5 0.5\n1e308 4.5\n7 1.5\n9 2.5\n", "ambiguous_value")
