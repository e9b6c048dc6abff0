from dataclasses import replace

import numpy as np
import pytest
from built_tables import built

from monotrend.null.sampling import enumerate_all
from monotrend.null.table_file import digest
from monotrend.null.tabulated import TabulatedNull
from monotrend.tablegen.job import MismatchedWorkerError, jobs_for, run_block
from monotrend.tablegen.plan import make_plan


def only_job(permutations, **entry):
    (job,) = jobs_for(make_plan([entry]).keys, permutations, 0)
    return job


def test_a_table_is_the_same_whatever_else_is_built_with_it():
    (alone,) = built(2_000, n=30, order=3)
    together = built(2_000, n="29:31", order="1:5", method="classical,robust")
    assert digest(alone) in map(digest, together)


def test_another_seed_or_block_gives_other_draws():
    job = only_job(1_000, n=30)
    twin = only_job(1_001_000, n=30)  # its second block has 1,000 draws too
    runs = [run_block(job, 0), run_block(replace(job, seed=1), 0), run_block(twin, 1)]
    assert len({tally.knots[-1] for (tally,) in runs}) == 3


@pytest.mark.parametrize(
    ("entry", "permutations", "enumerated"),
    [
        ({"n": 10}, 3_628_800, True),
        ({"n": 11}, 5_000, False),
        ({"cycles": 4, "period": 4}, 24**4, True),
        ({"cycles": 3, "period": 12}, 5_000, False),
    ],
)
def test_up_to_ten_factorial_orderings_are_all_used(entry, permutations, enumerated):
    job = only_job(5_000, **entry)
    assert (job.permutations, job.enumerated) == (permutations, enumerated)


def test_an_enumerated_table_has_the_known_counts_of_inversions():
    (table,) = built(n=5, method="classical")
    # 1, 4, 9, 15, 20, 22, 20, 15, 9, 4, 1 orderings of five have S = 10, 8, ..., -10.
    assert table.counts.tolist() == [22, 40, 30, 18, 8, 2]
    assert table.knots / 5**0.5 * 10 == pytest.approx([0, 2, 4, 6, 8, 10], abs=1e-9)


def test_a_worker_with_other_code_refuses_the_work():
    with pytest.raises(MismatchedWorkerError, match=r"needs monotrend 0\.0\.1"):
        run_block(replace(only_job(100, n=20), made_by="monotrend 0.0.1"), 0)


@pytest.mark.parametrize("method", ["robust", "romano-tirlea", "classical"])
@pytest.mark.parametrize("entry", [{}, {"order": 3}])
def test_lookups_are_within_one_percent_above_full_enumeration(method, entry):
    (table,) = built(n=8, method=method, **entry)
    draws = enumerate_all([table.key])[0]
    atoms = np.unique(draws)
    atoms = atoms[:: 1 + len(atoms) // 300]
    null = TabulatedNull(table)
    for t in [*atoms, *(atoms[1:] - 1e-4), 0.0]:
        slack = 1e-9 * max(1, abs(t))
        exact = {
            "two-sided": np.mean(np.abs(draws) >= abs(t) - slack),
            "increasing": np.mean(draws >= t - slack),
            "decreasing": np.mean(draws <= t + slack),
        }
        for alternative, p in exact.items():
            assert p * (1 - 1e-12) <= null.p_value(t, alternative) <= p * (1.01 + 1e-12)
