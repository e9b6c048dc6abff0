"""The times that were read from a table, and the calendar arithmetic that makes them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from monotrend.arrays import Flags, Floats, Ints
from monotrend.errors import Caution
from monotrend.series.times import DAY, Times

SECOND = 10**6
YEAR = 365.2425 * DAY
_MAX_YEAR = 9999


@dataclass
class Timing:
    times: Times
    format: str
    absent: Flags  # the cell is empty
    unreadable: Flags
    warnings: list[Caution] = field(default_factory=list)

    @property
    def known(self) -> Flags:
        return ~(self.absent | self.unreadable)

    def years(self) -> Floats | None:
        """Roughly the decimal years, where the times are dates or look like years."""
        if self.times.clock is not None:
            return 1970 + self.times.clock / YEAR
        return np.asarray(self.times.instants, np.float64) if self.format == "years" else None


def as_dates(ticks: Ints) -> Times:
    return Times(ticks, ticks)


def midnights(year: NDArray[Any], month: NDArray[Any], day: NDArray[Any]) -> tuple[Ints, Flags]:
    """Each date in microseconds since 1970, and whether there is such a date."""
    valid = (year >= 1) & (year <= _MAX_YEAR) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year.astype(np.int32) - 1970) * 12 + month - 1, 0)
    first = int(months.min(initial=0))
    starts = np.arange(first, months.max(initial=0) + 2).astype("M8[M]").astype("M8[D]")
    days = starts.view(np.int64)
    months -= first
    valid &= day <= np.diff(days).take(months)
    ticks: Ints = days.take(months)
    ticks += day
    ticks -= 1
    ticks *= DAY
    return ticks, valid


def is_monotone(values: NDArray[Any]) -> bool:
    return bool((values[1:] >= values[:-1]).all() or (values[1:] <= values[:-1]).all())


def sorted_distinct(values: NDArray[Any]) -> NDArray[Any]:
    """Asking for counts makes NumPy sort, which on evenly spaced times is 50 times as fast."""
    return np.unique(values, return_counts=True)[0]
