"""Scores and Kendall's S of many tilted series, ranked side by side in vector lanes.

Every pair in a season is compared, on keys of 32 bits. A series in which two different values
share a key is ranked again by itself, so the answers are always those of `ranking.score`.
"""

import numpy as np

from ..arrays import Floats, Int32s, Ints
from .compiler import kernel
from .inversions import kendall_s
from .ranking import score, sort_scores

LANES = 64
# With fewer series or longer seasons than these, it is faster to rank each series by itself.
_FEWEST = 16
_LONGEST = 256

_LARGEST_KEY = 2**31 - 1


def tilted_scores(
    y: Floats, t: Floats, rows: Ints, slopes: Floats, edges: Ints
) -> tuple[Int32s, Ints, Ints]:
    """The scores, S and tied pairs of y[row] − slope·t, for each row with its slope.

    The rows are season by season. `t` has a row for each row of `y`, or one that all share.
    """
    if not suits_lanes(len(rows), edges):
        return _score_one_by_one(y, t, rows, slopes, edges)
    scores, s, tied_pairs = _score_in_lanes(y, t, rows, slopes, edges)
    left = (tied_pairs < 0).nonzero()[0]
    if len(left):
        again = _score_one_by_one(y, t, rows[left], slopes[left], edges)
        scores[left], s[left], tied_pairs[left] = again
    return scores, s, tied_pairs


def level_scores(y: Floats, rows: Ints, edges: Ints) -> tuple[Int32s, Ints, Ints]:
    """`tilted_scores` without a tilt."""
    return tilted_scores(y, np.zeros((1, y.shape[1])), rows, np.zeros(len(rows)), edges)


def suits_lanes(count: int, edges: Ints) -> bool:
    """Whether this many rows with these seasons may be ranked side by side."""
    return count >= _FEWEST and _longest_season(edges) <= _LONGEST


def _score_one_by_one(
    y: Floats, t: Floats, rows: Ints, slopes: Floats, edges: Ints
) -> tuple[Int32s, Ints, Ints]:
    scores = score(tilted(y, t, rows, slopes), edges)
    rising, tied_pairs, _ = sort_scores(scores, edges)
    return scores, kendall_s(scores, rising, tied_pairs, edges), tied_pairs


@kernel
def _longest_season(edges: Ints) -> int:
    longest = 0
    for season in range(len(edges) - 1):
        longest = max(longest, edges[season + 1] - edges[season])
    return longest


@kernel
def tilted(y: Floats, t: Floats, rows: Ints, slopes: Floats) -> Floats:
    """y[row] − slope·t, for each row with its slope."""
    out = np.empty((len(rows), y.shape[1]))
    for k in range(len(rows)):
        row, times = rows[k], min(rows[k], len(t) - 1)
        for i in range(y.shape[1]):
            out[k, i] = y[row, i] - slopes[k] * t[times, i]
    return out


@kernel
def _key(difference: float) -> np.int32:
    """The high half of a float, as an integer that never falls as the float rises."""
    high = np.int32(np.float64(difference + 0.0).view(np.int64) >> 32)
    return np.int32(high ^ ((high >> 31) & _LARGEST_KEY))


@kernel
def _add(a: np.int32, b: np.int32 | bool) -> np.int32:
    """a + b in 32 bits. numba would widen it to 64, and a vector would hold half the lanes."""
    return np.int32(a + b)


@kernel
def _under(key: int, p: int, q: int, r: int, s: int) -> np.int32:
    """How many of four keys are under this one."""
    return _add(_add(_add(np.int32(p < key), q < key), r < key), s < key)


@kernel
def _count_below(keys: Int32s, padded: int, below: Int32s, inversions: Int32s) -> None:
    """How many keys of its lane lie below each key, and each lane's inversions.

    The arrays hold a position's lanes together. Four positions meet four others at a time.
    """
    one, two, three = np.uint64(LANES), np.uint64(2 * LANES), np.uint64(3 * LANES)
    for first in range(0, padded, 4):
        for lane in range(LANES):
            i = np.uint64(first * LANES + lane)
            a, b, c, d = keys[i], keys[i + one], keys[i + two], keys[i + three]
            inside = _add(_under(a, a, b, c, d), _under(b, b, b, c, d))
            inversions[lane] += _add(inside, d < c)
            below[i], below[i + one] = _under(a, a, b, c, d), _under(b, a, b, c, d)
            below[i + two], below[i + three] = _under(c, a, b, c, d), _under(d, a, b, c, d)
        for other in range(0, padded, 4):
            if other == first:
                continue
            later = np.int32(-1 if other > first else 0)
            for lane in range(LANES):
                i, j = np.uint64(first * LANES + lane), np.uint64(other * LANES + lane)
                a, b, c, d = keys[i], keys[i + one], keys[i + two], keys[i + three]
                p, q, r, s = keys[j], keys[j + one], keys[j + two], keys[j + three]
                under_a = _under(a, p, q, r, s)
                under_b = _under(b, p, q, r, s)
                under_c = _under(c, p, q, r, s)
                under_d = _under(d, p, q, r, s)
                below[i] += under_a
                below[i + one] += under_b
                below[i + two] += under_c
                below[i + three] += under_d
                inversions[lane] += _add(_add(under_a, under_b), _add(under_c, under_d)) & later


