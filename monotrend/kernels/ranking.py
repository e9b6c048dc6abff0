"""Scores (2·rank − m − 1, within a season of m values) and the groups of ties among them."""

import numpy as np

from ..arrays import Floats, Int32s, Ints
from .compiler import kernel
from .sorting import sorted_order

# Up to this many values, vector instructions make comparing every pair faster than sorting.
_LONGEST_COUNTED = 160


@kernel
def _score_by_counting(values: Floats, scores: Int32s) -> bool:
    m, smaller_pairs = len(values), 0
    for i in range(m):
        smaller = 0
        for j in range(m):
            smaller += values[j] < values[i]
        scores[i] = 2 * smaller + 1 - m
        smaller_pairs += smaller
    tied = smaller_pairs < m * (m - 1) // 2
    for i in range(m if tied else 0):
        equal = 0
        for j in range(m):
            equal += values[j] == values[i]
        scores[i] += equal - 1
    return tied


@kernel
def _score_by_sorting(values: Floats, scores: Int32s) -> bool:
    m = len(values)
    order, ends = sorted_order(values)
    start, tied = 0, False
    for stop in range(1, m + 1):
        if ends[stop - 1]:
            for i in range(start, stop):
                scores[order[i]] = start + stop - m
            start, tied = stop, tied or stop - start > 1
    return tied


@kernel
def _score_row(values: Floats, edges: Ints, scores: Int32s) -> bool:
    tied = False
    for season in range(len(edges) - 1):
        start, stop = edges[season], edges[season + 1]
        if stop - start <= _LONGEST_COUNTED:
            tied |= _score_by_counting(values[start:stop], scores[start:stop])
        else:
            tied |= _score_by_sorting(values[start:stop], scores[start:stop])
    return tied


@kernel
def score(values: Floats, edges: Ints) -> Int32s:
    """Each row's scores."""
    scores = np.empty(values.shape, np.int32)
    for r in range(len(values)):
        _score_row(values[r], edges, scores[r])
    return scores


@kernel
def score_tilted(y: Floats, t: Floats, down: float, up: float, edges: Ints) -> tuple[Int32s, bool]:
    """`score` of the two rows y + down·t and y − up·t, and whether either has ties."""
    scores, row, tied = np.empty((2, len(y)), np.int32), np.empty(len(y)), False
    for r, tilt in enumerate((down, -up)):
        for i in range(len(y)):
            row[i] = y[i] + tilt * t[i]
        tied |= _score_row(row, edges, scores[r])
    return scores, tied


@kernel
def sort_scores(scores: Int32s, edges: Ints) -> tuple[Int32s, Ints, Floats]:
    """Each row sorted within its seasons, its count of tied pairs, and its tie share θ."""
    count, n = scores.shape
    rising = np.empty((count, n), np.int32)
    tied_pairs, tie_share = np.zeros(count, np.int64), np.zeros(count)
    for r in range(count):
        seasons = 0
        for season in range(len(edges) - 1):
            start, stop = edges[season], edges[season + 1]
            m, row, out = stop - start, scores[r, start:stop], rising[r, start:stop]
            squares = 0
            for i in range(m):
                squares += row[i] * row[i]
                out[i] = 2 * i + 1 - m
            # Ties take Σ(t³ − t)/3 off the sum of squares.
            cubes = m**3 - m - 3 * squares
            if cubes:
                tied_pairs[r] += _sort_tied(row, out)
                tie_share[r] += cubes / (m**3 - m)
            seasons += m > 1
        tie_share[r] /= seasons
    return rising, tied_pairs, tie_share


@kernel
def _sort_tied(scores: Int32s, out: Int32s) -> int:
    """A counting sort. Returns the number of tied pairs."""
    m = len(scores)
    sizes = np.zeros(2 * m, np.int32)
    pairs = 0
    for value in scores:
        pairs += sizes[value + m]
        sizes[value + m] += 1
    filled = 0
    for group in range(2 * m):
        for _ in range(sizes[group]):
            out[filled] = group - m
            filled += 1
    return pairs


@kernel
def tie_summary(rising: Int32s, edges: Ints) -> tuple[float, int]:
    """The variance of S given the ties, and the values outside each season's largest group."""
    eighteen_variances, outside = 0, 0
    for season in range(len(edges) - 1):
        start, end = edges[season], edges[season + 1]
        m, largest = end - start, 0
        eighteen_variances += m * (m - 1) * (2 * m + 5)
        for stop in range(start + 1, end + 1):
            if stop == end or rising[stop] != rising[start]:
                t = stop - start
                eighteen_variances -= t * (t - 1) * (2 * t + 5)
                largest, start = max(largest, t), stop
        outside += m - largest
    return eighteen_variances / 18, outside


@kernel
def tie_widths(values: Floats) -> tuple[Floats, bool]:
    """Each tied value's distance to the nearest other value, or 0, and whether any is above 0."""
    n = len(values)
    order, ends = sorted_order(values)
    widths, start, any_tied = np.zeros(n), 0, False
    for stop in range(1, n + 1):
        if ends[stop - 1]:
            if 1 < stop - start < n:
                level = values[order[start]]
                below = level - values[order[start - 1]] if start else np.inf
                above = values[order[stop]] - level if stop < n else np.inf
                for i in range(start, stop):
                    widths[order[i]] = min(below, above)
                any_tied = True
            start = stop
    return widths, any_tied
