"""A null held as its draws: all the orderings, or a random sample of them."""

from bisect import bisect_left, bisect_right

import numpy as np

from ..arrays import Floats
from .distribution import TOLERANCE, NullDistribution, Tail

# Fewer draws than this at the most extreme value may be chance, not the end of the distribution.
_ATOM = 5


class DrawnNull(NullDistribution):
    """Keeps the draws' signs, since with ties a local null need not be symmetric."""

    permutations: int

    def __init__(self, draws: Floats, *, enumerated: bool) -> None:
        super().__init__()
        self.source = "enumerated" if enumerated else "live"
        self.permutations = len(draws)
        self._exact = enumerated
        self._draws = np.sort(draws)
        self.nbytes = draws.nbytes

    def _hits(self, statistic: float, alternative: str) -> int:
        draws, slack = self._draws.data, TOLERANCE * max(1.0, abs(statistic))
        if alternative == "increasing":
            return len(draws) - bisect_left(draws, statistic - slack)
        if alternative == "decreasing":
            return bisect_right(draws, statistic + slack)
        threshold = abs(statistic) - slack
        inside = bisect_left(draws, threshold) - bisect_right(draws, -threshold)
        return len(draws) - max(inside, 0)

    def _extreme_hits(self, alternative: str) -> int:
        lowest, highest = float(self._draws[0]), float(self._draws[-1])
        extremes = {"increasing": highest, "decreasing": lowest}
        return self._hits(extremes.get(alternative, max(highest, -lowest)), alternative)

    def tail(self, statistic: float, alternative: str) -> tuple[float, bool]:
        hits = self._hits(statistic, alternative)
        if self._exact:
            return (hits or self._extreme_hits(alternative)) / self.permutations, hits == 0
        return (1 + hits) / (1 + self.permutations), hits == 0

    def _many_tails(self, statistics: Floats, alternative: str) -> Tail:
        draws, slack = self._draws, TOLERANCE * np.maximum(1.0, np.abs(statistics))
        if alternative == "increasing":
            hits = len(draws) - draws.searchsorted(statistics - slack)
        elif alternative == "decreasing":
            hits = draws.searchsorted(statistics + slack, "right")
        else:
            thresholds = np.abs(statistics) - slack
            inside = draws.searchsorted(thresholds) - draws.searchsorted(-thresholds, "right")
            hits = len(draws) - np.maximum(inside, 0)
        if self._exact:
            reached = np.where(hits, hits, self._extreme_hits(alternative))
            return self._tails_of(reached / self.permutations, hits == 0)
        return self._tails_of((1 + hits) / (1 + self.permutations), hits == 0)

    def _extreme_p(self, alternative: str) -> float:
        hits = self._extreme_hits(alternative)
        if self._exact or hits < _ATOM:
            return super()._extreme_p(alternative)
        return (1 + hits) / (1 + self.permutations)
