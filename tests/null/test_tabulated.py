"""A looked-up p is never below that of the table's draws, and hardly above it."""

import numpy as np
import pytest
from built_tables import built
from trend_cases import ALTERNATIVES, METHODS, label

from monotrend.null.sampling import draw, enumerate_all
from monotrend.null.tabulated import TabulatedNull

ENUMERATED = [
    *({"method": method, "n": 8} for method in METHODS),
    *({"method": method, "n": 8, "order": order} for method in METHODS for order in (1, 3)),
    {"method": "robust", "n": 8, "order": 4, "run_length": 3},
    {"method": "robust", "n": 12, "period": 4},
    {"method": "classical", "n": 12, "period": 3},
]
SAMPLED = [
    {"method": "robust", "n": 40},
    {"method": "romano-tirlea", "n": 14},
    {"method": "classical", "n": 30, "order": 2},
]


def probes(draws, table):
    """Atoms and knots of both signs, and points just inside and outside their tolerance."""
    atoms = np.unique(np.abs(draws).round(10))
    chosen = np.concatenate([[0], atoms[:: len(atoms) // 150 + 1], atoms[-20:], table.knots[::5]])
    near = np.concatenate([chosen + k * 1e-9 * np.maximum(1, chosen) for k in (-3, 0, 0.5, 3)])
    return np.concatenate([near, -near])


def hits_at(draws, statistics, alternative):
    slack = 1e-9 * np.maximum(1, np.abs(statistics))
    orient = {"two-sided": np.abs, "increasing": np.positive, "decreasing": np.negative}[
        alternative
    ]
    return len(draws) - np.searchsorted(np.sort(orient(draws)), orient(statistics) - slack)


def looked_up(table, statistics, alternative):
    null = TabulatedNull(table)
    return np.array([null.p_value(statistic, alternative) for statistic in statistics.tolist()])


@pytest.mark.parametrize("entry", ENUMERATED, ids=label)
def test_a_lookup_is_at_most_one_percent_above_full_enumeration(entry):
    (table,) = built(**entry)
    (draws,) = enumerate_all([table.key])
    statistics = probes(draws, table)
    for alternative in ALTERNATIVES:
        hits = hits_at(draws, statistics, alternative)
        found, exact = looked_up(table, statistics, alternative), hits / len(draws)
        assert (found >= exact * (1 - 1e-12)).all()
        assert (found[hits > 0] <= exact[hits > 0] * (1.01 + 1e-12)).all()
        # Past the last atom, p is that atom's.
        assert found[hits == 0] == pytest.approx(exact[hits > 0].min(), rel=0.01)


@pytest.mark.parametrize("permutations", [300, 30_000])
@pytest.mark.parametrize("entry", SAMPLED, ids=label)
def test_a_lookup_is_within_one_percent_or_one_standard_error_of_its_draws(entry, permutations):
    (table,) = built(permutations, **entry)
    (draws,) = draw([table.key], seed=0, block=0, count=permutations)
    statistics = probes(draws, table)
    for alternative in ALTERNATIVES:
        # A table holds |T|, so each draw counts half on either side.
        hits = hits_at(np.concatenate([draws, -draws]), statistics, alternative) / 2
        p = (1 + hits) / (1 + permutations)
        excess = looked_up(table, statistics, alternative) - p
        assert (excess >= -1e-12).all()
        assert (excess <= np.maximum(0.01 * p, np.sqrt(p * (1 - p) / permutations)) + 1e-12).all()


def test_a_statistic_past_every_draw_gets_a_bound_and_its_wrong_side_gets_one():
    null = TabulatedNull(*built(2_000, method="robust", n=40))
    assert null.p_value(1e6) == null.p_value(1e6, "increasing") == 1 / 2_001
    assert null.report(1e6).p_is_bound
    assert null.p_value(1e6, "decreasing") == null.p_value(0) == 1
    assert not null.report(1e6, "decreasing").p_is_bound
