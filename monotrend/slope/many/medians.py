"""Medians of many short rows."""

import numpy as np

from ...arrays import Floats
from ...kernels.compiler import kernel
from ...kernels.sorting import select

# Up to this many values, counting them in vectors is faster than moving them.
_MOST_COUNTED = 64


@kernel
def of_ranks(scratch: Floats, size: int, lower: int, upper: int) -> tuple[float, float]:
    """`select` among the first `size` values, which may be overwritten."""
    if size > _MOST_COUNTED:
        return select(scratch[:size], lower, upper)
    # The value of a rank is the greatest with no more than that many below it.
    low, high, below_high = -np.inf, np.inf, size
    for i in range(size):
        pivot = scratch[i]
        if (low < pivot) & (pivot < high):
            below = 0
            for j in range(size):
                below += scratch[j] < pivot
            low = pivot if below <= lower else low
            high, below_high = (high, below_high) if below <= lower else (pivot, below)
    return low, low if upper < below_high else high


@kernel
def midpoint(lower: float, upper: float) -> float:
    return upper if lower == upper else lower / 2 + upper / 2


@kernel
def tilted_medians(x: Floats, t: Floats, slopes: Floats) -> Floats:
    """Each row's median of x − slope·t."""
    count, n = x.shape
    medians, scratch = np.empty(count), np.empty(n)
    for row in range(count):
        times, slope = min(row, len(t) - 1), slopes[row]
        for i in range(n):
            scratch[i] = x[row, i] - slope * t[times, i]
        medians[row] = midpoint(*of_ranks(scratch, n, (n - 1) // 2, n // 2))
    return medians
