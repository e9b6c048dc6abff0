"""Ranked series, in the one form that every statistic takes."""

import numpy as np

from ..arrays import Floats, Int32s, Ints
from ..kernels import lanes, ranking, runs
from ..kernels.inversions import kendall_s
from ..kernels.sure_pairs import sure_pairs
from .layout import Layout


class Orderings:
    """Rows of ranks with one layout: observed series, or permutations of one.

    `scores` holds 2·rank − m − 1 within each season of m values, season by season, so v is
    score/m. `rising` is the same sorted within seasons. It, `tied_pairs` and `tie_share` have an
    entry for each row, or a single one that all rows share. What several statistics need is
    computed once.
    """

    __slots__ = ("_run_sums", "_s", "layout", "rising", "scores", "tie_share", "tied_pairs")

    def __init__(
        self,
        layout: Layout,
        scores: Int32s,
        rising: Int32s,
        tied_pairs: Ints,
        tie_share: Floats,
        s: Ints | None = None,
    ) -> None:
        self.layout = layout
        self.scores = scores
        self.rising = rising
        self.tied_pairs = tied_pairs
        self.tie_share = tie_share
        self._s = s
        self._run_sums: tuple[int, int, Int32s] | None = None

    @classmethod
    def of_scores(cls, layout: Layout, scores: Int32s, s: Ints | None = None) -> "Orderings":
        """Give `s` where it is known already."""
        return cls(layout, scores, *ranking.sort_scores(scores, layout.edges), s)

    @property
    def s(self) -> Ints:
        """Kendall's S of each row."""
        if self._s is None:
            self._s = kendall_s(self.scores, self.rising, self.tied_pairs, self.layout.edges)
        return self._s

    @property
    def items(self) -> Int32s:
        """What a permutation of this single row shuffles. It also names the row's ties."""
        items: Int32s = self.rising[0]
        return items

    def by_season(self) -> tuple[Ints, Floats]:
        """S and its variance within each season, as arrays of rows by seasons."""
        _, s, _, variance = sure_pairs(self._keys(), self.layout.edges)
        return s, variance

    def _keys(self) -> Int32s:
        sizes = np.repeat(np.array(self.layout.sizes, np.int32), self.layout.sizes)
        return (self.scores + sizes - 1) | 1

    def run_sums(self, order: int, run_length: int) -> Int32s:
        """The local test's Y of each row."""
        if self._run_sums is None or self._run_sums[:2] != (order, run_length):
            if run_length == 2:
                sums = runs.pair_sums(self.scores, order)
            else:
                sums = runs.run_sums(self.scores, order, run_length)
            self._run_sums = (order, run_length, sums)
        return self._run_sums[2]

    def rearranged(self, items: Int32s) -> "Orderings":
        """Permutations of this single row's `items`."""
        return Orderings(self.layout, items, self.rising, self.tied_pairs, self.tie_share)

    def row(self, index: int) -> "Orderings":
        """One of several observed series."""
        return self.rows(slice(index, index + 1))

    def rows(self, some: slice | Ints) -> "Orderings":
        fields = self.scores[some], self.rising[some], self.tied_pairs[some], self.tie_share[some]
        return Orderings(self.layout, *fields, None if self._s is None else self._s[some])


def rank(rows: Floats, layout: Layout) -> Orderings:
    """Rank each row within its seasons. The rows are season by season already."""
    if not lanes.suits_lanes(len(rows), layout.edges):
        return Orderings.of_scores(layout, ranking.score(rows, layout.edges))
    scores, s, _ = lanes.level_scores(rows, np.arange(len(rows)), layout.edges)
    return Orderings.of_scores(layout, scores, s)


def untied(layout: Layout) -> Orderings:
    """One rising series without ties."""
    scores = layout.untied_scores
    return Orderings(layout, scores, scores, np.zeros(1, np.int64), np.zeros(1))
