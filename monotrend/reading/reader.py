"""From a file to its series: table, then columns, then times and values, then series."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .. import limits, progress
from ..arrays import Flags, Int32s
from ..errors import Caution, InputError, short_repr
from ..series.times import Times
from .cells.times_across import Across, times_across
from .file_options import FileOptions, check_file_options
from .file_series import FileSeries
from .formats.opening import Opened, open_table
from .selection import Selection
from .splitting.column_choice import ColumnChoice
from .splitting.conflicts import check_choice
from .splitting.long_table import rows_by_series, series_codes, too_many_series
from .splitting.melting import melted
from .splitting.mixed_series import SeriesCheck
from .splitting.repeats import Part, chosen_rows
from .splitting.row_filter import filter_rows
from .splitting.stray_rows import check_stray_rows
from .splitting.value_columns import ValueColumns, read_covariate, read_values
from .splitting.wide import monthly_timing
from .times.time_columns import read_timing
from .times.timing import Timing
from .values.measurements import Measurements


@dataclass(frozen=True)
class Reading:
    series: list[FileSeries]
    is_batch: bool
    warnings: list[Caution]  # about the whole file
    input: dict[str, Any]  # what was read, and how
    key_names: tuple[str, ...]  # what each part of a series' key is
    unselected: list[FileSeries]

    @cached_property
    def sampled(self) -> list[FileSeries]:
        """Each series' own rows in the chosen times, before any moving mean or aggregation."""
        selection = Selection.of(self.input)
        if not selection.summarises:
            return self.series
        rows = replace(selection, rolling=None, aggregate=None, min_coverage=None)
        by_key = {one.key: one for one in rows.applied(self.unselected)}
        return [by_key.get(one.key, one) for one in self.series]

    def label(self, place: int) -> str:
        """What the values of one series are, for the axis of a figure."""
        name = "value" if self.input["wide"] else self.input["value"]
        if len(self.input["values"]) > 1 and not self.input["wide"]:
            name = self.series[place].key[self.key_names.index("variable", len(self.input["by"]))]
        return Selection.of(self.input).label(f"column {name}" if name.isdigit() else name)


def read_file(data: bytes, **file_options: Any) -> Reading:
    """The series in a file. Whatever is ambiguous raises an `InputError` that names the option."""
    options = check_file_options(file_options)
    return read_opened(open_table(data, options), options)


