"""Looking a p-value up in a quantile table."""

from bisect import bisect_left

import numpy as np

from ..arrays import Floats
from ..limits import SMALLEST_P
from .distribution import TOLERANCE, SymmetricNull, Tail
from .table import Table, fewest_hits


class TabulatedNull(SymmetricNull):
    """A table's p-value is never below that of the draws it was made from."""

    source = "table"
    permutations: int

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.permutations = table.permutations
        self._exact = table.enumerated
        self._knots = np.ascontiguousarray(table.knots, np.float64)
        self._hits = np.append(np.cumsum(table.counts[::-1], dtype=np.float64)[::-1], 0.0)
        self.nbytes = self._knots.nbytes + self._hits.nbytes

    def _hits_from(self, threshold: float) -> float:
        return float(self._hits.item(bisect_left(self._knots.data, threshold)))

    def _share_from(self, threshold: float) -> float:
        return self._hits_from(threshold) / self.permutations

    def _least_share_from(self, threshold: float) -> float:
        # Used for a statistic of the wrong sign, where overcounting would lower p.
        hits = fewest_hits(self._hits_from(threshold), self.permutations, self._exact)
        return hits / self.permutations

    def _p_of_share(self, share: float) -> float:
        if self._exact:
            return share
        return (1 + share * self.permutations) / (1 + self.permutations)

    def _floor(self, sides: int) -> float:
        if self._exact:
            return self._share_from(self._knots[-1]) * sides / 2
        return self._p_of_share(0.0)

    def _many_tails(self, statistics: Floats, alternative: str) -> Tail:
        """The steps of `tail`, on arrays."""
        sides, sizes = 2 if alternative == "two-sided" else 1, np.abs(statistics)
        outward = (
            sizes if sides == 2 else statistics if alternative == "increasing" else -statistics
        )
        thresholds = outward - TOLERANCE * np.maximum(1.0, sizes)
        shares = self._hits[self._knots.searchsorted(thresholds)] / self.permutations * (sides / 2)
        if sides == 1:
            wrong = thresholds <= 0
            knots = self._knots.searchsorted(np.maximum(-thresholds[wrong], SMALLEST_P))
            distinct, which = np.unique(self._hits[knots], return_inverse=True)
            hits = [
                fewest_hits(counted, self.permutations, self._exact)
                for counted in distinct.tolist()
            ]
            shares[wrong] = 1 - np.array(hits)[which] / self.permutations / 2
        are_bounds = shares < SMALLEST_P
        p_values = np.minimum(1.0, self._p_of_share(shares))
        return self._tails_of(np.where(are_bounds, self._floor(sides), p_values), are_bounds)
