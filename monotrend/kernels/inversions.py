"""Kendall's S in O(n log n), by counting inversions in a tree of packed counters."""

import numpy as np

from ..arrays import Int32s, Ints, UInt32s, Words
from .compiler import kernel, popcount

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
    """The tables' lengths need three levels, and the root can stay in a register."""
    for node in range(20):
        words[node] = 0
    total = root = np.uint64(0)
    for i in range(len(slots)):
        slot = np.uint64(slots[i])
        leaf, quarter = slot >> np.uint64(6), slot >> np.uint64(8)
        parent = quarter + np.uint64(16)
        near, words[leaf] = _visit_leaf(words[leaf], slot)
        total += near
        if len(slots) > 64:
            middle, words[parent] = _visit_node(words[parent], leaf)
            total += middle
        if len(slots) > 256:
            far, root = _visit_node(root, quarter)
            total += far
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
        if len(slots) > 1 << shift:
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
    words = np.empty((n >> 6) + 20, np.uint64)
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
            if m <= 1024:
                inversions = _inversions_up_to_1024(slots[:m], words)
            else:
                inversions = _inversions_of_any_length(slots[:m], words)
            s[r] += m * (m - 1) // 2 - 2 * np.int64(inversions)
    return s
