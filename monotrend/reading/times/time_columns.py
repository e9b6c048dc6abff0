"""Times from one column, or from several that each hold a part of a date."""

from dataclasses import replace

import numpy as np

from monotrend.arrays import Flags, Floats, Int32s
from monotrend.errors import InputError
from monotrend.series.times import Times

from ..cells.cell_kinds import kind_of
from ..cells.column import Column
from ..cells.column_names import role_of
from ..cells.month_names import month_number
from ..file_options import FileOptions
from ..table.table import Table
from ..values.numerals import Note, read_numbers
from .dates import read_dates, read_times_of_day
from .dotted_months import dotted_months
from .numeric_times import numeric_timing
from .timing import SECOND, Timing, as_dates
from .water_years import dates_from_parts

_SECONDS_IN = {"hour": 3600, "minute": 60, "second": 1}
_IN_ORDER = ("year", "month", "day", *_SECONDS_IN)
_CODES = {
    "month": {"DJFMAMJJASONDJ"[k : k + 3]: k + 1 for k in range(12)},  # a season's middle month
    "quarter": {f"Q{number}": number for number in range(1, 5)},
}
_PROVISIONAL = ("*", "p", "P", "(p)", "(P)", "r", "e")


def read_timing(
    table: Table, columns: list[int], options: FileOptions, rows: Int32s | None = None
) -> Timing:
    reader = _TimeColumns(table, replace(options, missing=()), rows)
    return reader.single(columns[0]) if len(columns) == 1 else reader.joined(columns)


def no_times(column: Column, code: str, fault: str) -> InputError:
    return InputError(
        code,
        f"{column.cite(0)} {fault}. Write dates as 2021-03-31, choose other columns with --time, "
        "or give --time none to take the rows in order.",
        {"time": "none"},
    )


class _TimeColumns:
    def __init__(self, table: Table, options: FileOptions, rows: Int32s | None) -> None:
        self._table, self._options, self._rows = table, options, rows

    def _column(self, index: int) -> Column:
        return self._table.column(index, self._rows)

    def single(self, index: int) -> Timing:
        column, kind = self._column(index), self._table.kinds[index]
        if kind == "number":
            numbers = self._numbers(index)
            return dotted_months(column, *numbers) or numeric_timing(column.name, *numbers)
        if kind == "date":
            return read_dates(column, self._options.date_order)
        what = "a time of day without a date" if kind == "clock" else "not a date or a number"
        raise no_times(column, "invalid_time", f"is {what}")

    def _numbers(self, index: int) -> tuple[Floats, Flags, Flags]:
        """A column's numbers, its empty cells, and its other cells."""
        is_calendar = role_of(self._table.header[index]) in ("date", "year")
        numbers = read_numbers(self._column(index), self._table, self._options, is_calendar)
        plain = [Note("plain"), *(Note("flag", flag) for flag in _PROVISIONAL)]
        empty = [n for n in numbers.notes if n.kind == "missing" and kind_of(n.text) == "empty"]
        if len(numbers.notes) == 1:
            return numbers.values, numbers.where(), numbers.where()
        is_plain, is_empty = (
            np.array([note in chosen for note in numbers.notes]).take(numbers.codes)
            for chosen in (plain, empty)
        )
        return numbers.values, is_empty, ~(is_plain | is_empty)

    def _part(self, index: int, role: str) -> tuple[Floats, Flags, Flags]:
        if role not in ("month", "quarter") or self._table.kinds[index] == "number":
            return self._numbers(index)
        column = self._column(index)
        codes, labels = column.labels(1_000) or (np.zeros(len(column), np.int32), ["?"])
        numbers = [
            (role == "month" and month_number(label)) or _CODES[role].get(label.upper())
            for label in labels
        ]
        values = np.array(numbers, np.float64).take(codes)
        absent = np.array([not label for label in labels]).take(codes)
        return values, absent, np.isnan(values) & ~absent

    def _roles(self, columns: list[int]) -> dict[str, int]:
        """Each column's part: by its contents, or else its name, or else its place in the list."""
        table = self._table
        roles: dict[str, int] = {}
        for index in columns:
            role: str | None = table.kinds[index]
            if role not in ("date", "clock"):
                role = role_of(table.header[index])
                is_minute = role == "month" and "hour" in roles and "month" in roles
                if is_minute or role not in (*_IN_ORDER, "quarter", "day of year", "date"):
                    dated = "date" in roles or "day of year" in roles
                    role = next((r for r in _IN_ORDER[3 * dated :] if r not in roles), None)
            if role is not None:
                roles[role] = index
        calendars = [{"date"}, {"year", "month"}, {"year", "month", "day"}, {"year", "day"}]
        calendars += [{"year", "quarter"}, {"year", "day of year"}]
        if len(roles) < len(columns) or roles.keys() - {"clock", *_SECONDS_IN} not in calendars:
            raise InputError(
                "invalid_time",
                f"The columns {table.listed(columns)} do not make one time. Give --time one "
                "column; or year, month and day; or a date and a time of day.",
            )
        return roles

    def joined(self, columns: list[int]) -> Timing:
        roles = self._roles(columns)
        timing = self.single(roles["date"]) if "date" in roles else self._from_parts(roles)
        if timing.times.clock is None:
            raise InputError(
                "invalid_time",
                f"Column {self._table.listed([roles['date']])} holds no dates to add a time of "
                "day to. Give --time that column alone.",
                {"time": self._table.reference(roles["date"])},
            )
        added = np.zeros(len(timing.absent), np.int64)
        if "clock" in roles:
            added, unreadable = read_times_of_day(self._column(roles["clock"]))
            timing.unreadable |= unreadable
            timing.format += " with times of day"
        for role in _SECONDS_IN.keys() & roles.keys():
            values, absent, unreadable = self._numbers(roles[role])
            values = np.where(absent | unreadable, 0, values)
            if role == "hour" and 100 <= values.max() <= 2400:  # written as hhmm
                values = values // 100 + values % 100 / 60
            valid = (values >= 0) & (values <= (24 if role == "hour" else 60))
            added += np.rint(np.where(valid, values, 0) * _SECONDS_IN[role] * SECOND).astype(int)
            timing.unreadable |= unreadable | ~valid
        timing.times = Times(timing.times.instants + added, timing.times.clock + added)
        return timing

    def _from_parts(self, roles: dict[str, int]) -> Timing:
        size = len(self._table.rows if self._rows is None else self._rows)
        absent, unreadable = np.zeros((2, size), np.bool_)
        parts = {}
        for role in roles.keys() - {"clock", *_SECONDS_IN}:
            values, its_absent, its_unreadable = self._part(roles[role], role)
            is_whole = (values == np.floor(values)) & (np.abs(values) < 10_000)
            parts[role] = np.where(is_whole, values, 0).astype(np.int32)
            absent |= its_absent
            unreadable |= its_unreadable
        year = parts["year"]
        ticks, valid, warnings = dates_from_parts(self._table.header[roles["year"]], parts)
        valid &= (year >= 100) | (year.max() < 70)  # two-digit years could cross a century
        name = ", ".join(roles) + " columns"
        return Timing(as_dates(ticks), name, absent, (unreadable | ~valid) & ~absent, warnings)
