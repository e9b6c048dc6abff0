"""Romano and Tirlea's statistics, studentized by a truncated sum of autocovariances."""

from math import comb, sqrt

import numpy as np

from ..arrays import Flags, Floats, Int32s, Ints
from ..kernels.compiler import kernel
from ..kernels.sums import lag_products, total
from ..ranks.orderings import Orderings
from .key import NullKey
from .method import LimitLaw, Method

_FLOOR = 0.001


@kernel
def _global_rows(scores: Int32s, s: Ints, tie_share: Floats, b: int) -> tuple[Floats, Flags]:
    """T = √n·U / σ, with σ² = (4/9)(1 − θ) + (8/3n) Σₖ Σⱼ wⱼ·wⱼ₊ₖ and w = (score + 1)/n."""
    count, n = scores.shape
    t, floored, scratch = np.empty(count), np.empty(count, np.bool_), np.empty(n, np.int32)
    for row in range(count):
        u = s[row] / (n * (n - 1) / 2)
        theta = tie_share[min(row, len(tie_share) - 1)]
        _, products = lag_products(scores[row], -1.0, b, scratch)
        variance = 4 / 9 * (1 - theta) + 8 / (3 * n) * products / n**2
        t[row], floored[row] = sqrt(n) * u / sqrt(max(variance, _FLOOR)), variance < _FLOOR
    return t, floored


@kernel
def _local_rows(y: Int32s, runs: int, b: int) -> tuple[Floats, Flags]:
    """T = ΣY / √(nK) / τ, with τ² = (Σ dᵢ² + 2 Σₖ Σᵢ dᵢ·dᵢ₊ₖ)/(nK) and d = Y − Ȳ."""
    count, n = y.shape
    t, floored, scratch = np.empty(count), np.empty(count, np.bool_), np.empty(n, np.int32)
    for row in range(count):
        y_sum = total(y[row])
        squares, products = lag_products(y[row], y_sum / n, b, scratch)
        variance = (squares + 2 * products) / (n * runs)
        t[row], floored[row] = y_sum / sqrt(n * runs * max(variance, _FLOOR)), variance < _FLOOR
    return t, floored


def _global(orderings: Orderings, key: NullKey) -> tuple[Floats, Flags]:
    assert key.bandwidth is not None
    return _global_rows(orderings.scores, orderings.s, orderings.tie_share, key.bandwidth)


def _local(orderings: Orderings, key: NullKey) -> tuple[Floats, Flags]:
    assert key.order is not None
    assert key.bandwidth is not None
    y = orderings.run_sums(key.order, key.run_length)
    return _local_rows(y, comb(key.order, key.run_length - 1), key.bandwidth)


def _cube_root(n: int) -> int:
    """⌊n^(1/3)⌋. Floats alone give 3 for 64."""
    root: int = round(n ** (1 / 3))
    return root - (root**3 > n)


def _limit_law(key: NullKey, _ties: Orderings) -> LimitLaw | None:
    # With fewer lags the local estimate misses part of the covariance that overlapping runs share.
    if key.order is not None and _cube_root(key.n) < 5 * key.order:
        return None
    return LimitLaw(1.0)


def _trusted_autocorrelation(key: NullKey) -> tuple[float, float]:
    assert key.bandwidth is not None
    # An odd number of lags ends on a negative term, so alternation makes the estimate too small.
    alternation = max(0.02 ** (1 / key.bandwidth), 2.3 / sqrt(key.n) + 1.5 / key.n)
    least = -alternation if key.bandwidth % 2 else -1.0
    return least, 1.0 if key.test == "local" else max(0.6, 1 - 1.6 / key.n ** (1 / 3))


METHOD = Method(
    definition=1,
    statistics={"global": _global, "local": _local},
    default_bandwidth=_cube_root,
    trusted_autocorrelation=_trusted_autocorrelation,
    limit_law=_limit_law,
    negligible_ties={"global": 0.1},
    floor_warning=(
        f"The published variance estimate fell below its floor of {_FLOOR}, which inflates the "
        "statistic. The robust method has no such fault."
    ),
)
