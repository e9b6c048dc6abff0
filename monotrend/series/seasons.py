"""Placing times on the regular grid whose steps make the seasons."""

from itertools import chain
from math import ceil
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..errors import InputError
from .calendars import DAY, MONTH_NAMES, SEASONS, YEAR_DAYS, years_of
from .record import Series
from .spacing import JITTER, YEAR, calendar_months, clock_of, regular_grid, typical_gap_days
from .times import MICROSECONDS, Times

_PARTS_OF_A_YEAR = {1: "day", 7: "week", 14: "fortnight"}
_LEAST_CYCLES = 4
_MOST_MERGED = 0.2  # of the values, by seasons that nobody asked for


class Grid(NamedTuple):
    """A value's season is its step modulo the period. Values with one step are repeats."""

    steps: Ints
    cycle_days: float | None = None  # where dates give it, and the seasons are not months
    season: str = "season"  # what one is: "month", "quarter", "round", "week"...


def grid_steps(times: Times, present: Flags, period: int) -> Grid:
    """The step of each present value.

    `times` are sorted. Those of missing values may belong to another series of the same table, so
    they shape the grid only where the others cannot.
    """
    own = times.take(present)
    if period in (4, 12) and (
        _follows_calendar(own) or (_follows_calendar(times) and (typical_gap_days(own) or 0) >= 28)
    ):
        return _months_or_quarters(own, period)
    if found := _steps(own, period):
        return found
    if found := _steps(times, period):
        return found._replace(steps=found.steps[present])
    raise InputError(
        "irregular_times",
        "The times lie on no regular grid, so they have no seasons. Aggregate the series "
        "first, for instance to monthly medians (--aggregate month:median --period 12).",
        {"aggregate": "month:median", "period": 12},
    )


def _follows_calendar(times: Times) -> bool:
    """Monthly samples are seldom taken on one day of the month."""
    gap = typical_gap_days(times)
    return gap is not None and gap >= 28 and (gap <= 184 or _yearly_rounds(times, 2) is not None)


def _months_or_quarters(times: Times, period: int) -> Grid:
    steps = calendar_months(times) // (12 // period)
    return Grid(steps, None, "month" if period == 12 else "quarter")


