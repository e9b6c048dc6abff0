"""Statistics of permuted ranks, for live nulls and for the table generator alike."""

from collections.abc import Callable, Sequence
from hashlib import blake2b

import numpy as np

from .. import progress
from ..arrays import Floats, Int32s
from ..kernels import shuffle
from ..methods import method_named
from ..methods.key import NullKey
from ..ranks.layout import Layout, regular_layout
from ..ranks.orderings import Orderings, untied

# Rows are handled this many values at a time, which keeps them in the CPU's cache.
CHUNK_VALUES = 3 * 2**14


def stream_for(*parts: object) -> np.uint64:
    """The random stream that these numbers and words name, on any machine."""
    digest = blake2b("/".join(map(str, parts)).encode(), digest_size=8).digest()
    return np.uint64(int.from_bytes(digest, "little"))


def count_orderings(layout: Layout, limit: int) -> int | None:
    """The product of the seasons' factorials, or None if it is above `limit`."""
    count = 1
    for size in layout.sizes:
        for factor in range(2, size + 1):
            count *= factor
            if count > limit:
                return None
    return count


def sample(keys: Sequence[NullKey], ties: Orderings, stream: np.uint64, count: int) -> Floats:
    """Each key's statistic on `count` random orderings of one series' ranks."""
    items, edges = ties.items, ties.layout.edges
    return _statistics(
        keys, ties, count, lambda first, rows: shuffle.shuffled(items, edges, stream, first, rows)
    )


def exhaust(keys: Sequence[NullKey], ties: Orderings) -> Floats:
    """Each key's statistic on every ordering of one series' ranks."""
    items, edges = ties.items, ties.layout.edges
    count = count_orderings(ties.layout, 2**32)
    assert count is not None
    return _statistics(
        keys, ties, count, lambda first, rows: shuffle.enumerated(items, edges, first, rows)
    )


def draw(keys: Sequence[NullKey], *, seed: int, block: int, count: int) -> Floats:
    """One block of a table's draws, a row for each key. The keys share n and the period."""
    stream = stream_for("table", seed, keys[0].n, keys[0].period, block)
    return sample(keys, _shared_ranks(keys), stream, count)


def enumerate_all(keys: Sequence[NullKey]) -> Floats:
    """As `draw`, over all orderings."""
    return exhaust(keys, _shared_ranks(keys))


def orderings_at_most(key: NullKey, limit: int) -> int | None:
    """The orderings of a series without gaps, or None if there are more than `limit`."""
    return count_orderings(regular_layout(key.n, key.period), limit)


def _shared_ranks(keys: Sequence[NullKey]) -> Orderings:
    ((n, period),) = {(key.n, key.period) for key in keys}
    return untied(regular_layout(n, period))


def _rows_a_chunk(n: int) -> int:
    """An even number. Long rows get a larger chunk, so that several share the making of cosines."""
    return 2 * max(1, CHUNK_VALUES // (2 * n), min(8, 3 * CHUNK_VALUES // n))


def _statistics(
    keys: Sequence[NullKey], ties: Orderings, count: int, arrange: Callable[[int, int], Int32s]
) -> Floats:
    statistics = np.empty((len(keys), count))
    # Keys of one order come together, since they share its run sums.
    turns = sorted(enumerate(keys), key=lambda turn: (turn[1].order or 0, turn[1].run_length))
    step = _rows_a_chunk(ties.layout.n)
    for first in range(0, count, step):
        progress.report("Permuting", first, count)
        orderings = ties.rearranged(arrange(first, min(step, count - first)))
        for index, key in turns:
            statistic = method_named(key.method).statistics[key.test]
            statistics[index, first : first + step] = statistic(orderings, key)[0]
    progress.report("Permuting", count, count)
    return statistics
