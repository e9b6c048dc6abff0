"""How far apart times lie, and the months that they fall in."""

import numpy as np

from ..arrays import Floats, Ints
from .calendars import DAY, month_starts, months_of
from .times import Times

YEAR = 365.25
# How far a time may lie from its step, as a share of one step.
JITTER = 0.25
# Decimal years at most a week apart count days. Others count months, as twelfths of a year.
_WEEKLY = 7.3


def median_gap(instants: Floats | Ints) -> float | None:
    """The median gap between sorted times that differ."""
    gaps = instants[1:] - instants[:-1]
    gaps = np.sort(gaps[gaps > 0])
    return (
        (float(gaps[len(gaps) // 2]) + float(gaps[(len(gaps) - 1) // 2])) / 2 if len(gaps) else None
    )


def typical_gap_days(times: Times) -> float | None:
    """The median gap between sorted dates, or between numbers that can be taken for years."""
    if times.clock is None and not times.may_be_years:
        return None
    gap = median_gap(times.instants)
    return gap and (gap * YEAR if times.clock is None else gap / DAY)


def clock_of(times: Times) -> Ints:
    """Sorted dates as their clock reads them, or sorted decimal years as such dates."""
    if times.clock is not None:
        return times.clock
    since = times.instants + (times.origin - 1970)
    gap = typical_gap_days(times) or YEAR
    # The small additions absorb rounding: 1920.08 is February.
    years = np.floor(since + min(gap, 1) / 4 / YEAR).astype(np.int64)
    if gap <= _WEEKLY:
        starts, stops = month_starts(12 * years), month_starts(12 * years + 12)
        into = (since - years) * (stops - starts) + min(gap, 1) / 4 * DAY
        return starts + np.clip(into, 0, stops - starts - 1).astype(np.int64)
    month, part = np.divmod(np.clip(12 * (since - years) + 0.1, 0.1, 11.999), 1)
    months = 12 * years + month.astype(np.int64)
    starts = month_starts(months)
    into = np.maximum(part - 0.1, 0) * (month_starts(months + 1) - starts)
    ticks: Ints = starts + np.rint(into / DAY).astype(np.int64) * DAY
    return ticks


def calendar_months(times: Times) -> Ints:
    """Each sorted time's month, counted from January 1970."""
    return months_of(clock_of(times), times.calendar)


def regular_grid(elapsed: Floats, jitter: float = JITTER) -> tuple[Ints, float] | None:
    """Each time's step, and the length of a step, if the times lie on a grid."""
    distinct, which = np.unique(elapsed, return_inverse=True)
    gaps = np.diff(distinct)
    if not len(gaps):
        return np.zeros(len(elapsed), np.int64), 1.0
    if distinct[-1] > 2.0**50 * gaps.min():
        return None
    # The step is estimated from the single gaps, then from ever longer ones as it sharpens.
    step = float(gaps[gaps < 1.9 * gaps.min()].mean())
    for reach in (1, 4, 32, np.inf):
        counts = np.maximum(np.rint(gaps / step), 1)
        if (near := counts <= reach).any():
            step = float(gaps[near].sum() / counts[near].sum())
    # One stray time between two steps must not halve the step, and so the cycle.
    lengths, frequencies = np.unique(counts, return_counts=True)
    if lengths[0] != 1 or frequencies[0] < 0.4 * frequencies.max():
        return None
    steps = np.concatenate([[0], np.cumsum(counts)])
    if np.ptp(distinct / step - steps) > 2 * jitter:
        return None
    return steps.astype(np.int64)[which], step
