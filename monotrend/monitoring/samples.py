"""A series' samples as the file gave them. A test may merge some, and that must hide none."""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Flags, Floats
from ..reading import FileSeries
from ..series.censoring import read_flags
from ..series.quantiles import group_quantiles
from ..series.times import Times


class Level(NamedTuple):
    """A value, or the limit that it lies beyond."""

    value: float
    sign: str = ""  # "<" for a non-detect, and ">" above a ceiling


class Samples(NamedTuple):
    """In time order, without the missing ones. A non-detect's value is its limit."""

    times: Any  # dates, or numbers, which count the rows from 1 if the file has no times
    values: Floats
    below: Flags
    above: Flags

    @property
    def spans_a_factor_of_ten(self) -> bool:
        return len(self.values) > 0 and 0 < 10 * float(self.values.min()) < self.values.max()

    def minimum(self) -> Level:
        lowest = self.values == self.values.min()
        return self._level(int(np.argmax(lowest * (2 + self.below - self.above))))

    def maximum(self) -> Level:
        """The highest detection, if there is one: a high limit says nothing of what was there."""
        heights = self.values if self.below.all() else np.where(self.below, -np.inf, self.values)
        return self._level(int(np.argmax((heights == heights.max()) * (1 + self.above))))

    def median(self) -> Level:
        found = group_quantiles(self.values, np.zeros(1, np.int64), 0.5, self.below, self.above)
        return Level(found.values.item(), _sign(found.below, found.above))

    def latest(self) -> Level:
        """The highest, where several samples share the last time."""
        last = self.times == self.times[-1]
        return Samples(*(column[last] for column in self)).maximum()

    def _level(self, at: int) -> Level:
        return Level(self.values.item(at), _sign(self.below[at], self.above[at]))


def _sign(below: Any, above: Any) -> str:
    return "<" if below else ">" if above else ""


def samples_of(one: FileSeries) -> Samples:
    count = len(one.values)
    below, above = read_flags(
        np.zeros(count, bool) if one.censored is None else one.censored, count
    )
    rows = np.flatnonzero(~np.isnan(one.values))
    if one.times is None:
        times: Any = rows + 1.0
    else:
        rows = rows[one.times.instants[rows].argsort(kind="stable")]
        times = as_written(one.times.take(rows))
    return Samples(times, one.values[rows], below[rows], above[rows])


def as_written(times: Times) -> Any:
    """Dates on the file's own clock, or plain numbers."""
    return times.instants + times.origin if times.clock is None else times.dates
