"""Adjusted p-values are SciPy's and statsmodels'."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import false_discovery_control
from statsmodels.stats import multitest

from monotrend.engine.adjustment import adjusted

PEERS = {
    "bh": lambda p: false_discovery_control(p, method="bh"),
    "by": lambda p: false_discovery_control(p, method="by"),
    "none": lambda p: p,
}
P_VALUES = st.floats(1e-300, 1) | st.sampled_from([1e-4, 0.01, 0.05, 1.0, np.nan])


@pytest.mark.parametrize("rule", PEERS)
@given(st.lists(P_VALUES, min_size=1, max_size=30).map(np.array))
def test_adjusted_p_values_are_scipys_over_the_tests_that_were_made(rule, p):
    found, made = adjusted(p, rule), ~np.isnan(p)
    assert np.isnan(found[~made]).all()
    assert found[made] == pytest.approx(PEERS[rule](p[made]), rel=1e-12, abs=0)
    assert (found[made] >= p[made]).all()


@pytest.mark.parametrize(("rule", "theirs"), [("holm", "holm"), ("bh", "fdr_bh"), ("by", "fdr_by")])
def test_adjusted_p_values_with_ties_are_those_of_statsmodels(rule, theirs):
    p = (np.random.default_rng(0).random(200) ** 6).round(4) * 0.999 + 1e-6
    expected = multitest.multipletests(p, method=theirs)[1]
    assert adjusted(np.append(np.nan, p), rule)[1:] == pytest.approx(expected, rel=1e-12)
