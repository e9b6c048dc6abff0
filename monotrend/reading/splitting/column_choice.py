"""Which columns hold the times and the values, where that is plain to see."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from monotrend.errors import Cure, InputError

from ..cells.cell_kinds import kind_of
from ..cells.column_names import names_time, role_of
from ..cells.times_across import Across, times_across
from ..file_options import FileOptions
from ..table.entries import Condition, read_condition
from ..table.table import MOST_CURES, Table
from .time_search import NOT_VALUES, TimeSearch
from .wide import month_columns, no_value_with_wide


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
        return self._search.best()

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
        times = {*self.time, *(at for columns in self._search.candidates for at in columns)}
        numeric = [at for at in self._free if table.kinds[at] == "number" and at not in times]
        if self.options.time == "none" and not numeric:
            numeric = [at for at in self._free if table.kinds[at] == "number"]
        likely = [at for at in numeric if role_of(table.header[at]) not in NOT_VALUES]
        likely = [at for at in likely if not self._search.counts_rows(at)] or likely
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
        numbers = {text for text in self.table.samples[index] if kind_of(text) == "number"}
        return len(numbers) == 1 or self._search.gives_again(index, self.time)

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

    @cached_property
    def _search(self) -> TimeSearch:
        has_values = bool(self._named_values) or self.options.wide
        return TimeSearch(self.table, self.options, self._free, self.by, has_values)
