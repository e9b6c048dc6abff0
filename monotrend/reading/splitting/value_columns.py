"""The values of the chosen columns, with the flags and limits that go with them."""

from dataclasses import dataclass, field

import numpy as np

from monotrend.arrays import Flags
from monotrend.errors import Caution, InputError, short_repr

from ..cells.column import Column
from ..table.entries import Condition
from ..values.flag_column import likely_flag, read_flags, unused_flag
from ..values.limit_column import (
    about_limits_alone,
    likely_limits,
    take_limits,
    unused_limits,
    with_limit_alone,
)
from ..values.measurements import Measurements
from ..values.units import read_units, with_units_in_cells
from .column_choice import ColumnChoice
from .wide import unstacked


@dataclass
class ValueColumns:
    columns: list[Column]
    measurements: list[Measurements]
    warnings: list[Caution] = field(default_factory=list)
    flag: Condition | None = None
    limit: int | None = None


def read_values(choice: ColumnChoice) -> ValueColumns:
    table, options = choice.table, choice.options
    if options.wide:
        columns = [unstacked(table, choice.values)]
    else:
        columns = [table.column(at) for at in choice.values]
    found = ValueColumns(columns, [Measurements.read(one, table, options) for one in columns])
    for at, one in zip(choice.values, found.measurements, strict=False):
        units = read_units(table, at)
        if units and options.wide:
            units = units._replace(codes=units.codes.repeat(len(choice.values)))
        one.units = with_units_in_cells(units, one.numbers)
        found.warnings += one.numbers.warnings
    _apply_flags_and_limits(found, choice)
    if not any(_has_values(one) for one in found.measurements):
        raise InputError(
            "invalid_value",
            f"Column {short_repr(columns[0].name)} has no numbers: it starts with "
            f"{columns[0].cite(0)}. Choose another with --value.",
        )
    return found


def _has_values(one: Measurements) -> bool:
    return bool(one.below.any() or not np.isnan(one.numbers.values).all())


def _apply_flags_and_limits(found: ValueColumns, choice: ColumnChoice) -> None:
    """A flag column that was not asked for is used only where a column of limits bears it out."""
    table, options, one = choice.table, choice.options, found.measurements[0]
    used = {*choice.values, *choice.by, *choice.time}
    is_single = len(found.columns) == 1
    limits = [] if choice.limit is None else [choice.limit]
    if is_single and not options.limit and not options.wide:
        limits = likely_limits(table, used)
    found.flag = choice.flag
    if (
        not options.flag
        and (at := likely_flag(table, used, _empty_rows(found, choice))) is not None
    ):
        if limits:
            found.flag = Condition(at)
        else:
            found.warnings.append(unused_flag(table, at, is_single))
    if found.flag is not None:
        below, above, warnings = read_flags(table, found.flag)
        one.below |= below.repeat(len(choice.values))
        one.above |= above.repeat(len(choice.values))
        one.above &= ~one.below
        found.warnings += warnings
    elif len(limits) == 1 and not options.flag:
        alone = with_limit_alone(one, table, limits[0])
        if alone.any():
            one.below |= alone & bool(options.limit)
            count = int(alone.sum())
            found.warnings.append(about_limits_alone(table, limits[0], count, bool(options.limit)))
    if len(limits) == 1 and take_limits(one, table, limits[0], options):
        found.limit = limits[0]
    elif choice.limit is not None or (
        len(limits) > 1 and np.isnan(one.numbers.values[one.below]).any()
    ):
        found.warnings.append(unused_limits(table, limits, choice.limit is not None))


def _empty_rows(found: ValueColumns, choice: ColumnChoice) -> Flags:
    empty = np.logical_or.reduce([one.numbers.where("missing") for one in found.measurements])
    rows: Flags = empty.reshape(len(choice.table.rows), -1).any(axis=1)
    return rows


def read_covariate(choice: ColumnChoice) -> Measurements | None:
    if choice.covariate is None:
        return None
    column = choice.table.column(choice.covariate)
    found = Measurements.read(column, choice.table, choice.options, "covariate")
    if (censored := found.below | found.above).any() or not _has_values(found):
        raise InputError(
            "invalid_covariate",
            f"A covariate must be measured numbers, which {column.cite(censored.argmax())} is "
            "not. Choose another column with --covariate.",
        )
    found.units = read_units(choice.table, choice.covariate)
    return found
