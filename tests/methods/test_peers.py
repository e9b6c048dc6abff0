"""Agreement with SciPy and pyMannKendall, where they compute the same thing."""

import numpy as np
import pymannkendall
import pytest
from scipy import stats
from trend_cases import ALTERNATIVES, QUICK, every_method, noise, rising

from monotrend import trend_test

SCIPY_SIDES = dict(zip(ALTERNATIVES, ("two-sided", "greater", "less"), strict=True))


@pytest.mark.parametrize("n", [3, 4, 5, 7, 8, 9, 14, 15, 18, 19, 33, 100, 171, 250])
def test_exact_classical_p_values_are_scipys(n):
    for seed, rise in enumerate((0, 0, 1, -2, 8)):
        x = rising(n, seed, rise)
        for ours, theirs in SCIPY_SIDES.items():
            result = trend_test(x, method="classical", alternative=ours, slope=False)
            expected = stats.kendalltau(np.arange(n), x, method="exact", alternative=theirs)
            assert result.p_value == pytest.approx(expected.pvalue, rel=1e-9, abs=0)
            assert (result.null.source, result.null.standard_error) == ("enumerated", 0)


@every_method
@pytest.mark.parametrize("decimals", [0, 1, 12])
@pytest.mark.parametrize("n", [5, 24, 129, 400])
def test_textbook_figures_and_the_line_are_pymannkendalls(method, n, decimals):
    x = np.round(rising(n, seed=n + decimals, rise=0.5), decimals)
    result, peer = trend_test(x, method=method, **QUICK), pymannkendall.original_test(x)
    ours = result.mann_kendall
    assert (ours.s, ours.variance, ours.z, ours.p_value, ours.tau_a) == pytest.approx(
        (peer.s, peer.var_s, peer.z, peer.p, peer.Tau)
    )
    assert ours.tau_b == pytest.approx(stats.kendalltau(np.arange(n), x).statistic)
    line = result.slope.estimate, result.slope.intercept
    assert line == pytest.approx((peer.slope, peer.intercept))


@pytest.mark.parametrize("gaps", [0, 9])
@pytest.mark.parametrize(("n", "period"), [(48, 12), (55, 12), (41, 4), (70, 7)])
def test_seasonal_figures_and_the_slope_are_pymannkendalls(n, period, gaps):
    x = np.round(rising(n, seed=n, rise=1), 1)
    x[np.random.default_rng(n).choice(np.arange(1, n), gaps, replace=False)] = np.nan
    result, peer = trend_test(x, period=period, **QUICK), pymannkendall.seasonal_test(x, period)
    ours = result.mann_kendall
    assert (ours.s, ours.variance, ours.z, ours.p_value, ours.tau_a) == pytest.approx(
        (peer.s, peer.var_s, peer.z, peer.p, peer.Tau)
    )
    assert result.slope.estimate == pytest.approx(peer.slope)


@pytest.mark.parametrize("n", [6, 50, 362, 363, 1_500])
def test_the_line_on_uneven_times_is_scipys(n):
    times = np.random.default_rng(n).uniform(1900, 2020, n)
    x = np.round(noise(n, n) + times / 50, 2)
    slope, peer = trend_test(x, times, **QUICK).slope, stats.theilslopes(x, times)
    assert (slope.estimate, slope.intercept) == pytest.approx((peer.slope, peer.intercept), 1e-11)
