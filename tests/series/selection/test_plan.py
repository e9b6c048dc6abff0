"""What a selection makes of a block of rows, checked against pandas and xarray."""

import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from trend_cases import refused

from monotrend.series.selection import Selection
from monotrend.series.times import Times, read_times

RNG = np.random.default_rng(0)
EVERY_DAY = pd.date_range("1967-06-10", "1973-02-20")
FULL = pd.DataFrame(RNG.lognormal(size=(len(EVERY_DAY), 3)).round(2), EVERY_DAY)
FULL = FULL.mask(RNG.random(FULL.shape) < [0, 0.005, 0.1])
FULL.loc["1970-03":"1970-08"] = np.nan
FULL.loc["1971", 1] = np.nan
# Some gaps are missing rows and some are missing values, and the rows are in no order.
GIVEN = FULL.dropna(how="all").sample(frac=1, random_state=0)
RULES = {"year": "Y", "water-year": "Y-SEP", "season": "Q-NOV", "month": "M", "week": "W"}


def selected(frame=GIVEN, **options):
    plan = Selection.parse(**options).plan(read_times(frame.index))
    plan, block = pickle.loads(pickle.dumps(plan)), frame.to_numpy().T
    values = plan.apply(block)
    np.testing.assert_array_equal(values, plan.apply(block[:, plan.needed], only_needed=True))
    np.testing.assert_array_equal(values[-1], plan.apply(block[-1]))
    return pd.DataFrame(values.T, plan.times.dates).dropna(how="all")


def assert_same(found, expected):
    np.testing.assert_allclose(found, expected.dropna(how="all"), rtol=1e-12)


@pytest.mark.parametrize("how", ["mean", "median", "min", "max", "sum", "p95", "p2.5"])
@pytest.mark.parametrize("unit", RULES)
def test_summaries_agree_with_pandas(unit, how):
    groups = FULL.groupby(FULL.index.to_period(RULES[unit]))
    expected = groups.quantile(float(how[1:]) / 100) if how[0] == "p" else groups.agg(how)
    assert_same(selected(aggregate=f"{unit}:{how}"), expected.where(groups.count() > 0))


@pytest.mark.parametrize("width", [1, 2, 7, 30, 365])
def test_a_rolling_mean_needs_all_its_steps_and_reaches_back_before_the_span(width):
    expected = FULL.rolling(width).mean()["1969":]
    found = selected(rolling=width, start="1969")
    assert_same(found, expected)
    assert found.index.tolist() == expected.dropna(how="all").index.tolist()


def test_a_rolling_mean_counts_months_as_steps_and_merges_repeats():
    monthly = FULL.resample("ME").mean()
    given = pd.concat([monthly.dropna(how="all"), monthly[3:4] + 1, monthly[3:4] - 1])
    assert_same(selected(given, rolling=3), monthly.rolling(3).mean())


def test_rolling_means_that_are_equal_in_decimal_tie():
    frame = pd.DataFrame(np.tile([0.1, 0.2, 0.3, 1.7, 0.4, 0.9, 2.3], 50), EVERY_DAY[:350])
    assert selected(frame, rolling=7)[0].nunique() == 1


@pytest.mark.parametrize(
    ("start", "end"), [("1968", "1971"), ("1968-02", "1969-02"), ("1968-02-29", "1968-03-04")]
)
def test_a_span_includes_all_of_both_its_ends(start, end):
    evenings = GIVEN.shift(freq="23h")
    assert_same(selected(evenings, start=start, end=end), FULL[start:end])


@pytest.mark.parametrize("months", ["12,1,2", "1,2,12", "dec-Feb", "DJF"])
def test_a_winter_belongs_to_the_year_it_ends_in_and_is_covered_by_its_own_months(months):
    winter = FULL[FULL.index.month.isin([12, 1, 2])]
    groups = winter.groupby(winter.index.year + (winter.index.month == 12))
    days = 90 + (groups.mean().index.to_numpy() % 4 == 0)
    expected = groups.mean().where(groups.count() >= 0.9 * days[:, None]).dropna(how="all")
    found = selected(months=months, aggregate="year", min_coverage=0.9)
    assert_same(found, expected)
    assert found.index.year.tolist() == expected.index.tolist()


