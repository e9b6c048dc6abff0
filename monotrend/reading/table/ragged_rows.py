"""Rows with more or fewer cells than the table has columns, whose values may have shifted."""

import numpy as np

from monotrend.errors import Caution, InputError, short_repr

from ..cells.cell_kinds import DATA, kind_of
from .table import Table

_MOST_CHECKED = 20_000  # rows; a fault that shifts cells shows long before


def shifted_row(table: Table, *, spaced: bool) -> int | None:
    """The first row whose cells cannot be matched to the columns."""
    grid, width = table.grid, len(table.header)
    if grid.widths.max() <= width and not spaced:
        return None
    widths = grid.widths.take(table.rows)
    suspect = widths > width
    if suspect.any():  # bare separators at the end shift nothing
        rows = table.rows[suspect]
        extra = grid.bounds[grid.first[rows + 1]] - grid.bounds[grid.first[rows] + width]
        suspect[suspect] = extra > widths[suspect] - width
    if spaced:
        suspect |= (widths < width) & (widths > 1)
    for row in table.rows[suspect][:_MOST_CHECKED].tolist():
        kinds = [kind_of(cell) for cell in grid.cells(row, width + 8)]
        if not any(kind in DATA for kind in kinds):
            continue  # a note
        if len(kinds) < width:
            shifted = any(kind in DATA for kind in table.kinds[len(kinds) :])
        elif spaced or table.kinds[-1] in DATA:
            # A word after the last column is a remark.
            shifted = any(kind in DATA for kind in kinds[width:])
        else:
            # A last column of text may hold the delimiter, unless a number was pushed into it.
            shifted = kinds[width - 1] in DATA
        if shifted:
            return int(row)
    return None


def check_rows(table: Table, *, spaced: bool) -> None:
    grid = table.grid
    row = shifted_row(table, spaced=spaced)
    if row is not None:
        cure = "Quote the cells that hold the separator, or give every column a name."
        if spaced:
            cure = "Mark each missing value, say with NA, or separate the cells with commas."
        elif grid.delimiter == b",":
            cure = "Put numbers that hold a comma in quotes, or separate the cells with semicolons."
        raise InputError(
            "unreadable_file",
            f"{short_repr(grid.line(row))} ({grid.place(row)}) has {grid.widths[row]} cells where "
            f"the table has {len(table.header)} columns, so its values cannot be placed. {cure}",
        )
    if b'"' in grid.source.text:
        _warn_of_swallowed_rows(table)


def _warn_of_swallowed_rows(table: Table) -> None:
    """A stray quote, such as a ditto mark, makes one cell of the lines up to the next."""
    grid, text = table.grid, table.grid.source.text
    if text.count(b"\n") == len(grid.widths):
        return
    breaks = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
    inside = np.setdiff1d(breaks, grid.row_starts - 1, assume_unique=True)[:-1]
    for at in inside[:_MOST_CHECKED].tolist():
        cells = text[at + 1 : at + 1000].partition(b"\n")[0].split(grid.delimiter)
        if (
            b'"' not in cells[0]
            and len(cells) >= len(table.header)
            and any(kind_of(cell.decode(errors="replace")) in DATA for cell in cells)
        ):
            table.warnings.append(
                Caution(
                    "skipped_rows",
                    f"A quoted cell runs on over {grid.source.place(at + 1)}, which looks like a "
                    "row of data and was not read as one. Check for a stray quote.",
                )
            )
            return
