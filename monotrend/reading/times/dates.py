"""A column of written dates, or of times of day."""

from datetime import date

import numpy as np

from monotrend.arrays import Flags, Ints
from monotrend.errors import Caution, InputError, pluralize
from monotrend.series.times import Times

from ..cells.cell_kinds import kind_of
from ..cells.column import Alike, Column
from ..cells.date_forms import DateForm, date_form
from ..table.table import listed
from .timing import SECOND, Timing, is_monotone, midnights, sorted_distinct

_BARE_YEAR = DateForm("years", {"year": (0, 4)}, None, "", "", 0)
_ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "CET": 1, "CEST": 2, "EST": -5, "EDT": -4, "CST": -6}
_ZONE_HOURS |= {"CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "BST": 1}
_ORDERS = {"dmy": "day/month/year dates", "mdy": "month/day/year dates"}


def read_dates(column: Column, date_order: str | None) -> Timing:
    fields = _Fields(column, wants_date=True)
    name = fields.format
    if fields.unordered.any():
        date_order = date_order or fields.order_shown()
        name = _ORDERS[date_order] if name == "numeric dates" else name
        if date_order == "mdy":
            rows = fields.unordered
            fields.day[rows], fields.month[rows] = fields.month[rows], fields.day[rows]
    elif name == "year-month dates" and fields.counts_split_years():
        name, fields.month[:] = "split years", 1
    warnings = fields.place_centuries() + fields.fill_unknown_days()
    clock, valid = midnights(fields.year, fields.month, fields.day)
    clock += fields.time_of_day
    unreadable = ~(valid & fields.parsed) & ~fields.absent
    times = Times(fields.instants(clock), clock)
    return Timing(times, name, fields.absent, unreadable, warnings)


def read_times_of_day(column: Column) -> tuple[Ints, Flags]:
    """Microseconds since midnight, which an empty cell counts as, and the unreadable cells."""
    fields = _Fields(column, wants_date=False)
    return fields.time_of_day, ~(fields.parsed | fields.absent)


class _Fields:
    """Each cell's year, month and so on, as written."""

    def __init__(self, column: Column, wants_date: bool) -> None:
        self._column = column
        size = len(column)
        self.year = np.zeros(size, np.int16)
        self.month, self.day = np.ones((2, size), np.int8)
        self.time_of_day = np.zeros(size, np.int64)
        self._offsets = np.zeros(size, np.int16)  # minutes east
        self.parsed, self.absent, self.unordered = np.zeros((3, size), np.bool_)
        self._short_year, self._zoned, self._timed = np.zeros((3, size), np.bool_)
        self._unknown_zones: set[str] = set()
        self._counts: dict[str, int] = {}
        for cells in column.by_shape():
            form = _BARE_YEAR if cells.shape == "0000" else date_form(cells.shape)
            if form is not None and ("year" in form.spans) == wants_date:
                self._counts[form.name] = self._counts.get(form.name, 0) + len(cells.rows)
                self._read(cells, form)
            elif kind_of(cells.shape) == "empty":
                self.absent[cells.rows] = True
        self.format = max(self._counts, key=self._counts.__getitem__, default="dates")

    def _read(self, cells: Alike, form: DateForm) -> None:
        rows = cells.rows
        found = {name: cells.integer(*span).view(np.int64) for name, span in form.spans.items()}
        self.parsed[rows] = True
        if "year" in found:
            self.year[rows] = found["year"]
            self._short_year[rows] = form.spans["year"][1] - form.spans["year"][0] == 2
            self.unordered[rows] = "first" in found
            self.day[rows] = found.get("day", found.get("first", 1))
            self.month[rows] = found.get("month", found.get("next", form.month or 1))
        if "quarter" in found:
            self.month[rows] = 3 * found["quarter"] - 2
        if "next_year" in found:
            self.parsed[rows] = found["next_year"] == found["year"] + 1
        if "hour" in found:
            hour, minute, second = found["hour"], found.get("minute", 0), found.get("second", 0)
            valid = (hour <= (12 if form.half else 24)) & (minute < 60) & (second <= 60)
            if form.half:
                hour = hour % 12 + 12 * (form.half == "p")
            ticks = (hour * 3600 + minute * 60 + second) * SECOND
            if "fraction" in found:
                start, stop = form.spans["fraction"]
                ticks += found["fraction"] * 10 ** (6 - stop + start)
            self.time_of_day[rows], self.parsed[rows], self._timed[rows] = ticks, valid, True
        if form.east:
            minutes = found["zone_hour"] * 60 + found.get("zone_minute", 0)
            self._offsets[rows], self._zoned[rows] = form.east * minutes, True
        elif form.zone:
            self._offsets[rows], self._zoned[rows] = 60 * _ZONE_HOURS.get(form.zone, 0), True
            self._unknown_zones |= {form.zone} - _ZONE_HOURS.keys()

    def order_shown(self) -> str:
        """The order that the column proves, by a day above 12."""
        cite = self._column.cite
        day_first = self.unordered & (self.day > 12) & (self.day <= 31) & (self.month <= 12)
        month_first = self.unordered & (self.month > 12) & (self.month <= 31) & (self.day <= 12)
        if day_first.any() and month_first.any():
            raise InputError(
                "invalid_date_order",
                f"{cite(day_first.argmax())} has the day first, but {cite(month_first.argmax())} "
                "has the month first. Write all the dates one way.",
            )
        if self._has_year_first():
            raise InputError(
                "ambiguous_date_order",
                f"{cite(self.unordered.argmax())} may have a two-digit year first. If so, write "
                "the years in full; if not, give --date-order dmy or --date-order mdy.",
                *({"date_order": order} for order in _ORDERS),
            )
        differs = self.unordered & (self.day != self.month)
        if differs.any() and not (day_first.any() or month_first.any()):
            raise InputError(
                "ambiguous_date_order",
                f"{cite(differs.argmax())} could have the day or the month first, and no other "
                "date tells which. Give --date-order dmy or --date-order mdy.",
                *({"date_order": order} for order in _ORDERS),
            )
        return "mdy" if month_first.any() else "dmy"

    def _has_year_first(self) -> bool:
        """Whether dates such as 21-03-15 are in order as yy-mm-dd and not as dd-mm-yy."""
        rows = self.unordered & self._short_year
        first, month, last = (
            part[rows].astype(np.int32) for part in (self.day, self.month, self.year)
        )
        if not len(first) or month.max() > 12 or not 1 <= last.min() <= last.max() <= 31:
            return False
        as_ymd = (first + 50) % 100 * 10_000 + month * 100 + last
        return is_monotone(as_ymd) and not is_monotone(last * 10_000 + month * 100 + first)

    def counts_split_years(self) -> bool:
        """Whether 1990-91 and the like name water years or winters."""
        years = self.year[self.parsed]
        return len(years) > 2 and bool((self.month[self.parsed] == (years + 1) % 100).all())

    def place_centuries(self) -> list[Caution]:
        """Two-digit years go where the record is shortest and does not end in the future."""
        rows = self._short_year
        if not rows.any():
            return []
        years = sorted_distinct(self.year[rows])
        last = int(years[np.diff(years, append=years[0] + 100).argmax()])
        this_year = date.today().year
        end = this_year - (this_year - last) % 100
        self.year[rows] = end - (last - self.year[rows]) % 100
        message = (
            f"Two-digit years were read as {self.year[rows].min()} to {end}. "
            "If that is wrong, write the years in full."
        )
        return [Caution("two_digit_years", message)]

    def fill_unknown_days(self) -> list[Caution]:
        """Old records give an unknown month or day as 00, or leave it out."""
        unknown = self.parsed & (self.day == 0) & (self.year > 0)
        self.day[unknown] = 1
        self.month[unknown & (self.month == 0)] = 1
        count = int(unknown.sum()) + self._counts.get("years", 0)
        if not count:
            return []
        message = (
            f"{pluralize(count, 'date')} without a day stood at the start of the month or year."
        )
        return [Caution("partial_dates", message)]

    def instants(self, clock: Ints) -> Ints:
        if not self._zoned.any():
            return clock
        if (bare := self._timed & ~self._zoned).any():
            raise InputError(
                "invalid_time",
                f"{self._column.cite(self._zoned.argmax())} has a time zone, but "
                f"{self._column.cite(bare.argmax())} has none. Give one to all, or to none.",
            )
        if len(self._unknown_zones) > 1:
            raise InputError(
                "invalid_time",
                f"The time zones {listed(sorted(self._unknown_zones))} are not known. "
                "Write them as offsets, such as +10:00.",
            )
        return clock - self._offsets.astype(np.int64) * (60 * SECOND)
