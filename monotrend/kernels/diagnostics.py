"""Measures of a series that only its warnings use."""

from math import sqrt

import numpy as np

from ..arrays import Floats, Int32s, Ints
from .compiler import kernel
from .cycles import cycle_score
from .detrending import detrended
from .sums import lag1_correlation

# A cycle must rest on at least this many values. One detection among non-detects shows none.
_FEWEST_TELLING = 4


@kernel
def _telling_values(e: Floats) -> float:
    """How many values of equal size would give the same kurtosis."""
    squares = fourths = 0.0
    for i in range(len(e)):
        squares += e[i] * e[i]
        fourths += (e[i] * e[i]) * (e[i] * e[i])
    return squares * squares / fourths


@kernel
def lag1_and_cycle(
    scores: Int32s, rising: Int32s, s: Ints, edges: Ints, places: Ints, steps: Ints, period: int
) -> Floats:
    """For each row, the detrended ranks' lag-1 autocorrelation and `cycle_score`.

    `steps` has one row, or one for each series. With a period of 0 no cycle is looked for.
    """
    e = detrended(scores, rising, s, edges, places)
    figures = np.zeros((len(e), 2))
    for r in range(len(e)):
        figures[r, 0] = lag1_correlation(e[r])
        if period:
            score = cycle_score(e[r], steps[min(r, len(steps) - 1)], period)
            if score > 2 and _telling_values(e[r]) >= _FEWEST_TELLING:
                figures[r, 1] = score
    return figures


@kernel
def _wanders(x: Floats, t: Floats, direction: int) -> bool:
    n = len(x)
    x_unit, t_unit = 1e-300, t[n - 1] - t[0]
    for i in range(n):
        x_unit = max(x_unit, abs(x[i]))
    x_mean = t_mean = 0.0
    lead = 0
    for i in range(n):
        x_mean += x[i] / x_unit / n
        t_mean += (t[i] - t[0]) / t_unit / n
        if i:
            lead += (1 if x[i] > x[i - 1] else -1 if x[i] < x[i - 1] else 0) * direction
    if lead > 1.96 * sqrt(n - 1):
        return False
    products = t_squares = 0.0
    for i in range(n):
        elapsed = (t[i] - t[0]) / t_unit - t_mean
        products += elapsed * (x[i] / x_unit - x_mean)
        t_squares += elapsed * elapsed
    squares = step_squares = last = 0.0
    for i in range(n):
        d = x[i] / x_unit - x_mean - products / t_squares * ((t[i] - t[0]) / t_unit - t_mean)
        squares += d * d
        if i:
            step_squares += (d - last) ** 2
        last = d
    # Within 0.2 of the ratio's 95% point for Gaussian random walks, from n = 20 to 1,000.
    return n * step_squares < 42.8 * n / (n + 6.6) * squares


@kernel
def like_random_walks(values: Floats, times: Floats, directions: Ints) -> Ints:
    """1 for each row with a trend that strays from its line as a random walk would, and whose
    steps do not lean the trend's way. `times` has one row, or one for each series."""
    found = np.zeros(len(values), np.int64)
    for r in range(len(values)):
        if directions[r] and _wanders(values[r], times[min(r, len(times) - 1)], directions[r]):
            found[r] = 1
    return found
