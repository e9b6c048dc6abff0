from datetime import UTC, date, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_files import DATES, read, refusal, timed, times, warnings

ISO = [str(day) for day in DATES]
DAY_FORMS = ["%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m%d", "%d-%b-%Y"]
DAY_FORMS += ["%d %B %Y", "%b %d, %Y", "%A, %d %B %Y", "%d%b%Y", "%Y年%m月%d日"]
MOMENT_FORMS = ["%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S.000", "%Y-%m-%dT%H:%M:%SZ"]
MOMENT_FORMS += ["%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%Y%m%d%H%M%S", "%Y%m%dT%H%M%S"]


def order_of(form):
    return "mdy" if form.startswith("%m") else "dmy"


@pytest.mark.parametrize("form", DAY_FORMS)
def test_dates_need_no_option_once_a_day_passes_twelve(form):
    reading = read(timed(*(day.strftime(form) for day in DATES)))
    assert (times(reading), warnings(reading)) == (ISO, {})


@given(
    st.lists(st.dates(date(1600, 1, 1), date(2299, 12, 31)), min_size=3, max_size=20),
    st.sampled_from(DAY_FORMS),
)
def test_any_date_is_read_back(days, form):
    text = timed(*(day.strftime(form) for day in days))
    assert times(read(text, date_order=order_of(form))) == [str(day) for day in days]


@given(
    st.lists(st.datetimes(datetime(1800, 1, 1), datetime(2200, 1, 1)), min_size=3, max_size=20),
    st.sampled_from(MOMENT_FORMS),
)
def test_any_moment_is_read_back(moments, form):
    reading = read(timed(*(moment.strftime(form) for moment in moments)), date_order=order_of(form))
    assert reading.series[0].times.dates.tolist() == [m.replace(microsecond=0) for m in moments]


def test_day_and_month_are_ambiguous_until_told():
    text = timed("03/04/2020", "03/05/2020", "03/06/2020")
    assert "--date-order" in refusal(text, "ambiguous_date_order")
    assert times(read(text, date_order="dmy")) == ["2020-04-03", "2020-05-03", "2020-06-03"]
    assert times(read(text, date_order="mdy")) == ["2020-03-04", "2020-03-05", "2020-03-06"]


def test_dates_in_both_orders_are_refused():
    message = refusal(timed("13/04/2020", "04/14/2020", "15/04/2020"), "invalid_date_order")
    assert "line 2" in message
    assert "line 3" in message


@pytest.mark.parametrize("at", [0, 4, 8])
@pytest.mark.parametrize("bad", ["2019-02-30", "2019-13-01", "2019-02-03 25:00", "2019-0x-03"])
def test_an_impossible_date_is_refused_by_its_line(bad, at):
    assert f"line {at + 2}" in refusal(timed(*ISO[:at], bad, *ISO[at:]), "invalid_time")


@pytest.mark.parametrize(
    "cells",
    [
        ("2019-01", "2019-04", "2019-10"),
        ("01/2019", "4/2019", "10/2019"),
        ("Jan 2019", "April 2019", "Okt. 2019"),
        ("2019M01", "2019M04", "2019M10"),
        ("2019-Q1", "2019-Q2", "2019-Q4"),
        (201901, 201904, 201910),
    ],
    ids=lambda cells: str(cells[0]),
)
def test_a_month_or_quarter_stands_at_its_start(cells):
    assert times(read(timed(*cells))) == ["2019-01-01", "2019-04-01", "2019-10-01"]


def test_split_years_are_not_months():
    assert times(read(timed("2001-02", "2002-03", "2003-04"))) == [
        f"{year}-01-01" for year in (2001, 2002, 2003)
    ]


def test_two_digit_years_cross_the_century_with_a_warning():
    reading = read(timed("25/12/98", "25/12/99", "25/12/00", "25/12/01"))
    assert times(reading) == [f"{year}-12-25" for year in range(1998, 2002)]
    assert "1998 to 2001" in warnings(reading)["two_digit_years"]


def test_a_two_digit_year_that_may_come_first_is_refused():
    assert "year first" in refusal(
        timed("19-11-25", "20-02-03", "21-01-14"), "ambiguous_date_order"
    )


