import pytest
from small_files import read, refusal, timed, times

MONTHS = [(2009 + k // 12, k % 12 + 1) for k in range(30)]
DATES = [f"{year}-{month:02}-01" for year, month in MONTHS]


def written(form):
    return [form.format(y=year, m=month, yy=year % 100) for year, month in MONTHS]


@pytest.mark.parametrize("header", ["Datum", "Monat", "time", "Zeitraum"])
@pytest.mark.parametrize("form", ["{m:02}.{y}", "{m}.{y}", "{m:02}{y}", "{y}.{m}", "{y}.{m:02}"])
def test_months_that_look_like_numbers_are_dates(form, header):
    assert times(read(timed(*written(form), header=header))) == DATES


@pytest.mark.parametrize("form", ["{m}.{y}", "{y}.{m:02}"])
def test_they_survive_losing_their_last_zeros_where_that_leaves_no_doubt(form):
    assert times(read(timed(*map(float, written(form))))) == DATES


def test_january_and_october_written_alike_are_refused():
    assert "October" in refusal(timed(*map(float, written("{y}.{m}"))), "invalid_time")


def test_a_month_with_a_two_digit_year_is_refused():
    assert "full year" in refusal(timed(*written("{m:02}.{yy:02}")), "invalid_time")


def test_an_impossible_month_is_refused_by_its_line():
    assert "line 32" in refusal(timed(*written("{m:02}.{y}"), "13.2011"), "invalid_time")


@pytest.mark.parametrize(
    "cells",
    [
        [f"{2010 + k / 10:.1f}" for k in range(1, 30)],
        [f"{2010 + k / 10:.2f}" for k in range(1, 10)],
        [f"{2010 + k / 4:g}" for k in range(1, 12)],
        [f"{1 + k / 8:.4f}" for k in range(40)],
        ["1.2", "2.2", "3.2", "4.2"],
    ],
    ids=lambda cells: cells[0],
)
def test_decimal_times_stay_numbers(cells):
    assert times(read(timed(*cells, header="time"))) == list(map(float, cells))


def test_a_columns_name_tells_months_from_weeks_and_quarters_from_tenths():
    packed, dotted = (202005, 202006, 202007), (2020.3, 2020.4, 2021.1)
    assert times(read(timed(*packed, header="month"))) == ["2020-05-01", "2020-06-01", "2020-07-01"]
    assert times(read(timed(*packed, header="week"))) == list(packed)
    quarters = times(read(timed(*dotted, header="quarter")))
    assert quarters == ["2020-07-01", "2020-10-01", "2021-01-01"]
    assert times(read(timed(*dotted, header="year"))) == list(dotted)
