"""From a file to its series: table, then columns, then times and values, then series."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import limits, progress
from ..arrays import Flags, Int32s, Ints
from ..errors import InputError, shown
from ..result import Caution
from .aggregation import Aggregation
from .column import Column
from .column_choice import ColumnChoice
from .file_options import FileOptions, check_file_options
from .file_series import FileSeries, settle_values
from .flag_column import read_flags, unused_flags
from .formats import Opened, open_table
from .long_table import hidden_series, mixed_units, rows_by_series, series_codes, unit_labels
from .numerals import Numbers, read_numbers
from .stray_rows import rows_to_keep
from .table import Table, listed
from .time_columns import read_timing
from .timing import Timing
from .wide import monthly_timing, unstacked


@dataclass(frozen=True)
class Reading:
    series: list[FileSeries]
    is_batch: bool
    warnings: list[Caution]  # about the whole file
    input: dict[str, Any]  # what was read, and how


def read_series(data: bytes, **file_options: Any) -> Reading:
    """The series in a file. Whatever is ambiguous raises an `InputError` that names the option."""
    options = check_file_options(file_options)
    return read_opened(open_table(data, options), options)


def read_opened(opened: Opened, options: FileOptions) -> Reading:
    aggregation = Aggregation.parse(options.aggregate) if options.aggregate else None
    if opened.sheet_guessed:
        raise InputError(
            "ambiguous_sheet",
            f"Several sheets hold data: choose one of {listed(opened.sheets)} with --sheet.",
        )
    table = opened.table
    choice = ColumnChoice(table, options)
    _check_choice(choice)
    rows_in_table, lines = len(table.rows), _lines(table)
    progress.report("Reading the file", 1, 3)
    timing = _timing(choice)
    codes, ids, warnings = series_codes(table, choice.by)
    warnings += _check_series(choice, timing, codes)

    progress.report("Reading the file", 2, 3)
    column = table.column(choice.values[0])
    if options.wide:
        column = unstacked(table, choice.values)
        timing = monthly_timing(timing, list(choice.months.values()))
    numbers = _numbers(column, choice)
    below, flag_warnings = _below_limit(numbers, choice)
    times = aggregation.calendar(timing) if aggregation else timing.times if timing else None

    series, used = [], np.zeros(len(column), np.bool_)
    notes, units, per_row = list(numbers.notes), unit_labels(table), len(choice.values)
    everything: list[Ints | slice] = [slice(None)]
    parts = rows_by_series(codes.repeat(per_row), len(ids)) if choice.by else everything
    for name, cells in zip(ids, parts, strict=True):
        values, censored = numbers.values[cells], None if below is None else below[cells]
        its_warnings = settle_values(
            values, numbers.codes[cells], notes, censored, "none" not in options.missing
        )
        used[cells] = ~np.isnan(values)
        if units and not options.wide:
            its_warnings += mixed_units(units[0][cells], units[1])
        one = FileSeries(name, values, times and times.take(cells), censored, its_warnings)
        series.append(aggregation.applied(one) if aggregation else one)
    progress.report("Reading the file", 3, 3)

    described = {
        "format": opened.format,
        "encoding": opened.encoding,
        "sheet": opened.sheet,
        "value": column.name,
        "time": [table.names[at] for at in choice.time],
        "time_format": timing and timing.format,
        "by": [table.names[at] for at in choice.by],
        "flag": None if choice.flag is None else table.names[choice.flag],
        "wide": options.wide,
        "aggregate": aggregation and str(aggregation),
        "lines": lines,
        "rows": rows_in_table,
        "rows_used": int(used.reshape(-1, per_row).any(axis=1).sum()),
    }
    warnings = [
        *table.warnings,
        *(timing.warnings if timing else []),
        *numbers.warnings,
        *flag_warnings,
        *warnings,
        *_encoding_warnings(opened, [column.name, *ids]),
    ]
    return Reading(series, bool(choice.by), warnings, described)


def _check_choice(choice: ColumnChoice) -> None:
    table = choice.table
    used = [*choice.values, *choice.time, *choice.by, *({choice.flag} - {None})]
    for at in range(len(table.names)):
        if used.count(at) > 1:
            raise InputError(
                "conflicting_options",
                f"Column {table.listed([at])} is given two parts. Name different columns in "
                "--value, --time, --by and --flag.",
            )
    count = len(table.rows) * len(choice.values)
    if count > limits.MAX_VALUES and not (choice.by or choice.options.aggregate):
        raise InputError(
            "too_many_values",
            f"The file has {count:,} values, and a series may have {limits.MAX_VALUES:,}. "
            "Shorten it with --aggregate, or give --by if it holds several series.",
        )
    if count > limits.MAX_BATCH_VALUES:
        raise InputError(
            "too_many_values",
            f"The file has more than {limits.MAX_BATCH_VALUES:,} values. Split it.",
        )


def _lines(table: Table) -> list[int]:
    return [table.grid.line_number(row) for row in table.rows[[0, -1]].tolist()]


def _timing(choice: ColumnChoice) -> Timing | None:
    """The rows' times. Rows without one are taken out of the table."""
    table = choice.table
    if not choice.time:
        return None
    timing = read_timing(table, choice.time, choice.options)
    if timing.known.all():
        return timing
    keep = rows_to_keep(table, timing, choice.time, choice.values, bool(choice.by))
    if not keep.any():
        raise InputError(
            "invalid_time",
            f"No row has a time in {table.listed(choice.time)}. Choose other columns with --time.",
        )
    table.keep(keep)
    times = timing.times.take(keep)
    return Timing(times, timing.format, timing.absent[keep], timing.absent[keep], timing.warnings)


