"""The steps of a record: which of them its times fill, and how many a span of time holds."""

from typing import NamedTuple

import numpy as np

from monotrend.arrays import Floats, Ints

from ..calendars import DAY
from ..spacing import (
    JITTER,
    YEAR,
    calendar_months,
    clock_of,
    median_gap,
    regular_grid,
    typical_gap_days,
)
from ..times import Times

_MOST_STRAYS = 0.1  # of the times of a regular record


class Steps(NamedTuple):
    numbers: Ints  # of each time; repeats share one
    length: float  # of a step, in months or else in ticks
    in_months: bool
    is_regular: bool


def steps_of(times: Times) -> Steps:
    """Number sorted times by their typical gap: in months, days or less, whichever fits it."""
    gap = typical_gap_days(times) or 0.0
    # Four weeks are no month, though a median gap alone cannot tell them from one.
    in_months = gap > 28.5
    points: Floats | Ints
    unit: float
    if in_months:
        points, unit = calendar_months(times), 1
    elif gap > 0.75:
        points, unit = clock_of(times) // DAY, DAY
    else:
        points, unit = times.instants, YEAR * DAY if times.may_be_years else 1
    elapsed = np.asarray(points - points[0], np.float64)
    if grid := regular_grid(elapsed):
        return Steps(grid[0], grid[1] * unit, in_months, True)
    step = median_gap(elapsed) or 1.0
    places = np.minimum(elapsed / step, 2.0**62)
    numbers = np.rint(places)
    is_regular = bool(np.mean(np.abs(places - numbers) > JITTER) <= _MOST_STRAYS)
    return Steps(numbers.astype(np.int64), step * unit, in_months, is_regular)


def run_starts(labels: Ints) -> Ints:
    """Where each run of equal labels starts."""
    return np.flatnonzero(np.diff(labels, prepend=labels[:1] - 1))
