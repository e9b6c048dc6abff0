"""Kendall's S in O(n log n), by counting inversions in a tree of packed counters."""

import numpy as np

from ..arrays import Int32s, Ints, UInt32s, Words
from .compiler import kernel
from .counters import add_counter, raise_counters_below, read_counter, zero_counters
from .instructions import popcount

_ONE = np.uint64(1)
_FIELD = np.uint64(0xFFFF)
_ONE_IN_EACH_FIELD = np.uint64(0x0001_0001_0001_0001)


@kernel
def _visit_leaf(word: np.uint64, slot: np.uint64) -> tuple[np.uint64, np.uint64]:
    """A leaf has a bit for each of 64 slots. Returns the higher ones seen, and the new word."""
    bit = slot & np.uint64(63)
    return popcount(word >> bit), word | (_ONE << bit)


@kernel
def _visit_node(word: np.uint64, child: np.uint64) -> tuple[np.uint64, np.uint64]:
    """A node has a 16-bit field for each of four children, counting what the higher ones saw."""
    offset = (child << np.uint64(4)) & np.uint64(63)
    return (word >> offset) & _FIELD, word + (_ONE_IN_EACH_FIELD & ((_ONE << offset) - _ONE))


@kernel
def _inversions_up_to_1024(slots: UInt32s, words: Words) -> np.uint64:
    """One pass. The counts above each of the 16 leaves stay in a vector register."""
    total, above_leaf = np.uint64(0), zero_counters()
    if len(slots) <= 64:
        word = np.uint64(0)
        for i in range(len(slots)):
            above, word = _visit_leaf(word, np.uint64(slots[i]))
            total += above
        return total
    for node in range(16):
        words[node] = 0
    crossed = zero_counters()  # at most 64·960 for a leaf, which fits
    # Narrow leaves put more of them to use, so a visit seldom waits for the store of the last.
    shift = np.uint64(3 + (len(slots) > 128) + (len(slots) > 256) + (len(slots) > 512))
    for i in range(len(slots)):
        leaf = np.uint64(slots[i]) >> shift
        above, words[leaf] = _visit_leaf(words[leaf], np.uint64(slots[i]))
        total += above
        crossed = add_counter(crossed, above_leaf, leaf)
        above_leaf = raise_counters_below(above_leaf, leaf)
    for node in range(16):
        total += np.uint64(read_counter(crossed, np.uint64(node)))
    return total


@kernel
def _inversions_up_to_16384(slots: UInt32s, words: Words) -> np.uint64:
    """Count those between 16 blocks while dealing the slots out to them, then those within each."""
    n = len(slots)
    shift = np.uint64(7 + (n > 2048) + (n > 4096) + (n > 8192))
    size, dealt = np.int64(_ONE << shift), words[16:].view(np.uint32)
    for first in range(16):
        words[first] = first * size
    total, above_block = np.uint64(0), zero_counters()
    for i in range(n):
        block = np.uint64(slots[i]) >> shift
        dealt[words[block]] = slots[i] & (size - 1)
        words[block] += _ONE
        total += np.uint64(read_counter(above_block, block))
        above_block = raise_counters_below(above_block, block)
    for start in range(0, n, size):
        total += _inversions_up_to_1024(dealt[start : min(start + size, n)], words)
    return total


@kernel
def _inversions_of_any_length(slots: UInt32s, words: Words) -> np.uint64:
    """A pass for each level, up to blocks of 2**16. Their counts need a whole word each."""
    total = np.uint64(0)
    words[:] = 0
    for slot in slots:
        above, words[slot >> 6] = _visit_leaf(words[slot >> 6], np.uint64(slot))
        total += above
    for shift in range(6, 16, 2):
        words[:] = 0
        for i in range(len(slots)):
            child = np.uint64(slots[i]) >> np.uint64(shift)
            parent = child >> np.uint64(2)
            above, words[parent] = _visit_node(words[parent], child)
            total += above
    if len(slots) > 1 << 16:
        words[:] = 0
        for slot in slots:
            total += words[slot >> 16]
            for block in range((len(slots) >> 16) + 1):
                words[block] += np.uint64(block < slot >> 16)
    return total


@kernel
def tree_for(n: int) -> Words:
    """Scratch space for `inversions` of up to n slots."""
    return np.empty(max(n >> 6, min(n, 16_384) // 2) + 17, np.uint64)


@kernel
def inversions(slots: UInt32s, words: Words) -> np.int64:
    """The inversions of a permutation of 0, 1, 2, ..."""
    if len(slots) <= 1024:
        return np.int64(_inversions_up_to_1024(slots, words))
    if len(slots) <= 16_384:
        return np.int64(_inversions_up_to_16384(slots, words))
    return np.int64(_inversions_of_any_length(slots, words))


@kernel
def _break_ties(scores: Int32s, rising: Int32s, next_slot: UInt32s, slots: UInt32s) -> None:
    """Give tied values rising slots, so that they make no inversion."""
    m = len(scores)
    for i in range(m - 1, -1, -1):
        next_slot[np.uint64(rising[i] + m)] = i
    for i in range(m):
        group = np.uint64(scores[i] + m)
        slots[i] = next_slot[group]
        next_slot[group] += 1


@kernel
def kendall_s(scores: Int32s, rising: Int32s, tied_pairs: Ints, edges: Ints) -> Ints:
    """Each row's S, summed over its seasons. The arguments are the fields of `Orderings`."""
    count, n = scores.shape
    s = np.zeros(count, np.int64)
    slots, next_slot = np.empty(n, np.uint32), np.empty(2 * n, np.uint32)
    words = tree_for(n)
    for r in range(count):
        pattern = min(r, len(rising) - 1)
        s[r] = -tied_pairs[pattern]
        for season in range(len(edges) - 1):
            start, stop = edges[season], edges[season + 1]
            row, m = scores[r, start:stop], stop - start
            if tied_pairs[pattern]:
                _break_ties(row, rising[pattern, start:stop], next_slot, slots)
            else:
                for i in range(m):
                    slots[i] = np.uint32(row[i] + m) >> np.uint32(1)
            s[r] += m * (m - 1) // 2 - 2 * inversions(slots[:m], words)
    return s
