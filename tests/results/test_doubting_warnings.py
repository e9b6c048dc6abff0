"""The two warnings that doubt a trend fire just when their stated conditions hold."""

import numpy as np
import pytest
from naive import warning_rules
from trend_cases import codes, noise

from monotrend import trend_test

DIRECTIONS = {"increasing": 1, "decreasing": -1, "none": 0}


@pytest.mark.parametrize(("n", "period", "alpha"), [(12, None, 0.05), (24, 4, 0.1)])
def test_textbook_finds_none_fires_when_the_textbook_p_is_over_four_alpha(n, period, alpha):
    fired = 0
    for seed in range(500):
        x = noise(n, seed, rho=-0.4)
        result = trend_test(x, period=period, alpha=alpha, slope=False)
        seasons = [i % (period or 1) for i in range(n)]
        direction = DIRECTIONS[result.trend]
        expected = warning_rules.textbook_finds_none(x.tolist(), direction, alpha, seasons)
        assert ("textbook_finds_none" in codes(result)) == expected, seed
        fired += expected
    assert fired


@pytest.mark.parametrize("n", [19, 20, 30, 100, 250])
def test_may_be_random_walk_fires_on_smooth_residuals_with_balanced_steps(n):
    outcomes = set()
    for seed in range(200):
        x = noise(n, seed, rho=1 - (seed % 10 + 1) * 3 / (n + 12))
        x = (x + np.linspace(0, seed % 7 * 3 - 9, n)).tolist()
        # The threshold is simulated, so it decides nothing within a few percent.
        if abs(warning_rules.roughness(x) / warning_rules.roughness_of_walks(n) - 1) > 0.03:
            result = trend_test(x, slope=False)
            expected = warning_rules.may_be_random_walk(x, DIRECTIONS[result.trend])
            assert ("may_be_random_walk" in codes(result)) == expected, seed
            outcomes.add(expected)
    assert outcomes == ({False} if n < 20 else {False, True})
