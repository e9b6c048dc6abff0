"""Non-detects with several limits, against the oracle, enumeration and R's NADA."""

import naive
import numpy as np
import pytest
from naive import pairwise
from recorded_answers import FURTHER, each_peer_case
from trend_cases import ALTERNATIVES, SEASONAL_METHODS, noise, quick

from monotrend import trend_test

both_methods = pytest.mark.parametrize("method", SEASONAL_METHODS)
PAIRWISE = {"non_detects": "pairwise"}


def reported(n, seed, decimals=1):
    """Rounded concentrations under three limits, which some detections equal or lie under."""
    x = np.round(1 + np.exp(noise(n, seed, 0.4) + np.linspace(0, seed % 3 - 1, n)), decimals)
    limits = np.random.default_rng(seed).choice([1.5, 2.0, 3.0], n, p=[0.5, 0.3, 0.2])
    return np.maximum(x, limits), x < limits


@pytest.mark.parametrize("case", FURTHER["pairwise"])
def test_the_statistic_is_the_recorded_one(case):
    result = quick(case["values"], censored=case["censored"], **PAIRWISE)
    assert result.mann_kendall.s == case["s"]
    assert result.statistic == pytest.approx(case["statistic"], rel=1e-9)


@both_methods
@pytest.mark.parametrize("period", [None, 4])
@pytest.mark.parametrize("seed", range(6))
def test_s_the_statistic_and_the_slope_are_the_oracles(method, period, seed):
    x, censored = reported(24 + 5 * seed, seed, decimals=1 if seed % 2 else 9)
    x[3 : 3 * seed : 4] = np.nan
    result = quick(x, censored=censored & ~np.isnan(x), method=method, period=period, **PAIRWISE)
    (t,) = np.nonzero(~np.isnan(x))
    given, seasons = (x[t].tolist(), censored[t].tolist()), (t % (period or 1)).tolist()
    assert result.mann_kendall.s == pairwise.kendall_s(*given, seasons)
    assert result.statistic == pytest.approx(pairwise.statistic(*given, method, seasons=seasons))
    low, high = pairwise.zero_range(*given, t.tolist(), seasons)
    assert result.slope.estimate == pytest.approx((period or 1) * (low + high) / 2, abs=1e-9)


SHORT = [
    ([2, 1, 3, 2, 5, 4], [1, 0, 1, 0, 0, 0], None),
    ([9, 4, 4, 1, 2, 2], [1, 0, 0, 1, 0, 1], None),
    ([5, 1, 3, 2, 2, 2, 6, 3], [1, 0, 0, 1, 0, 0, 0, 1], 2),
]


@both_methods
@pytest.mark.parametrize(("x", "flags", "period"), SHORT)
def test_p_values_are_those_of_full_enumeration(method, x, flags, period):
    censored, seasons = [bool(f) for f in flags], [i % (period or 1) for i in range(len(x))]
    draws = pairwise.over_orderings(pairwise.statistic, x, censored, seasons, method=method)
    observed = pairwise.statistic(x, censored, method, seasons=seasons)
    for side in ALTERNATIVES:
        options = {"method": method, "period": period, "alternative": side}
        result = trend_test(x, censored=censored, **options, **PAIRWISE)
        assert result.p_value == pytest.approx(naive.hits(draws, observed, side) / len(draws))


@both_methods
def test_sampled_p_values_agree_with_the_oracles_own_shuffles(method):
    x, censored = reported(12, seed=2)
    orders = np.random.default_rng(0).permuted(np.tile(np.arange(12), (600, 1)), axis=1)
    draws = [pairwise.statistic(x[o].tolist(), censored[o].tolist(), method) for o in orders]
    result = trend_test(x, censored=censored, method=method, permutations=9_999, **PAIRWISE)
    share = naive.hits(draws, result.statistic) / len(draws)
    assert abs(result.p_value - share) < 4 * np.sqrt(share * (1 - share) / len(draws))


@pytest.mark.parametrize(("x", "flags", "period"), SHORT)
def test_the_textbook_variance_is_that_of_s_over_all_orderings(x, flags, period):
    censored, seasons = [bool(f) for f in flags], [i % (period or 1) for i in range(len(x))]
    draws = pairwise.over_orderings(pairwise.kendall_s, x, censored, seasons)
    result = quick(x, censored=censored, period=period, **PAIRWISE)
    assert result.mann_kendall.variance == pytest.approx(np.var(draws))


@each_peer_case("cenken", "ATS")
def test_the_slope_is_the_middle_of_the_range_in_which_nadas_lies(case):
    given, scale = case["input"], "log" if "LOG=TRUE" in case["call"] else "linear"
    result = quick(given["x"], given["t"], censored=given["censored"], scale=scale, **PAIRWISE)
    assert result.slope.estimate == pytest.approx(np.mean(case["not_from_peer"]["zero_range"]))
    assert result.mann_kendall.tau_a == pytest.approx(case["output"]["tau"])


@both_methods
def test_one_limit_with_nothing_detected_under_it_gives_the_default_rules_test(method):
    x = np.exp(noise(30, seed=3))
    options = {"censored": x < 0.7, "method": method, "slope": False}
    ours, default = (quick(np.maximum(x, 0.7), **options, **rule) for rule in (PAIRWISE, {}))
    assert (ours.statistic, ours.p_value) == (default.statistic, default.p_value)


@pytest.mark.parametrize("seed", range(4))
def test_the_interval_ends_where_the_test_of_the_residuals_starts_to_reject(seed):
    x, censored = reported(40, seed, decimals=12)
    t = np.arange(40)
    slope = trend_test(x, censored=censored, method="classical", **PAIRWISE).slope

    def p_value(beta):
        options = {"method": "classical", "slope": False, "permutations": 4_999}
        return trend_test(x - beta * t, censored=censored, **options, **PAIRWISE).p_value

    margin = 0.15 * (slope.high - slope.low)
    assert min(p_value(slope.low + margin), p_value(slope.high - margin)) > 0.05
    assert max(p_value(slope.low - margin), p_value(slope.high + margin)) < 0.05


@pytest.mark.parametrize(
    "censored", [[1, 1, 1, 0, 1, 1, 0, 1], [1, 1, 1, 1, 1, 1, 1, 1]], ids=["two", "none"]
)
def test_under_three_detections_give_no_slope(censored):
    result = quick([1, 2, 1, 5, 2, 1, 7, 2], censored=np.array(censored, bool), **PAIRWISE)
    assert result.slope is None
