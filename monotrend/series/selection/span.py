"""The first or last time to keep."""

import math
import re
from dataclasses import dataclass

import numpy as np

from monotrend.arrays import Flags
from monotrend.errors import InputError, short_repr

from ..calendars import DAY, GREGORIAN, midnights, month_starts
from ..spacing import clock_of
from ..times import Times

_DATE = re.compile(
    r"(\d{1,4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?)?)?)?",
    re.ASCII,
)
_FLAGS = {"start": "--from", "end": "--to"}


@dataclass(frozen=True)
class Bound:
    """One end of a span, which includes it. A year, month or day means all of it."""

    side: str  # "start" or "end"
    text: str
    number: float | None  # where the text can be read as one
    parts: tuple[int, ...]  # the year, month, day, hour..., where it can be read as a date

    @classmethod
    def parse(cls, side: str, text: str) -> "Bound":
        text = text.strip()
        date = _DATE.fullmatch(text)
        parts = tuple(int(part) for part in date.groups() if part is not None) if date else ()
        try:
            number = float(text) if math.isfinite(float(text)) else None
        except ValueError:
            number = None
        bound = cls(side, text, number, parts)
        in_range = all(1 <= part <= most for part, most in zip(parts[1:], (12, 31), strict=False))
        if not in_range or (number is None and not parts):
            raise bound._refusal("a year, a date such as 1970-06 or 1970-06-15, or a number")
        return bound

    def keeps(self, times: Times) -> Flags:
        """Which sorted times lie on the span's side of this end."""
        is_start = self.side == "start"
        if times.clock is None and self.number is not None:
            number = self.number - times.origin
            if is_start:
                return times.instants >= number
            is_year = times.may_be_years and self.text.lstrip("-").isdigit()
            return times.instants < number + 1 if is_year else times.instants <= number
        if times.clock is None and not times.may_be_years:
            raise self._refusal("a number, since the times are numbers")
        if not self.parts:
            raise self._refusal("a year, or a date such as 1970-06-15, since the times are dates")
        first, stop = self._ticks(times.calendar)
        return clock_of(times) >= first if is_start else clock_of(times) < stop

    def _ticks(self, calendar: str) -> tuple[int, int]:
        """The first tick of the time that is named, and the first one after it."""
        year, *rest = self.parts
        month = 12 * (year - 1970) + (rest[0] - 1 if rest else 0)
        first, stop = month_starts(
            np.array([month, month + (1 if rest else 12)]), calendar
        ).tolist()
        if len(rest) < 2:
            return first, stop
        day = midnights(np.array([month]), np.array([rest[1]]), calendar).item()
        if day >= stop:
            if calendar == GREGORIAN:
                raise self._refusal("a date that exists")
            return stop, stop  # 31 December is a fair name for the end of a 360-day year
        if len(rest) == 2:
            return day, day + DAY
        seconds = sum(part * size for part, size in zip(rest[2:], (3_600, 60, 1), strict=False))
        return day + seconds * 10**6, day + seconds * 10**6 + 1

    def _refusal(self, wanted: str) -> InputError:
        return InputError(
            f"invalid_{self.side}",
            f"{_FLAGS[self.side]} takes {wanted}, not {short_repr(self.text)}.",
        )
