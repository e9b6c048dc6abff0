"""A column that holds the limits of the values that were too low or too high to measure."""

import numpy as np

from monotrend.errors import Caution

from ..cells.column_names import role_of
from ..file_options import FileOptions
from ..table.advice import as_flags
from ..table.table import Table
from .measurements import Measurements
from .units import merged_units, read_units, unit_column


def likely_limits(table: Table, used: set[int]) -> list[int]:
    """The columns that are named as limits are."""
    return [
        at
        for at, name in enumerate(table.header)
        if at not in used and role_of(name) == "limit" and table.kinds[at] in ("number", "empty")
    ]


def take_limits(found: Measurements, table: Table, index: int, options: FileOptions) -> bool:
    """Give flagged values their limits, and say whether any took one.

    A cell such as <0.5 keeps its own. Any other number beside a flag is a stand-in, such as half
    the limit, if the column was asked for; if it was only guessed, that is sure of 0 alone.
    """
    numbers = found.numbers
    takes = (found.below | found.above) & ~numbers.where("below", "above")
    takes &= ~(numbers.values > 0) | (found.below & bool(options.limit))
    if not takes.any():
        return False
    column = table.column(index, table.rows[takes])
    limits = Measurements.read(column, table, options, "limit").numbers.values
    takes[takes] = is_given = limits > 0
    numbers.values[takes] = limits[is_given]
    if unit_column(table, index) is not None and (units := read_units(table, index)):
        found.units = merged_units(found.units, units, takes)
    return bool(np.any(is_given))


def unused_limits(table: Table, columns: list[int], was_asked_for: bool) -> Caution:
    if was_asked_for:
        message = (
            f"No non-detect took its limit from column {table.listed(columns)}. If another column "
            "marks the non-detects, name it with --flag."
        )
        return Caution("unused_limits", message)
    cures = tuple({"limit": table.reference(at)} for at in columns)
    message = (
        "Several columns seem to hold detection limits, so none was used. Give "
        f"{' or '.join(map(as_flags, cures))}."
    )
    return Caution("unused_limits", message, cures)
