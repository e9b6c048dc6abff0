"""Sorting and selection that other kernels can call, without the branches that stall a CPU."""

import numpy as np

from ..arrays import Flags, Floats, UInt32s, Words
from .compiler import kernel
from .shuffle import random_word

_HALF = np.uint64(32)


@kernel
def _coarse_keys(values: Floats) -> Words:
    """Words whose high half never falls as the value rises, and whose low half is the index."""
    # Measuring from one of the values spends the bits on their differences, not on their level.
    level = values[len(values) // 2]
    level = level if np.isfinite(level) else 0.0
    words = np.empty(len(values), np.uint64)
    for i in range(len(words)):
        bits = np.float64(values[i] - level + 0.0).view(np.int64)
        rising = np.uint64(bits ^ (bits >> 63)) | np.uint64(bits >= 0) << np.uint64(63)
        words[i] = rising >> _HALF << _HALF | np.uint64(i)
    return words


@kernel
def _sort_by_high_half(words: Words) -> Words:
    """A radix sort."""
    bits = 8 if len(words) < 4096 else 11
    mask, spare = np.uint64((1 << bits) - 1), np.empty_like(words)
    starts = np.empty(1 << bits, np.uint32)
    for shift in range(32, 64, bits):
        starts[:] = 0
        for i in range(len(words)):
            starts[(words[i] >> np.uint64(shift)) & mask] += 1
        filled = 0
        for digit in range(len(starts)):
            starts[digit], filled = filled, filled + starts[digit]
        for i in range(len(words)):
            bucket = (words[i] >> np.uint64(shift)) & mask
            spare[starts[bucket]] = words[i]
            starts[bucket] += 1
        words, spare = spare, words
    return words


@kernel
def sort_run(order: UInt32s, values: Floats) -> None:
    """Stably sort a few indices, or many, by their values."""
    for i in range(1, len(order)):
        moving, j = order[i], i
        while j and values[order[j - 1]] > values[moving]:
            order[j] = order[j - 1]
            j -= 1
        order[j] = moving
        if j < i and len(order) > 32:  # out of order, and too long for insertion
            order[:] = order[np.argsort(values[order], kind="mergesort")]
            return


@kernel
def sorted_order(values: Floats) -> tuple[UInt32s, Flags]:
    """The indices that sort the values stably, and the places that end a group of equal ones."""
    words = _sort_by_high_half(_coarse_keys(values))
    order, ends = words.astype(np.uint32), np.ones(len(words), np.bool_)
    start = 0
    for stop in range(1, len(words) + 1):
        if stop == len(words) or (words[stop] ^ words[start]) >> _HALF:
            if stop - start > 1:
                sort_run(order[start:stop], values)
                for i in range(start, stop - 1):
                    ends[i] = values[order[i]] != values[order[i + 1]]
            start = stop
    return order, ends


@kernel
def select(scratch: Floats, lower: int, upper: int) -> tuple[float, float]:
    """The values of two equal or adjacent ranks, counted from 0. The array is overwritten."""
    size = len(scratch)
    while True:
        pivot = scratch[random_word(np.uint64(0), size) % np.uint64(size)]
        below = through = 0
        for i in range(size):
            below += scratch[i] < pivot
            through += scratch[i] <= pivot
        if upper >= below and lower < through:
            rest = scratch[:size]
            return (
                pivot if lower >= below else rest[rest < pivot].max(),
                pivot if upper < through else rest[rest > pivot].min(),
            )
        keep_low, kept = upper < below, np.uint64(0)
        for i in range(size):
            value = scratch[i]
            scratch[kept] = value
            kept += np.uint64(value < pivot if keep_low else value > pivot)
        size = int(np.int64(kept))
        if not keep_low:
            lower, upper = lower - through, upper - through
