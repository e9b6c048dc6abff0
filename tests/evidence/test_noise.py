"""The simulated noise is what its name says."""

import numpy as np
import pytest

from benchmarks.evidence.noise import NOISES, generator_for
from benchmarks.evidence.trends import TRENDS, trend_with_slope

COUNT = 20_000


def observed(name, n):
    return NOISES[name].record(NOISES[name].draw(generator_for(name), COUNT, n))


@pytest.mark.parametrize(
    ("name", "covariances"),
    [
        ("AR(1) -0.6", [1, -0.6, 0.36]),
        ("AR(1) 0.9", [1, 0.9, 0.81]),
        ("MA(1) 0.8", [1, 0.8 / 1.64, 0]),
        ("moving sum of 6", [1, 5 / 6, 4 / 6]),
        ("ARMA(0.8, -0.5)", [1, 0.4, 0.32]),
        ("lag 2 only, 0.6", [1, 0, 0.6]),
        ("cycle of 6", [1, 0.25, -0.25]),
        ("long memory, H = 0.8", [1, 2**0.6 - 1, (3**1.6 + 1) / 2 - 2**1.6]),
    ],
)
def test_stationary_noise_has_its_covariances_from_the_first_value_on(name, covariances):
    rows = observed(name, 11)
    for start in 0, 8:
        found = rows[:, start] @ rows[:, start : start + 3] / COUNT
        np.testing.assert_allclose(found, covariances, atol=4 * np.sqrt(2 / COUNT))


def test_zeros_and_gaps_take_their_stated_shares():
    zeros = observed("30% zeros, AR(1) 0.8", 10) == 0
    assert zeros.mean() == pytest.approx(0.3, abs=4 * np.sqrt(0.21 / COUNT))
    gaps = np.isnan(observed("gaps, AR(1) 0.6", 20))
    assert (gaps.shape[1], set(gaps.sum(axis=1))) == (25, {5})


@pytest.mark.parametrize("shape", TRENDS)
def test_every_trend_is_monotone_with_the_slope_asked_for(shape):
    trend = trend_with_slope(shape, 30, 0.2)
    assert (np.diff(trend) >= 0).all()
    assert np.polyfit(np.arange(30), trend, 1)[0] == pytest.approx(0.2)
