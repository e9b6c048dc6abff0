"""Pairwise slopes, counted and sampled without listing them all.

Sort the points by x − β·t. The pairs that this takes out of time order are those whose slope is
below β, so counting inversions counts slopes. A merge sort from the order at one β to the order at
a higher one meets exactly the slopes between the two.
"""

import numpy as np

from ..arrays import Floats, Ints, UInt32s
from .compiler import kernel
from .instructions import fused_multiply_add
from .inversions import inversions, tree_for
from .shuffle import random_word
from .sorting import sort_run, sorted_order


@kernel
def all_slopes(x: Floats, t: Floats, edges: Ints, pairs: int) -> Floats:
    """Every slope within a season, for series short enough to list them."""
    slopes = np.empty(pairs)
    filled = 0
    for season in range(len(edges) - 1):
        stop = edges[season + 1]
        for i in range(edges[season], stop):
            later_x, later_t, out = x[i + 1 : stop], t[i + 1 : stop], slopes[filled:]
            for j in range(len(later_x)):
                out[j] = (later_x[j] - x[i]) / (later_t[j] - t[i])
            filled += len(later_x)
    return slopes


@kernel
def _two_sum(a: float, b: float) -> tuple[float, float]:
    """a + b, and its rounding error."""
    rounded = a + b
    b_part = rounded - a
    return rounded, (a - (rounded - b_part)) + (b - b_part)


@kernel
def _residual(x: float, t: float, beta: float) -> tuple[float, float]:
    """x − β·t to twice a float's precision, so that rounding does not reorder close slopes."""
    product = beta * t
    high, low = _two_sum(x, -product)
    return _two_sum(high, low - fused_multiply_add(beta, t, -product))


@kernel
def _next_gap(mean_gap: float, drawn: int) -> int:
    """How many crossings on the next sample is. Jitter keeps it out of step with the data."""
    if mean_gap <= 1:
        return 1
    uniform = (random_word(np.uint64(0), drawn) >> np.uint64(11)) * 2.0**-53
    return 1 + int(uniform * (2 * mean_gap - 1))


@kernel
def cut(x: Floats, t: Floats, edges: Ints, beta: float) -> tuple[UInt32s, np.int64]:
    """The points in order of x − β·t within seasons, and the number of slopes below β."""
    n = len(x)
    high, low, order = np.empty(n), np.empty(n), np.empty(n, np.uint32)
    for i in range(n):
        high[i], low[i] = _residual(x[i], t[i], beta)
    for season in range(len(edges) - 1):
        first, end = edges[season], edges[season + 1]
        within, ends = sorted_order(high[first:end])
        for i in range(len(within)):
            order[first + i] = first + within[i]
        start = first
        for stop in range(first + 1, end + 1):
            if ends[stop - 1 - first]:
                if stop - start > 1:
                    sort_run(order[start:stop], low)
                start = stop
    return order, inversions(order, tree_for(n))


@kernel
def slopes_between(
    x: Floats, t: Floats, before: UInt32s, after: UInt32s, mean_gap: float, room: int
) -> Floats:
    """Up to `room` slopes of pairs that cross between two orders, about `mean_gap` pairs apart."""
    n = len(x)
    place = np.empty(n, np.uint32)
    for position in range(n):
        place[after[position]] = position
    runs, merged = place[before], place
    slopes = np.empty(room)
    pairs = slopes.view(np.uint32).reshape(room, 2)  # each slope will take its pair's place
    crossed = drawn = 0
    due, width = _next_gap(mean_gap, 0), 1
    while width < n:
        for left in range(0, n, 2 * width):
            middle, end = np.uint64(min(left + width, n)), np.uint64(min(left + 2 * width, n))
            i, j = np.uint64(left), middle
            while i < middle and j < end:
                overtakes = runs[j] < runs[i]
                merged[i + j - middle] = min(runs[i], runs[j])
                crossed += np.int64(middle - i) * overtakes
                while due <= crossed and drawn < room:
                    pairs[drawn, 0], pairs[drawn, 1] = runs[np.int64(i) + crossed - due], runs[j]
                    drawn += 1
                    due += _next_gap(mean_gap, drawn)
                i, j = i + np.uint64(not overtakes), j + np.uint64(overtakes)
            rest, out = i if i < middle else j, i + j - middle
            for k in range(end - out):
                merged[out + np.uint64(k)] = runs[rest + np.uint64(k)]
        runs, merged, width = merged, runs, 2 * width
    x, t = x[after], t[after]
    for k in range(drawn):
        a, b = pairs[k, 0], pairs[k, 1]
        slopes[k] = (x[b] - x[a]) / (t[b] - t[a])
    return slopes[:drawn]
