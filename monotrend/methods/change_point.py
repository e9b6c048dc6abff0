"""Pettitt's statistic for a shift in level, plain and studentized.

With v = (2·rank − n − 1)/n, let Cₖ = −(v₁ + … + vₖ). The count of values before the shift, K, is
the first k < n with the largest |Cₖ|. T has the sign of C_K, which is positive for a rise.
Negating a series negates every Cₖ and keeps K, so without ties T is symmetric about 0.
"""

from dataclasses import dataclass
from math import exp, sqrt

import numpy as np

from ..arrays import Flags, Floats, Int32s, Ints
from ..kernels.compiler import kernel
from ..kernels.detrending import detrended
from ..limits import SMALLEST_P
from ..ranks.orderings import Orderings
from .key import NullKey
from .long_run_variance import FLOOR, long_run_variances

TEST = "change-point"


@kernel
def splits(scores: Int32s) -> tuple[Ints, Ints]:
    """Each row's K and n·C_K. The sums are integers, so rounding never chooses K."""
    count, n = scores.shape
    n_before, peaks = np.empty(count, np.int64), np.empty(count, np.int64)
    for row in range(count):
        c, largest, best = np.int64(0), np.int64(0), 0
        for i in range(n - 1):
            c -= scores[row, i]
            if abs(c) > largest:
                largest, best = abs(c), i
        n_before[row], peaks[row] = best + 1, -scores[row, : best + 1].sum()
    return n_before, peaks


@kernel
def step_residuals(scores: Int32s, n_before: Ints, peaks: Ints) -> Floats:
    """Each row's e: v less its mean on each side of K. Those means are −C_K/K and C_K/(n − K)."""
    count, n = scores.shape
    e, to_v = np.empty((count, n)), 1 / n
    for row in range(count):
        k = n_before[row]
        before, after = -peaks[row] / k, peaks[row] / (n - k)
        for i in range(n):
            e[row, i] = (scores[row, i] - (before if i < k else after)) * to_v
    return e


def classical(orderings: Orderings, key: NullKey) -> tuple[Floats, Flags]:
    """T = C_K/√n."""
    _, peaks = splits(orderings.scores)
    return np.divide(peaks, key.n * sqrt(key.n)), np.zeros(len(peaks), np.bool_)


def robust(orderings: Orderings, key: NullKey) -> tuple[Floats, Flags]:
    """T = C_K/√(n·L). Choosing K biases ρ twice as far as detrending does: r = ρ + (4 + 10ρ)/n."""
    assert key.bandwidth is not None
    n_before, peaks = splits(orderings.scores)
    e = step_residuals(orderings.scores, n_before, peaks)
    variances = long_run_variances(e, orderings.layout.cosine, key.bandwidth, 2.0, 1.0)
    return peaks / key.n / np.sqrt(key.n * np.maximum(variances, FLOOR)), variances < FLOOR


def better_fit(ranks: Orderings, residuals: Floats) -> str:
    """Whether a step or a steady trend leaves a Σe² that is smaller by a tenth. It is no test."""
    layout = ranks.layout
    about_a_trend = detrended(ranks.scores, ranks.rising, ranks.s, layout.edges, layout.places)
    step, steady = (float(np.square(e).sum()) for e in (residuals, about_a_trend))
    if step <= FLOOR:  # with ties, the global test's sorted ranks fit two levels exactly too
        return "step" if ranks.scores.any() else "unclear"
    return "step" if step <= 0.9 * steady else "steady" if steady <= 0.9 * step else "unclear"


@dataclass(frozen=True)
class Pettitt:
    """The textbook figures, which assume independent values."""

    u: int
    p_value: float


def pettitt_figures(ranks: Orderings) -> Pettitt:
    """U = n·|C_K|, and Pettitt's approximation to its two-sided p, which ignores ties."""
    n, u = ranks.layout.n, abs(splits(ranks.scores)[1].item())
    return Pettitt(u, min(1.0, max(2 * exp(-6 * u**2 / (n**3 + n**2)), SMALLEST_P)))
