"""The exact null of √n·U without ties, from the number of orderings with each inversion count."""

from math import factorial, floor, sqrt

import numpy as np

from ..arrays import Floats
from ..kernels.compiler import kernel
from ..limits import SMALLEST_P
from .distribution import SymmetricNull

LONGEST = 1_000

# Chances are held times this, so that those which still matter never underflow.
_SCALE = 1e250


@kernel
def _lower_half(n: int) -> Floats:
    """P(at most k inversions), for k up to half the pairs.

    The m-th value adds 0 to m − 1 inversions with equal chance, which is a moving average. It is
    taken over the rising half only, where a running sum loses no precision, and then mirrored.
    """
    half = n * (n - 1) // 4
    chances, following = np.zeros(half + 1), np.zeros(half + 1)
    chances[0] = _SCALE
    for m in range(2, n + 1):
        pairs = m * (m - 1) // 2
        window = 0.0
        for k in range(pairs // 2 + 1):
            window += chances[k] - (chances[k - m] if k >= m else 0.0)
            following[k] = window / m if window > 1e-290 else 0.0
        for k in range(pairs // 2 + 1, min(pairs, half, (pairs + m) // 2) + 1):
            following[k] = following[pairs - k]
        chances, following = following, chances
    running = 0.0
    for k in range(half + 1):
        running += chances[k]
        chances[k] = running / _SCALE
    return chances


class InversionNull(SymmetricNull):
    """S is the number of pairs less twice the number of inversions."""

    source = "enumerated"
    _exact = True

    def __init__(self, n: int) -> None:
        super().__init__()
        self.permutations = factorial(n) if n <= 18 else None
        self._pairs = n * (n - 1) // 2
        self._s_per_t = self._pairs / sqrt(n)
        self._at_most = _lower_half(n)
        self.nbytes = self._at_most.nbytes

    def _share_from(self, threshold: float) -> float:
        if threshold <= 0:
            return 1.0
        spare = self._pairs - threshold * self._s_per_t
        if spare < 0:
            return 0.0
        inversions = min(floor(spare / 2), (self._pairs - 1) // 2)
        return 2 * float(self._at_most[inversions])

    def _p_of_share(self, share: float) -> float:
        # Rounding must not lift an exact 6/120 above an alpha of 0.05.
        if self.permutations is None or self.permutations > 10**12:
            return share
        return round(share * self.permutations) / self.permutations

    def _floor(self, sides: int) -> float:
        return max(sides * float(self._at_most[0]), SMALLEST_P)