@kernel
def count_season(
    y: Floats, t: Floats, rows: Ints, slopes: Floats, start: int, m: int, counts: Int32s
) -> tuple[Int32s, Int32s]:
    """Rank the m values from `start` of up to `LANES` tilted rows. `counts` is `room_to_count`.

    Returns how many keys lie below each, at position·LANES + lane, and each lane's inversions.
    """
    keys, below, inversions, row_keys = counts[0], counts[1], counts[2], counts[3]
    first, padded = np.uint64(start), (m + 3) // 4 * 4
    for lane in range(len(rows)):
        row, slope = np.uint64(rows[lane]), slopes[lane]
        times = np.uint64(min(rows[lane], len(t) - 1))
        # Measuring from one of the values spends the bits on their differences.
        level = y[row, first] - slope * t[times, first]
        level = level if np.isfinite(level) else 0.0
        for i in range(m):
            at = first + np.uint64(i)
            row_keys[i] = _key(y[row, at] - slope * t[times, at] - level)
        for i in range(m):
            keys[np.uint64(i * LANES + lane)] = row_keys[i]
    for i in range(m * LANES, padded * LANES):
        keys[i] = _LARGEST_KEY
    for lane in range(LANES):
        inversions[lane] = 0
    _count_below(keys, padded, below, inversions)
    return below, inversions


@kernel
def room_to_count(n: int) -> Int32s:
    """Scratch space for `count_season`."""
    return np.zeros((4, (min(n, _LONGEST) + 3) * LANES + 16), np.int32)


@kernel
def _score_in_lanes(
    y: Floats, t: Floats, rows: Ints, slopes: Floats, edges: Ints
) -> tuple[Int32s, Ints, Ints]:
    """As `tilted_scores`, but the tied pairs are negative where the keys were too coarse."""
    count, n = len(rows), y.shape[1]
    scores = np.empty((count, n), np.int32)
    s, tied_pairs = np.zeros(count, np.int64), np.zeros(count, np.int64)
    counts, sizes, levels = room_to_count(n), np.empty(2 * n, np.int32), np.empty(2 * n)
    for first in range(0, count, LANES):
        some_rows, some_slopes = rows[first : first + LANES], slopes[first : first + LANES]
        for season in range(len(edges) - 1):
            m = edges[season + 1] - edges[season]
            below, inversions = count_season(y, t, some_rows, some_slopes, edges[season], m, counts)
            start, pairs = np.uint64(edges[season]), m * (m - 1) // 2
            for lane in range(len(some_rows)):
                k, ordered = np.uint64(first + lane), 0
                for i in range(m):
                    smaller = below[np.uint64(i * LANES + lane)]
                    scores[k, start + np.uint64(i)] = 2 * smaller + 1 - m
                    ordered += smaller
                s[k] += ordered - 2 * inversions[lane]
                if ordered == pairs:
                    continue
                row, times = np.uint64(rows[k]), np.uint64(min(rows[k], len(t) - 1))
                for i in range(2 * m):
                    sizes[i] = 0
                for at in range(start, start + np.uint64(m)):
                    group = np.uint64(scores[k, at] + m)
                    sizes[group] += 1
                    levels[group] = y[row, at] - slopes[k] * t[times, at]
                exact = tied_pairs[k] >= 0
                for at in range(start, start + np.uint64(m)):
                    group = np.uint64(scores[k, at] + m)
                    exact &= levels[group] == y[row, at] - slopes[k] * t[times, at]
                    scores[k, at] += sizes[group] - 1
                tied_pairs[k] = tied_pairs[k] + pairs - ordered if exact else -1
    return scores, s, tied_pairs
