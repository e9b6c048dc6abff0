"""The size of a shift in level: Hodges and Lehmann's median of all differences, in O(n) memory."""

import numpy as np

from ..arrays import Floats
from ..kernels.compiler import kernel


def median_difference(before: Floats, after: Floats) -> float:
    """The median of a − b over every a in `after` and b in `before`."""
    before, after, pairs = np.sort(before), np.sort(after), len(before) * len(after)
    lower = _ranked_difference(before, after, (pairs + 1) // 2)
    upper = lower if pairs % 2 else _ranked_difference(before, after, pairs // 2 + 1)
    return float(lower + (upper - lower) / 2) + 0.0  # never −0


@kernel
def _ranked_difference(before: Floats, after: Floats, rank: int) -> float:
    """The rank-th smallest difference, by a bisection whose two ends are always differences."""
    low, high = after[0] - before[-1], after[-1] - before[0]
    while low < high:
        middle = low + (high - low) / 2
        count, below, above = _count_up_to(before, after, middle if middle < high else low)
        if count >= rank:
            high = below
        else:
            low = above
    return float(low)


@kernel
def _count_up_to(before: Floats, after: Floats, bound: float) -> tuple[int, float, float]:
    """How many differences are at most `bound`, the largest of those, and the least of the rest."""
    count, taken, below, above = 0, 0, -np.inf, np.inf
    for value in before:
        while taken < len(after) and after[taken] - value <= bound:
            taken += 1
        count += taken
        if taken > 0:
            below = max(below, after[taken - 1] - value)
        if taken < len(after):
            above = min(above, after[taken] - value)
    return count, below, above
