"""The size of a shift in level: Hodges and Lehmann's median of all differences, in O(n) memory."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..kernels.compiler import kernel


class Step(NamedTuple):
    """Two levels that differ by the shift, and lie in the middle of the values."""

    shift: float
    before: float
    after: float


def fit_step(values: Floats, n_before: int) -> Step:
    """A figure that is too large for a float comes out infinite."""
    # Near the largest float, the differences of differences would overflow.
    unit = 8.0 if np.abs(values).max() > 1e307 else 1.0
    before, after = values[:n_before] / unit, values[n_before:] / unit
    shift = median_difference(before, after)
    level = float(np.median(np.concatenate([before, after - shift])))
    return Step(shift * unit, level * unit, (level + shift) * unit)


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
