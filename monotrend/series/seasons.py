"""Placing times on the regular grid whose steps make the seasons."""

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..errors import InputError
from .times import DAY, Times

YEAR = 365.25
# How far a time may lie from its step, as a share of one step.
_JITTER = 0.25


def typical_gap_days(times: Times) -> float | None:
    """The median gap between sorted dates, or between numbers that can be taken for years."""
    first, last = times.instants[0] + times.origin, times.instants[-1] + times.origin
    if times.clock is None and not 1000 <= first <= last <= 3000:
        return None
    gaps = np.diff(times.instants)
    gaps = np.sort(gaps[gaps > 0])
    if not len(gaps):
        return None
    gap = float(gaps[len(gaps) // 2] + gaps[(len(gaps) - 1) // 2]) / 2
    return gap * YEAR if times.clock is None else gap / DAY


def calendar_months(times: Times) -> Ints:
    """Each time's month, counted from some January."""
    if times.dates is not None:
        return times.dates.astype("M8[M]").view(np.int64)
    # The 0.1 absorbs the rounding of decimal years.
    return np.floor(12 * (times.instants + times.origin) + 0.1).astype(np.int64)


def grid_steps(times: Times, present: Flags, period: int) -> tuple[Ints, float | None]:
    """The step of each present value, and the cycle's length in days where dates give it one.

    `times` are sorted. Those of missing values may belong to another series of the same table, so
    they shape the grid only where the others cannot.
    """
    own = times.take(present)
    if period in (4, 12) and (
        _follows_calendar(own) or (_follows_calendar(times) and (typical_gap_days(own) or 0) >= 28)
    ):
        return calendar_months(own) // (12 // period), None
    if found := _steps(own, period):
        return found
    if found := _steps(times, period):
        return found[0][present], found[1]
    raise InputError(
        "irregular_times",
        "The times lie on no regular grid, so they have no seasons. Aggregate the series "
        "first, for instance to monthly medians (--aggregate month:median).",
    )


def _follows_calendar(times: Times) -> bool:
    """Monthly samples are seldom taken on one day of the month."""
    gap = typical_gap_days(times)
    return gap is not None and gap >= 28 and (gap <= 184 or _yearly_rounds(times, 2) is not None)


def _steps(times: Times, period: int) -> tuple[Ints, float | None] | None:
    gap = typical_gap_days(times) or 0.0
    if gap >= 28 and (rounds := _yearly_rounds(times, period)) is not None:
        return rounds, None if times.clock is None else YEAR
    on_calendar = period in (4, 12) and gap >= 21
    # A few dates of a calendar record fit some other grid by chance, but only loosely.
    jitter = _JITTER / 5 if on_calendar and len(times.instants) < 24 else _JITTER
    if grid := _regular_grid(np.asarray(times.instants - times.instants[0], np.float64), jitter):
        return grid[0], None if times.clock is None else period * grid[1] / DAY
    if on_calendar and gap < 28:
        return calendar_months(times) // (12 // period), None
    return None


def _yearly_rounds(times: Times, count: int) -> Ints | None:
    """The steps of samples taken at `count` distinct times of year, such as April and August."""
    years = (times.instants - times.instants[0]) / (1 if times.clock is None else YEAR * DAY)
    if len(years) < max(2 * count, 1.25 * (years[-1] + 1)):
        return None
    phases = np.sort(years % 1)
    lulls = np.diff(phases, append=phases[0] + 1)
    longest = np.argsort(-lulls)[: count + 1]
    if lulls[longest[-2]] < max(2 * lulls[longest[-1]], 27 / YEAR):
        return None
    borders = np.sort(phases[longest[:-1]] + lulls[longest[:-1]] / 2)
    whole, part = np.divmod(years - borders[0], 1)
    steps: Ints = count * whole.astype(np.int64) + np.searchsorted(borders - borders[0], part)
    return steps


def _regular_grid(elapsed: Floats, jitter: float) -> tuple[Ints, float] | None:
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


def duration(days: float) -> str:
    """A length of time in words. 52 weeks are not called a year."""
    units = (("year", YEAR), ("day", 1), ("hour", 1 / 24), ("minute", 1 / 1440))
    name, size = next((unit for unit in units if days >= 0.998 * unit[1]), ("second", 1 / 86_400))
    count = days / size
    amount = f"{round(count)}" if abs(count - round(count)) < 0.005 * count else f"{count:.3g}"
    return f"{amount} {name}" + ("" if amount == "1" else "s")
