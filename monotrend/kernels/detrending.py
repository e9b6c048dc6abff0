"""Ranks with the pattern of a perfect trend taken out."""

import numpy as np

from ..arrays import Floats, Int32s, Ints
from .compiler import kernel, summing_kernel
from .sums import dot


@kernel
def _fill_ramps(rising: Int32s, edges: Ints, ramps: Floats, scale: Floats) -> None:
    """The two q, rising and falling within each season, and the factor from a score to v."""
    for season in range(len(edges) - 1):
        start, stop = edges[season], edges[season + 1]
        factor = 1 / (stop - start)
        for i in range(start, stop):
            scale[i] = factor
            ramps[0, i] = ramps[1, start + stop - 1 - i] = rising[i] * factor


@summing_kernel
def _subtract_ramp(scores: Int32s, scale: Floats, q: Floats, q_squares: float, e: Floats) -> None:
    products = 0.0
    for i in range(len(scores)):
        e[i] = scores[i] * scale[i]
        products += e[i] * q[i]
    share = products / q_squares if q_squares > 0 else 0.0
    for i in range(len(scores)):
        e[i] -= share * q[i]


@kernel
def detrended(scores: Int32s, rising: Int32s, s: Ints, edges: Ints, places: Ints) -> Floats:
    """Each row's e = v − q·(Σ vᵢqᵢ / Σ qᵢ²) in time order, q being v sorted the way S points."""
    count, n = scores.shape
    e = np.empty((count, n))
    ramps, scale, by_season = np.empty((2, n)), np.empty(n), np.empty(len(places))
    q_squares = 0.0
    for r in range(count):
        if r < len(rising):
            _fill_ramps(rising[r], edges, ramps, scale)
            q_squares = dot(ramps[0], ramps[0])
        q = ramps[0 if s[r] >= 0 else 1]
        _subtract_ramp(scores[r], scale, q, q_squares, by_season if len(places) else e[r])
        for i in range(len(places)):
            e[r, np.uint64(places[i])] = by_season[i]
    return e
