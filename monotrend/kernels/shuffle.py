"""Uniform shuffles from a counter-based generator, and the enumeration of all orderings.

Row r of a stream depends on the stream and r alone, so work can be cut anywhere.
"""

import numpy as np

from ..arrays import Floats, Int32s, Ints, UInt32s
from .compiler import kernel

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)


@kernel
def random_word(stream: np.uint64, counter: int) -> np.uint64:
    """Output number `counter` of SplitMix64 seeded with `stream`."""
    z = stream + np.uint64(counter + 1) * _GOLDEN
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@kernel
def uniforms(stream: np.uint64, count: int) -> Floats:
    """Draws from [0, 1)."""
    draws = np.empty(count)
    for i in range(count):
        draws[i] = (random_word(stream, i) >> np.uint64(11)) * 2.0**-53
    return draws


@kernel
def draw_below(stream: np.uint64, bounds: UInt32s, halves: UInt32s, picks: UInt32s) -> None:
    """Fill `picks` with exactly uniform integers below `bounds`, by Lemire's method.

    `halves` is scratch space, of the same length rounded up to an even one.
    """
    words = len(halves) // 2
    for i in range(words):
        word = random_word(stream, i)
        halves[2 * i] = np.uint32(word)
        halves[2 * i + 1] = np.uint32(word >> _HALF)
    doubtful = False
    for i in range(len(bounds)):
        product = np.uint64(halves[i]) * np.uint64(bounds[i])
        picks[i] = np.uint32(product >> _HALF)
        doubtful |= bool(np.uint32(product) < bounds[i])
    if not doubtful:
        return
    # Rare, and kept out of the loop above so that the compiler can vectorise it.
    for i in range(len(bounds)):
        bound = np.uint64(bounds[i])
        product = np.uint64(halves[i]) * bound
        while np.uint32(product) < (np.uint64(1) << _HALF) % bound:
            product = (random_word(stream, words) >> _HALF) * bound
            words += 1
        picks[i] = np.uint32(product >> _HALF)


@kernel
def _choices(edges: Ints) -> UInt32s:
    """How many places each step of a shuffle within seasons has to choose from."""
    choices = np.empty(edges[-1], np.uint32)
    for season in range(len(edges) - 1):
        for i in range(edges[season], edges[season + 1]):
            choices[i] = i - edges[season] + 1
    return choices


@kernel
def _deal(items: Int32s, picks: UInt32s, row: Int32s) -> None:
    """The inside-out Fisher-Yates shuffle. A pick counts back from the item being placed."""
    for i in range(len(items)):
        j = np.uint64(i - picks[i])
        row[i] = row[j]
        row[j] = items[i]


@kernel
def shuffled(items: Int32s, edges: Ints, stream: np.uint64, first: int, count: int) -> Int32s:
    """Rows `first` onward of a stream of shuffles of `items`, within the seasons at `edges`."""
    n = len(items)
    rows = np.empty((count, n), np.int32)
    choices = _choices(edges)
    halves, picks = np.empty(n + n % 2, np.uint32), np.empty(n, np.uint32)
    for r in range(count):
        draw_below(random_word(stream, first + r), choices, halves, picks)
        _deal(items, picks, rows[r])
    return rows


@kernel
def enumerated(items: Int32s, edges: Ints, first: int, count: int) -> Int32s:
    """Rows `first` onward of all orderings: a row's number, in mixed radix, gives its picks."""
    rows = np.empty((count, len(items)), np.int32)
    choices = _choices(edges)
    picks = np.empty(len(items), np.uint32)
    for r in range(count):
        rest = first + r
        for i in range(len(items)):
            picks[i] = rest % choices[i]
            rest //= choices[i]
        _deal(items, picks, rows[r])
    return rows
