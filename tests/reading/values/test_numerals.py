import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_files import read, refusal, values, warnings, yearly


def column(*cells):
    return yearly(*cells, separator="\t")


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("-.18", -0.18),
        ("+3.", 3),
        ("−4.5", -4.5),
        ("1.5E-3", 0.0015),
        ("1.5D+02", 150),
        ("4,5", 4.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1 234,5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1,234,567", 1234567),
        ("12,34,567", 1234567),
        ("0,125", 0.125),
        ("51.846000000000004", 51.846000000000004),
    ],
)
def test_a_number_is_read_however_it_is_written(cell, number):
    reading = read(column(1, cell, 7))
    assert (values(reading), warnings(reading)) == ([1, number, 7], {})


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=3, max_size=30),
    st.sampled_from(["{!r}", "{:.17g}", "{:.6e}", "{:.15g}"]),
)
def test_any_float_is_read_as_python_reads_it(numbers, form):
    cells = [form.format(number) for number in numbers if abs(number) < 1e308] + ["1.5"] * 3
    reading = read(column(*cells), missing="none", decimal="point")
    assert values(reading) == [float(cell) for cell in cells]


@given(st.lists(st.tuples(st.integers(0, 10**22), st.integers(1, 22)), min_size=3, max_size=30))
def test_long_decimals_round_to_the_nearest_float(parts):
    cells = [f"{whole // 10**places}.{whole % 10**places:0{places}}" for whole, places in parts]
    reading = read(column(*cells), missing="none", decimal="point")
    assert values(reading) == [float(cell) for cell in cells]


def test_a_comma_before_three_digits_is_ambiguous_until_told():
    text = column("1,234", "2,345", "1,987")
    assert "--decimal" in refusal(text, "ambiguous_decimal")
    assert values(read(text, decimal="point")) == [1234, 2345, 1987]
    assert values(read(text, decimal="comma")) == [1.234, 2.345, 1.987]


def test_a_point_among_whole_hundreds_is_ambiguous():
    assert "'1.120'" in refusal(column(963, "1.120", 870), "ambiguous_decimal")


@pytest.mark.parametrize(("other", "first"), [("2,5", 1.234), ("2.5", 1234)])
def test_another_cell_can_settle_the_decimal_mark(other, first):
    assert values(read(column("1,234", other, 3))) == [first, 2.5, 3]


def test_both_decimal_marks_in_a_column_are_reported():
    reading = read(column("1,5", "2.5", 3))
    assert values(reading) == [1.5, 2.5, 3]
    assert "mixed_decimal_marks" in warnings(reading)


@pytest.mark.parametrize("at", [0, 2, 4])
@pytest.mark.parametrize("marker", ["", "NA", "NaN", ".", "---", "***", "Eqp", "Lücke", "#DIV/0!"])
def test_a_missing_marker_is_counted_in_a_warning(marker, at):
    cells = [4.5, 1.5, 3.5, 2.5]
    reading = read(yearly(*cells[:at], marker, *cells[at:]))
    assert values(reading) == [*cells[:at], None, *cells[at:]]
    assert f"{repr(marker) if marker else 'empty'} (1)" in warnings(reading)["missing_markers"]


@pytest.mark.parametrize("marker", [-999, -99999, -99.99, 9999, 1e20])
def test_a_sentinel_far_outside_the_data_is_missing_unless_told(marker):
    text = yearly(4.5, marker, 3.5, marker, 6)
    assert values(read(text)) == [4.5, None, 3.5, None, 6]
    assert "(2)" in warnings(read(text))["numeric_markers"]
    assert values(read(text, missing="none"))[1] == marker


def test_the_only_negative_number_is_not_said_to_be_far_from_the_rest():
    message = warnings(read(yearly(210, 150, -99, 60, 5)))["numeric_markers"]
    assert "-99 (1). The others run from 5 to 210." in message
    assert "far" not in message


@pytest.mark.parametrize("word", ["BRL", "n.n.", "BLQ", "Not Detected", "*Non-detect", "<LOQ"])
def test_a_word_for_not_found_is_a_non_detect(word):
    assert read(column(2, word, 7)).series[0].censored.tolist() == [False, True, False]


