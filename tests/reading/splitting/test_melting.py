import json
from datetime import date, datetime

import pytest
from small_files import read, refusal, times, values, warnings, workbook

YEARS = [2001, 2002, 2003, 2004, 2005]
A, B = [1.5, 3.5, 2.5, 5.5, 4.5], [7, 9, 8, 6, 5]


def table(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def by_id(reading):
    return {one.id: values(reading, at) for at, one in enumerate(reading.series)}


@pytest.mark.parametrize("form", ["{}", "Y{}", "X{}", "pop_{}", "{0} [YR{0}]"])
def test_years_across_give_a_series_for_each_row(form):
    text = table(["code", "land", *map(form.format, YEARS)], [4, "A", *A], [8, "B", *B])
    assert "--wide" in refusal(text, "ambiguous_value")
    reading = read(text, wide=True)
    assert (by_id(reading), times(reading), reading.key_names) == (
        {"A": A, "B": B},
        YEARS,
        ("land",),
    )
    assert (reading.input["rows"], reading.input["rows_used"], warnings(reading)) == (2, 2, {})
    assert by_id(read(text, wide=True, by="code", where="land=B")) == {"8": B}


@pytest.mark.parametrize("years", [YEARS[::-1], [1990, 1995, 2000, 2005, 2008]])
def test_the_years_may_run_backwards_or_leave_gaps(years):
    reading = read(table(["land", *years], ["A", *A]), wide=True)
    assert (reading.is_batch, times(reading), values(reading)) == (False, years, A)


def test_a_first_row_of_values_that_could_be_years_is_still_data():
    text = table(["A", 1901, 1950, 2003, 2010], ["B", 500, 400, 300, 350], ["C", 5, 4, 3, 2])
    assert values(read(text, value="2", time="none")) == [1901, 500, 5]


def test_flags_beside_the_years_are_passed_over_and_other_measures_are_series():
    names = [
        f"{name}{year}{flag}" for name in ("wet", "dry") for year in YEARS for flag in ("", "F")
    ]
    cells = [cell for value in A + B for cell in (value, "E")]
    assert by_id(read(table(["land", *names], ["A", *cells]), wide=True)) == {"wet": A, "dry": B}


def test_months_down_and_years_across_are_one_monthly_series():
    reading = read(table(["", *YEARS], ["Jan", *A], ["Feb", *B]), wide=True)
    assert (times(reading)[5:7], values(reading)) == (["2001-02-01", "2002-02-01"], A + B)


def test_a_laboratory_sheet_has_wells_above_dates_and_analytes_down():
    days = [datetime(year, month, 14) for month in (5, 6) for year in YEARS]
    rows = [
        ["Well:", None, "W-1", *[None] * 4, "W-2"],
        ["Date", "Units", *days],
        ["Lab ID", None, *(f"L{k}x" for k in range(10))],
        ["zinc", "ug/l", "<1.5", *A[1:], *B],
        ["lead", "mg/l", *B, *A],
    ]
    reading = read(workbook(Data=rows), wide=True)
    assert by_id(reading) == {"W-1 / zinc": A, "W-2 / zinc": B, "W-1 / lead": B, "W-2 / lead": A}
    assert (reading.key_names, times(reading, 1)[0]) == (("Well", "row"), "2001-06-14")
    assert [one.unit for one in reading.series] == ["ug/l", "ug/l", "mg/l", "mg/l"]
    assert reading.series[0].censored.tolist() == [True, False, False, False, False]


def test_days_across_are_a_daily_series_without_the_thirtieth_of_february():
    rows = [[2001, month, *(month + day / 100 for day in range(1, 32))] for month in (1, 2, 3)]
    reading = read(table(["year", "month", *range(1, 32)], *rows), wide=True)
    assert (len(times(reading)), times(reading)[59], values(reading)[59]) == (
        90,
        "2001-03-01",
        3.01,
    )
    assert warnings(reading) == {}


def test_hours_across_are_an_hourly_series():
    rows = [[date(2001, 1, day), *(day + hour / 100 for hour in range(24))] for day in (1, 2)]
    reading = read(table(["date", *(f"H{hour:02}" for hour in range(24))], *rows), wide=True)
    assert (times(reading)[25], values(reading)[25]) == ("2001-01-02T01:00:00", 2.01)


def test_records_whose_keys_are_years_are_wide_too():
    records = [
        {"land": name, **dict(zip(YEARS, found, strict=True))}
        for name, found in (("A", A), ("B", B))
    ]
    assert by_id(read(json.dumps(records), wide=True)) == {"A": A, "B": B}


def test_a_bad_cell_is_cited_by_its_line():
    text = table(["land", *YEARS], ["A", *A], ["B", *B[:4], "1.2.3"])
    assert "line 3" in refusal(text, "invalid_value", wide=True)
    assert "Leave out --value" in refusal(text, "invalid_wide", wide=True, value="2001")
