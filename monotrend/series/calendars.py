"""Months and years on every CF calendar. Months and ticks count from the start of 1970."""

import numpy as np

from ..arrays import Ints

DAY = 86_400 * 10**6  # in ticks, which are microseconds
GREGORIAN = "proleptic_gregorian"  # that of numpy, pandas and datetime
MIXED = "standard"  # Julian until 4 October 1582, which 15 October follows
OCTOBER_1582 = (1582 - 1970) * 12 + 9

#: The mean length of a year in days.
YEAR_DAYS = {
    GREGORIAN: 365.25,
    MIXED: 365.25,
    "julian": 365.25,
    "noleap": 365.0,
    "all_leap": 366.0,
    "360_day": 360.0,
}
# Not the standard library's, which follow the locale.
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
#: The seasons of climatology, with their months.
SEASONS = {"DJF": (12, 1, 2), "MAM": (3, 4, 5), "JJA": (6, 7, 8), "SON": (9, 10, 11)}

_DAYS_BEFORE = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])
_JULIAN_LAG = 13  # days, in 1970


def month_starts(months: Ints, calendar: str = GREGORIAN) -> Ints:
    """The first tick of each month."""
    if calendar == GREGORIAN:
        return months.astype("M8[M]").astype("M8[us]").view(np.int64)
    if calendar == MIXED:
        early, late = month_starts(months, "julian"), month_starts(months)
        return np.where(months <= OCTOBER_1582, early, late)
    if calendar == "360_day":
        return 30 * DAY * months
    years, month = np.divmod(months, 12)
    days: Ints = 365 * years + _DAYS_BEFORE[month]
    februaries = years + (month > 1)
    if calendar == "all_leap":
        days += februaries
    elif calendar == "julian":
        days += (februaries + 1) // 4 + _JULIAN_LAG
    return days * DAY


def months_of(ticks: Ints, calendar: str = GREGORIAN) -> Ints:
    """The month that each tick lies in."""
    if calendar == GREGORIAN:
        return ticks.view("M8[us]").astype("M8[M]").view(np.int64)
    months: Ints = (ticks // (YEAR_DAYS[calendar] * DAY / 12)).astype(np.int64)
    while (late := ticks < month_starts(months, calendar)).any():
        months -= late
    while (early := ticks >= month_starts(months + 1, calendar)).any():
        months += early
    return months


def years_of(ticks: Ints, calendar: str = GREGORIAN) -> tuple[Ints, Ints, Ints]:
    """Each tick's year from 1970, the ticks since that year began, and the year's length."""
    years = months_of(ticks, calendar) // 12
    starts = month_starts(12 * years, calendar)
    return years, ticks - starts, month_starts(12 * years + 12, calendar) - starts


def midnights(months: Ints, days: Ints, calendar: str) -> Ints:
    """The first tick of each day of the month, counted from 1."""
    if calendar == MIXED:
        days = days - 10 * ((months == OCTOBER_1582) & (days >= 15))
    return month_starts(months, calendar) + (days - 1) * DAY


def as_gregorian(ticks: Ints, calendar: str) -> Ints:
    """The dates of the same name, for labels. A 30 February becomes the last day of February."""
    months = months_of(ticks, calendar)
    days, time = np.divmod(ticks - month_starts(months, calendar), DAY)
    if calendar == MIXED:
        days += 10 * ((months == OCTOBER_1582) & (days >= 4))
    named: Ints = np.minimum(month_starts(months) + days * DAY, month_starts(months + 1) - DAY)
    named += time
    return named
