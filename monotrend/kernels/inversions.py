"""Kendall's S in O(n log n), by counting inversions in a tree of packed counters."""

import numpy as np

from ..arrays import Int32s, Ints, UInt32s, Words
from .compiler import kernel, popcount

_ONE = np.uint64(1)


@kernel
def _inversions_in_leaves(slots: UInt32s, words: Words) -> np.uint64:
    """Inversions among slots that share a block of 64, with one bit for each slot seen."""
    for node in range((len(slots) >> 6) + 1):
        words[node] = 0
    total = np.uint64(0)
    for i in range(len(slots)):
        leaf, bit = slots[i] >> np.uint32(6), np.uint64(slots[i] & 63)
        total += popcount(words[leaf] >> bit)
        words[leaf] |= _ONE << bit
    return total


@kernel
def _inversions_in_level(slots: UInt32s, words: Words, shift: int, digit_bits: int) -> np.uint64:
    """Inversions among slots that first differ in the digit at `shift`.

    A node's word has a field for each digit, which counts the slots seen with a higher one.
    """
    for node in range((len(slots) >> (shift + digit_bits)) + 1):
        words[node] = 0
    field = np.uint64((1 << (64 >> digit_bits)) - 1)
    ones = np.uint64(0x0001_0001_0001_0001 if digit_bits == 2 else 1)
    total = np.uint64(0)
    for i in range(len(slots)):
        path = np.uint64(slots[i]) >> np.uint64(shift & 63)
        parent = path >> np.uint64(digit_bits)
        offset = (path << np.uint64(6 - digit_bits)) & np.uint64(63)
        total += (words[parent] >> offset) & field
        words[parent] += ones & ((_ONE << offset) - _ONE)
    return total


@kernel
def _inversions(slots: UInt32s, words: Words) -> int:
    """The inversions of a permutation of 0, 1, 2, ..."""
    total = _inversions_in_leaves(slots, words)
    shift = 6
    while len(slots) > 1 << shift:
        if shift < 16:
            total += _inversions_in_level(slots, words, shift, 2)
            shift += 2
        else:  # these counts would overflow 16 bits
            total += _inversions_in_level(slots, words, shift, 1)
            shift += 1
    return int(np.int64(total))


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
    words = np.empty((n >> 6) + 1, np.uint64)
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
                    slots[i] = (row[i] + m) >> 1
            s[r] += m * (m - 1) // 2 - 2 * _inversions(slots[:m], words)
    return s
