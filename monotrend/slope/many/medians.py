"""Medians of many short rows."""

from functools import cache

import numpy as np

from ...arrays import Floats, Ints
from ...kernels.compiler import kernel
from ...kernels.lanes import LANES, tilted
from ...kernels.sorting import select

# Up to this many values, counting them in vectors is faster than moving them.
_MOST_COUNTED = 64
# Up to this many, it is faster still to put many rows through a sorting network side by side.
_LONGEST_IN_LANES = 128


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


def tilted_medians(x: Floats, t: Floats, slopes: Floats) -> Floats:
    """Each row's median of x − slope·t."""
    if x.shape[1] <= _LONGEST_IN_LANES:
        return _medians_in_lanes(x, t, slopes, _median_network(x.shape[1]))
    return _medians_one_by_one(tilted(x, t, np.arange(len(x)), slopes))


@kernel
def _medians_one_by_one(scratch: Floats) -> Floats:
    count, n = scratch.shape
    medians = np.empty(count)
    for row in range(count):
        medians[row] = midpoint(*select(scratch[row], (n - 1) // 2, n // 2))
    return medians


@cache
def _median_network(n: int) -> Ints:
    """The pairs of Batcher's merge-exchange sort that the two middle places depend on."""
    top, pairs = 1 << (n - 1).bit_length() - 1, []
    for p in (top >> shift for shift in range(top.bit_length())):
        q, r, d = top, 0, p
        while d:
            pairs += [(i, i + d) for i in range(n - d) if i & p == r]
            q, r, d = q // 2, p, q - p
    needed, kept = {(n - 1) // 2, n // 2}, []
    for pair in reversed(pairs):
        if needed.intersection(pair):
            needed.update(pair)
            kept.append(pair)
    return np.array(kept[::-1])


@kernel
def _medians_in_lanes(x: Floats, t: Floats, slopes: Floats, network: Ints) -> Floats:
    count, n = x.shape
    medians, values = np.empty(count), np.zeros((n, LANES))
    for first in range(0, count, LANES):
        for lane, row in enumerate(range(first, min(first + LANES, count))):
            times, slope = min(row, len(t) - 1), slopes[row]
            for i in range(n):
                values[i, lane] = x[row, i] - slope * t[times, i]
        for pair in range(len(network)):
            u, v = np.uint64(network[pair, 0]), np.uint64(network[pair, 1])
            for lane in range(LANES):
                a, b = values[u, lane], values[v, lane]
                # Adding 0 keeps the compiler from a masked store, which is slow on AMD's CPUs.
                values[u, lane], values[v, lane] = min(a, b) + 0.0, max(a, b)
        for lane, row in enumerate(range(first, min(first + LANES, count))):
            medians[row] = midpoint(values[(n - 1) // 2, lane], values[n // 2, lane])
    return medians
