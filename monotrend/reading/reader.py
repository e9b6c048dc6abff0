"""From a file to its series: table, then columns, then times and values, then series."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import limits, progress
from ..arrays import Flags, Floats, Int32s, Ints
from ..errors import Caution, InputError, short_repr
from ..series.times import Times
from .aggregation import Aggregation
from .cells.column import Column
from .file_options import FileOptions, check_file_options
from .formats.opening import Opened, open_table
from .splitting.column_choice import ColumnChoice
from .splitting.long_table import (
    Key,
    hidden_series,
    rows_by_series,
    series_codes,
    too_many_series,
)
from .splitting.row_filter import filter_rows
from .splitting.stray_rows import rows_to_keep
from .splitting.wide import monthly_timing, unstacked
from .table.table import Table, listed
from .times.time_columns import read_timing
from .times.timing import Timing
from .values.file_series import FileSeries, settle_values
from .values.flag_column import read_flags, unused_flags
from .values.numerals import Numbers, read_numbers
from .values.units import read_units, settle_unit


@dataclass(frozen=True)
class Reading:
    series: list[FileSeries]
    is_batch: bool
    warnings: list[Caution]  # about the whole file
    input: dict[str, Any]  # what was read, and how
    key_names: tuple[str, ...] = ()  # what each part of a series' key is

    def label(self, place: int) -> str:
        """What the values of one series are, for the axis of a figure."""
        names = self.input["values"]
        name = self.input["value"] if self.input["wide"] else names[place % len(names)]
        if not self.input["aggregate"]:
            return str(name)
        unit, how = self.input["aggregate"].split(":")
        return f"Each {unit}'s {how} of {name}"


def read_file(data: bytes, **file_options: Any) -> Reading:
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
    row_count, lines = len(table.rows), _lines(table)
    filtered = filter_rows(table, options.where)
    choice = ColumnChoice(table, options)
    _check_choice(choice)
    every_row = table.rows
    progress.report("Reading the file", 1, 3)
    timing = _timing(choice)
    left_out = every_row[:0]
    if choice.by and len(table.rows) < len(every_row):
        left_out = np.setdiff1d(every_row, table.rows, assume_unique=True)
    codes, ids, warnings = series_codes(table, choice.by, left_out, filtered)
    warnings += _check_series(choice, timing, codes)

    progress.report("Reading the file", 2, 3)
    if options.wide:
        columns = [unstacked(table, choice.values)]
        year_name = table.header[choice.time[0]] if choice.time else ""
        timing = monthly_timing(timing, list(choice.months.values()), year_name)
        codes = codes.repeat(len(choice.values))
    else:
        columns = [table.column(at) for at in choice.values]
    if len(ids) * len(columns) > limits.MAX_BATCH_SERIES:
        raise too_many_series()
    numbers = _numbers(columns, choice)
    flagged, flag_warnings = _flagged(numbers, choice)
    times = aggregation.calendar(timing) if aggregation else timing.times if timing else None

    everything: list[Ints | slice] = [slice(None)]
    parts = list(
        zip(ids, rows_by_series(codes, len(ids)) if choice.by else everything, strict=True)
    )
    used = np.zeros(len(columns[0]), np.bool_)
    by_column = []
    covariate = _covariate(choice)
    for at, column, its_numbers in zip(choice.values, columns, numbers, strict=False):
        suffix = [column.name] if len(columns) > 1 else []
        named = [((*key, *suffix), cells) for key, cells in parts]
        found = list(_series(named, its_numbers, flagged, times, choice, used, at, covariate))
        if aggregation:
            found = [replace(aggregation.applied(one), key=one.key, unit=one.unit) for one in found]
        by_column.append(found)
    series = [one for of_one_id in zip(*by_column, strict=True) for one in of_one_id]
    progress.report("Reading the file", 3, 3)

    described = {
        "format": opened.format,
        "encoding": opened.encoding,
        "sheet": opened.sheet,
        "value": ", ".join(column.name for column in columns),
        "values": [table.names[at] for at in choice.values],
        "time": [table.names[at] for at in choice.time],
        "time_format": timing and timing.format,
        "by": [table.names[at] for at in choice.by],
        "flag": None if choice.flag is None else table.names[choice.flag],
        "wide": options.wide,
        "aggregate": aggregation and str(aggregation),
        "lines": lines,
        "rows": row_count,
        "rows_used": int(used.reshape(len(table.rows), -1).any(axis=1).sum()),
        "where": list(options.where),
        "limit": None,
        "covariate": None if choice.covariate is None else table.names[choice.covariate],
    }
    warnings = [
        *table.warnings,
        *(timing.warnings if timing else []),
        *(caution for its_numbers in numbers for caution in its_numbers.warnings),
        *flag_warnings,
        *warnings,
        *_encoding_warnings(opened, [*(column.name for column in columns), *map("".join, ids)]),
    ]
    key_names = (*(table.names[at] for at in choice.by), *["variable"] * (len(columns) > 1))
    return Reading(series, bool(key_names), list(dict.fromkeys(warnings)), described, key_names)


def _series(
    parts: list[tuple[Key, Ints | slice]],
    numbers: Numbers,
    flagged: Flags | None,
    times: Times | None,
    choice: ColumnChoice,
    used: Flags,
    index: int,
    covariate: Floats | None,
) -> Iterator[FileSeries]:
    """The series in one column, from their names and cells. Those with a value go in `used`."""
    below = numbers.where("below", "limitless")
    if flagged is not None:
        below |= flagged
    has_below, notes = below.any(), list(numbers.notes)
    units = None if choice.options.wide else read_units(choice.table, index)
    for key, cells in parts:
        values, censored = numbers.values[cells], below[cells] if has_below else None
        warnings = settle_values(
            values, numbers.codes[cells], notes, censored, "none" not in choice.options.missing
        )
        used[cells] |= ~np.isnan(values)
        unit = None
        if units:
            unit, converted = settle_unit(values, units._replace(codes=units.codes[cells]))
            warnings += converted
        its_times = times and times.take(cells)
        its_covariate = None if covariate is None else covariate[cells]
        yield FileSeries(
            " / ".join(key), values, its_times, censored, warnings, key, unit, its_covariate
        )


def _covariate(choice: ColumnChoice) -> Floats | None:
    if choice.covariate is None:
        return None
    return read_numbers(choice.table.column(choice.covariate), choice.table, choice.options).values


def _check_choice(choice: ColumnChoice) -> None:
    table = choice.table
    used = [*choice.values, *choice.time, *choice.by, choice.flag, choice.covariate]
    for at in range(len(table.names)):
        if used.count(at) > 1:
            raise InputError(
                "conflicting_options",
                f"Column {table.listed([at])} is given two parts. Name different columns in "
                "--value, --time, --by and --flag.",
            )
    has_several = len(choice.values) > 1 and not choice.options.wide
    if has_several and choice.flag is not None:
        raise InputError(
            "invalid_flag",
            "--flag marks the non-detects of one column, and --value names several. Test them "
            "one at a time, or write non-detects in their cells, as <0.5.",
        )
    count = len(table.rows) * len(choice.values)
    if count > limits.MAX_VALUES and not (choice.by or choice.options.aggregate or has_several):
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


def _numbers(columns: list[Column], choice: ColumnChoice) -> list[Numbers]:
    found = [read_numbers(column, choice.table, choice.options) for column in columns]
    for column, numbers in zip(columns, found, strict=True):
        if (unreadable := numbers.where("unreadable")).any():
            raise InputError(
                "invalid_value",
                f"{column.cite(unreadable.argmax())} is not a finite number. Correct it, name it "
                "with --missing if it marks a missing value, or choose another column with "
                "--value.",
            )
    if all(np.isnan(one.values).all() and not one.where("limitless").any() for one in found):
        raise InputError(
            "invalid_value",
            f"Column {short_repr(columns[0].name)} has no numbers: it starts with "
            f"{columns[0].cite(0)}. Choose another with --value.",
        )
    return found


def _flagged(numbers: list[Numbers], choice: ColumnChoice) -> tuple[Flags | None, list[Caution]]:
    """The cells that the flag column marks as non-detects."""
    table = choice.table
    if choice.flag is None:
        empty = np.logical_or.reduce([one.where("missing") for one in numbers])
        if choice.options.wide:
            empty = empty.reshape(len(table.rows), -1).any(axis=1)
        return None, unused_flags(table, {*choice.values, *choice.by}, empty)
    flagged, warnings = read_flags(table, choice.flag)
    return flagged.repeat(len(choice.values)), warnings


def _encoding_warnings(opened: Opened, names: list[str]) -> list[Caution]:
    odd = next((name for name in names if not name.isascii()), None)
    if not opened.encoding_guessed or odd is None:
        return []
    message = (
        f"The file is not valid Unicode, and was read as {opened.encoding}. If a name such as "
        f"{short_repr(odd)} looks wrong, give --encoding. The numbers are not affected."
    )
    return [Caution("guessed_encoding", message)]
