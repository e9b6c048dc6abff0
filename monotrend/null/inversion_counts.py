"""The exact null of √n·U, with or without ties, from the chance of each number of inversions."""

from math import factorial, floor, sqrt

import numpy as np

from .. import progress
from ..arrays import Flags, Floats, Int32s, Ints
from ..kernels.compiler import kernel
from ..kernels.multinomials import arrangements, group_sizes, lower_half
from ..limits import SMALLEST_P
from .distribution import SymmetricNull

LONGEST = 1_000
# With a second group of ties larger than this, the recurrence may not be good to 1e-9.
LARGEST_SECOND_GROUP = 150

# Rounding must not lift an exact 6/120 above an alpha of 0.05. With up to this many distinct
# orderings, a p-value is put back on its fraction.
_MOST_ROUNDED = 10**12

_SIGNS = {"two-sided": 0, "increasing": 1, "decreasing": -1}


def orderings_of(n: int) -> int | None:
    """n!, or None where a float cannot hold it."""
    return factorial(n) if n <= 18 else None


def null_seconds(n: int) -> float:
    """Roughly how long one core takes to compute one of these nulls."""
    return 1e-7 * n + 1.5e-10 * n**3


def can_count(rising: Int32s) -> Flags:
    """Which sorted rows, of up to `LONGEST` scores, have ties that allow an exact null."""
    if rising.shape[1] < 2 * LARGEST_SECOND_GROUP:
        return np.ones(len(rising), np.bool_)
    return group_sizes(rising)[:, 1] <= LARGEST_SECOND_GROUP


def tie_pattern(rising: Int32s) -> bytes:
    """All that the null needs of one sorted row of scores: the sizes of its groups of ties."""
    sizes = group_sizes(rising)[0]
    return bytes(sizes[sizes > 0].data)


class InversionNull(SymmetricNull):
    """S is the number of untied pairs less twice the number of inversions."""

    source = "enumerated"
    _exact = True

    def __init__(self, n: int, pattern: bytes = b"") -> None:
        """`pattern` comes from `tie_pattern`, and is empty without ties."""
        super().__init__()
        sizes = np.frombuffer(pattern, np.int32).copy() if pattern else np.ones(n, np.int32)
        self.permutations = orderings_of(n)
        self._pairs = (n * n - int(sizes @ sizes)) // 2
        self._s_per_t = n * (n - 1) // 2 / sqrt(n)
        self._distinct = arrangements(sizes, _MOST_ROUNDED)
        self._at_most = lower_half(sizes)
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
        return round(share * self._distinct) / self._distinct if self._distinct else share

    def _floor(self, sides: int) -> float:
        return max(min(self._p_of_share(sides * float(self._at_most[0])), 1.0), SMALLEST_P)


def tails_of_rows(
    rising: Int32s, s: Ints, alternative: str
) -> tuple[Floats, Flags, Floats, Floats]:
    """What each row's `InversionNull` gives, with one computed for each pattern and none kept.

    Returns the p-values, whether each is a bound, the smallest possible, and the two-sided ones.
    """
    sizes, found = group_sizes(rising), np.empty((3, len(s)))
    order = np.argsort(_fingerprints(sizes))
    step = max(1, int(0.1 / null_seconds(rising.shape[1])))
    for first in range(0, len(s), step):
        progress.report("Finding p-values", first, len(s))
        _fill_tails(sizes, s, order[first : first + step], _SIGNS[alternative], found)
    p_values, smallest, two_sided = np.clip(found, SMALLEST_P, 1.0)
    return p_values, found[0] < SMALLEST_P, smallest, two_sided


@kernel
def _fingerprints(sizes: Int32s) -> Ints:
    """Sorting by these brings equal patterns together."""
    fingerprints = np.zeros(len(sizes), np.int64)
    for row in range(len(sizes)):
        for size in sizes[row]:
            if not size:
                break
            fingerprints[row] = (fingerprints[row] * 1_009 + size) & (2**52 - 1)
    return fingerprints


@kernel
def _fill_tails(sizes: Int32s, s: Ints, rows: Ints, sign: int, found: Floats) -> None:
    n, at_most, pairs, distinct = sizes.shape[1], np.empty(0), 0, 0
    for k, row in enumerate(rows):
        groups, squares, is_new = 0, 0, k == 0
        while groups < n and sizes[row, groups]:
            is_new |= sizes[row, groups] != sizes[rows[k - 1], groups]
            groups, squares = groups + 1, squares + sizes[row, groups] ** 2
        if is_new:
            at_most, pairs = lower_half(sizes[row, :groups]), (n * n - squares) // 2
            distinct = arrangements(sizes[row, :groups], _MOST_ROUNDED)
        inversions = (pairs - abs(s[row])) // 2  # on the nearer side
        two_sided = 2 * at_most[inversions] if s[row] else 1.0
        if sign == 0:
            p = two_sided
        elif sign * s[row] > 0:
            p = at_most[inversions]
        else:
            p = 1 - at_most[inversions - 1] if inversions else 1.0
        for i, share in enumerate((p, (2 - abs(sign)) * at_most[0], two_sided)):
            found[i, row] = np.rint(share * distinct) / distinct if distinct else share
