"""Sorting and selection that other kernels can call, without the branches that stall a CPU."""

import numpy as np

from ..arrays import Flags, Floats, UInt32s, Words
from .compiler import kernel
from .shuffle import random_word

_HALF = np.uint64(32)
# A float's bits, read as an integer.
_MAGNITUDE, _INFINITE, _WINDOW = 2**63 - 1, 0x7FF << 52, 2**58 - 1
# Among this many values or more, a pivot chosen from a sample repays the choosing.
_FEWEST_SAMPLED, _SAMPLE = 512, 32


@kernel
def _coarse_keys(values: Floats) -> Words:
    """Words whose high half never falls as the value rises, and whose low half is the index."""
    # Measuring from one of the values spends the bits on their differences, not on their level.
    level = values[len(values) // 2]
    level = level if np.isfinite(level) else 0.0
    largest = 0
    for i in range(len(values)):
        size = int(np.float64(values[i] - level).view(np.int64)) & _MAGNITUDE
        largest = max(largest, size if size < _INFINITE else 0)
    # Only the top 64 powers of two are told apart, which leaves 25 bits for the digits.
    smallest = max(largest - _WINDOW, 0)
    words = np.empty(len(values), np.uint64)
    for i in range(len(words)):
        bits = int(np.float64(values[i] - level + 0.0).view(np.int64))
        size = min(max((bits & _MAGNITUDE) - smallest, 0), _WINDOW) >> 27
        words[i] = np.uint64(2**31 + (size ^ (bits >> 63))) << _HALF | np.uint64(i)
    return words


@kernel
def _distribute(words: Words, out: Words, shift: int, ends: UInt32s) -> None:
    """One pass of a radix sort. `ends` has a place for each digit, and gets where its words end."""
    mask, shifted = np.uint64(len(ends) - 1), np.uint64(shift)
    ends[:] = 0
    for i in range(len(words)):
        ends[(words[i] >> shifted) & mask] += 1
    filled = 0
    for digit in range(len(ends)):
        ends[digit], filled = filled, filled + ends[digit]
    for i in range(len(words)):
        bucket = (words[i] >> shifted) & mask
        out[ends[bucket]] = words[i]
        ends[bucket] += 1


@kernel
def _sort_by_high_half(words: Words) -> None:
    """A radix sort. A long array is first cut by its top bits, into parts that fit the cache."""
    spare, digits = np.empty_like(words), np.empty(256, np.uint32)
    if len(words) < 2**15:
        for shift in (32, 48):
            _distribute(words, spare, shift, digits)
            _distribute(spare, words, shift + 8, digits)
        return
    ends, start = np.empty(2048, np.uint32), 0
    _distribute(words, spare, 53, ends)
    for bucket in range(len(ends)):
        stop = int(np.int64(ends[bucket]))
        if stop > start:
            _distribute(spare[start:stop], words[start:stop], 32, digits[:128])
            _distribute(words[start:stop], spare[start:stop], 39, digits[:128])
            _distribute(spare[start:stop], words[start:stop], 46, digits[:128])
        start = stop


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
    words = _coarse_keys(values)
    _sort_by_high_half(words)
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
def _pivot(values: Floats, rank: int) -> float:
    """A sample's guess at a value a little nearer the middle than `rank`, so that the rank falls
    in the smaller part. A poor guess costs only time."""
    size = len(values)
    sample = np.empty(_SAMPLE)
    for i in range(len(sample)):
        sample[i] = values[random_word(np.uint64(0), size + i) % np.uint64(size)]
    wanted = rank * len(sample) // size + (2 if 2 * rank < size else -2)
    pivot, least = sample[0], len(sample)
    for candidate in sample:
        below = 0
        for other in range(len(sample)):
            below += sample[other] < candidate
        if abs(below - wanted) < least:
            pivot, least = candidate, abs(below - wanted)
    return float(pivot)


@kernel
def select(scratch: Floats, lower: int, upper: int) -> tuple[float, float]:
    """The values of two equal or adjacent ranks, counted from 0. The array is overwritten."""
    size = len(scratch)
    while True:
        if size >= _FEWEST_SAMPLED:
            pivot = _pivot(scratch[:size], lower)
        else:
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
