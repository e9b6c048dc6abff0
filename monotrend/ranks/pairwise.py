"""Series with non-detects at several limits, in which only some pairs have a known order."""

import numpy as np

from ..arrays import Flags, Floats, Int32s
from ..kernels.sure_pairs import order_keys, sure_pairs
from .layout import Layout
from .orderings import Orderings


class PairwiseOrderings(Orderings):
    """`scores` are Gehan's: the values surely below each, less those surely above it.

    A pair of unknown order counts as tied. Scores do not determine S here, so a permutation
    shuffles `keys`, which hold each value's place and whether it was detected.
    """

    __slots__ = ("keys",)
    keys: Int32s

    @classmethod
    def of_keys(
        cls, layout: Layout, keys: Int32s, rising: Int32s | None = None
    ) -> "PairwiseOrderings":
        scores, s, sure, _ = sure_pairs(keys, layout.edges)
        if rising is None:
            rising = _sorted_in_seasons(scores, layout)
        unknown = layout.pairs - sure[: len(rising)].sum(axis=1)
        orderings = cls(layout, scores, rising, unknown, unknown / layout.pairs)
        orderings.keys, orderings._s = keys, s.sum(axis=1)
        return orderings

    @property
    def items(self) -> Int32s:
        return _sorted_in_seasons(self.keys[:1], self.layout).ravel()

    def _keys(self) -> Int32s:
        return self.keys

    def rearranged(self, items: Int32s) -> "PairwiseOrderings":
        return self.of_keys(self.layout, items, self.rising)


def _sorted_in_seasons(rows: Int32s, layout: Layout) -> Int32s:
    if len(layout.sizes) == 1:
        return np.sort(rows)
    # Each season is lifted clear of the one before, so that one sort serves them all.
    lift = np.repeat(4 * layout.n * np.arange(len(layout.sizes)), layout.sizes)
    return (np.sort(rows + lift) - lift).astype(np.int32)


def compared(rows: Floats, below: Flags, layout: Layout) -> PairwiseOrderings:
    """Rows that are season by season already, with non-detects at their limits in `below`."""
    keys = np.array([order_keys(row, below, layout.edges) for row in rows])
    return PairwiseOrderings.of_keys(layout, keys)


def rank_pairwise(values: Floats, below: Flags, layout: Layout) -> Orderings:
    """Plain ranks, if no detection lies under a limit: the tables may then serve."""
    orderings = compared(values[None], below, layout)
    return (
        orderings
        if orderings.keys[0, below].any()
        else Orderings.of_scores(layout, orderings.scores)
    )