@pytest.mark.parametrize("rows", [5, 3_000])
def test_a_non_detect_with_no_value_is_pointed_out_however_rare(rows):
    lines = [f"{k},,{k % 7 + 1}.5" for k in range(rows)]
    lines[-2] = f"{rows - 2},Not Detected,"
    text = "\n".join(["t,ResultDetectionConditionText,ResultMeasureValue", *lines])
    assert "'ResultDetectionConditionText'" in warnings(read(text))["unused_flags"]
    assert read(text, flag="2").series[0].censored.nonzero()[0].tolist() == [rows - 2]


def test_a_place_below_something_is_not_taken_for_a_flag():
    assert warnings(read(yearly(*["below dam,2.5"] * 3, header="year,note,flow"))) == {}


def test_a_sentinel_among_the_data_is_a_value():
    reading = read(yearly(850, 999, 1200, 999, 700))
    assert (values(reading), warnings(reading)) == ([850, 999, 1200, 999, 700], {})


def test_a_sentinel_just_outside_the_data_is_kept_with_a_warning():
    reading = read(yearly(-700, -999, 300, 650))
    assert values(reading)[1] == -999
    assert "--missing=-999" in warnings(reading)["possible_marker"]


def test_named_markers_are_missing_however_a_number_is_spelled():
    reading = read(yearly(4.5, "-1.0", "M1", -1, "ND", 2), missing=["-1", "M1", "ND"])
    assert values(reading) == [4.5, None, None, None, None, 2]
    assert reading.series[0].censored is None


@pytest.mark.parametrize("cell", ["12.3*", "12.3#", "12.3 e", "E12.3", "12.3 mm", "12.3%"])
def test_a_flag_stuck_to_a_value_is_dropped_with_a_warning(cell):
    reading = read(column(1.5, cell, 7))
    assert values(reading) == [1.5, 12.3, 7]
    assert "1 value had a flag" in warnings(reading)["flagged_values"]


@pytest.mark.parametrize("at", [0, 2, 4])
@pytest.mark.parametrize("cell", ["1.2.3", "about 12", "inf", "1e999", "12k", "(4.5)", "3-5", "١٢"])
def test_a_cell_that_is_nearly_a_number_is_refused_by_its_line(cell, at):
    cells = [4.5, 1.5, 3.5, 2.5]
    assert f"line {at + 2}" in refusal(column(*cells[:at], cell, *cells[at:]), "invalid_value")


@pytest.mark.parametrize(
    "cell",
    [
        *("<0.5", "< 0.5", "ND<0.50", "≤0.5", "0.5 U", "<0,5", "0.5ND", "0.5 (U)", "0.5 BDL"),
        *("ND(0.5)", "ND (<0.5)", "ND 0.5", "BRL [5e-1]", "n.n. (<0,5)", "(<0.5)", "<0.5 (ND)"),
    ],
)
def test_a_non_detect_keeps_its_limit(cell):
    reading = read(column(2, cell, 7))
    assert values(reading) == [2, 0.5, 7]
    assert reading.series[0].censored.tolist() == [False, True, False]


@pytest.mark.parametrize(("other", "limit"), [("<0.5", 0.5), ("3", 2)])
def test_a_bare_non_detect_is_given_a_limit_with_a_warning(other, limit):
    reading = read(column(2, "ND", other, 7))
    assert (values(reading)[1], reading.series[0].censored[1]) == (limit, True)
    assert "--missing ND" in warnings(reading)["assumed_limit"]


@pytest.mark.parametrize(
    ("name", "below", "above"),
    [("remark", "<", ""), ("qualifier", "U", "J"), ("censored", "TRUE", "FALSE"), ("D_TCE", 0, 1)],
)
def test_a_flag_column_marks_non_detects_and_is_pointed_out_when_unused(name, below, above):
    text = yearly(f"2.5,{above}", f"0.5,{below}", f"7,{above}", header=f"year,flow,{name}")
    assert read(text, flag=name).series[0].censored.tolist() == [False, True, False]
    assert "--flag" in warnings(read(text, value="flow"))["unused_flags"]
