"""Sen's slope: the median of the pairwise slopes, selected in O(n) memory."""

from math import inf, isqrt
from typing import NamedTuple

import numpy as np

from .. import progress
from ..arrays import Floats, UInt32s
from ..kernels.slopes import all_slopes, cut, slopes_between
from ..kernels.sorting import select
from ..ranks.layout import Layout

# Up to this many slopes, or a few for each value, are simply listed.
_LISTED = 2**16


def sen_slope(x: Floats, t: Floats, layout: Layout) -> float:
    """The median slope of the pairs within seasons. x and t are season by season.

    Scale them so that no slope times a t overflows, and no gap in t is under 1.
    """
    lower, upper = (layout.pairs - 1) // 2, layout.pairs // 2
    if layout.pairs <= _LISTED:
        return median(all_slopes(x, t, layout.edges, layout.pairs))
    selection = _Selection(x, t, layout)
    return _midpoint(selection.slope_of_rank(lower), selection.slope_of_rank(upper))


def median(scratch: Floats) -> float:
    """The median of an array that may be overwritten."""
    return _midpoint(*select(scratch, (len(scratch) - 1) // 2, len(scratch) // 2))


def _midpoint(lower: float, upper: float) -> float:
    return upper if lower == upper else lower / 2 + upper / 2


def _of_rank(slopes: Floats, rank: int) -> float:
    rank = min(max(rank, 0), len(slopes) - 1)
    return select(slopes.copy(), rank, rank)[0]


class _Cut(NamedTuple):
    beta: float
    below: int  # how many slopes are under beta
    order: UInt32s  # the points sorted by x − beta·t


class _Selection:
    """Narrows a bracket round a rank, by cutting at quantiles of a sample of the slopes in it."""

    def __init__(self, x: Floats, t: Floats, layout: Layout) -> None:
        self._x, self._t, self._edges = x, t, layout.edges
        self._room = 4 * layout.n + 1024
        in_time = np.arange(layout.n, dtype=np.uint32)
        backwards = np.repeat(layout.edges[:-1] + layout.edges[1:] - 1, layout.sizes) - in_time
        self._cuts = [_Cut(-inf, 0, in_time), _Cut(inf, layout.pairs, backwards.astype(np.uint32))]
        self._sampled: tuple[float, float, Floats] | None = None

    def slope_of_rank(self, rank: int) -> float:
        while True:
            progress.report("Selecting the slope", 0, 1)
            low, high = self._bracket(rank)
            inside = high.below - low.below
            slopes = self._sample(low, high)
            place = (rank - low.below) * len(slopes) // inside
            if inside <= self._room:
                return _of_rank(slopes, place)
            # Three standard errors each side. A miss costs a round, and never the answer.
            margin = 3 * isqrt(len(slopes)) // 2
            for side in (1, -1):
                pivot = _of_rank(slopes, place - side * margin)
                if self._is_answer(pivot, side, rank):
                    return pivot
            del slopes

    def _bracket(self, rank: int) -> tuple[_Cut, _Cut]:
        cuts = sorted(self._cuts, key=lambda made: made.beta)
        above = next(i for i, made in enumerate(cuts) if made.below > rank)
        return cuts[above - 1], cuts[above]

    def _sample(self, low: _Cut, high: _Cut) -> Floats:
        """Slopes from the bracket: all of them, if there is room."""
        if self._sampled is None or self._sampled[:2] != (low.beta, high.beta):
            self._sampled = None  # the old sample's memory is wanted
            inside = high.below - low.below
            gap = 1.0 if inside <= self._room else inside / (self._room / 2)
            slopes = slopes_between(self._x, self._t, low.order, high.order, gap, self._room)
            self._sampled = low.beta, high.beta, slopes
        return self._sampled[2]

    def _is_answer(self, pivot: float, side: int, rank: int) -> bool:
        """Cut the pivot and its equals out of the bracket, unless the rank is among them.

        `side` is where the rank is expected, and one cut is enough if it is there.
        """
        hair = max(abs(pivot) * 2.0**-50, 2e-323)
        for direction in (side, -side):
            beta = pivot + direction * hair
            low, high = self._bracket(rank)
            if low.beta < beta < high.beta:
                order, below = cut(self._x, self._t, self._edges, beta)
                self._cuts.append(_Cut(beta, int(below), order))
                low, high = self._bracket(rank)
            if low.beta >= pivot + hair or high.beta <= pivot - hair:
                return False
        return True
