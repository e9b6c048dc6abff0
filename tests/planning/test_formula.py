from math import asin, pi, sqrt

import pytest

from monotrend.options import check_options
from monotrend.planning.formula import limiting_power, long_run_sd


@pytest.mark.parametrize("rho", [-0.99, -0.6, 0.0, 0.3, 0.9, 0.99])
def test_the_long_run_sd_is_the_sum_over_lags(rho):
    lags = sum(6 / pi * asin(rho**k / 2) for k in range(1, 5_000))
    assert long_run_sd(rho) == pytest.approx(sqrt(4 / 9 * (1 + 2 * lags)), rel=1e-9)


def test_the_limit_carries_the_density_factor_that_the_paper_leaves_out():
    # h = 10 on standard normal noise. Without the factor this would be 0.71.
    assert limiting_power(100, 0.01, 0.0, check_options({})) == pytest.approx(0.805, abs=0.001)


@pytest.mark.parametrize("alternative", ["two-sided", "increasing", "decreasing"])
def test_with_no_slope_the_limit_is_alpha(alternative):
    options = check_options({"alternative": alternative, "alpha": 0.1})
    assert limiting_power(50, 0.0, 0.7, options) == pytest.approx(0.1)


def test_the_local_test_has_no_limit():
    assert limiting_power(50, 0.1, 0.0, check_options({"order": 2})) is None
