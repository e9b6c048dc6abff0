"""Sen's slope: the median of the pairwise slopes, selected in O(n) memory."""

from math import isqrt
from typing import NamedTuple

import numpy as np

from . import progress
from .arrays import Floats, Int32s
from .kernels.slopes import all_slopes, resort
from .layout import Layout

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
    return selection.slope_of_rank(lower) / 2 + selection.slope_of_rank(upper) / 2


def median(scratch: Floats) -> float:
    """The median of an array that may be reordered. It is quicker than numpy's for short ones."""
    middle = len(scratch) // 2
    scratch.partition(middle)
    upper = float(scratch[middle])
    if len(scratch) % 2:
        return upper
    lower = float(scratch[:middle].max())
    return upper if lower == upper else lower / 2 + upper / 2


class _Cut(NamedTuple):
    beta: float
    below: int  # how many slopes are under beta
    order: Int32s  # the points sorted by x − beta·t


class _Selection:
    """Narrows a bracket round a rank, by cutting at quantiles of a sample of the slopes in it."""

    def __init__(self, x: Floats, t: Floats, layout: Layout) -> None:
        self._points = x, t, layout.edges
        self._room = max(_LISTED // 8, 4 * layout.n)
        in_time = np.arange(layout.n, dtype=np.int32)
        steepest = 2 * float(x.max() - x.min()) + 5e-324
        self._cuts = [_Cut(-steepest, 0, in_time), _Cut(steepest, layout.pairs, in_time)]
        self._sampled: tuple[float, float, Floats] | None = None

    def slope_of_rank(self, rank: int) -> float:
        while True:
            progress.report("Selecting the slope", 0, 1)
            low, high = self._bracket(rank)
            inside = high.below - low.below
            slopes = self._sample(low, high)
            if not len(slopes):  # rounding alone told the two cuts apart
                return low.beta / 2 + high.beta / 2
            place = min((rank - low.below) * len(slopes) // inside, len(slopes) - 1)
            if inside <= self._room:
                return float(slopes[place])
            # Three standard errors each side. A miss costs a round, and never the answer.
            margin = 3 * isqrt(len(slopes)) // 2
            first, last = (
                slopes[max(place - margin, 0)],
                slopes[min(place + margin, len(slopes) - 1)],
            )
            for pivot, side in ((float(first), 1), (float(last), -1)):
                if self._is_answer(pivot, side, rank):
                    return pivot

    def _bracket(self, rank: int) -> tuple[_Cut, _Cut]:
        low = max((cut for cut in self._cuts if cut.below <= rank), key=lambda cut: cut.beta)
        return low, min((cut for cut in self._cuts if cut.below > rank), key=lambda cut: cut.beta)

    def _sample(self, low: _Cut, high: _Cut) -> Floats:
        """Sorted slopes from the bracket: all of them, if there is room."""
        if self._sampled is None or self._sampled[:2] != (low.beta, high.beta):
            inside = high.below - low.below
            gap = 1.0 if inside <= self._room else inside / (self._room / 2)
            _, _, slopes = resort(*self._points, low.order, high.beta, gap, self._room)
            slopes.sort()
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
                order, crossed, _ = resort(*self._points, low.order, beta, 1.0, 0)
                self._cuts.append(_Cut(beta, low.below + crossed, order))
                low, high = self._bracket(rank)
            if low.beta >= pivot + hair or high.beta <= pivot - hair:
                return False
        return True
