"""Counting the pairs whose order is certain, where some values are only known to be under a limit.

Within a season of m values, each has a key below 2m + 1 that is odd if it was detected. One value
is surely above another just when its key is odd and is the greater.
"""

import numpy as np

from ..arrays import Flags, Floats, Int32s, Ints
from .compiler import kernel
from .sorting import sorted_order


@kernel
def order_keys(values: Floats, below: Flags, edges: Ints) -> Int32s:
    """Twice the number of detections under each value, plus 1 if it was detected itself."""
    keys = np.empty(len(values), np.int32)
    for season in range(len(edges) - 1):
        first, end = edges[season], edges[season + 1]
        order, ends = sorted_order(values[first:end])
        under = level = 0
        for i in range(end - first):
            detected = 0 if below[first + order[i]] else 1
            keys[first + order[i]] = 2 * under + detected
            level += detected
            if ends[i]:
                under, level = under + level, 0
    return keys


@kernel
def _gehan_scores(keys: Int32s, under: Int32s, over: Int32s, scores: Int32s) -> None:
    """Also leaves in `under` the number of values with a key below each."""
    size = 2 * len(keys) + 1
    under[:size] = 0
    for key in keys:
        under[key] += 1
    smaller, detected_above = len(keys), 0
    for key in range(size - 1, -1, -1):
        count = under[key]
        smaller -= count
        under[key], over[key] = smaller, detected_above
        detected_above += count * (key & 1)
    for i in range(len(keys)):
        scores[i] = (keys[i] & 1) * under[keys[i]] - over[keys[i]]


@kernel
def _rising_and_sure(keys: Int32s, under: Int32s, tree: Int32s) -> tuple[int, int]:
    """The sure pairs that rise, and all sure pairs. `tree` is a Fenwick tree of the values seen."""
    m = len(keys)
    tree[: m + 1] = 0
    rising = sure = 0
    for key in keys:
        node = int(under[key])
        if key & 1:
            sure += node
            while node > 0:
                rising += tree[node]
                node &= node - 1
        node = int(under[key]) + 1
        while node <= m:
            tree[node] += 1
            node += node & -node
    return rising, sure


@kernel
def sure_pairs(keys: Int32s, edges: Ints) -> tuple[Int32s, Ints, Ints, Floats]:
    """Each row's scores, and for each of its seasons S, the sure pairs and the variance of S."""
    count, n = keys.shape
    shape = count, len(edges) - 1
    scores, variance = np.empty((count, n), np.int32), np.empty(shape)
    s, sure = np.empty(shape, np.int64), np.empty(shape, np.int64)
    under, over = np.empty(2 * n + 1, np.int32), np.empty(2 * n + 1, np.int32)
    for r in range(count):
        for season in range(len(edges) - 1):
            start, stop = edges[season], edges[season + 1]
            row, out = keys[r, start:stop], scores[r, start:stop]
            _gehan_scores(row, under, over, out)
            rising, pairs = _rising_and_sure(row, under, over)
            s[r, season], sure[r, season] = 2 * rising - pairs, pairs
            variance[r, season] = variance_of_s(out, pairs)
    return scores, s, sure, variance


@kernel
def variance_of_s(scores: Int32s, untied_pairs: int) -> float:
    """Over all orderings. With ties this is the textbook's corrected variance."""
    squares = 0
    for i in range(len(scores)):
        squares += int(scores[i]) * int(scores[i])
    return (untied_pairs + squares) / 3
