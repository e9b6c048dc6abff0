"""A quantile table: the draws of |T| under one null, thinned to a few hundred knots."""

from dataclasses import dataclass
from math import sqrt

from ..arrays import Floats, Ints
from ..methods.key import NullKey

RELATIVE_EXCESS = 0.01


@dataclass(frozen=True, eq=False)
class Table:
    """Each draw of |T| has been moved up to a knot, so a tail is never undercounted.

    For every t, the sum of `counts` at knots >= t is at least the number N of draws >= t, and at
    most N + `allowed_excess(N, ...)`.
    """

    key: NullKey
    definition: int  # the version of the statistic's definition
    permutations: int
    seed: int
    enumerated: bool
    knots: Floats  # strictly increasing, from 0 up
    counts: Ints  # positive; they sum to `permutations`


def allowed_excess(hits: float, permutations: int, enumerated: bool) -> float:
    """How many draws a table may count beyond `hits`: 1%, or one Monte Carlo standard error."""
    error = 0.0 if enumerated else sqrt(hits * (1 - hits / permutations))
    return max(RELATIVE_EXCESS * hits, error)


def fewest_hits(counted: float, permutations: int, enumerated: bool) -> float:
    """The least N that a table may have counted as `counted`: N + `allowed_excess` inverted."""
    relative = counted / (1 + RELATIVE_EXCESS)
    if enumerated:
        return relative
    # The lower root of (counted − N)² = N·(1 − N/permutations), which is Wilson's bound.
    spread = sqrt(counted * (1 - counted / permutations) + 0.25)
    return min(relative, counted**2 / (counted + 0.5 + spread))