def read_opened(opened: Opened, options: FileOptions) -> Reading:
    selection = Selection.of(options)
    opened.require_one_sheet()
    table = opened.table
    across = times_across(table.header) if options.wide else None
    if across is not None:
        table, options = melted(table, across, options)
    filtered = filter_rows(table, options.where)
    choice = ColumnChoice(table, options)
    check_choice(choice)

    progress.report("Reading the file", 1, 3)
    timing, parts, check = _rows_in_series(choice, across, filtered)
    progress.report("Reading the file", 2, 3)
    values = read_values(choice)
    times = timing.times if timing else None
    series, used = _series(parts, values, times, read_covariate(choice))
    check.by_levels(series)
    del parts, check  # the largest file needs their room
    progress.report("Reading the file", 3, 3)

    rows_used = table.rows[used.reshape(len(table.rows), -1).any(axis=1)]
    described = _described(opened, choice, values, timing, len(rows_used)) | selection.described()
    if across is not None:
        names = [opened.table.names[at] for at in across.times]
        described |= {
            "wide": True,
            "value": " to ".join(opened.table.header[end(across.times)] for end in (min, max)),
            "values": names,
        }
        # The rows are in order already, and sorting the largest file's again would take more room.
        described["rows_used"] = int(
            np.count_nonzero(np.diff(rows_used // len(names), prepend=np.int32(-1)))
        )
    key_names = (
        *described["by"],
        *["repeat"] * (options.repeats == "separate"),
        *["variable"] * (len(values.columns) > 1),
        *selection.key_names,
    )
    warnings = [
        *table.warnings,
        *(timing.warnings if timing else []),
        *values.warnings,
        *_encoding_warnings(opened, [described["value"], *(one.id for one in series)]),
    ]
    warnings = list(dict.fromkeys(warnings))
    selected = selection.applied(series)
    return Reading(selected, bool(key_names), warnings, described, key_names, series)


def _rows_in_series(
    choice: ColumnChoice, across: Across | None, filtered: Int32s
) -> tuple[Timing | None, list[Part], SeriesCheck]:
    """The time of each value, and the key and the values of each series."""
    table, options, before = choice.table, choice.options, choice.table.rows
    timing = _timing(choice, across)
    left_out = before[:0]
    if choice.by and len(table.rows) < len(before):
        left_out = np.setdiff1d(before, table.rows, assume_unique=True)
    codes, keys, warnings = series_codes(table, choice.by, left_out, filtered)
    check = SeriesCheck(choice, timing.times.instants if timing else None, codes)
    table.warnings += warnings + check.by_names(keys)
    if options.wide:
        year_name = table.header[choice.time[0]] if choice.time else ""
        timing = monthly_timing(timing, list(choice.months.values()), year_name)
        codes = codes.repeat(len(choice.values))
    parts: list[Part] = [((), slice(None))]
    if choice.by:
        parts = list(zip(keys, rows_by_series(codes, len(keys)), strict=True))
    if timing is not None and options.repeats and options.repeats != "merge":
        parts = chosen_rows(parts, timing.times, options.repeats)
    return timing, parts, check


def _series(
    parts: list[Part], values: ValueColumns, times: Times | None, covariate: Measurements | None
) -> tuple[list[FileSeries], Flags]:
    """One series for each part of each column, and the cells that gave any of them a value."""
    columns = values.columns
    if len(parts) * len(columns) > limits.MAX_BATCH_SERIES:
        raise too_many_series()
    series, used = [], np.zeros(len(columns[0]), np.bool_)
    its_times = None
    for key, cells in parts:
        if times is not None and not (taken := times.take(cells)).equals(its_times):
            its_times = taken  # series with the same times hold them once
        beside = None
        notes: list[Caution] = []
        if covariate is not None:
            beside, _, _, notes = covariate.settled(cells)
            notes = [replace(note, message=f"In the covariate: {note.message}") for note in notes]
        for column, measurements in zip(columns, values.measurements, strict=True):
            numbers, censored, unit, warnings = measurements.settled(cells)
            used[cells] |= ~np.isnan(numbers)
            its_key = (*key, column.name) if len(columns) > 1 else key
            name = " / ".join(its_key)
            series.append(
                FileSeries(
                    name, numbers, its_times, censored, warnings + notes, its_key, unit, beside
                )
            )
    return series, used


def _described(
    opened: Opened, choice: ColumnChoice, values: ValueColumns, timing: Timing | None, used: int
) -> dict[str, Any]:
    names, rows, flag = choice.table.names, opened.table.found_rows, values.flag
    return {
        "format": opened.format,
        "encoding": opened.encoding,
        "sheet": opened.sheet,
        "value": ", ".join(column.name for column in values.columns),
        "values": [names[at] for at in choice.values],
        "time": [names[at] for at in choice.time],
        "time_format": timing and timing.format,
        "by": [names[at] for at in choice.by],
        "flag": flag and names[flag.column],
        "wide": choice.options.wide,
        "aggregate": None,  # the selection fills it in
        "lines": [opened.table.grid.line_number(row) for row in rows[[0, -1]].tolist()],
        "rows": len(rows),
        "rows_used": used,
        "where": list(choice.options.where),
        "limit": None if values.limit is None else names[values.limit],
        "covariate": None if choice.covariate is None else names[choice.covariate],
        "flag_codes": flag and flag.codes,
        "repeats": choice.options.repeats,
    }


def _timing(choice: ColumnChoice, across: Across | None) -> Timing | None:
    """The rows' times. Rows without one are taken out of the table."""
    table = choice.table
    if not choice.time:
        return None
    timing = read_timing(table, choice.time, choice.options)
    keep = timing.known
    if keep.all():
        return timing
    timeless = ~keep
    if across is not None and across.role == "day":  # February has a column for the 30th too
        timeless &= table.rows % len(across.times) < 28
    if timeless.any():
        check_stray_rows(table, timing, timeless, choice.time, choice.values, bool(choice.by))
    if not keep.any():
        raise InputError(
            "invalid_time",
            f"No row has a time in {table.listed(choice.time)}. Choose other columns with --time.",
        )
    table.keep(keep)
    times = timing.times.take(keep)
    return Timing(times, timing.format, timing.absent[keep], timing.absent[keep], timing.warnings)


def _encoding_warnings(opened: Opened, names: list[str]) -> list[Caution]:
    odd = next((name for name in names if not name.isascii()), None)
    if not opened.encoding_guessed or odd is None:
        return []
    message = (
        f"The file is not valid Unicode, and was read as {opened.encoding}. If a name such as "
        f"{short_repr(odd)} looks wrong, give --encoding. The numbers are not affected."
    )
    return [Caution("guessed_encoding", message)]
