"""Which columns hold the times and the values, where that is plain to see."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from monotrend.arrays import Floats
from monotrend.errors import InputError, short_repr

from ..cells.cell_kinds import kind_of
from ..cells.column_names import role_of, runs_through_years, water_year_start
from ..cells.month_names import month_number
from ..file_options import FileOptions
from ..table.table import Table
from ..times.time_columns import read_timing
from ..times.timing import Timing, is_monotone, sorted_distinct
from ..values.numerals import read_numbers
from .wide import month_columns

_NOT_VALUES = ("flag", "series", "position", "unit", "counter", "date", "year", "month", "quarter")


@dataclass
class ColumnChoice:
    """The columns that the options name, and a guess at those they leave open."""

    table: Table
    options: FileOptions

    @cached_property
    def by(self) -> list[int]:
        return self.table.find_all(self.options.by, "by") if self.options.by else []

    @cached_property
    def flag(self) -> int | None:
        return self.table.find(self.options.flag, "flag") if self.options.flag else None

    @cached_property
    def covariate(self) -> int | None:
        wanted = self.options.covariate
        if wanted and self.options.wide:
            raise InputError(
                "conflicting_options",
                "A table whose columns are times has no column for a covariate. Leave out "
                "--covariate or --wide.",
            )
        return self.table.find(wanted, "covariate") if wanted else None

    @cached_property
    def time(self) -> list[int]:
        if self.options.time:
            return self.table.find_all(self.options.time, "time")
        candidates = self._candidates
        timings = [self._sampled(columns) for columns in candidates] if len(candidates) > 1 else []
        if not timings:
            return candidates[0] if candidates else self._no_time()
        # A column that is mostly empty, unreadable or constant is no rival to one that is not.
        read = [(c, t) for c, t in zip(candidates, timings, strict=True) if t and t.known.any()]
        read = [(c, t) for c, t in read if t.known.mean() > 0.5 and _distinct(t) > 1] or read
        if not read:
            return candidates[0]
        read.sort(key=lambda pair: -_fitness(pair[1]))
        best, timing = read[0]
        if all(_agree(timing, other) for _, other in read[1:]):
            return best
        names = [",".join(self.table.names[at] for at in columns) for columns, _ in read[:8]]
        raise InputError(
            "ambiguous_time",
            f"Several columns hold times, and they differ: {', '.join(map(short_repr, names))}. "
            "Choose one with --time.",
        )

    @cached_property
    def values(self) -> list[int]:
        """The value columns, or with --wide the month columns."""
        table = self.table
        if self.options.wide:
            if self.options.value:
                raise InputError("invalid_wide", "--wide reads every month. Leave out --value.")
            return list(self.months)
        if self._named_values:
            return self._named_values
        times = {*self.time, *(at for columns in self._candidates for at in columns)}
        numeric = [at for at in self._free if table.kinds[at] == "number" and at not in times]
        if self.options.time == "none" and not numeric:
            numeric = [at for at in self._free if table.kinds[at] == "number"]
        likely = [at for at in numeric if role_of(table.header[at]) not in _NOT_VALUES]
        likely = [at for at in likely if not self._counts_rows(at)] or likely
        likely = [at for at in likely if role_of(table.header[at]) != "limit"] or likely
        likely = [at for at in likely if role_of(table.header[at]) == "value"] or likely
        if len(likely) == 1:
            return likely
        if not likely:
            raise InputError(
                "invalid_value",
                "No column of values was found. Give --value one of "
                f"{table.listed(range(len(table.names)))}.",
            )
        other = ", or give --wide to read all the months" if self.looks_wide else ""
        if runs_through_years(table.header):
            other = ", or transpose the table so that the years run down a column"
        raise InputError(
            "ambiguous_value",
            f"Several columns hold numbers: {table.listed(likely)}. "
            f"Choose one with --value, or several with commas between them to test each{other}.",
        )

    @cached_property
    def months(self) -> dict[int, int]:
        return month_columns(self.table, self.by)

    @property
    def looks_wide(self) -> bool:
        with suppress(InputError):
            return len(self.months) == 12
        return False

    @cached_property
    def _named_values(self) -> list[int]:
        if not (wanted := self.options.value):
            return []
        return self.table.find_all(wanted, "value") or [self.table.find(wanted, "value")]

    @cached_property
    def _free(self) -> list[int]:
        taken = {
            *self.by,
            self.flag,
            self.covariate,
            *self._named_values,
            *(self.months if self.options.wide else ()),
        }
        return [at for at in range(len(self.table.names)) if at not in taken]

    def _numbers(self, index: int) -> Floats:
        """The sampled numbers of a column, in order."""
        column = self.table.column(index, self.table.sample_rows)
        values = read_numbers(column, self.table, replace(self.options, decimal="point")).values
        return values[np.isfinite(values)]

    def _counts_rows(self, index: int) -> bool:
        """Whether a column is 1, 2, 3..., or an unnamed first one that is what is left of that."""
        table = self.table
        texts = table.samples[index][:20]
        is_row_name = index == 0 and not table.header[0] and any(table.header)
        if is_row_name and all(text.isascii() and text.isdigit() for text in texts):
            return bool((np.diff([float(text) for text in texts]) > 0).all())
        return texts in ([str(first + k) for k in range(len(texts))] for first in (0, 1))

    def _sampled(self, columns: list[int]) -> Timing | None:
        """The times of the sample rows. Doubt over their order is settled on the whole column."""
        with suppress(InputError):
            return read_timing(self.table, columns, self.options, self.table.sample_rows)
        for order in ("dmy", "mdy"):
            with suppress(InputError):
                options = replace(self.options, date_order=order)
                return read_timing(self.table, columns, options, self.table.sample_rows)
        return None

    @cached_property
    def _candidates(self) -> list[list[int]]:
        """Each column, or set of columns, that could give the times."""
        table = self.table
        named: dict[str | None, list[int]] = {}
        for at in self._free[:200]:
            kind = table.kinds[at]
            if kind != "empty":
                role = kind if kind in ("date", "clock") else role_of(table.header[at])
                named.setdefault(role, []).append(at)

        def first(*roles: str) -> list[int]:
            return next((named[role][:1] for role in roles if role in named), [])

        clock = first("clock") or first("hour") + first("minute") + first("second")
        clock = [at for at in clock if self._is_time_of_day(at)]
        found = [
            [at, *clock] if table.kinds[at] == "date" else [at] for at in named.get("date", [])
        ]
        years = named.get("year", [])
        if first("month", "day of year"):  # these go with the calendar year, if there is one
            years = [at for at in years if not water_year_start(table.header[at])] or years
        for year in years:
            month, day = first("month"), first("day")
            within = month + day if month else first("day of year", "quarter", "day")
            found.append([year, *within, *(clock if day or first("day of year") else [])])
        found += [[at] for at in named.get("time", [])]
        found = found[:8] or self._unnamed()
        lone = first("day", "day of year", "hour", "minute", "second", "month", "quarter", "clock")
        if not found and lone and table.kinds[lone[0]] != "text":
            found = [lone]
        if not self._named_values and not self.options.wide:
            # The last column of numbers is the value, even one named "time" or "days".
            numeric = {at for at in self._free if table.kinds[at] == "number"}
            if numeric and numeric <= {at for columns in found for at in columns}:
                last = max(numeric)
                if role_of(table.header[last]) not in _NOT_VALUES:
                    found = [kept for c in found if (kept := [at for at in c if at != last])]
        return found

    def _no_time(self) -> list[int]:
        """Rows are taken in order only where no column could say otherwise."""
        table = self.table
        numeric = [at for at in self._free[:200] if table.kinds[at] == "number"]
        if not self._named_values and not self.options.wide:
            numeric = []  # either the one column is the value, or that choice comes first
        for at in self._free[:200]:
            texts = table.samples[at]
            if at in numeric and not self._counts_rows(at):
                numbers = self._numbers(at)
                is_suspect = is_monotone(numbers) and len(sorted_distinct(numbers)) > 2
            else:  # dates in a form that is not known
                dated = {text for text in texts if re.search(r"\d\D{1,12}\d|\b(19|20)\d\d", text)}
                is_suspect = table.kinds[at] == "text" and len(dated) > 0.8 * len(texts)
            if is_suspect and role_of(table.header[at]) not in ("counter", "series", "flag"):
                raise InputError(
                    "ambiguous_time",
                    f"Column {table.listed([at])} may hold the times. Name it with --time if so, "
                    "or give --time none to take the rows in order.",
                )
        return []

    def _is_time_of_day(self, index: int) -> bool:
        if self.table.kinds[index] == "clock":
            return True
        numbers = self._numbers(index)
        is_hour = role_of(self.table.header[index]) == "hour"
        return len(numbers) > 0 and bool(
            ((numbers == np.floor(numbers)) & (numbers >= 0)).all()
            and numbers.max() <= (2400 if is_hour else 60)
        )

    def _unnamed(self) -> list[list[int]]:
        """The first column of numbers, if it runs as times do, with any month and day after it."""
        table = self.table
        numeric = [at for at in self._free if table.kinds[at] == "number"]
        others = int(not self._named_values and not self.options.wide)
        for at in numeric[: min(3, len(numeric) - others)]:
            timing = self._sampled([at])
            if timing is None or role_of(table.header[at]) in ("value", "series", "position"):
                continue
            times = timing.times.instants[timing.known]
            # Of a long table's series, each starts its times again.
            turns = min((np.diff(times) < 0).sum(), (np.diff(times) > 0).sum())
            is_ordered = is_monotone(times) or (bool(self.by) and turns <= len(times) / 3)
            if timing.format != "numbers" and (is_ordered or timing.format.startswith("yyyy")):
                within = self._within_year(at) if timing.format == "years" else []
                if within or _distinct(timing) > 1:
                    return [[at, *within]]
            steps = np.diff(times[:20])
            is_even = len(steps) > 1 and steps[0] > 0 and np.allclose(steps, steps[0])
            if is_even and at == 0 and len(numeric) == 1 + others and not self._counts_rows(at):
                return [[at]]
            if not self._counts_rows(at) and _distinct(timing) > 1:
                break
        return []

    def _within_year(self, year: int) -> list[int]:
        """The unnamed month, day and hour columns that tell apart the rows of one year."""
        table, columns = self.table, [year]
        for most in (12, 31, 24):
            keys = list(zip(*(table.samples[at][:40] for at in columns + self.by), strict=True))
            at = columns[-1] + 1
            if len(set(keys)) > 0.75 * len(keys) or at not in self._free:
                break
            texts = [text for text in table.samples[at] if kind_of(text) != "empty"]
            is_number = [t.isascii() and t.isdigit() and int(t) <= most for t in texts]
            is_name = [most == 12 and month_number(text) is not None for text in texts]
            if max(sum(is_number), sum(is_name)) <= 0.9 * len(texts):
                break
            columns.append(at)
        return columns[1:]


def _distinct(timing: Timing) -> int:
    return len(sorted_distinct(timing.times.instants[timing.known]))


def _fitness(timing: Timing) -> float:
    """Finer times are better, a calendar is better than a count, and dates than decimal years."""
    on_calendar = timing.years() is not None
    return _distinct(timing) * (1 + 0.2 * on_calendar + 0.1 * (timing.times.clock is not None))


def _agree(best: Timing, other: Timing) -> bool:
    """Whether two times put the rows in one order, and if both are dates, at about one time."""
    both = best.known & other.known
    if not both.any():
        return False
    ours, theirs = best.times.instants[both], other.times.instants[both]
    if (np.diff(theirs[np.lexsort((theirs, ours))]) < 0).any():
        return False
    our_years, their_years = best.years(), other.years()
    if our_years is None or their_years is None:
        return True
    step = np.diff(sorted_distinct(their_years[both])).min(initial=1.0)
    # A year or a month stands for any time in it; the rest allows for a water year or leap days.
    return bool(np.abs(our_years - their_years)[both].max() <= 1.01 * step + 2 / 365)
