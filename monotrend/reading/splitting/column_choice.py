"""Which columns hold the times and the values, where that is plain to see."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from monotrend.arrays import Floats
from monotrend.errors import Cure, InputError

from ..cells.cell_kinds import kind_of
from ..cells.column_names import names_time, role_of, water_year_start
from ..cells.month_names import month_number
from ..cells.times_across import Across, times_across
from ..file_options import FileOptions
from ..table.advice import as_flags
from ..table.entries import Condition, read_condition
from ..table.table import MOST_CURES, Table
from ..times.time_columns import no_times, read_timing
from ..times.timing import Timing, is_monotone, sorted_distinct
from ..values.numerals import read_numbers
from .wide import month_columns, no_value_with_wide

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
    def flag(self) -> Condition | None:
        wanted = self.options.flag
        if wanted and "=" in wanted and wanted not in self.table.names:
            return read_condition(self.table, wanted, "flag")
        return None if (at := self._one(wanted, "flag")) is None else Condition(at)

    @cached_property
    def limit(self) -> int | None:
        return self._one(self.options.limit, "limit")

    @cached_property
    def covariate(self) -> int | None:
        return self._one(self.options.covariate, "covariate")

    @property
    def beside_values(self) -> list[int]:
        """The columns that were named as the values' flags, limits and covariate."""
        named = (self.flag.column if self.flag else None, self.limit, self.covariate)
        return [at for at in named if at is not None]

    def _one(self, wanted: str | None, option: str) -> int | None:
        if not wanted or (wanted == "none" and wanted not in self.table.names):
            return None
        return self.table.find(wanted, option)

    @cached_property
    def time(self) -> list[int]:
        if self.options.time:
            return self.table.find_all(self.options.time, "time")
        self._refuse_times_across()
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
        cures = [{"time": self.table.reference(*columns)} for columns, _ in read[:MOST_CURES]]
        raise InputError(
            "ambiguous_time",
            "Several columns hold times, and they differ. Give "
            f"{' or '.join(map(as_flags, cures))}.",
            *cures,
        )

    def _refuse_times_across(self) -> None:
        """With no time down the rows, one of these columns would be tested from site to site."""
        table, across = self.table, self._across
        if across is None or across.role not in ("year", "date") or self.options.wide:
            return
        if not any(
            table.kinds[at] == "date"
            or role_of(table.header[at]) == "month"
            or (table.kinds[at] == "number" and names_time(table.header[at]))
            for at in self._free
            if at not in across.times
        ):
            first, *_, last = (table.listed([at]) for at in across.times)
            cure, proviso = self._wide_cure()
            raise InputError(
                "ambiguous_value",
                f"The times run across the columns, from {first} to {last}. Give --wide to test "
                f"each row as a series{proviso}.",
                cure,
            )

    @cached_property
    def values(self) -> list[int]:
        """The value columns, or with --wide the month columns."""
        table = self.table
        if self.options.wide:
            if self.options.value:
                raise no_value_with_wide()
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
        raise self._which_value(likely) if likely else self._no_value()

    def _which_value(self, likely: list[int]) -> InputError:
        table = self.table
        likely = sorted(likely, key=self._is_unpromising)
        cures: list[Cure] = [{"value": table.reference(at)} for at in likely[:MOST_CURES]]
        wide = ""
        if self.looks_wide:
            cure, proviso = self._wide_cure()
            cures.insert(0, cure)
            wide = f" If the columns are the times, give --wide to read them all{proviso}."
        return InputError(
            "ambiguous_value",
            f"Several columns hold numbers: {table.listed(likely)}.{wide} Choose one with --value, "
            "or several with commas between them to test each.",
            *cures,
        )

    def _is_unpromising(self, index: int) -> bool:
        """Whether a column never changes, or gives the times again as decimal years."""
        if len({text for text in self.table.samples[index] if kind_of(text) == "number"}) == 1:
            return True
        if not self.time or not re.fullmatch(r"\d{4}\.\d+", self.table.samples[index][0]):
            return False
        timing, other = self._sampled(self.time), self._sampled([index])
        return bool(timing and other and other.format == "years" and _agree(timing, other))

    def _no_value(self) -> InputError:
        table = self.table
        numeric = [at for at in self._free if table.kinds[at] == "number" and at not in self.time]
        cause = "No column of values was found."
        if numeric:
            cures = ({"value": table.reference(at)} for at in numeric[:MOST_CURES])
            message = f"{cause} Give --value one of {table.listed(numeric)}, if it holds them."
            return InputError("invalid_value", message, *cures)
        return InputError(
            "invalid_value",
            f"{cause} The columns are {table.listed(range(len(table.names)))}. If one of them "
            "holds numbers among its words, name it with --value.",
        )

    @cached_property
    def _across(self) -> Across | None:
        return times_across(self.table.header)

    @cached_property
    def months(self) -> dict[int, int]:
        return month_columns(self.table, self.by)

    @property
    def looks_wide(self) -> bool:
        with suppress(InputError):
            return self._across is not None or len(self.months) == 12
        return False

    def _wide_cure(self) -> tuple[Cure, str]:
        """--wide without the options that cannot go with it, and a clause that names those."""
        across, options = self._across, self.options
        timed = across.times if across else self.months
        is_dated = across is not None and across.role in ("year", "date")
        conflicts = {
            "value": options.value,
            "time": options.time and (is_dated or any(at in timed for at in self.time)),
            "flag": self.flag and self.flag.column in timed,
            "limit": self.limit in timed,
            "covariate": self.covariate in timed,
        }
        names = [name for name, conflict in conflicts.items() if conflict]
        proviso = f", and leave out --{' and --'.join(names)}" if names else ""
        return {"wide": True, **dict.fromkeys(names)}, proviso

    @cached_property
    def _named_values(self) -> list[int]:
        if not (wanted := self.options.value):
            return []
        return self.table.find_all(wanted, "value") or [self.table.find(wanted, "value")]

    @cached_property
    def _free(self) -> list[int]:
        taken = {
            *self.by,
            *self.beside_values,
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

    def _packed_dates(self) -> list[list[int]]:
        """Columns such as yyyymm, whose digits show what they are under any name and anywhere."""
        table = self.table
        numeric = [at for at in self._free[:200] if table.kinds[at] == "number"]
        return [
            [at]
            for at in numeric
            if len(numeric) + len(self._named_values) > 1 and role_of(table.header[at]) is None
            if len(table.samples[at][0]) in (6, 8, 10, 12, 14) and (timing := self._sampled([at]))
            if timing.format.startswith("yyyy") and _distinct(timing) > 3 and timing.known.all()
        ]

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