def _steps(times: Times, period: int) -> Grid | None:
    gap, dated = typical_gap_days(times) or 0.0, times.clock is not None
    if gap >= 28 and (rounds := _yearly_rounds(times, period)) is not None:
        return Grid(rounds, YEAR if dated else None, "round")
    on_calendar = period in (4, 12) and gap >= 21
    # A few dates of a calendar record fit some other grid by chance, but only loosely.
    jitter = JITTER / 5 if on_calendar and len(times.instants) < 24 else JITTER
    if grid := regular_grid(np.asarray(times.instants - times.instants[0], np.float64), jitter):
        steps, days = grid[0], grid[1] / DAY if dated else grid[1] * YEAR
        # Decimal years in steps of 1/52 keep to the calendar as they are.
        may_slip = dated or (gap and abs(period * days - YEAR) > 0.2)
        if may_slip and (found := _by_day_of_year(times, steps, days, 0.005, period)):
            return found
        is_a_year = abs(period * days - YEAR_DAYS[times.calendar]) < 1e-3
        return Grid(steps, (YEAR if is_a_year else period * days) if dated else None)
    if on_calendar and gap < 28:
        return _months_or_quarters(times, period)
    for days in _PARTS_OF_A_YEAR:  # weekly samples, say, on any day of the week
        if 0.7 * days <= gap <= 1.3 * days:
            return _by_day_of_year(times, clock_of(times) // DAY, days, 0, period)
    return None


def _by_day_of_year(
    times: Times, samples: Ints, days: float, tolerance: float, period: int
) -> Grid | None:
    """Seasons from the calendar, if `period` steps of about `days` are meant to be a year.

    Times that share an entry of `samples` are repeats, and no others are.
    """
    width = round(days) * DAY if days > 0.75 else DAY // round(1 / days)
    if not 0 < width <= 28 * DAY or abs(days * DAY / width - 1) > tolerance:
        return None
    year = int(YEAR_DAYS[times.calendar]) * DAY
    if not round(min(year, 365 * DAY) / width) <= period <= ceil(366 * DAY / width):
        return None
    count = min(period, round(year / width))
    _, firsts, sample = np.unique(samples, return_index=True, return_inverse=True)
    years, into, lengths = years_of(clock_of(times)[firsts], times.calendar)
    if width <= DAY:  # a leap day joins 28 February
        into -= DAY * ((lengths > count * width) & (into >= 59 * DAY))
    steps = period * years + np.minimum(into // width, count - 1)
    # A second sample in one season is kept: it moves on by a cycle, with all that follow it.
    steps[1:] += period * np.cumsum(steps[1:] <= steps[:-1])
    name = _PARTS_OF_A_YEAR.get(width // DAY, "season") if width % DAY == 0 else "season"
    return Grid(steps[sample], None if times.clock is None else YEAR, name)


def _yearly_rounds(times: Times, count: int) -> Ints | None:
    """The steps of samples taken at `count` distinct times of year, such as April and August."""
    year = 1 if times.clock is None else YEAR_DAYS[times.calendar] * DAY
    years = (times.instants - times.instants[0]) / year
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


def _own_seasons(times: Times, gap: float) -> tuple[Ints, int] | None:
    """The steps and period of a record that is monthly, quarterly or in fixed rounds."""
    n = len(times.instants)
    if not 21 <= gap <= 340:
        return None
    rounds = (count for count in range(2, 12) if _yearly_rounds(times, count) is not None)
    candidates = chain([12], rounds) if gap < 45 else chain(rounds, [4, 12] if gap <= 184 else [])
    for period in candidates:
        try:
            steps, _, season = grid_steps(times, np.ones(n, np.bool_), period)
        except InputError:
            continue
        kept = 1 + np.count_nonzero(np.diff(steps))
        if season != "season" and kept > period and kept >= (1 - _MOST_MERGED) * n:
            return steps, period
    return None


def yearly_period(series: Series) -> int | None:
    """The seasons a year of a record that is monthly, quarterly or in fixed rounds.

    `series` was prepared without a period. A record of under four cycles has none.
    """
    times = series.timing
    if times is None or not (found := _own_seasons(times, typical_gap_days(times) or 0.0)):
        return None
    steps, period = found
    # Four summers are four cycles, though the last winter is not in the record.
    seasons = np.flatnonzero(np.bincount(steps % period))
    lull = np.diff(seasons, append=seasons[0] + period).max()
    return period if steps[-1] - steps[0] + lull >= _LEAST_CYCLES * period else None


def cycle_steps(series: Series) -> tuple[Ints, int, str]:
    """Where to look for a cycle in a series without a period: steps, a period and its kind.

    The kind is "yearly", "daily", or "steps" where the times suggest neither.
    """
    times = series.timing
    if times is None:
        assert series.steps is not None
        return series.steps, 12, "steps"
    gap = typical_gap_days(times)
    if gap is not None:
        if gap >= 45 and (found := _own_seasons(times, gap)):
            return *found, "yearly"
        if times.clock is not None and gap < 0.5 and times.clock[-1] - times.clock[0] < 730 * DAY:
            return times.clock // MICROSECONDS["hour"], 24, "daily"
        if gap <= 184:
            return calendar_months(times), 12, "yearly"
    return _positions(series.times), 12, "steps"


def _positions(times: Floats) -> Ints:
    """Steps that count the gaps, where the times have a shortest step that divides the others."""
    gaps = times[1:] - times[:-1]
    gaps /= gaps.min()
    counts = np.rint(gaps)
    steps = np.arange(len(times))
    if 1 < counts.max() < 1e9 and np.abs(gaps - counts).max() < JITTER:
        steps[1:] = counts.cumsum()
    return steps


def season_name(series: Series, period: int, season: int) -> str:
    """The name of the season whose steps leave this remainder, such as "April" or "week 12"."""
    kind, times = series.season, series.timing
    if kind == "month":
        return MONTH_NAMES[season]
    if times is not None and kind == "quarter":
        if times.stands_for == "season":
            return list(SEASONS)[season]
        return f"{MONTH_NAMES[3 * season]} to {MONTH_NAMES[3 * season + 2]}"
    if times is not None and series.steps is not None and kind == "round":
        months = calendar_months(times)[series.steps % period == season] % 12
        return f"the {MONTH_NAMES[np.bincount(months, minlength=1).argmax()]} round"
    return f"{kind} {season + 1}"


def duration(days: float) -> str:
    """A length of time in words. 52 weeks are not called a year."""
    units = (("year", YEAR), ("day", 1), ("hour", 1 / 24), ("minute", 1 / 1440))
    name, size = next((unit for unit in units if days >= 0.998 * unit[1]), ("second", 1 / 86_400))
    count = days / size
    amount = f"{round(count)}" if abs(count - round(count)) < 0.005 * count else f"{count:.3g}"
    return f"{amount} {name}" + ("" if amount == "1" else "s")
