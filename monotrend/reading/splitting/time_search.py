"""Searching a table for the columns that give its times."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from monotrend.arrays import Floats
from monotrend.errors import InputError

from ..cells.cell_kinds import kind_of
from ..cells.column_names import role_of, water_year_start
from ..cells.month_names import month_number
from ..file_options import FileOptions
from ..table.advice import as_flags
from ..table.table import MOST_CURES, Table
from ..times.time_columns import no_times, read_timing
from ..times.timing import Timing, is_monotone, sorted_distinct
from ..values.numerals import read_numbers

NOT_VALUES = ("flag", "series", "position", "unit", "counter", "date", "year", "month", "quarter")


@dataclass
class TimeSearch:
    table: Table
    options: FileOptions
    free: list[int]  # the columns that no option names
    by: list[int]
    has_values: bool  # the options name them, so no column need be left over for them

    def best(self) -> list[int]:
        """The columns that give the times, which are none if the rows go in order."""
        candidates = self.candidates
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
        cures = [{"time": self.table.reference(*columns)} for columns, _ in read[:MOST_CURES]]
        raise InputError(
            "ambiguous_time",
            "Several columns hold times, and they differ. Give "
            f"{' or '.join(map(as_flags, cures))}.",
            *cures,
        )

    def gives_again(self, index: int, time: list[int]) -> bool:
        """Whether a column holds the times over again, as decimal years."""
        if not time or not re.fullmatch(r"\d{4}\.\d+", self.table.samples[index][0]):
            return False
        timing, other = self._sampled(time), self._sampled([index])
        return bool(timing and other and other.format == "years" and _agree(timing, other))

    def _numbers(self, index: int) -> Floats:
        """The sampled numbers of a column, in order."""
        column = self.table.column(index, self.table.sample_rows)
        values = read_numbers(column, self.table, replace(self.options, decimal="point")).values
        return values[np.isfinite(values)]

    def counts_rows(self, index: int) -> bool:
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
    def candidates(self) -> list[list[int]]:
        """Each column, or set of columns, that could give the times."""
        table = self.table
        named: dict[str | None, list[int]] = {}
        for at in self.free[:200]:
            kind = table.kinds[at]
            if kind != "empty":
                role = kind if kind in ("date", "clock") else role_of(table.header[at])
                if role == "month" and named.get("hour") == [at - 1]:
                    role = "minute"  # as in YY MM DD hh mm
                named.setdefault(role, []).append(at)

        def first(*roles: str) -> list[int]:
            return next((named[role][:1] for role in roles if role in named), [])

        clock = first("clock") or first("hour") + first("minute") + first("second")
        clock = [at for at in clock if self._is_time_of_day(at)]
        found = [
            [at, *clock] if table.kinds[at] == "date" else [at] for at in named.get("date", [])
        ]
        years = [at for at in named.get("year", []) if not self._sums_up_months(at)]
        if first("month", "day of year"):  # these go with the calendar year, if there is one
            years = [at for at in years if not water_year_start(table.header[at])] or years
        for year in years:
            month, day = first("month"), first("day")
            within = month + day if month else first("day of year", "quarter", "day")
            found.append([year, *within, *(clock if day or first("day of year") else [])])
        found += [[at] for at in named.get("time", [])]
        found = found[:8] or self._unnamed() or self._packed_dates()
        lone = first("day", "day of year", "hour", "minute", "second", "month", "quarter", "clock")
        if not found and lone and table.kinds[lone[0]] != "text":
            found = [lone]
        if not self.has_values:
            # The last column of numbers is the value, even one named "time" or "days".
            numeric = {at for at in self.free if table.kinds[at] == "number"}
            if numeric and numeric <= {at for columns in found for at in columns}:
                last = max(numeric)
                if role_of(table.header[last]) not in NOT_VALUES:
                    found = [kept for c in found if (kept := [at for at in c if at != last])]
        return found

    def _no_time(self) -> list[int]:
        """Rows are taken in order only where no column could say otherwise."""
        table = self.table
        numeric = [at for at in self.free[:200] if table.kinds[at] == "number"]
        if not self.has_values:
            numeric = []  # either the one column is the value, or that choice comes first
        for at in self.free[:200]:
            texts = table.samples[at]
            if at in numeric and not self.counts_rows(at):
                numbers = self._numbers(at)
                is_suspect = is_monotone(numbers) and len(sorted_distinct(numbers)) > 2
            else:  # dates in a form that is not known
                dated = {text for text in texts if re.search(r"\d\D{1,12}\d|\b(19|20)\d\d", text)}
                is_suspect = table.kinds[at] == "text" and len(dated) > 0.8 * len(texts)
            if is_suspect and role_of(table.header[at]) not in ("counter", "series", "flag"):
                if at not in numeric:
                    raise no_times(
                        table.column(at),
                        "ambiguous_time",
                        "may be a time, in a form that is not known",
                    )
                cure = {"time": table.reference(at)}
                raise InputError(
                    "ambiguous_time",
                    f"Column {table.listed([at])} may hold the times. Give {as_flags(cure)} if so, "
                    "or --time none to take the rows in order.",
                    cure,
                    {"time": "none"},
                )
        return []

    def _sums_up_months(self, index: int) -> bool:
        """Whether a column named "year" stands after December, and holds the year's figure."""
        table = self.table
        is_last = index > 12 and month_number(table.header[index - 1]) == 12
        return is_last and table.kinds[0] == "number" and not is_monotone(self._numbers(index))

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
        numeric = [at for at in self.free if table.kinds[at] == "number"]
        others = int(not self.has_values)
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
            is_even = len(steps) > 1 and steps.min() > 0 and np.allclose(steps, steps[0])
            if is_even and at == 0 and len(numeric) == 1 + others and not self.counts_rows(at):
                return [[at]]
            if not self.counts_rows(at) and _distinct(timing) > 1:
                break
        return []

    def _packed_dates(self) -> list[list[int]]:
        """Columns such as yyyymm, whose digits show what they are under any name and anywhere."""
        table = self.table
        numeric = [at for at in self.free[:200] if table.kinds[at] == "number"]
        return [
            [at]
            for at in numeric
            if len(numeric) + self.has_values > 1 and role_of(table.header[at]) is None
            if len(table.samples[at][0]) in (6, 8, 10, 12, 14) and (timing := self._sampled([at]))
            if timing.format.startswith("yyyy") and _distinct(timing) > 3 and timing.known.all()
        ]

    def _within_year(self, year: int) -> list[int]:
        """The unnamed month, day and hour columns that tell apart the rows of one year."""
        table, columns = self.table, [year]
        for most in (12, 31, 24):
            keys = list(zip(*(table.samples[at][:40] for at in columns + self.by), strict=True))
            at = columns[-1] + 1
            if len(set(keys)) > 0.75 * len(keys) or at not in self.free:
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
