"""The fast stand-ins of the evidence give the answers of the packages they stand for."""

import numpy as np
import pymannkendall as mk
import pytest
from scipy.stats import theilslopes

from benchmarks.evidence import peers
from benchmarks.evidence.noise import NOISES, generator_for

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # pyMannKendall's NaNs

GLOBAL = {
    "original": mk.original_test,
    "Hamed-Rao": mk.hamed_rao_modification_test,
    "Yue-Wang": mk.yue_wang_modification_test,
    "prewhitening": mk.pre_whitening_modification_test,
    "trend-free prewhitening": mk.trend_free_pre_whitening_modification_test,
}
SEASONAL = {"seasonal": mk.seasonal_test, "correlated seasonal": mk.correlated_seasonal_test}


def observed(name, count, n):
    noise = NOISES[name]
    rows = noise.draw(generator_for(name, n), count, n)
    rows = rows + np.outer(np.arange(count) % 2, np.linspace(0, 1, rows.shape[1]))
    return noise.record(rows)


@pytest.mark.parametrize("name", NOISES)
def test_global_p_values_are_pymannkendalls(name):
    for count, n in (6, 10), (4, 30), (2, 100):
        rows = observed(name, count, n)
        found = peers.global_z(rows)
        assert found.keys() == GLOBAL.keys()
        for test, z in found.items():
            theirs = [GLOBAL[test](row).p for row in rows]
            np.testing.assert_allclose(peers.p_values(z), theirs, atol=1e-9, err_msg=test)


@pytest.mark.parametrize("name", ["AR(1) 0.6", "rounded, AR(1) 0.6", "gaps, AR(1) 0.6"])
def test_seasonal_p_values_are_pymannkendalls(name):
    rows = observed(name, 8, 60)[:, :60]
    for test, z in peers.seasonal_z(rows, 4).items():
        theirs = [SEASONAL[test](row, period=4).p for row in rows]
        np.testing.assert_allclose(peers.p_values(z), theirs, atol=1e-9, err_msg=test)


@pytest.mark.parametrize("name", ["AR(1) 0.6", "rounded, AR(1) 0.6"])
def test_sens_interval_is_scipys(name):
    rows = observed(name, 10, 30)
    theirs = [theilslopes(row)[2:4] for row in rows]
    np.testing.assert_allclose(peers.sens_intervals(rows), theirs, atol=1e-12)


def test_sens_seasonal_interval_pairs_values_within_seasons_only():
    rows = observed("AR(1) 0.6", 5, 48)
    cycle = np.tile([0, 50, -20, 5], 12)
    np.testing.assert_allclose(peers.sens_intervals(rows + cycle, 4), peers.sens_intervals(rows, 4))
