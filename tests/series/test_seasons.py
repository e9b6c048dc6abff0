"""A value's season is its step on the time grid, with gaps counted."""

import naive
import numpy as np
import pandas as pd
import pytest
from trend_cases import QUICK, SEASONAL_METHODS, codes, message_of, noise, quick, refused

from monotrend import trend_test_many
from monotrend.series.preparation import prepare
from monotrend.series.seasons import cycle_steps, season_name, yearly_period

N = 53  # no whole number of cycles
STEPS = np.arange(N)
GAPPED = np.setdiff1d(STEPS, [1, 5, 6, 7, 20, *range(30, 43)])
MONTHS = np.datetime64("1968-11") + STEPS
ANY_DAY = np.random.default_rng(0).integers(0, 28, N)
YEARS = 1968 + (10 + STEPS) / 12

GRIDS = {
    "first of the month": (12, MONTHS),
    "last of the month": (12, (MONTHS + 1).astype("M8[D]") - 1),
    "any day of the month": (12, MONTHS.astype("M8[D]") + ANY_DAY),
    "local midnight on the first": (12, pd.DatetimeIndex(MONTHS).tz_localize("Pacific/Auckland")),
    "decimal years": (12, YEARS),
    "decimal years to two places": (12, YEARS.round(2)),
    "decimal years in single precision": (12, YEARS.astype(np.float32)),
    "decimal years on any day": (12, YEARS + ANY_DAY / 400),
    "any day of the quarter": (4, (MONTHS[0] + 2 + 3 * STEPS).astype("M8[D]") + 3 * ANY_DAY),
    "quarters as decimal years": (4, 1968.625 + STEPS / 4),
    "April and August": (2, MONTHS[5] + 12 * (STEPS // 2) + 4 * (STEPS % 2)),
    "three rounds a year, on any day": (
        3,
        (MONTHS[1] + 12 * (STEPS // 3) + 3 * (STEPS % 3)).astype("M8[D]") + ANY_DAY,
    ),
    "two rounds as decimal years": (2, 1968.3 + STEPS // 2 + STEPS % 2 / 3),
    "months in a half-year cycle": (6, MONTHS),
    "days": (7, np.datetime64("2020-02-20") + STEPS),
    "local days": (7, pd.date_range("2021-03-01", periods=N, tz="Europe/London")),
    "hours": (6, np.datetime64("2020-02-28T05") + STEPS),
    "years": (4, 1968 + STEPS),
    "tenths": (5, -2 + 0.1 * STEPS),
    "rounded thirds": (3, (STEPS / 3).round(1)),
    "a logger that runs a little late": (5, 600 * STEPS + ANY_DAY),
}


def seasonal(period):
    return (noise(N) + 10 * (STEPS % period) + STEPS / 30).round(1)


@pytest.mark.parametrize("kept", [STEPS, GAPPED], ids=["whole", "gapped"])
@pytest.mark.parametrize("grid", GRIDS)
def test_seasons_follow_the_grid(grid, kept):
    period, times = GRIDS[grid]
    x, seasons = seasonal(period)[kept].tolist(), kept % period
    for method in SEASONAL_METHODS:
        result = quick(x, times[kept], period=period, method=method)
        assert (result.test, result.period, result.n) == ("seasonal", period, len(kept))
        assert vars(result.mann_kendall) == pytest.approx(naive.textbook(x, seasons))
        assert result.statistic == pytest.approx(naive.statistic(x, method, seasons=seasons))


def test_a_missing_value_and_a_missing_row_leave_the_same_gap():
    x = np.where(np.isin(STEPS, GAPPED), seasonal(12), np.nan)
    results = [
        quick(*given, period=12) for given in ([x], [x, MONTHS], [x[GAPPED], MONTHS[GAPPED]])
    ]
    assert len({(result.statistic, result.p_value) for result in results}) == 1


@pytest.mark.parametrize("days_later", [1, 3, 14])
@pytest.mark.parametrize(("step", "period"), [("MS", 12), ("QS", 4), ("28D", 13), ("6MS", 2)])
def test_the_dates_of_another_column_do_not_move_the_seasons(step, period, days_later):
    dates = pd.date_range("2001", periods=N, freq=step)
    own = pd.Series(seasonal(period), dates)
    pivoted = own.reindex(dates.union(dates + pd.Timedelta(days=days_later)))
    alone, beside = (quick(series, period=period) for series in (own, pivoted))
    assert (beside.summary, beside.mann_kendall) == (alone.summary, alone.mann_kendall)


def test_a_longer_monthly_column_does_not_make_weeks_into_months():
    weeks, months = (pd.date_range("2001", periods=n, freq=f) for n, f in ((N, "W"), (300, "MS")))
    own = pd.Series(noise(N), weeks)
    assert quick(own.reindex(weeks.union(months)), period=12).n == N


def test_a_cycle_that_is_nearly_a_year_and_slips_brings_a_warning():
    dates = pd.date_range("2001", periods=364 * 4, freq="D")
    assert "drifting_seasons" in codes(quick(noise(len(dates)), dates, period=364, slope=False))


def day_of_a_common_year(dates):
    return dates.day_of_year - 1 - (dates.is_leap_year & (dates.day_of_year >= 60))


@pytest.mark.parametrize(
    ("step", "period", "years", "season"),
    [
        ("W", 52, 13, lambda dates: np.minimum((dates.day_of_year - 1) // 7, 51)),
        ("W", 53, 13, lambda dates: np.minimum((dates.day_of_year - 1) // 7, 51)),
        ("2W", 26, 13, lambda dates: np.minimum((dates.day_of_year - 1) // 14, 25)),
        ("D", 365, 5, day_of_a_common_year),
        ("D", 366, 5, day_of_a_common_year),
        ("12h", 730, 5, lambda dates: 2 * day_of_a_common_year(dates) + dates.hour // 12),
        ("SMS", 24, 13, lambda dates: 2 * dates.month + (dates.day > 1)),
    ],
)
def test_seasons_follow_the_calendar_and_lose_no_value(step, period, years, season):
    dates = pd.date_range("2001-03-01", f"{2001 + years}-03-01", freq=step).delete([5, 40])
    x = pd.Series(noise(len(dates)))
    result = quick(x.values, dates, period=period, slope=False)
    within = [naive.kendall_s(group.tolist()) for _, group in x.groupby(np.array(season(dates)))]
    assert (result.n, result.mann_kendall.s) == (len(dates), sum(within))
    assert not {"drifting_seasons", "merged_times"} & set(codes(result))


@pytest.mark.parametrize(("step", "period"), [("W", 52), ("D", 365)])
def test_decimal_years_have_the_weeks_and_days_of_their_dates(step, period):
    dates = pd.date_range("2001-03-01", "2009-03-01", freq=step)
    decimal = dates.year + (dates.day_of_year - 1) / (365 + dates.is_leap_year)
    assert (prepared(decimal, period).steps == prepared(dates, period).steps).all()


def test_weekly_samples_on_any_weekday_have_seasons_and_only_true_repeats_are_merged():
    days = np.datetime64("2001-01-01") + 7 * np.arange(210) + np.resize(ANY_DAY % 5, 210)
    result = quick(noise(211), [*days, days[9]], period=52, slope=False)
    assert result.n == 210
    assert message_of(result, "merged_times").startswith("2 values")


def test_a_lopsided_yearly_cycle_in_weekly_values_is_no_trend():
    dates = pd.date_range("1990", "2020", freq="W")
    phase = 2 * np.pi * dates.day_of_year.to_numpy() / 365.25
    cycle = 5 * (np.sin(phase) + np.sin(2 * phase) / 2 + np.sin(3 * phase) / 3)
    rows = cycle + np.random.default_rng(0).normal(size=(200, len(dates)))
    slipping, dated = (
        np.mean(trend_test_many(rows, times, period=52, slope=False, **QUICK).p_values <= 0.05)
        for times in (None, dates)
    )
    assert slipping > 0.9
    assert dated < 0.05 + 3 * np.sqrt(0.05 * 0.95 / 200)


def prepared(times, period=None):
    return prepare(np.arange(len(times)), times, None, period=period, per="year")


def rounds(*months, years=4):
    return MONTHS[1] + (12 * np.arange(years)[:, None] + months).ravel()


@pytest.mark.parametrize(
    ("times", "period"),
    [
        (MONTHS[:48], 12),
        (MONTHS[:47], None),
        (MONTHS[GAPPED], 12),
        (GRIDS["any day of the month"][1], 12),
        (YEARS.round(2), 12),
        (GRIDS["any day of the quarter"][1], 4),
        (rounds(1, 4, 7, 10), 4),
        (rounds(1, 4, 7, 10)[1:], None),
        (rounds(4, 8), 2),
        (rounds(4, 8)[1:], None),
        (rounds(4, 8, years=6)[1:], 2),
        (GRIDS["three rounds a year, on any day"][1], 3),
        (rounds(1, 3, 5, 7, 9, 11), 6),
        (rounds(6, 7, 8), 3),
        (rounds(6, 7, 8, years=5), 12),
        (rounds(4, 6, 8, 10), 12),  # quarters would merge April with June
        (rounds(6, years=30), None),
        (pd.date_range("2001", "2010", freq="W"), None),
        (STEPS, None),
    ],
)
def test_the_yearly_period_is_that_of_the_sampling_given_four_cycles(times, period):
    assert yearly_period(prepared(times)) == period


def test_a_cycle_is_sought_in_the_rounds_or_in_steps_that_count_gaps():
    steps, period, kind = cycle_steps(prepared(rounds(4, 8)[1:]))
    assert (np.diff(steps).tolist(), period, kind) == ([1] * 6, 2, "yearly")
    for years in (1968 + GAPPED, np.datetime64("1968") + GAPPED):
        steps, period, kind = cycle_steps(prepared(years))
        assert (steps.tolist(), period, kind) == (GAPPED.tolist(), 12, "steps")


@pytest.mark.parametrize(
    ("times", "period", "first"),
    [
        (MONTHS, 12, "November"),
        (YEARS, 4, "October to December"),
        (rounds(4, 8), 2, "the April round"),
        (pd.date_range("2001-03-20", periods=200, freq="7D"), 52, "week 12"),
        (STEPS, 5, "season 1"),
    ],
)
def test_a_season_is_named_for_its_place_in_the_year(times, period, first):
    series = prepared(times, period)
    assert season_name(series, period, series.steps[0] % period) == first


def test_missing_values_show_the_grid_where_the_others_do_not():
    kept = np.cumsum([0, 2, 3, 3, 1, 3, 3, 2, 3, 3, 3, 3, 2, 3, 3, 3])
    x = np.where(np.isin(STEPS, kept), seasonal(5), np.nan)
    assert quick(x, STEPS / 10, period=5).statistic == quick(x, period=5).statistic


@pytest.mark.parametrize("first", [0, 1])
def test_two_uneven_rounds_a_year_have_calendar_months_whichever_comes_first(first):
    _, dates = GRIDS["April and August"]
    x, dates = seasonal(2)[first : first + 20], dates[first : first + 20]
    assert quick(x, dates, period=12).mann_kendall == quick(x, period=2).mann_kendall


def test_the_slope_takes_pairs_within_seasons_and_is_per_cycle_without_times():
    x = 100 * (STEPS % 12) + 3 * (STEPS // 12)
    slopes = [quick(x, times, period=12).slope for times in (None, STEPS, MONTHS)]
    assert [slope.per for slope in slopes] == ["cycle", "unit", "year"]
    assert [slope.estimate for slope in slopes] == pytest.approx([3, 0.25, 3], rel=1e-3)


def test_a_cycle_alone_is_no_trend_even_when_the_record_ends_on_its_peak():
    x = STEPS[:23] % 12
    assert quick(x, method="classical").mann_kendall.s > 0
    result = quick(x, period=12)
    assert (result.p_value, result.slope.estimate) == (1, 0)
    assert "within each season" in message_of(result, "constant_series")


def test_a_record_of_summers_only_has_their_seasons():
    summers = np.flatnonzero(np.isin(STEPS % 12, (7, 8, 9)))
    x = noise(len(summers)).tolist()
    result = quick([*x, 0], [*MONTHS[summers], MONTHS[-1]], period=12)
    assert result.mann_kendall.s == naive.kendall_s(x, summers % 12)


def test_several_samples_in_one_quarter_become_their_median():
    x, months = noise(48), np.datetime64("2001-01") + np.arange(48)
    result = quick(x, months, period=4)
    medians = quick(np.median(x.reshape(16, 3), axis=1), months[1::3], period=4)
    assert (result.n, result.p_value, result.slope) == (16, medians.p_value, medians.slope)
    assert message_of(result, "merged_times").startswith("48 values")


@pytest.mark.parametrize(
    ("step", "period", "cycle"),
    [
        ("D", 12, "12 days"),
        ("D", 4, "4 days"),
        ("D", 7, "7 days"),
        ("W", 12, "84 days"),
        ("W", 52, "1 year"),
        ("h", 24, "1 day"),
        ("15min", 4, "1 hour"),
        ("6MS", 2, "1 year"),
    ],
)
def test_the_summary_names_the_cycle_and_days_taken_for_months_bring_a_warning(step, period, cycle):
    result = quick(noise(N), pd.date_range("2001", periods=N, freq=step), period=period)
    assert f"a cycle of {cycle}," in result.summary
    assert ("short_cycle" in codes(result)) == (cycle in ("4 days", "12 days", "84 days"))


@pytest.mark.parametrize(
    "times",
    [
        np.random.default_rng(1).uniform(0, 100, N),
        np.datetime64("2001-01-01") + np.cumsum(ANY_DAY // 2 + 3),
        np.append(STEPS[:-1], 20.5),
        1.1**STEPS,
    ],
    ids=["random numbers", "random days", "one stray time", "ever longer gaps"],
)
def test_times_on_no_grid_are_pointed_to_aggregation(times):
    with refused("irregular_times", "Aggregate"):
        quick(noise(N), times, period=12)


def test_a_few_dates_are_not_put_on_a_grid_that_they_fit_by_chance():
    first = np.datetime64("2001-01-10")
    monthly = first + np.cumsum([0, 35, 16, 58, 20, 16, 52, 17, 21, 31, 56, 23, 38, 17, 29, 23])
    assert "12 seasons" in quick(noise(16), monthly, period=12).summary
    with refused("irregular_times"):
        quick(noise(8), first + np.cumsum([0, 122, 256, 273, 316, 83, 77, 208]), period=4)


def test_a_record_no_longer_than_its_period_is_refused():
    with refused("invalid_period", "at most 11"):
        quick(noise(12), period=12)