@pytest.mark.parametrize("share", [0.5, 0.9, 1])
def test_low_flows_agree_with_pandas(share):
    groups = FULL.rolling(7).mean().groupby(FULL.index.year)
    days = 365 + (groups.min().index.to_numpy() % 4 == 0)
    expected = groups.min().where(groups.count() >= share * days[:, None])
    assert_same(selected(rolling=7, aggregate="year:min", min_coverage=share), expected)


def test_water_years_and_winters_are_named_for_the_year_they_end_in():
    autumn = FULL["1967-12":"1967-12"]
    for unit in ("water-year", "season"):
        assert selected(autumn, aggregate=unit).index.tolist() == [pd.Timestamp("1968")]


def test_repeated_samples_do_not_make_up_for_missing_steps():
    months = pd.date_range("2001", periods=30, freq="MS")
    frame = pd.DataFrame(np.ones(36), months.append(months[24:] + pd.Timedelta(days=1)))
    assert selected(frame, aggregate="year", min_coverage=0.9).index.year.tolist() == [2001, 2002]


@pytest.mark.parametrize("calendar", ["360_day", "noleap", "all_leap", "julian"])
def test_every_calendar_has_its_own_full_years(calendar):
    days = xr.date_range("0099-03-01", periods=1_900, calendar=calendar, use_cftime=True)
    array = xr.DataArray(RNG.normal(size=len(days)), {"time": days})
    options = {"end": "103-12-31", "aggregate": "year:max", "min_coverage": 1}
    plan = Selection.parse(**options).plan(read_times(array.time))
    expected = array.groupby("time.year").max().sel(year=slice(100, 103))
    np.testing.assert_array_equal(plan.apply(array.values), [np.nan, *expected.values])
    assert plan.times.calendar == calendar


@pytest.mark.parametrize("digits", [2, 3, 9])
def test_rounded_decimal_years_keep_their_months(digits):
    plan = Selection.parse(months="2", end="2002").plan(
        Times((2001 + np.arange(36) / 12).round(digits))
    )
    assert plan.apply(np.arange(36.0)).tolist() == [1, 13]


def test_daily_decimal_years_have_the_months_of_their_dates():
    days = FULL.index
    years = days.year + (days.day_of_year - 1) / (365 + days.is_leap_year)
    plan = Selection.parse(aggregate="month:max").plan(Times(years.to_numpy().round(4)))
    np.testing.assert_array_equal(plan.apply(FULL[0].values), FULL[0].resample("MS").max())


def test_a_span_of_plain_numbers_is_taken_as_it_stands():
    plan = Selection.parse(start="-1", end="2").plan(Times(np.arange(-3, 4, 0.5)))
    assert plan.times.instants.tolist() == [-1, -0.5, 0, 0.5, 1, 1.5, 2]


@pytest.mark.parametrize(
    ("options", "code", "naming"),
    [
        ({"start": "1990"}, "empty_selection", "runs from 1967-06-10 to 1973-02-20"),
        ({"start": "1971", "end": "1969"}, "empty_selection", "from 1971 to 1969"),
        ({"start": "1973", "months": "6"}, "empty_selection", "only January and February"),
        ({"start": "1/6/1970"}, "invalid_start", "1970-06-15"),
        ({"start": "19700601"}, "invalid_start", "times are dates"),
        ({"end": "1970-13"}, "invalid_end", "--to"),
        ({"end": "1970-02-30"}, "invalid_end", "exists"),
        ({"months": "0,1"}, "invalid_months", "1 to 12"),
        ({"aggregate": "year:p101"}, "invalid_aggregate", "p95"),
        ({"min_coverage": 0.9}, "conflicting_options", "--aggregate"),
    ],
)
def test_a_choice_that_cannot_be_made_is_refused(options, code, naming):
    with refused(code, naming):
        selected(**options)


def test_irregular_times_have_no_steps_to_roll_over():
    with refused("irregular_times", "--rolling"):
        selected(FULL.sample(60, random_state=0), rolling=3)
