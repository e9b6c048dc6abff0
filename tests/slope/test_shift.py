import tracemalloc

import numpy as np
import pytest
from uncompiled_kernels import uncompiled

from monotrend.slope.shift import median_difference

KINDS = {
    "normal": lambda rng, n: rng.normal(size=n),
    "tied": lambda rng, n: rng.integers(0, 3, n) * 0.1,
    "adjacent floats": lambda rng, n: 1 + rng.integers(0, 4, n) * 2.0**-52,
    "subnormal": lambda rng, n: rng.integers(0, 4, n) * 5e-324,
    "every size": lambda rng, n: rng.normal(size=n) * 10.0 ** rng.integers(-140, 140, n),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sizes", [(1, 1), (1, 8), (9, 1), (2, 2), (7, 9), (40, 61)])
def test_the_shift_is_the_median_of_all_the_differences(kind, sizes):
    rng = np.random.default_rng(sizes)
    before, after = (KINDS[kind](rng, size) for size in sizes)
    expected = pytest.approx(np.median(np.subtract.outer(after, before)), rel=1e-14, abs=5e-324)
    assert median_difference(before, after) == expected
    with uncompiled():
        assert median_difference(before, after) == expected


def test_ten_billion_differences_take_memory_for_the_values_alone():
    before = np.arange(100_000.0)
    median_difference(before[:2], before[:2])
    tracemalloc.start()
    shift = median_difference(before, before + 7)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert shift == 7
    assert peak < 5 * before.nbytes
