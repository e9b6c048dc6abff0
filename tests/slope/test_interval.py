"""The slope's interval inverts the test, and agrees with its verdict."""

from itertools import combinations_with_replacement, product

import naive
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from trend_cases import (
    ALTERNATIVES,
    EVERY_TEST,
    codes,
    every_method,
    label,
    noise,
    quick,
    rising,
    tied_series,
)

from monotrend import trend_test, trend_test_many
from monotrend.slope.interval import reconcile

with_an_interval = pytest.mark.parametrize(
    "options", [options for options in EVERY_TEST if "order" not in options], ids=label
)


def ends(result):
    low, high = result.slope.low, result.slope.high
    return -np.inf if low is None else low, np.inf if high is None else high


@with_an_interval
@pytest.mark.parametrize("seed", range(6))
def test_the_ends_are_within_a_hundredth_of_the_width_of_the_plain_search(options, seed):
    y = noise(60, seed, rho=0.4) + np.linspace(0, seed - 2, 60)
    t = np.arange(60.0) if "period" in options else np.cumsum(1 + np.abs(noise(60, seed + 9)))

    def trend(values):
        return quick(values, slope=False, permutations=999, **options).trend

    seasons = np.arange(60) % options.get("period", 1)
    lower, upper = naive.searched_interval(y, t, lambda rest: trend(rest) != "none", seasons)
    searched = np.mean(lower), np.mean(upper)
    found = ends(quick(y, t, permutations=999, **options))
    assert found == pytest.approx(searched, abs=0.01 * np.ptp(searched))


@pytest.mark.parametrize("alpha", [0.01, 0.05, 0.3])
def test_the_classical_interval_is_sens_with_exact_ranks(alpha):
    y, (i, j) = rising(25), np.triu_indices(25, 1)
    slopes, counts = np.sort((y[j] - y[i]) / (j - i)), naive.inversion_counts(25)
    outside = sum(2 * sum(counts[: k + 1]) <= alpha * sum(counts) for k in range(150))
    low, high = slopes[outside - 1], slopes[-outside]
    found = ends(trend_test(y, method="classical", alpha=alpha))
    assert found == pytest.approx((low, high), abs=0.01 * (high - low))


@with_an_interval
@given(
    x=tied_series(5, 30),
    tilt=st.sampled_from([0, 0, 0.05, -0.3, 1, -20]),
    alpha=st.sampled_from([0.01, 0.05, 0.5]),
)
def test_the_interval_and_the_two_sided_verdict_never_disagree(options, x, tilt, alpha):
    result = quick(np.round(x + tilt * np.arange(len(x))), alpha=alpha, **options)
    low, high = ends(result)
    assert low <= result.slope.estimate <= high
    assert {"increasing": low >= 0, "decreasing": high <= 0, "none": low <= 0 <= high}[result.trend]


@pytest.mark.parametrize(
    ("direction", "agrees"),
    [
        (1, lambda low, high: low >= 0),
        (-1, lambda low, high: high <= 0),
        (0, lambda low, high: low <= 0 <= high),
    ],
)
def test_the_ends_move_no_further_than_the_slope_and_the_verdict_demand(direction, agrees):
    points = [-9, -4, -1, 0, 2, 3, 7]
    intervals = list(combinations_with_replacement(points, 2))
    slopes = [slope for slope in points if slope * direction >= 0]
    for searched, slope in product(intervals, slopes):
        allowed = [pair for pair in intervals if pair[0] <= slope <= pair[1] and agrees(*pair)]
        nearest = allowed[np.abs(np.subtract(allowed, searched)).sum(axis=1).argmin()]
        assert reconcile(*searched, slope, direction) == nearest


@with_an_interval
def test_a_one_sided_test_has_the_same_two_sided_interval(options):
    x = rising(40, rise=1).round(1)
    assert len({quick(x, alternative=side, **options).slope for side in ALTERNATIVES}) == 1


@with_an_interval
def test_a_lower_alpha_gives_a_wider_interval(options):
    found = [ends(quick(rising(120), alpha=alpha, **options)) for alpha in (0.5, 0.2, 0.05)]
    lows, highs = np.transpose(found)
    assert (np.diff(lows) < 0).all()
    assert (np.diff(highs) > 0).all()


def test_persistence_widens_the_default_interval_beyond_the_textbook_one():
    x = noise(200, rho=0.8)
    # The long-run standard deviation is 3 times that of independent noise.
    assert np.ptp(ends(quick(x))) > 2 * np.ptp(ends(quick(x, method="classical")))


COUNT, LENGTH, SLOPE = 300, 60, 0.004
MEANS = SLOPE * np.arange(LENGTH) + np.zeros((COUNT, 1))


@pytest.mark.parametrize("period", [None, 4])
@pytest.mark.parametrize(
    "rows",
    [
        np.array([noise(LENGTH, seed, rho=0.6) for seed in range(COUNT)]) + MEANS,
        np.random.default_rng(1).poisson(3 + MEANS),
        np.random.default_rng(2).normal(MEANS).round(),
    ],
    ids=["persistent", "counts", "rounded"],
)
def test_the_interval_covers_a_small_true_slope(rows, period):
    results = trend_test_many(rows, range(LENGTH), period=period, permutations=499).results
    covered = np.mean([low <= SLOPE <= high for low, high in map(ends, results)])
    assert covered >= 0.95 - 3.5 * np.sqrt(0.95 * 0.05 / COUNT)


def test_ties_are_spread_by_the_seed_which_the_slope_and_an_exact_p_never_see():
    first, again, other = (trend_test([1, 1, 2, 1, 3, 3, 4], seed=seed) for seed in (1, 1, 2))
    assert first == again
    assert ends(first) != ends(other)
    assert (first.p_value, first.slope.estimate) == (other.p_value, other.slope.estimate)


@every_method
def test_one_wild_value_leaves_the_interval_on_the_scale_of_the_rest(method):
    x = rising(80)
    mild, wild = (ends(quick([*x, last], method=method)) for last in (50, 1e30))
    assert wild == pytest.approx(mild, abs=0.02 * np.ptp(mild))


@pytest.mark.parametrize("slope", [0.1, -3, 0])
def test_a_straight_line_has_an_interval_of_one_point(slope):
    assert ends(quick(7 + slope * np.arange(30))) == pytest.approx((slope, slope), rel=1e-12)


def test_a_test_that_cannot_reach_alpha_has_an_open_interval():
    result = trend_test([1, 3, 2, 4])
    assert (result.slope.low, result.slope.high) == (None, None)
    assert "open_interval" in codes(result)


@every_method
def test_the_local_test_has_a_slope_and_no_interval(method):
    result = quick(rising(30), order=2, method=method)
    assert result.slope.estimate == quick(rising(30)).slope.estimate
    assert (result.slope.low, result.slope.high) == (None, None)
    assert "open_interval" not in codes(result)
