"""Times written as bare numbers: years, yyyymmdd, spreadsheet serials, Unix times or steps."""

import re

import numpy as np

from monotrend.arrays import Flags, Floats, Ints
from monotrend.errors import Caution, InputError, short_repr
from monotrend.series.times import DAY, Times

from ..cells.column_names import role_of
from .timing import SECOND, Timing, as_dates, midnights

_PACKED = {6: "yyyymm", 8: "yyyymmdd", 10: "yyyymmddhh", 12: "yyyymmddhhmm", 14: "yyyymmddhhmmss"}
_UNIX = {"second": 1, "millisecond": 10**3, "microsecond": 10**6, "nanosecond": 10**9}
_SERIAL_OF_1970 = 25_569
# The words in a column's name that say what its numbers count.
_UNITS = {
    "millisecond": "ms|milliseconds?",
    "second": "s|secs?|seconds?",
    "minute": "min|minutes?",
    "hour": "h|hours?",
    "day": "d|days?",
    "week": "weeks?",
    "month": "months?",
    "step": "(time ?)?steps?|iterations?|cycles?|index|idx|frame|run|trial",
    "unit of time": "elapsed|bp|ka",
}


def numeric_timing(name: str, values: Floats, absent: Flags, unreadable: Flags) -> Timing:
    """The calendar that the numbers' size and the column's name point to, if any."""
    known = ~(absent | unreadable)
    every = bool(known.all())
    seen = values if every else values[known]
    timing = Timing(Times(values), "numbers", absent, unreadable)
    if not len(seen):
        return timing
    filled = values if every else np.where(known, values, seen[0])
    low, high, role = float(seen.min()), float(seen.max()), role_of(name)
    unit = _unit_named(name)
    # A column named "month" may hold decimal years, but not whole ones.
    has_unit = unit is not None and (unit != "month" or bool((seen == np.floor(seen)).all()))
    timing.times = Times(values, unit=unit if has_unit else None)
    if 1000 <= low <= high <= 3000 and role != "day" and not has_unit:
        return (role == "quarter" and _quarters(timing, filled)) or _years(timing, filled)
    if role == "year":
        return _checked_years(name, timing, seen)
    six_digits = 10**5 <= low <= high < 10**6  # 202103 is a month, unless it is called a week
    if six_digits and "week" in name.lower():
        return timing
    if role not in (None, "date", "time") and not (six_digits and role == "month"):
        return timing
    if (packed := _packed(filled)) is not None:
        ticks, valid, form = packed
        return Timing(as_dates(ticks), f"{form} dates", absent, unreadable | (known & ~valid))
    size = max(-low, high)
    is_stamp = role == "date" or re.search("stamp|epoch|unix", name, re.IGNORECASE)
    for tick, per_second in _UNIX.items():
        if 1e8 <= size / per_second < 1e10 and (is_stamp or low >= size / 30 or low < -size / 30):
            ticks = np.rint(filled * (SECOND / per_second)).astype(np.int64)
            return Timing(as_dates(ticks), f"Unix times in {tick}s", absent, unreadable)
    if (role == "date" and 3000 < high < 80_000) or (
        20_000 < low <= high < 60_000 and not has_unit
    ):
        return _serials(name, timing, filled)
    if role == "date" and size >= 80_000:
        raise InputError(
            "invalid_time",
            f"Column {short_repr(name)} has numbers such as {seen[0]:.15g}, which are no known "
            "form of date. Write them as 2021-03-31, or choose another column with --time.",
        )
    return timing


def _unit_named(name: str) -> str | None:
    words = name.lower().replace("_", " ")
    if re.search(r"\b(years?|yr)\b", words) and not re.search(r"\b(bp|of)\b", words):
        return None
    return next((unit for unit, said in _UNITS.items() if re.search(rf"\b({said})\b", words)), None)


def _as_years(timing: Timing) -> Timing:
    timing.times, timing.format = timing.times._replace(unit="year"), "years"
    return timing


