"""Rows inside the table that have no time: notes, repeated headers, subtotals and faults."""

import numpy as np

from monotrend.arrays import Flags
from monotrend.errors import InputError, short_repr

from ..cells.cell_kinds import DATA, is_format_row, kind_of
from ..table.layout import SUMMARY, second_table, skipped_rows
from ..table.table import Table
from ..times.timing import Timing, sorted_distinct

_MOST_NOTES = 200_000


def check_stray_rows(
    table: Table, timing: Timing, stray: Flags, time: list[int], values: list[int], is_batch: bool
) -> None:
    """Warn that such rows are left out, unless one has a value whose time is mistyped."""
    grid, keep = table.grid, timing.known
    times_recur = len(sorted_distinct(timing.times.instants[keep])) < 0.75 * keep.sum()
    for count, at in enumerate(
        np.flatnonzero(timing.unreadable & stray)[: _MOST_NOTES + 1].tolist()
    ):
        row = int(table.rows[at])
        cells = grid.cells(row)
        times, found = ([cells[k] for k in ks if k < len(cells)] for ks in (time, values))
        if is_format_row(cells) or any(SUMMARY.fullmatch(cell.rstrip(":")) for cell in times):
            continue
        is_header = [cell.casefold() for cell in times] == [
            table.header[k].casefold() for k in time
        ]
        if is_header and (is_batch or found == [table.header[k] for k in values]):
            if times_recur and not is_batch:  # one site after another, and not one site's pages
                raise second_table(grid, row)
            continue
        kinds = [kind_of(cell) for cell in found]
        if any(kind in DATA for kind in kinds) or count == _MOST_NOTES:
            raise InputError(
                "invalid_time",
                f"{short_repr(' '.join(times))} ({grid.place(row)}, column {table.listed(time)}) "
                f"is not a valid time among {timing.format}. Correct it, or delete the row.",
            )
        is_named = "text" in kinds and not any(cell[:1].isdigit() for cell in times)
        if is_named and len(cells) == len(table.header):
            raise second_table(grid, row)
    left_out = table.rows[stray]
    table.warnings.append(skipped_rows(grid, "without a time", int(left_out[0]), len(left_out)))
