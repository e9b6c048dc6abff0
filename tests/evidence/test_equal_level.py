import numpy as np
import pytest
from scipy.stats import norm

from benchmarks.evidence.equal_level import contributions, rejections


def test_a_test_with_few_p_values_is_still_brought_to_the_level():
    quiet = np.repeat([0.01, 0.2, 1.0], [2, 18, 80])
    assert rejections(quiet, quiet).mean() == pytest.approx(0.05)


def test_an_overconfident_test_gets_the_power_and_error_of_an_honest_one():
    trials = np.random.default_rng(0).standard_normal((200, 2_000))
    terms = np.array([contributions(norm.sf(3 * z), norm.sf(3 * (z + 2))) for z in trials])
    powers = terms.mean(axis=1)
    assert powers.mean() == pytest.approx(norm.sf(norm.isf(0.05) - 2), abs=0.005)
    assert powers.std() == pytest.approx(terms.std(axis=1).mean() / 2_000**0.5, rel=3 / 20)
