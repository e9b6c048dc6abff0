"""A quick measure of whether a series repeats with a given period."""

import numpy as np

from ..arrays import Floats, Ints
from .compiler import kernel


@kernel
def cycle_score(e: Floats, steps: Ints, period: int) -> float:
    """The F ratio of the seasons' means, as a standard normal score (Paulson's approximation).

    Values that share a step are averaged first, so that daily persistence is not taken for a
    monthly cycle.
    """
    totals = np.zeros((2, period))
    sums, counts = totals[0], totals[1]
    squares, start, season, step = 0.0, 0, 0, 0
    for stop in range(1, len(e) + 1):
        if stop == len(e) or steps[stop] != steps[start]:
            mean = e[start]
            if stop - start > 1:
                mean = 0.0
                for i in range(start, stop):
                    mean += e[i] / (stop - start)
            season, step = season + steps[start] - step, steps[start]
            if not 0 <= season < period:  # a division is slow, and seldom needed
                season %= period
            sums[season] += mean
            counts[season] += 1
            squares += mean * mean
            start = stop
    explained, seasons = 0.0, 0
    for season in range(period):
        if counts[season]:
            explained += sums[season] ** 2 / counts[season]
            seasons += 1
    between, within = seasons - 1, counts.sum() - seasons
    if between < 1 or within < max(seasons, 6) or squares <= 1e-12:
        return 0.0
    residual = max(squares - explained, 1e-9 * squares)
    ratio = max(explained - sums.sum() ** 2 / counts.sum(), 0.0) / between / (residual / within)
    a, b, root = 2 / (9 * between), 2 / (9 * within), ratio ** (1 / 3)
    return float(((1 - b) * root - (1 - a)) / np.sqrt(b * root**2 + a))
