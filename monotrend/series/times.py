"""Reading times: numbers, dates on any CF calendar, ISO 8601 text or a pandas index."""

import re
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Dates, Flags, Floats, Ints
from ..errors import InputError, short_repr
from .calendars import (
    DAY,
    GREGORIAN,
    MIXED,
    OCTOBER_1582,
    YEAR_DAYS,
    as_gregorian,
    midnights,
    years_of,
)
from .values import column, is_missing, read_numbers

__all__ = [
    "DAY",
    "MICROSECONDS",
    "NO_DATE",
    "Times",
    "epoch_unit",
    "in_unit",
    "is_date",
    "read_times",
    "spell_dates",
]

MICROSECONDS = {"day": DAY, "hour": DAY // 24, "second": 10**6}
NO_DATE = np.iinfo(np.int64).min  # NaT, as an integer

_YEAR_OR_MONTH = re.compile(r"([0-9]{4})(?:-([0-9]{2}))?")
_SINCE = re.compile(r"(second|minute|hour|day)s? since ")
_EPOCH = datetime(1970, 1, 1)
_TICK = timedelta(microseconds=1)


class Times(NamedTuple):
    """Plain numbers less `origin`, or dates as microseconds since 1970."""

    instants: Floats | Ints  # for dates, in UTC
    clock: Ints | None = None  # for dates, as the local clock read: months follow that one
    origin: float = 0.0
    doubt: str | None = None  # why these may not be the times that the caller meant
    unit: str | None = None  # of plain numbers, such as "year", where it is known
    calendar: str = GREGORIAN  # of dates
    stands_for: str | None = None  # the period that each date names, such as "water-year"

    def take(self, index: Any) -> "Times":
        clock = None if self.clock is None else self.clock[index]
        return Times(self.instants[index], clock, *self[2:])

    def equals(self, other: "Times | None") -> bool:
        if other is None or self[2:] != other[2:] or len(self.instants) != len(other.instants):
            return False
        is_same_clock = self.clock is other.clock or bool(np.all(self.clock == other.clock))
        return is_same_clock and bool((self.instants == other.instants).all())

    @property
    def missing(self) -> Flags:
        flags: Flags = np.isnan(self.instants) if self.clock is None else self.instants == NO_DATE
        return flags

    @property
    def may_be_years(self) -> bool:
        """Whether these are plain numbers that are years, or can be taken for years."""
        if self.clock is not None or self.unit is not None:
            return self.clock is None and self.unit == "year"
        numbers = np.asarray(self.instants, np.float64)
        first, last = (
            end.reduce(numbers, initial=np.nan) + self.origin for end in (np.fmin, np.fmax)
        )
        return bool(1000 <= first <= last <= 3000)

    @property
    def dates(self) -> Dates | None:
        """For labels and figures. Months and lengths of time come from `clock` and `calendar`."""
        if self.clock is None:
            return None
        ticks = (
            self.clock if self.calendar == GREGORIAN else as_gregorian(self.clock, self.calendar)
        )
        if self.stands_for == "water-year":  # timed from its 1 October, and named for its end
            ticks = ticks + 92 * DAY
        return ticks.view("M8[us]")


def read_times(given: Any) -> Times:
    """Times in the order given. A missing one is NaN, or `NO_DATE`."""
    if isinstance(given, Times):
        return given
    if isinstance(given, InputError):  # a batch found that this one series cannot have times
        raise given
    times = _read(given)
    if times.clock is None and (unit := _stated_unit(given)):
        return times._replace(unit=unit)
    return times


def _stated_unit(given: Any) -> str | None:
    """The unit that numbers have by their name, or by CF's attribute "days since ..."."""
    name, attributes = getattr(given, "name", None), getattr(given, "attrs", None)
    if attributes and (since := _SINCE.match(str(attributes.get("units")))):
        return since[1]
    return "year" if isinstance(name, str) and name.lower() in ("year", "years") else None


def is_date(item: Any) -> bool:
    """Whether this is a date of the standard library, numpy or cftime, or a period of pandas."""
    return isinstance(item, date | np.datetime64) or hasattr(item, "start_time") or _is_cftime(item)


def _is_cftime(item: Any) -> bool:
    return hasattr(item, "calendar") and hasattr(item, "has_year_zero")


def _read(given: Any) -> Times:
    if hasattr(given, "iloc") and given.ndim == 1:
        given = given.array
    if zone := _arrow_zone(given):
        return _zoned(_ticks(column(given, "times")), zone)
    if hasattr(given, "to_timestamp") and hasattr(given, "freq"):  # pandas periods
        given = given.to_timestamp()
    if getattr(given, "tz", None) is not None and hasattr(given, "asi8"):
        utc, local = given.tz_convert(None), given.tz_localize(None)
        return Times(_ticks(column(utc, "times")), _ticks(column(local, "times")))
    items = column(given, "times")
    if isinstance(items, np.ndarray) and items.dtype.kind == "M":
        ticks = _ticks(items)
        return Times(ticks, ticks)
    first = next((item for item in items if not is_missing(item)), None)
    if isinstance(first, timedelta | np.timedelta64):
        raise InputError(
            "invalid_times",
            "times are durations. Divide them by a unit, such as one day, to get numbers.",
        )
    if _is_cftime(first):
        return _from_cftime(items, first)
    if isinstance(first, str) or is_date(first):
        return _from_objects(items)
    numbers, origin = read_numbers(items, "times")
    return Times(numbers, None, origin)


def spell_dates(times: Times) -> bool:
    """Whether sorted numbers are YYYYMM, YYYYWW or YYYYMMDD, over several years or months."""
    numbers = times.instants
    if times.clock is not None or times.origin or not 100_001 <= numbers[0] <= 30_001_231:
        return False
    # A count that passes a hundred, as from 200099 to 200100, fails the checks below.
    if numbers[0] // 100 == numbers[-1] // 100 or (numbers % 1).any():
        return False
    months, days = np.divmod(numbers, 100) if numbers[0] > 10**7 else (numbers, np.ones(1))
    years, months = np.divmod(months, 100)
    parts = ((years, 1000, 3000), (months, 1, 12 if numbers[0] > 10**7 else 53), (days, 1, 31))
    return all(low <= part.min() and part.max() <= high for part, low, high in parts)


def epoch_unit(times: Times) -> str | None:
    """What sorted numbers seem to count since 1970, if they would end between 1980 and 2100."""
    if times.clock is not None or times.unit is not None:
        return None
    last = float(times.instants[-1]) + times.origin
    for at, prefix in enumerate(("", "milli", "micro", "nano")):
        if 3.2e8 <= last / 1_000**at <= 4.1e9:
            return f"{prefix}second"
    return None


def _ticks(dates: Any) -> Ints:
    dates = np.ma.filled(dates, np.datetime64("NaT"))
    _require_near(dates[~np.isnat(dates)].astype("M8[Y]").view(np.int64))
    ticks: Ints = dates.astype("M8[us]").view(np.int64)
    return ticks


def _require_near(years: Ints) -> None:
    if len(years) and np.abs(years).max() > 100_000:
        raise InputError(
            "invalid_times", "A date lies over 100,000 years away. Give such times as numbers."
        )


def _from_objects(items: Any) -> Times:
    instants, clock = np.full(len(items), NO_DATE), np.full(len(items), NO_DATE)
    zoned = set()
    for index, item in enumerate(items):
        if is_missing(item):
            continue
        moment = _moment(item, index)
        offset = moment.utcoffset()
        zoned.add(offset is not None)
        clock[index] = ticks = (moment.replace(tzinfo=None) - _EPOCH) // _TICK
        instants[index] = ticks - offset // _TICK if offset else ticks
    if len(zoned) > 1:
        raise InputError(
            "invalid_times", "Some times have a time zone and some have none. Give one to all."
        )
    return Times(instants, clock)


def _arrow_zone(given: Any) -> str | None:
    """The time zone of a polars or pyarrow column, which numpy would drop."""
    if not type(given).__module__.startswith(("polars", "pyarrow")):
        return None
    kind = getattr(given, "type", None) or getattr(given, "dtype", None)
    zone = getattr(kind, "time_zone", None) or getattr(kind, "tz", None)
    return zone if isinstance(zone, str) else None


def _zoned(instants: Ints, name: str) -> Times:
    from zoneinfo import ZoneInfo

    zone = datetime.strptime(name, "%z").tzinfo if name[0] in "+-" else ZoneInfo(name)
    epoch, clock = _EPOCH.replace(tzinfo=UTC), instants.copy()
    known = instants != NO_DATE
    offsets = (
        (epoch + tick * _TICK).astimezone(zone).utcoffset() for tick in clock[known].tolist()
    )
    clock[known] += np.array([offset // _TICK if offset else 0 for offset in offsets], np.int64)
    return Times(instants, clock)


def _from_cftime(items: Any, first: Any) -> Times:
    calendar = GREGORIAN if first.calendar == "tai" else first.calendar
    known = np.array([not is_missing(item) for item in items])
    parts = []
    for index in known.nonzero()[0].tolist():
        item = items[index]
        if calendar not in YEAR_DAYS or getattr(item, "calendar", None) != first.calendar:
            raise InputError(
                "invalid_times",
                f"times[{index}] is {short_repr(item)}. Give every date on one calendar, which "
                f"is one of {', '.join(YEAR_DAYS)}.",
            )
        year = item.year + (item.year < 0 and not item.has_year_zero)
        second = 3_600 * item.hour + 60 * item.minute + item.second
        parts.append((year - 1970, item.month - 1, item.day, 10**6 * second + item.microsecond))
    years, months, days, time = np.array(parts, np.int64).T
    _require_near(years)
    months = 12 * years + months
    if calendar == MIXED and months.min() > OCTOBER_1582:
        calendar = GREGORIAN
    ticks = np.full(len(items), NO_DATE)
    ticks[known] = midnights(months, days, calendar) + time
    return Times(ticks, ticks, calendar=calendar)


def _moment(item: Any, index: int) -> datetime:
    moment = getattr(item, "start_time", item)  # a pandas period has one
    if isinstance(item, np.datetime64):
        moment = item.astype("M8[us]").item()
    if isinstance(moment, datetime):
        return moment
    if isinstance(moment, date):
        return datetime(moment.year, moment.month, moment.day)
    if isinstance(item, str):
        try:
            if partial := _YEAR_OR_MONTH.fullmatch(item.strip()):
                return datetime(int(partial[1]), int(partial[2] or 1), 1)
            return datetime.fromisoformat(item.strip())
        except ValueError:
            pass
    raise InputError(
        "invalid_times",
        f"times[{index}] is {short_repr(item)}, which is not a date. Give every time as a number, "
        "or every one as an ISO 8601 date such as 2021-03-31.",
    )


def in_unit(times: Times, per: str) -> tuple[Floats, float]:
    """Sorted times in the slope's unit, and an origin to add. Dates count from their first."""
    if per == "decade":
        years, origin = in_unit(times, "year")
        return years / 10, origin / 10
    if times.clock is None:
        return np.asarray(times.instants, np.float64), times.origin
    elapsed = times.instants - times.instants[0]
    if per != "year":
        return elapsed / MICROSECONDS[per], float(times.clock[0] / MICROSECONDS[per])
    # Decimal years, on the first date's clock throughout so that they keep the true order.
    whole, part, lengths = years_of(times.clock[0] + np.asarray(elapsed, np.int64), times.calendar)
    # Differences are taken before dividing, so that moments close together stay apart.
    fractions = (part - part[0]) / lengths + part[0] * (1 / lengths - 1 / lengths[0])
    return (whole - whole[0]) + fractions, float(1970 + whole[0] + part[0] / lengths[0])
