"""Times that come in parts, such as a year and a month, in index levels or in columns."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from monotrend.arrays import Floats
from monotrend.errors import InputError

from ..calendars import DAY, MONTH_NAMES, SEASONS, month_starts
from ..times import NO_DATE, Times, read_times
from ..values import column, is_missing, read_numbers

_ROLES = {
    name: role
    for role, names in {
        "time": "time times date dates datetime timestamp sampledate validtime",
        "year": "year years yr",
        "water year": "wateryear wy",
        "season": "season",
        "quarter": "quarter qtr",
        "month": "month mon",
        "week": "week weekofyear",
        "day of year": "dayofyear doy yday",
        "day": "day",
        "hour": "hour",
    }.items()
    for name in names.split()
}
_RANGES = {"season": 4, "quarter": 4, "month": 12, "week": 53, "day of year": 366, "day": 31}
_WORDS = {
    "month": {name.lower()[:n]: at + 1 for at, name in enumerate(MONTH_NAMES) for n in (3, 9)},
    "season": {name.lower(): at + 1 for at, name in enumerate(SEASONS)},
    "quarter": {f"q{number}": number for number in range(1, 5)},
}
# The parts beside a year that make a date, finest first. Coarser ones beside them add nothing.
_DATES = (("month", "day"), ("day of year",), ("week",), ("month",), ("quarter",), ("season",))


def role_of(name: Any) -> str | None:
    """The part of a time that a name stands for, or "time" for the whole."""
    return _ROLES.get(re.sub(r"[\s_.-]", "", name.lower())) if isinstance(name, str) else None


def role_of_words(words: Any) -> str | None:
    """Whether these are all names of months, of seasons or of quarters."""
    given = {str(word).lower() for word in words}
    return next((role for role, known in _WORDS.items() if given <= known.keys()), None)


def times_from_parts(parts: Mapping[str, Any]) -> Times:
    """The times that columns give, by their roles. One of them is a year or a water year."""
    year = parts["year" if "year" in parts else "water year"]
    if parts.keys() <= {"year", "water year"}:
        times = read_times(year)
        return times if times.clock is not None else times._replace(unit="year")
    if "day" in parts and "month" not in parts:
        parts = {"day of year" if role == "day" else role: part for role, part in parts.items()}
    finest = next((roles for roles in _DATES if parts.keys() >= set(roles)), None)
    if finest is None or "year" not in parts:
        raise InputError(
            "invalid_times", f"No date follows from the {' and '.join(parts)}. Give the times."
        )
    roles = ("year", *finest, *(["hour"] if "hour" in parts else []))
    numbers = np.array([_numbers(parts[role], role) for role in roles])
    known = ~np.isnan(numbers).any(axis=0)
    found = dict(zip(roles, numbers[:, known].astype(np.int64), strict=True))
    months = 12 * (found["year"] - 1970) + found.get("month", 1) - 1
    past = {role: found[role] - 1 if role in found else 0 for role in _RANGES}
    months += 3 * (past["quarter"] + past["season"])
    days = past["day"] + past["day of year"] + 7 * past["week"]
    ticks = np.full(len(known), NO_DATE)
    ticks[known] = month_starts(months) + days * DAY
    if (ticks[known] >= month_starts(months + (1 if "day" in found else 12))).any():
        raise InputError(
            "invalid_times", f"Some {', '.join(roles)} is no date. Correct it, or give the times."
        )
    ticks[known] += found.get("hour", 0) * (DAY // 24)
    return Times(ticks, ticks, stands_for="season" if "season" in found else None)


def _numbers(given: Any, role: str) -> Floats:
    items: Any = column(given, "times")
    if len(items) and isinstance(items[0], str):
        words = _WORDS.get(role, {})
        items = [None if is_missing(item) else _number(str(item), words) for item in items]
    numbers, _ = read_numbers(items, "times")
    low, high = {"year": (1, 9_999), "hour": (0, 24)}.get(role) or (1, _RANGES[role])
    if ((numbers < low) | (numbers > high) | (numbers % 1 > 0)).any():
        raise InputError(
            "invalid_times",
            f"Each {role} must be a whole number from {low} to {high}. Correct the {role}s.",
        )
    return numbers


def _number(text: str, words: Mapping[str, int]) -> int:
    return int(text) if re.fullmatch(r"[0-9]{1,4}", text) else words.get(text.lower(), -1)
