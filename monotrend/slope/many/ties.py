"""`slope.interval.spread_ties` for many series at once."""

from binascii import hexlify

import numpy as np

from ...arrays import Floats, Int32s, Ints, Words
from ...kernels.compiler import kernel
from ...kernels.lanes import level_scores
from ...kernels.shuffle import random_word
from .digests import blake2b_rows


def spread_rows(x: Floats, scores: Int32s, seed: int | None) -> tuple[Ints, Floats]:
    """The rows of x that have ties, and those rows with the ties spread. `scores` seed them."""
    rows = _rows_with_ties(x)
    if not len(rows):
        return rows, x[:0]
    # Values tie across seasons too, so all are ranked together.
    overall, _, _ = level_scores(x, rows, np.array([0, x.shape[1]]))
    return rows, _spread(x, rows, overall, _streams(scores[rows], seed))


@kernel
def _rows_with_ties(x: Floats) -> Ints:
    """The rows that repeat a value and are not constant, found with a hash table."""
    count, n = x.shape
    bits = 4
    while 1 << bits < 8 * n:
        bits += 1
    seen, seen_in = np.empty(1 << bits), np.full(1 << bits, -1, np.int32)
    rows, found = np.empty(count, np.int64), 0
    for row in range(count):
        repeats = varies = False
        for i in range(n):
            value = x[row, i] + 0.0
            slot = random_word(np.float64(value).view(np.uint64), 0) >> np.uint64(64 - bits)
            while seen_in[slot] == row and seen[slot] != value:
                slot = (slot + np.uint64(1)) & np.uint64(len(seen) - 1)
            repeats, varies = repeats or seen_in[slot] == row, varies or value != x[row, 0]
            seen[slot], seen_in[slot] = value, row
            if repeats and varies:
                rows[found], found = row, found + 1
                break
    return rows[:found]


def _streams(scores: Int32s, seed: int | None) -> Words:
    """`stream_for("spread", seed, digest)` of each row's digest."""
    digits = hexlify(blake2b_rows(scores.view(np.uint8), 64).tobytes())
    start = np.frombuffer(f"spread/{seed}/".encode(), np.uint8)
    names = [np.tile(start, (len(scores), 1)), np.frombuffer(digits, np.uint8).reshape(-1, 128)]
    return blake2b_rows(np.hstack(names), 8).copy().view(np.uint64).ravel()


@kernel
def _spread(x: Floats, rows: Ints, scores: Int32s, streams: Words) -> Floats:
    n = x.shape[1]
    spread = np.empty((len(rows), n))
    # Equal values share a score, and a group of them is known here by its score plus n.
    sizes, levels, widths = np.zeros(2 * n, np.int64), np.empty(2 * n), np.zeros(2 * n)
    for k, row in enumerate(rows):
        for i in range(n):
            group = np.uint64(scores[k, i] + n)
            sizes[group], levels[group] = sizes[group] + 1, x[row, i]
        last = 0
        for level in range(2 * n):
            if sizes[level]:
                gap = levels[level] - levels[last] if last else np.inf
                widths[level] = gap if sizes[level] > 1 else 0.0
                widths[last], last, sizes[level] = min(widths[last], gap), level, 0
        for i in range(n):
            uniform = (random_word(streams[k], i) >> np.uint64(11)) * 2.0**-53
            spread[k, i] = x[row, i] + widths[np.uint64(scores[k, i] + n)] * (uniform - 0.5)
    return spread
