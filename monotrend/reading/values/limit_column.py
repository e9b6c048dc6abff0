"""A column that holds the limits of the values that were too low or too high to measure."""

import numpy as np

from monotrend.arrays import Flags
from monotrend.errors import Caution, pluralize

from ..cells.cell_kinds import kind_of
from ..cells.column_names import role_of
from ..file_options import FileOptions
from ..table.advice import as_flags
from ..table.table import Table
from .measurements import Measurements
from .numerals import Note
from .units import merged_units, read_units, unit_column


def likely_limits(table: Table, used: set[int]) -> list[int]:
    """The columns that are named as limits are."""
    named = [
        at for at, name in enumerate(table.header) if at not in used and role_of(name) == "limit"
    ]
    # One that is filled only beside rare non-detects looks empty.
    filled = [at for at in named if table.kinds[at] == "number"]
    return filled or [at for at in named if table.kinds[at] == "empty"]


def with_limit_alone(found: Measurements, table: Table, index: int) -> Flags:
    """The rows that have a limit and an empty value, as some laboratories write non-detects."""
    code = found.numbers.notes.get(Note("missing"))
    alone = np.zeros(len(table.rows), np.bool_) if code is None else found.numbers.codes == code
    texts = table.column(index, table.rows[alone]).texts()
    alone[alone] = [kind_of(text) == "number" for text in texts]
    return alone


def about_limits_alone(table: Table, index: int, count: int, were_used: bool) -> Caution:
    cause = f"{pluralize(count, 'row')} had a limit in column {table.listed([index])} and no value"
    if were_used:
        cure = {"flag": "none"}
        message = f"{cause}, and counted as non-detects. If they are missing, give --flag none."
        return Caution("flag_meanings", message, (cure,))
    cure = {"limit": table.reference(index)}
    message = f"{cause}. If they are non-detects, give {as_flags(cure)}."
    return Caution("unused_limits", message, (cure,))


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
