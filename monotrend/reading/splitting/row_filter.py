"""Keeping the rows that `--where` asks for."""

import numpy as np

from monotrend import limits
from monotrend.arrays import Int32s
from monotrend.errors import Caution, InputError, short_repr

from ..cells.column_names import role_of
from ..table.entries import matching, read_condition
from ..table.table import Table, listed
from .block_names import filled_down, filled_warning


def filter_rows(table: Table, conditions: tuple[str, ...]) -> Int32s:
    """Take out of the table the rows that fail a condition, and return those."""
    keep = np.ones(len(table.rows), np.bool_)
    for text in conditions:
        condition = read_condition(table, text, "where")
        codes, labels = _entries(table, condition.column, table.warnings)
        keep &= matching(table, condition, labels, "where").take(codes)
    if not keep.any():
        asked = short_repr(conditions[0]) if len(conditions) == 1 else listed([*conditions])
        raise InputError(
            "invalid_where",
            f"No row is left by {asked}. A row must meet every --where, so to keep several "
            "entries of one column, list them in one, with commas between them.",
        )
    dropped = table.rows[~keep]
    if len(dropped):
        table.keep(keep)
        vars(table).pop("kinds", None)  # these rows may hold numbers where the others held words
    return dropped


def _entries(table: Table, index: int, warnings: list[Caution]) -> tuple[Int32s, list[str]]:
    """A column's entries. A name that is written once, above its block, holds for all of it."""
    found = table.column(index).labels(limits.MAX_BATCH_SERIES)
    if found is None:
        raise InputError(
            "invalid_where",
            f"Column {table.listed([index])} has over {limits.MAX_BATCH_SERIES:,} different "
            "entries. Give --where a column of names or codes.",
        )
    codes, labels = found
    if "" in labels and len(labels) > 2 and role_of(table.header[index]) in (None, "series"):
        blank = labels.index("")
        filled = filled_down(codes, blank, np.zeros_like(codes))
        is_named_once = (codes != blank).sum() == len(labels) - 1
        if filled is not None and (is_named_once or role_of(table.header[index])):
            warnings.append(filled_warning(table.names[index]))
            return filled, labels
    return found
