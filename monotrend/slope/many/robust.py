"""The global and seasonal statistic of `methods.robust`, for untied rows in vector lanes.

The steps and names are that module's. Each array holds a position's lanes together, and each
innermost loop runs over the lanes.
"""

from functools import lru_cache

import numpy as np

from ...arrays import Floats, Ints
from ...kernels.compiler import kernel, summing_kernel
from ...kernels.lanes import LANES, count_season, room_to_count
from ...methods.long_run_variance import FLOOR
from ...ranks.layout import Layout

Constants = tuple[Ints, int, Ints, Floats, Floats, Floats]


@lru_cache(maxsize=16)
def constants_for(layout: Layout, b: int) -> Constants:
    """The edges, pairs and places, q in time order, and each k's cosine and 1 − cos(πk/n).

    Even k come first, then odd. They are padded with zeros, for `_project` to take in blocks.
    """
    n, half, each = layout.n, (layout.n + 1) // 2, (b + 5) // 6 * 3
    places, q = layout.places if len(layout.places) else np.arange(n), np.empty(n)
    q[places] = layout.untied_scores[0] / np.repeat(layout.sizes, layout.sizes)
    k = 2 + np.arange(2 * each).reshape(each, 2).T
    cosines = np.zeros((2, each, (half + 3) // 4 * 4))
    cosines[:, :, :half] = np.sqrt(2 / n) * np.cos(np.pi * k[..., None] * np.arange(0.5, half) / n)
    cosines[:, :, n // 2 : half] /= 2  # the middle value is its own mirror image
    cosines[k > b + 1] = 0
    return layout.edges, layout.pairs, places, q, cosines / np.sqrt(b), 1 - np.cos(np.pi * k / n)


@kernel
def robust_in_lanes(
    y: Floats, t: Floats, rows: Ints, slopes: Floats, constants: Constants
) -> Floats:
    """T of y[row] − slope·t for each row with its slope, or NaN where that may have ties."""
    edges, pairs, places, q, cosines, fall = constants
    n, statistics = len(q), np.empty(len(rows))
    counts, v = room_to_count(n), np.empty((n, LANES))
    folded = np.zeros((cosines.shape[2], LANES))
    for first in range(0, len(rows), LANES):
        some_rows, some_slopes = rows[first : first + LANES], slopes[first : first + LANES]
        ordered, inversions = np.zeros(LANES, np.int32), np.zeros(LANES, np.int32)
        for season in range(len(edges) - 1):
            start, m = edges[season], edges[season + 1] - edges[season]
            below, in_season = count_season(y, t, some_rows, some_slopes, start, m, counts)
            for lane in range(LANES):
                inversions[lane] += in_season[lane]
            for i in range(m):
                place, step, least = np.uint64(places[start + i]), 2 / m, 1 / m - 1
                for lane in range(LANES):
                    ordered[lane] += below[np.uint64(i * LANES + lane)]
                    v[place, lane] = below[np.uint64(i * LANES + lane)] * step + least
        gain = _detrend(v, q)
        variance = _variance(v, gain, cosines, fall, folded)
        for lane in range(len(some_rows)):
            u = (pairs - 2 * inversions[lane]) / pairs
            statistic = u * np.sqrt(n / max(variance[lane], FLOOR))
            statistics[first + lane] = statistic if ordered[lane] == pairs else np.nan
    return statistics


@summing_kernel
def _detrend(v: Floats, q: Floats) -> Floats:
    """Turn v into e, and return the gain for its AR(1). Without ties, q's sign does not matter."""
    n, q_squares = len(q), 0.0
    share, squares, products = np.zeros(LANES), np.zeros(LANES), np.zeros(LANES)
    last, gain = np.zeros(LANES), np.empty(LANES)
    for i in range(n):
        weight = q[i]
        q_squares += weight * weight
        for lane in range(LANES):
            share[lane] += v[i, lane] * weight
    for i in range(n):
        weight = q[i] / q_squares
        for lane in range(LANES):
            e = v[i, lane] - share[lane] * weight
            squares[lane] += e * e
            products[lane] += e * last[lane]
            v[i, lane] = last[lane] = e
    for lane in range(LANES):
        rho = products[lane] / squares[lane] if squares[lane] > 1e-12 else 0.0
        r = min(max(rho + (2 + 5 * rho) / n, 0.0), 1 - 1 / n)
        gain[lane] = 2 * r / (1 - r) ** 2
    return gain


@summing_kernel
def _variance(e: Floats, gain: Floats, cosines: Floats, fall: Floats, folded: Floats) -> Floats:
    """4L/3. Even cosines are symmetric about the middle and odd ones antisymmetric."""
    n, variance = len(e), np.zeros(LANES)
    for parity in range(2):
        for i in range((n + 1) // 2):
            mirror, sign = np.uint64(n - 1 - i), 1.0 - 2 * parity
            for lane in range(LANES):
                folded[i, lane] = e[i, lane] + sign * e[mirror, lane]
        for k in range(0, cosines.shape[1], 3):
            c = _project(folded, cosines[parity], k)
            for j in range(3):
                its_fall = fall[parity, k + j]
                for lane in range(LANES):
                    variance[lane] += 4 / 3 * c[j * LANES + lane] ** 2 * (1 + gain[lane] * its_fall)
    return variance


@summing_kernel
def _project(folded: Floats, cosines: Floats, k: int) -> Floats:
    """The products with three cosines from the k-th, four positions at a time."""
    c = np.zeros(3 * LANES)
    for i in range(0, len(folded), 4):
        a0, a1, a2, a3 = cosines[k, i], cosines[k, i + 1], cosines[k, i + 2], cosines[k, i + 3]
        j = k + 1
        b0, b1, b2, b3 = cosines[j, i], cosines[j, i + 1], cosines[j, i + 2], cosines[j, i + 3]
        j = k + 2
        c0, c1, c2, c3 = cosines[j, i], cosines[j, i + 1], cosines[j, i + 2], cosines[j, i + 3]
        for lane in range(LANES):
            w, x = folded[i, lane], folded[i + 1, lane]
            y, z = folded[i + 2, lane], folded[i + 3, lane]
            c[lane] += w * a0 + x * a1 + y * a2 + z * a3
            c[LANES + lane] += w * b0 + x * b1 + y * b2 + z * b3
            c[2 * LANES + lane] += w * c0 + x * c1 + y * c2 + z * c3
    return c
