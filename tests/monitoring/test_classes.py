"""The table of MAROS classes, at its edges."""

from statistics import mean, stdev

import numpy as np
import pytest

from monotrend.monitoring.classes import class_of, coefficient_of_variation


@pytest.mark.parametrize(
    ("s", "confidence", "cov", "name"),
    [
        (9, 0.9501, 0.1, "increasing"),
        (9, 1 - 6 / 120, 0.1, "probably increasing"),
        (9, 1 - 0.1 - 1e-15, 0.1, "probably increasing"),
        (9, 0.8999, 0.1, "no trend"),
        (-9, 0.9501, 2.0, "decreasing"),
        (-9, 0.95 + 1e-15, 2.0, "probably decreasing"),
        (-9, 0.8999, 0.999, "stable"),
        (0, 0.4, 0.0, "stable"),
        (-9, 0.8999, 1.0, "no trend"),
        (-9, 0.8999, None, "no trend"),
    ],
)
def test_a_class_follows_the_published_table(s, confidence, cov, name):
    assert class_of(s, confidence, cov) == name


@pytest.mark.parametrize("size", [1e-300, 1, 1e300])
def test_the_cov_takes_non_detects_at_half_their_limit(size):
    found = coefficient_of_variation(size * np.array([4.0, 2, 7, 1]), np.array([0, 1, 0, 1], bool))
    assert found == pytest.approx(stdev([4, 1, 7, 0.5]) / mean([4, 1, 7, 0.5]))


def test_values_that_are_not_all_positive_have_no_cov():
    assert coefficient_of_variation(np.array([4.0, 0, 7, 1]), np.zeros(4, bool)) is None
