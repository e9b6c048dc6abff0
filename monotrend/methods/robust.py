"""The default statistics, studentized by a cosine series that cannot be negative."""

from math import isqrt, sqrt

import numpy as np

from ..arrays import Flags, Floats, Int32s, Ints
from ..kernels import runs
from ..kernels.compiler import kernel
from ..kernels.cosines import squared_coefficients
from ..kernels.detrending import detrended
from ..kernels.sums import total
from ..ranks.orderings import Orderings
from . import change_point
from .key import NullKey
from .long_run_variance import FLOOR, long_run_variances
from .method import LimitLaw, Method


@kernel
def _global_rows(
    scores: Int32s,
    rising: Int32s,
    s: Ints,
    edges: Ints,
    places: Ints,
    pairs: int,
    cosine: Floats,
    b: int,
) -> tuple[Floats, Flags]:
    """T = √n·U / √(4L/3), with L the long-run variance of the detrended ranks."""
    count, n = scores.shape
    e = detrended(scores, rising, s, edges, places)
    variances = long_run_variances(e, cosine, b, 1.0, 4 / 3)
    t, floored = np.empty(count), np.empty(count, np.bool_)
    for row in range(count):
        t[row] = sqrt(n) * (s[row] / pairs) / sqrt(max(variances[row], FLOOR))
        floored[row] = variances[row] < FLOOR
    return t, floored


@kernel
def _local_rows(z: Floats, cosine: Floats, b: int) -> tuple[Floats, Flags]:
    """T = ΣZ / √n / √(the mean over k = 1…b of cₖ(Z)²)."""
    count, n = z.shape
    squares = squared_coefficients(z, cosine, 1, b)
    t, floored = np.empty(count), np.empty(count, np.bool_)
    for row in range(count):
        variance = total(squares[row]) / b
        t[row], floored[row] = total(z[row]) / sqrt(n * max(variance, FLOOR)), variance < FLOOR
    return t, floored


def _global(orderings: Orderings, key: NullKey) -> tuple[Floats, Flags]:
    assert key.bandwidth is not None
    layout = orderings.layout
    scores, rising, s = orderings.scores, orderings.rising, orderings.s
    return _global_rows(
        scores, rising, s, layout.edges, layout.places, layout.pairs, layout.cosine, key.bandwidth
    )


def _local(orderings: Orderings, key: NullKey) -> tuple[Floats, Flags]:
    assert key.order is not None
    assert key.bandwidth is not None
    y = orderings.run_sums(key.order, key.run_length)
    if key.run_length == 2:
        z = runs.pair_sums_less_linear(orderings.scores, y, key.order)
    else:
        z = runs.run_sums_less_linear(orderings.scores, y, key.order, key.run_length)
    return _local_rows(z, orderings.layout.cosine, key.bandwidth)


def _default_bandwidth(n: int) -> int:
    return max(1, min(64, isqrt(n), n - 2))


def _limit_law(key: NullKey, ties: Orderings) -> LimitLaw | None:
    assert key.bandwidth is not None
    if key.test == change_point.TEST:
        return None
    # In short seasons the variance of S is well above the limit that 4L/3 estimates.
    return LimitLaw(degrees_of_freedom=key.bandwidth) if min(ties.layout.sizes) >= 200 else None


def _trusted_autocorrelation(key: NullKey) -> tuple[float, float]:
    # The local test held its level at every strength simulated.
    return -1.0, 1.0 if key.test == "local" else max(0.4, 1 - 7 / key.n**0.75)


METHOD = Method(
    definition=1,
    statistics={
        "global": _global,
        "seasonal": _global,
        "local": _local,
        change_point.TEST: change_point.robust,
    },
    default_bandwidth=_default_bandwidth,
    trusted_autocorrelation=_trusted_autocorrelation,
    limit_law=_limit_law,
    negligible_ties={"global": 0.1, "seasonal": 0.1, "local": 0.005, change_point.TEST: 0.1},
)
