"""Looking a p-value up in a quantile table."""

from bisect import bisect_left

import numpy as np

from .distribution import SymmetricNull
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
