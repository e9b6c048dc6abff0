"""Ranked series, in the one form that every statistic takes."""

from ..arrays import Floats, Int32s, Ints
from ..kernels import ranking, runs
from ..kernels.detrending import detrended
from ..kernels.inversions import kendall_s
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
        self, layout: Layout, scores: Int32s, rising: Int32s, tied_pairs: Ints, tie_share: Floats
    ) -> None:
        self.layout = layout
        self.scores = scores
        self.rising = rising
        self.tied_pairs = tied_pairs
        self.tie_share = tie_share
        self._s: Ints | None = None
        self._run_sums: tuple[int, int, Int32s] | None = None

    @classmethod
    def of_scores(cls, layout: Layout, scores: Int32s) -> "Orderings":
        return cls(layout, scores, *ranking.sort_scores(scores, layout.edges))

    @property
    def s(self) -> Ints:
        """Kendall's S of each row."""
        if self._s is None:
            self._s = kendall_s(self.scores, self.rising, self.tied_pairs, self.layout.edges)
        return self._s

    def run_sums(self, order: int, run_length: int) -> Int32s:
        """The local test's Y of each row."""
        if self._run_sums is None or self._run_sums[:2] != (order, run_length):
            if run_length == 2:
                sums = runs.pair_sums(self.scores, order)
            else:
                sums = runs.run_sums(self.scores, order, run_length)
            self._run_sums = (order, run_length, sums)
        return self._run_sums[2]

    def detrended(self) -> Floats:
        """Each row's v in time order, less its share of a perfect trend."""
        return detrended(self.scores, self.rising, self.s, self.layout.edges, self.layout.places)

    def rearranged(self, scores: Int32s) -> "Orderings":
        """Permutations of this single row."""
        return Orderings(self.layout, scores, self.rising, self.tied_pairs, self.tie_share)

    def row(self, index: int) -> "Orderings":
        """One of several observed series."""
        one = slice(index, index + 1)
        fields = self.scores[one], self.rising[one], self.tied_pairs[one], self.tie_share[one]
        return Orderings(self.layout, *fields)


def rank(rows: Floats, layout: Layout) -> Orderings:
    """Rank each row within its seasons. The rows are season by season already."""
    return Orderings.of_scores(layout, ranking.score(rows, layout.edges))


def untied(layout: Layout) -> Orderings:
    """One rising series without ties."""
    return Orderings.of_scores(layout, layout.untied_scores)
