"""`slope.interval.spread_ties` for many series at once."""

from hashlib import blake2b

import numpy as np

from ...arrays import Floats, Int32s, Ints, Words
from ...kernels.compiler import kernel
from ...kernels.lanes import tilted_scores
from ...kernels.shuffle import random_word


def spread_rows(x: Floats, t: Floats, scores: Int32s, seed: int | None) -> tuple[Ints, Floats]:
    """The rows of x that have ties, and those rows with the ties spread. `scores` seed them."""
    count, n = x.shape
    # Values tie across seasons too, so all are ranked together.
    overall, _, tied = tilted_scores(x, t, np.arange(count), np.zeros(count), np.array([0, n]))
    rows = ((tied > 0) & (tied < n * (n - 1) // 2)).nonzero()[0]
    if not len(rows):
        return rows, x[:0]
    return rows, _spread(x, overall, rows, _streams(scores[rows], seed))


def _streams(scores: Int32s, seed: int | None) -> Words:
    """`stream_for("spread", seed, digest)` of each row's digest, at half the cost."""
    data, size, start = scores.tobytes(), scores[0].nbytes, f"spread/{seed}/"
    names = [start + blake2b(data[i : i + size]).hexdigest() for i in range(0, len(data), size)]
    digests = [blake2b(name.encode(), digest_size=8).digest() for name in names]
    return np.frombuffer(b"".join(digests), "<u8").astype(np.uint64)


@kernel
def _spread(x: Floats, scores: Int32s, rows: Ints, streams: Words) -> Floats:
    n = x.shape[1]
    spread = np.empty((len(rows), n))
    # Equal values share a score, and a group of them is known here by its score plus n.
    sizes, levels, widths = np.zeros(2 * n, np.int64), np.empty(2 * n), np.empty(2 * n)
    for k, row in enumerate(rows):
        for i in range(n):
            group = np.uint64(scores[row, i] + n)
            sizes[group], levels[group] = sizes[group] + 1, x[row, i]
        last = 0
        for level in range(2 * n):
            if sizes[level]:
                gap = levels[level] - levels[last] if last else np.inf
                widths[level] = gap if sizes[level] > 1 else 0.0
                widths[last], last, sizes[level] = min(widths[last], gap), level, 0
        for i in range(n):
            uniform = (random_word(streams[k], i) >> np.uint64(11)) * 2.0**-53
            spread[k, i] = x[row, i] + widths[np.uint64(scores[row, i] + n)] * (uniform - 0.5)
    return spread