def _quarters(timing: Timing, years: Floats) -> Timing | None:
    """2021.1 to 2021.4, where the column's name says that they are quarters."""
    whole, quarter = np.divmod(np.rint(years * 10).astype(np.int32), 10)
    if not np.allclose(years, whole + quarter / 10, 0, 1e-6) or not set(quarter) <= {1, 2, 3, 4}:
        return None
    ticks, _ = midnights(whole, 3 * quarter - 2, np.ones_like(whole))
    return Timing(as_dates(ticks), "years and quarters", timing.absent, timing.unreadable)


def _years(timing: Timing, years: Floats) -> Timing:
    whole = np.floor(years)
    months = (years - whole) * 100
    is_month = (np.abs(months - np.rint(months)) < 1e-6) & (months > 0.5) & (months < 12.5)
    spans_a_year = whole.max() > whole.min() or months.max() > months.min() + 10.5
    if is_month.all() and months.max() > months.min() + 0.5 and spans_a_year:
        month = np.rint(months).astype(np.int32)
        ticks, _ = midnights(whole.astype(np.int32), month, np.ones_like(month))
        return Timing(as_dates(ticks), "yyyy.mm dates", timing.absent, timing.unreadable)
    return _as_years(timing)


def _checked_years(name: str, timing: Timing, seen: Floats) -> Timing:
    steps = np.diff(seen)
    if 0 <= seen.min() <= seen.max() < 100 and (steps < -70).sum() == (steps < 0).sum() == 1:
        raise InputError(
            "invalid_time",
            f"Column {short_repr(name)} has two-digit years that cross a century. Write them in "
            "full.",
        )
    return _as_years(timing)


def _packed(values: Floats) -> tuple[Ints, Flags, str] | None:
    """Dates such as 20210331. A few impossible ones among them are faults, not another form."""
    typical = np.sort(some := values[:: 1 + len(values) // 100])[len(some) // 2]
    digits = len(f"{typical:.0f}")
    if digits not in _PACKED or (values != np.floor(values)).any():
        return None
    scale = 10.0 ** (digits - 4)
    if not 1600 * scale <= typical < 2300 * scale:
        return None
    rest = np.where((values >= 1600 * scale) & (values < 2300 * scale), values, 0).astype(np.int64)
    parts: list[np.typing.NDArray[np.int8]] = []
    for _ in range(digits // 2 - 2):
        higher = rest // 100
        parts.insert(0, (rest - higher * 100).astype(np.int8))
        rest = higher
    ticks, valid = midnights(rest, parts[0], parts[1] if digits > 6 else np.ones_like(rest))
    for part, seconds, most in zip(parts[2:], (3600, 60, 1), (24, 59, 60), strict=False):
        ticks += part.astype(np.int64) * (seconds * SECOND)
        valid &= part <= most
    # Ten digits may be a Unix time, of which some in each year spell a date by chance.
    return (
        (ticks, valid, _PACKED[digits]) if valid.mean() >= (1 if digits == 10 else 0.75) else None
    )


def _serials(name: str, timing: Timing, serials: Floats) -> Timing:
    # Serials count a 29 February 1900 that never was, and hold a time to about a millisecond.
    days = np.maximum(serials, -1e6) + (serials < 61) - _SERIAL_OF_1970
    ticks = np.rint(days * (DAY // SECOND)).astype(np.int64) * SECOND
    if np.abs(days * DAY - ticks).max() > 0.05 * SECOND:
        ticks = np.rint(days * (DAY // 1000)).astype(np.int64) * 1000
    dated = Timing(as_dates(ticks), "Excel serial dates", timing.absent, timing.unreadable)
    if role_of(name) != "date":
        message = (
            f"Column {short_repr(name)} was read as Excel serial dates, from "
            f"{np.datetime64(int(ticks.min()), 'us').astype('M8[D]')}. If it counts something "
            "else, the slope is per 365.25 of its units."
        )
        dated.warnings.append(Caution("serial_dates", message))
    return dated