def _check_series(choice: ColumnChoice, timing: Timing | None, codes: Int32s) -> list[Caution]:
    """Several series run together would be tested as one, and the answer would mean nothing."""
    if choice.options.by and not choice.by:
        return []
    table = choice.table
    hidden = hidden_series(table, timing, codes, {*choice.values, *choice.time, *choice.by})
    if not hidden:
        return []
    if choice.by:
        message = (
            f"A series mixes rows that differ in {table.listed(hidden)}. See if --by needs it."
        )
        return [Caution("mixed_series", message)]
    raise InputError(
        "ambiguous_by",
        f"The table seems to hold several series, told apart by {table.listed(hidden)}. Name the "
        "columns with --by to test each series, or give --by none to test all rows as one.",
    )


def _numbers(column: Column, choice: ColumnChoice) -> Numbers:
    numbers = read_numbers(column, choice.table, choice.options)
    if (unreadable := numbers.where("unreadable")).any():
        raise InputError(
            "invalid_value",
            f"{column.cite(unreadable.argmax())} is not a finite number. Correct it, name it with "
            "--missing if it marks a missing value, or choose another column with --value.",
        )
    if np.isnan(numbers.values).all() and not numbers.where("limitless").any():
        raise InputError(
            "invalid_value",
            f"Column {shown(column.name)} has no numbers: it starts with {column.cite(0)}. "
            "Choose another with --value.",
        )
    return numbers


def _below_limit(numbers: Numbers, choice: ColumnChoice) -> tuple[Flags | None, list[Caution]]:
    below = numbers.where("below", "limitless")
    if choice.flag is None:
        warnings = unused_flags(choice.table, {*choice.values, *choice.by})
    else:
        flagged, warnings = read_flags(choice.table, choice.flag)
        below |= flagged.repeat(len(choice.values))
    return (below if below.any() else None), warnings


def _encoding_warnings(opened: Opened, names: list[str]) -> list[Caution]:
    odd = next((name for name in names if not name.isascii()), None)
    if not opened.encoding_guessed or odd is None:
        return []
    message = (
        f"The file is not valid Unicode, and was read as {opened.encoding}. If a name such as "
        f"{shown(odd)} looks wrong, give --encoding. The numbers are not affected."
    )
    return [Caution("guessed_encoding", message)]
