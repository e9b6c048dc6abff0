"""A table whose columns are years, dates, days or hours, seen as one with a row for each value."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from monotrend import limits
from monotrend.arrays import Int32s

from ..cells.cell_kinds import kind_of
from ..cells.column import Column
from ..cells.column_names import role_of
from ..cells.month_names import month_number
from ..cells.times_across import Across
from ..file_options import FileOptions
from ..table.grid import Grid
from ..table.sizes import MAX_COLUMNS, too_many_values
from ..table.table import Table
from .wide import no_value_with_wide

_CHUNK = 1 << 20  # finding a cell takes several times the memory of keeping its place


@dataclass(frozen=True)
class _MeltedGrid(Grid):
    """The columns are the table's other ones, then those made of its headings, then the values."""

    table: Table
    others: list[int]
    headings: list[Column]  # each with one cell for each of `timed`
    timed: Int32s  # the table's columns that are times

    def column(self, name: str, index: int, rows: Int32s) -> Column:
        starts, stops = np.empty(len(rows), np.int32), np.empty(len(rows), np.int32)
        for at in range(0, len(rows) or 1, _CHUNK):
            part = self._part_of_column(name, index, rows[at : at + _CHUNK])
            starts[at : at + _CHUNK], stops[at : at + _CHUNK] = part.starts, part.stops
        return replace(part, starts=starts, stops=stops)

    def _part_of_column(self, name: str, index: int, rows: Int32s) -> Column:
        down, along = np.divmod(rows, len(self.timed))
        if index < len(self.others):
            return self.table.column(self.others[index]).take(down)
        if index < len(self.others) + len(self.headings):
            return self.headings[index - len(self.others)].take(along)
        return self.table.grid.scattered(name, self.timed[along], self.table.rows[down])

    def cells(self, row: int, most: int = MAX_COLUMNS) -> list[str]:
        count = min(most, len(self.others) + len(self.headings) + 1)
        return [self.column("", at, np.array([row], np.int32)).text(0) for at in range(count)]

    def place(self, row: int) -> str:
        return self.table.grid.place(int(self.table.rows[row // len(self.timed)]))

    def line(self, row: int) -> str:
        return self.table.grid.line(int(self.table.rows[row // len(self.timed)]))


def melted(table: Table, across: Across, options: FileOptions) -> tuple[Table, FileOptions]:
    """The long table, and the options with which to read it as any other is read."""
    if options.value:
        raise no_value_with_wide()
    count = len(table.rows) * len(across.times)
    if count > limits.MAX_BATCH_VALUES:
        raise too_many_values()
    others = [at for at in range(len(table.header)) if at not in across.times]
    groups = _groups(table, across)
    name = "time of day" if across.role == "clock" else across.role
    texts = {**groups, name: list(across.times.values())}
    headings = [Column.of(name, cells, "heading") for name, cells in texts.items()]
    old, timed = table.grid, np.array(list(across.times), np.int32)
    grid = _MeltedGrid(
        old.source, old.delimiter, old.bounds, old.first, table, others, headings, timed
    )
    # A name such as "Sample date" stands for its row of headings, and not for its column.
    is_corner = [role_of(table.header[at]) == "date" and table.kinds[at] == "text" for at in others]
    header = [
        "row" if corner else table.header[at] for at, corner in zip(others, is_corner, strict=True)
    ]
    header += [*texts, "value"]
    long = Table(grid, np.arange(count, dtype=np.int32), header, table.warnings, table.typed)
    time, value = len(header) - 2, len(header) - 1
    within = [
        place for place, at in enumerate(others) if across.role == "year" and _is_month(table, at)
    ]
    by = long.find_all(options.by, "by") if options.by else []
    if across.role in ("year", "date"):
        options = replace(options, time=options.time or long.reference(time, *within[:1]))
        by = by if options.by else _row_names(table, others, within[:1])
    if by or not options.by:
        by = list(dict.fromkeys([*range(len(others), time), *by]))
    by_text = long.reference(*by) or options.by
    return long, replace(options, wide=False, value=long.reference(value), by=by_text)


def _groups(table: Table, across: Across) -> dict[str, list[str]]:
    """The names that tell the columns of one series from another's, such as wells above dates."""
    groups = {"variable": across.prefixes} if len(set(across.prefixes)) > 1 else {}
    for row in table.near_header:
        cells = table.grid.cells(row) + [""] * len(table.header)
        names = [cells[at] for at in across.times]
        for at in range(1, len(names)):  # a name may be written once, above its first column
            names[at] = names[at] or names[at - 1]
        changes = sum(a != b for a, b in pairwise(names))
        is_grouped = changes == len(set(names)) - 1  # and not, say, a row of kinds of sample
        repeats = len(set(across.times.values())) < len(names)
        if names[0] and 1 < len(set(names)) <= len(names) / 2 and (is_grouped or repeats):
            label = next(filter(None, cells[: min(across.times)]), "heading")
            return {label.rstrip(":"): names} | groups
    return groups


def _is_month(table: Table, index: int) -> bool:
    is_named = role_of(table.header[index]) in ("month", "quarter")
    return is_named or all(map(month_number, table.samples[index][:12]))


def _row_names(table: Table, others: list[int], within: list[int]) -> list[int]:
    """The fewest of the other columns that tell the rows apart, with words before codes."""
    texts = [table.column(at).texts() for at in others]

    def distinct(places: list[int]) -> int:
        return len(set(zip(*(texts[place] for place in places), strict=True))) or 1

    def merit(place: int) -> tuple[bool, bool, int]:
        is_words = kind_of(texts[place][0]) == "text"
        is_name = role_of(table.header[others[place]]) not in ("unit", "limit", "position")
        return is_words and is_name, "" not in texts[place], distinct([*chosen, place])

    chosen = list(within)
    while gains := [
        p for p in range(len(others[:20])) if distinct([*chosen, p]) > distinct(chosen)
    ]:
        chosen.append(max(gains, key=merit))
    return sorted(set(chosen) - set(within))
