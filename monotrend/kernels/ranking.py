"""Scores (2·rank − m − 1, within a season of m values) and the groups of ties among them."""

import numpy as np

from ..arrays import Floats, Int32s, Ints
from .compiler import kernel


@kernel
def scores_by_counting(values: Floats, edges: Ints) -> Int32s:
    """Compare every pair, which vector instructions make faster than sorting a short series."""
    scores = np.empty(values.shape, np.int32)
    for r in range(len(values)):
        for season in range(len(edges) - 1):
            start = edges[season]
            row = values[r, start : edges[season + 1]]
            for i in range(len(row)):
                score = 0
                for j in range(len(row)):
                    score += int(row[j] < row[i]) - int(row[j] > row[i])
                scores[r, start + i] = score
    return scores


@kernel
def scores_from_order(values: Floats, order: Ints) -> Int32s:
    """The scores of one season's rows, given the indices that sort each."""
    count, m = values.shape
    scores = np.empty((count, m), np.int32)
    ranked = np.empty(m)
    for r in range(count):
        for i in range(m):
            ranked[i] = values[r, order[r, i]]
        start = 0
        for stop in range(1, m + 1):
            if stop == m or ranked[stop] != ranked[start]:
                for i in range(start, stop):
                    scores[r, order[r, i]] = start + stop - m
                start = stop
    return scores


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
    for score in scores:
        pairs += sizes[score + m]
        sizes[score + m] += 1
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
