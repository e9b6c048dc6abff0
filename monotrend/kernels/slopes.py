"""Pairwise slopes, counted and sampled without listing them all.

Sort the points by x − β·t. The pairs that this takes out of time order are those whose slope is
below β, so a merge sort that counts inversions counts slopes. A sort from one β to a higher one
meets exactly the slopes between the two.
"""

import numpy as np

from ..arrays import Floats, Int32s, Ints
from .compiler import fused_multiply_add, kernel
from .shuffle import random_word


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
def resort(
    x: Floats, t: Floats, edges: Ints, start: Int32s, beta: float, mean_gap: float, room: int
) -> tuple[Int32s, int, Floats]:
    """Sort the points in `start` by x − β·t within seasons.

    Returns the new order, the number of pairs that crossed, and up to `room` of their slopes,
    taken about `mean_gap` crossings apart.
    """
    n = len(x)
    keys, merged_keys = np.empty((n, 2)), np.empty((n, 2))
    order, merged = start.copy(), np.empty(n, np.int32)
    for i in range(n):
        keys[i, 0], keys[i, 1] = _residual(x[order[i]], t[order[i]], beta)
    slopes = np.empty(room)
    crossed = drawn = 0
    due = _next_gap(mean_gap, 0) if room else 1 << 62
    width, longest = 1, np.diff(edges).max()
    while width < longest:
        for season in range(len(edges) - 1):
            for left in range(edges[season], edges[season + 1], 2 * width):
                middle = np.uint64(min(left + width, edges[season + 1]))
                end = np.uint64(min(left + 2 * width, edges[season + 1]))
                i, j, out = np.uint64(left), middle, np.uint64(left)
                while i < middle and j < end:
                    overtakes = (keys[j, 0] < keys[i, 0]) | (
                        (keys[j, 0] == keys[i, 0]) & (keys[j, 1] < keys[i, 1])
                    )
                    source = j if overtakes else i
                    merged_keys[out, 0], merged_keys[out, 1] = keys[source, 0], keys[source, 1]
                    merged[out] = order[source]
                    crossed += np.int64(middle - i) * overtakes
                    while due <= crossed:
                        a, b = order[np.int64(i) + crossed - due], order[j]
                        slopes[drawn] = (x[b] - x[a]) / (t[b] - t[a])
                        drawn += 1
                        due = due + _next_gap(mean_gap, drawn) if drawn < room else 1 << 62
                    i, j = i + np.uint64(not overtakes), j + np.uint64(overtakes)
                    out += np.uint64(1)
                rest = i if i < middle else j
                for k in range(end - out):
                    to, source = out + np.uint64(k), rest + np.uint64(k)
                    merged_keys[to, 0], merged_keys[to, 1] = keys[source, 0], keys[source, 1]
                    merged[to] = order[source]
        keys, merged_keys, order, merged = merged_keys, keys, merged, order
        width *= 2
    return order, crossed, slopes[:drawn]
