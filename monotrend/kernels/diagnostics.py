"""Measures of a series that only its warnings use."""

from math import sqrt

import numpy as np

from ..arrays import Floats, Int32s, Ints, Words
from .compiler import kernel
from .detrending import detrended
from .sums import lag1_correlation

# A cycle must rest on at least this many values. One detection among non-detects shows none.
_FEWEST_TELLING = 4


@kernel
def _find_runs(steps: Ints, period: int, stops: Words, seasons: Words, counts: Floats) -> int:
    """Where each run of equal steps stops, its season, and the runs in each season and in all."""
    counts[:] = 0
    runs = season = step = 0
    for stop in range(1, len(steps) + 1):
        if stop == len(steps) or steps[stop] != steps[stop - 1]:
            season, step = season + steps[stop - 1] - step, steps[stop - 1]
            if not 0 <= season < period:  # a division is slow, and seldom needed
                season %= period
            stops[runs], seasons[runs], runs = stop, season, runs + 1
            counts[season] += 1
    return runs


@kernel
def _cycle_score(
    e: Floats, stops: Words, seasons: Words, runs: int, counts: Floats, sums: Floats
) -> float:
    """The F ratio of the seasons' means, as a standard normal score (Paulson's approximation).

    Values that share a step are averaged first, so that daily persistence is not taken for a
    monthly cycle. A ratio under 1 scores 0. `sums` is scratch space.
    """
    sums[:] = 0
    squares = total = 0.0
    for run in range(runs):
        mean = e[run]
        if runs < len(e):
            start, mean = stops[run - 1] if run else np.uint64(0), 0.0
            for i in range(start, stops[run]):
                mean += e[i] / (stops[run] - start)
        sums[seasons[run]] += mean
        squares += mean * mean
    explained, between = 0.0, -1
    for season in range(len(sums)):
        if counts[season]:
            explained += sums[season] ** 2 / counts[season]
            total, between = total + sums[season], between + 1
    within = runs - between - 1
    if between < 1 or within < max(between + 1, 6) or squares <= 1e-12:
        return 0.0
    residual = max(squares - explained, 1e-9 * squares)
    ratio = (explained - total**2 / runs) / between / (residual / within)
    if ratio < 1:
        return 0.0
    a, b, root = 2 / (9 * between), 2 / (9 * within), ratio ** (1 / 3)
    return float(((1 - b) * root - (1 - a)) / np.sqrt(b * root**2 + a))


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
    """For each row, the detrended ranks' lag-1 autocorrelation and `_cycle_score`.

    `steps` has one row, or one for each series. With a period of 0 no cycle is looked for.
    """
    e = detrended(scores, rising, s, edges, places)
    figures = np.zeros((len(e), 2))
    stops, seasons = np.empty(e.shape[1], np.uint64), np.empty(e.shape[1], np.uint64)
    counts, sums, runs = np.empty(period), np.empty(period), 0
    for r in range(len(e)):
        figures[r, 0] = lag1_correlation(e[r])
        if period:
            if r < len(steps):
                runs = _find_runs(steps[r], period, stops, seasons, counts)
            score = _cycle_score(e[r], stops, seasons, runs, counts, sums)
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