def test_an_unknown_day_stands_at_the_start_with_a_warning():
    reading = read(timed("1901-00-00", "1913-03-00", "1927-05-20"))
    assert times(reading) == ["1901-01-01", "1913-03-01", "1927-05-20"]
    assert "2 dates" in warnings(reading)["partial_dates"]


def test_offsets_order_the_hour_that_a_clock_change_repeats():
    cells = ["2021-10-31T02:30+02:00", "2021-10-31T02:15+01:00", "2021-10-31T02:00Z"]
    minutes = np.diff(read(timed(*cells)).series[0].times.instants) / 60e6
    assert minutes.tolist() == [45, 45]


def test_times_with_and_without_a_zone_are_refused():
    cells = ["2021-10-01T02:30Z", "2021-10-02T02:30", "2021-10-03T02:30Z"]
    assert "time zone" in refusal(timed(*cells), "invalid_time")


def test_excel_serials_are_dates_with_a_warning_unless_the_name_says_so():
    serials = [(day - date(1899, 12, 30)).days for day in DATES]
    named, unnamed = (read(timed(*serials, header=name)) for name in ("SampleDate", "time"))
    assert times(named) == times(unnamed) == ISO
    assert (list(warnings(named)), list(warnings(unnamed))) == ([], ["serial_dates"])


@pytest.mark.parametrize("per_second", [1, 10**3, 10**6, 10**9])
def test_unix_times_are_dates(per_second):
    stamps = [int(datetime(*day.timetuple()[:3], tzinfo=UTC).timestamp()) for day in DATES]
    assert times(read(timed(*(s * per_second for s in stamps), header="timestamp"))) == ISO


@pytest.mark.parametrize(
    ("header", "cells"),
    [("time", [1920, 1920.0833, 1920.1667]), ("t", [0, 0.5, 4]), ("time (s)", [3e4, 4e4, 5e4])],
)
def test_decimal_years_and_elapsed_times_stay_numbers(header, cells):
    assert times(read(timed(*cells, header=header))) == cells


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Year\tMonth\tDay", "%Y\t%m\t%d"),
        ("dd\tmm\tyyyy", "%d\t%m\t%Y"),
        ("year\tmonth\tday", "%Y\t%b\t%d"),
        ("YEAR\tDOY", "%Y\t%j"),
    ],
)
def test_separate_columns_make_one_date(header, form):
    assert times(read(timed(*(day.strftime(form) for day in DATES), header=header))) == ISO


@pytest.mark.parametrize(("header", "cell"), [("time", "06:30"), ("hour\tminute", "6\t30")])
def test_a_time_of_day_is_added_to_the_date(header, cell):
    text = timed(*(f"{day}\t{cell}" for day in ISO), header=f"date\t{header}")
    assert times(read(text)) == [f"{day}T06:30:00" for day in ISO]


@pytest.mark.parametrize(
    ("name", "unit"),
    [("year", "year"), ("t", "year"), ("step", "step"), ("Days", "day"), ("time (s)", "second")],
)
def test_numbers_are_years_only_if_their_column_is_not_named_for_another_unit(name, unit):
    reading = read(timed(*range(1900, 1930), header=name))
    assert reading.series[0].times.unit == unit
    assert (reading.input["time_format"] == "years") == (unit == "year")


def test_one_number_of_another_length_does_not_turn_packed_dates_into_plain_numbers():
    days = [20010114, 20010214, 20010314, 20010414, 20010514]
    text = timed(*days[:2], 2001031, *days[3:], header="when")
    assert "line 4" in refusal(text, "invalid_time", time="when")
    reading = read("8438,level in feet\n" + "".join(f"{day},1.5\n" for day in days))
    assert (times(reading)[0], "line 1" in warnings(reading)["skipped_rows"]) == (
        "2001-01-14",
        True,
    )


def test_a_season_of_three_initials_stands_at_its_middle_month():
    text = "SEAS,YR,anomaly\nOND,2001,1.5\nNDJ,2001,2.5\nDJF,2002,0.5\n"
    assert times(read(text, time="YR,SEAS")) == ["2001-11-01", "2001-12-01", "2002-01-01"]
