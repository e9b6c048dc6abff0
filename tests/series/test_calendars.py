"""Dates on every CF calendar, checked against cftime."""

import pickle

import cftime
import numpy as np
import pytest
import xarray as xr
from trend_cases import codes, noise, quick, refused

from monotrend.series.calendars import DAY
from monotrend.series.spacing import calendar_months
from monotrend.series.times import read_times

YEAR_DAYS = {"360_day": 360, "noleap": 365, "365_day": 365, "all_leap": 366, "366_day": 366}
every_calendar = pytest.mark.parametrize(
    "calendar", [*YEAR_DAYS, "standard", "proleptic_gregorian", "julian"]
)


def dates(start, n, freq, calendar):
    return xr.date_range(start, periods=n, freq=freq, calendar=calendar, use_cftime=True)


@every_calendar
def test_days_and_months_are_the_calendars_own(calendar):
    days = np.union1d(np.arange(0, 1_500_000, 997), np.arange(577_600, 577_800))  # October 1582
    given = cftime.num2date(days, "days since 0001-01-01", calendar)
    times = pickle.loads(pickle.dumps(read_times(given)))
    assert ((times.instants - times.instants[0]) / DAY == days).all()
    assert calendar_months(times).tolist() == [12 * (d.year - 1970) + d.month - 1 for d in given]
    named = [(d.year, d.month, min(d.day, 28)) for d in given]
    assert [(d.year, d.month, min(d.day, 28)) for d in times.dates.tolist()] == named


@every_calendar
@pytest.mark.parametrize("start", ["0850", "2290"])
def test_a_year_is_the_calendars_own(calendar, start):
    years = xr.DataArray(2.0 * np.arange(20), {"time": dates(f"{start}-01-01", 20, "YS", calendar)})
    slope = quick(years[::-1]).slope
    assert (slope.estimate, slope.per) == (2, "year")
    assert slope.intercept == pytest.approx(-2 * int(start))


@pytest.mark.parametrize("calendar", YEAR_DAYS)
def test_daily_values_rise_by_the_days_in_a_year(calendar):
    slope = quick(np.arange(800), dates("2001-01-01", 800, "D", calendar)).slope
    assert slope.estimate == pytest.approx(YEAR_DAYS[calendar])


@every_calendar
def test_months_are_seasons_on_every_calendar(calendar):
    x = noise(120)
    result = quick(x, dates("0001-01-01", 120, "ME", calendar), period=12)
    assert result.statistic == quick(x, period=12).statistic


@pytest.mark.parametrize("calendar", ["360_day", "noleap", "all_leap"])
def test_a_calendars_own_days_make_a_cycle_of_one_year(calendar):
    period = YEAR_DAYS[calendar]
    x = noise(3 * period)
    result = quick(x, dates("2001-03-01", len(x), "D", calendar), period=period, slope=False)
    assert result.statistic == quick(x, period=period, slope=False).statistic
    assert "a cycle of 1 year" in result.summary
    assert "drifting_seasons" not in codes(result)


def test_dates_on_two_calendars_are_refused():
    given = [*dates("2001-01-01", 5, "YS", "noleap"), *dates("2010-01-01", 5, "YS", "360_day")]
    with refused("invalid_times", r"times\[5\].*one calendar"):
        quick(noise(10), given)
