"""Counts draws of |T|, and shrinks the count by moving draws up to fewer knots."""

import struct
from bisect import bisect_left, bisect_right
from functools import lru_cache
from math import ceil
from typing import NamedTuple

import numpy as np

from monotrend.arrays import Floats, Ints
from monotrend.null.table import allowed_excess

# A knot gives up at most this share of its reach to land on a number that compresses well.
_ROUNDING_SHARE = 0.25


class Tally(NamedTuple):
    """How many draws lie at each of some strictly increasing knots."""

    knots: Floats
    counts: Ints


def snapped(draws: Floats) -> Floats:
    """|T| with 1 + |T| rounded to 36 bits, so that rounding noise does not split an atom.

    That moves a draw by under 2% of the tolerance within which a lookup counts it as equal.
    """
    shifted = np.abs(draws)
    shifted += 1
    bits = shifted.view(np.int64)
    bits += 1 << 15
    bits &= -(1 << 16)
    shifted -= 1
    return shifted


def tally_of(draws: Floats) -> Tally:
    """Count signed draws by their size."""
    if not np.isfinite(draws).all():
        raise FloatingPointError("A statistic came out as NaN or infinite.")
    sizes = snapped(draws)
    sizes.sort()
    starts = _run_starts(sizes)
    return Tally(sizes[starts], np.diff(starts, append=len(sizes)))


def merged(first: Tally, second: Tally) -> Tally:
    """Both tallies' draws together."""
    knots = np.concatenate([first.knots, second.knots])
    order = np.argsort(knots, kind="stable")  # linear on two sorted runs
    knots, counts = knots[order], np.concatenate([first.counts, second.counts])[order]
    starts = _run_starts(knots)
    return Tally(knots[starts], np.add.reduceat(counts, starts))


def coarsened(tally: Tally, one_in: int) -> Tally:
    """A smaller tally whose every tail count is high by at most one part in `one_in`."""
    hits = np.cumsum(tally.counts[::-1])
    # The knots whose tail counts share a rung all move up to the highest of them.
    firsts = np.searchsorted(hits, _ladder(one_in, int(hits[-1]).bit_length()))
    firsts = firsts[_run_starts(firsts)]
    firsts = firsts[firsts < len(hits)]
    counts = np.add.reduceat(tally.counts[::-1], firsts)
    return Tally(tally.knots[::-1][firsts][::-1].copy(), counts[::-1].copy())


@lru_cache(maxsize=32)
def _ladder(one_in: int, bits: int) -> Ints:
    rungs = [1]
    while rungs[-1] < 2**bits:
        rungs.append(rungs[-1] + rungs[-1] // one_in + 1)
    return np.array(rungs)


def thinned(tally: Tally, *, enumerated: bool, spent: float = 0.0) -> Tally:
    """A table's knots and counts: few, and within `allowed_excess` at every threshold.

    `spent` is the share by which the tally's tail counts may be high already.
    """
    # From the top down: hits[i] draws lie above values[i], and hits[i + 1] at or above it.
    values = tally.knots[::-1]
    hits = np.concatenate([[0], np.cumsum(tally.counts[::-1])]).data
    total = hits[-1]

    def ceiling(counted: int) -> int:
        fewest = ceil(counted / (1 + spent))
        return fewest + int(allowed_excess(fewest, total, enumerated))

    knots, above = [float(values[0])], [0]
    limit = ceiling(hits[1])
    while limit < total:
        left_out = bisect_right(hits, limit) - 1  # the first value that this knot cannot take
        knot, taken = float(values[left_out]), left_out
        # A heavy atom needs a knot of its own. Otherwise one a little higher does as well.
        if hits[left_out + 1] <= ceiling(hits[left_out]):
            enough = hits[left_out] - _ROUNDING_SHARE * (hits[left_out] - above[-1])
            needed = bisect_left(hits, enough)
            knot = _roundest(knot, float(values[needed - 1]))
            taken = needed + int(np.count_nonzero(values[needed:left_out] > knot))
        knots.append(knot)
        above.append(hits[taken])
        limit = ceiling(hits[taken + 1] if values[taken] == knot else hits[taken])
    return Tally(np.array(knots[::-1]), np.diff([*above, total])[::-1].copy())


def _roundest(low: float, high: float) -> float:
    """The number with the fewest binary digits that is at least `low` and below `high`."""
    if low == 0:
        return 0.0
    before, last = (bits - 1 for bits in struct.unpack("2q", struct.pack("2d", low, high)))
    spare = (before ^ last).bit_length() - 1
    return float(struct.unpack("d", struct.pack("q", last >> spare << spare))[0])


def _run_starts(ordered: Floats | Ints) -> Ints:
    return np.flatnonzero(np.concatenate([[True], ordered[1:] != ordered[:-1]]))
