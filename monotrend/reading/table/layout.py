"""Finding the table among a file's titles, comments, units and footers."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from monotrend.arrays import Flags, Int32s
from monotrend.errors import Caution, InputError, pluralize, short_repr
from monotrend.limits import MIN_VALUES

from ..cells.cell_kinds import (
    DATA,
    Kind,
    is_format_row,
    is_garbled_number,
    is_mostly_digits,
    kind_of,
    usual_kind,
)
from ..cells.column_names import names_time
from ..cells.times_across import heads_times
from .grid import Grid
from .header import find_header
from .table import Table

_HEAD_ROWS = 600
_LOOKED_AT = 100  # columns; enough to tell a data row from any other
_YEAR = re.compile(r"(1[6-9]|2[01])\d\d")
SUMMARY = re.compile(
    r"(grand )?totals?|sum|summe|gesamt|mean|average|avg|median|min(imum)?|max(imum)?|st?d|count",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Body:
    """What the data rows look like."""

    kinds: list[Kind]
    key: int  # the column that most surely holds a date or number in every one

    def has_numbers(self, cells: list[str]) -> bool:
        """Whether a row has data where the table does, apart from the key."""
        found = [
            kind_of(cell) == kind
            for at, (cell, kind) in enumerate(zip(cells, self.kinds, strict=False))
            if kind in DATA and at != self.key and cell
        ]
        return any(found) and 2 * sum(found) >= len(found)

    def is_without_data(self, cells: list[str]) -> bool:
        """Whether a row has the table's labels and no values, as a site with no record has."""
        data = [cell for cell, kind in zip(cells, self.kinds, strict=False) if kind in DATA]
        return len(cells) == len(self.kinds) and len(data) > 2 and not any(data)

    def shares_labels(self, cells: list[str], before: list[str], after: list[str]) -> bool:
        """Whether a row names the same site or the like as the rows of data on both sides."""
        columns = zip(self.kinds, cells, before, after, strict=False)
        return any(kind == "text" and "" != a == b == c for kind, a, b, c in columns)

    def holds(self, cells: list[str]) -> bool:
        key = cells[self.key] if self.key < len(cells) else ""
        if is_format_row(cells):
            return False
        if kind_of(key) == self.kinds[self.key]:
            return True
        if (
            sum(kind in DATA for kind in self.kinds) == 1
        ):  # the key is the value, so it may be missing
            return kind_of(key) == "empty" and self.key < len(cells) and not _is_rule(cells)
        return (kind_of(key) == "empty" or key[0].isdigit()) and self.has_numbers(cells)


def find_table(grid: Grid, *, spaced: bool = False) -> Table:
    """The longest run of data rows near the top, and all that follow it down to the footer."""
    filled = grid.filled()
    if not filled.any():
        raise InputError("empty_file", "The file is empty. Check the export or download.")
    hashed = _comments(grid, int(filled.argmax()), spaced)
    body = _body(grid, _indices(filled & ~hashed)) or _body(grid, _indices(filled))
    if body is None:
        raise InputError(
            "unreadable_file",
            f"No rows of numbers were found in the file, which starts "
            f"{short_repr(grid.line(int(filled.argmax())))}. Give a table with one row a time.",
        )
    if body.kinds[0] == "text":  # then #12 may be the name of a well
        hashed &= (grid.byte_at(1) == ord(" ")) | (grid.widths != len(body.kinds))
    rows = _indices(filled & ~hashed)
    head = [grid.cells(row, _LOOKED_AT) for row in rows[:_HEAD_ROWS].tolist()]
    start, after_a_table = _first_data_row(head, body)
    if after_a_table:
        raise second_table(grid, int(rows[start - 1]))
    start += spaced and _states_span(head[start : start + 2])
    stop = _footer(grid, rows, start, body, head[start : start + (len(head) - start) // 2])
    if start >= stop:
        raise InputError("unreadable_file", "The file has no data rows. Check the export.")
    comments = np.flatnonzero(hashed[: rows[start]])[-2:].tolist()
    above = rows[:start].tolist()
    header_row, header = find_header(grid, above, comments, body.kinds, spaced) or (-1, [])
    top = header_row + 1 if header else max(above, default=0)
    data = rows[start:stop]
    lost = [
        row
        for row, cells in zip(above, head, strict=False)
        if row != header_row and (body.holds(cells) or (row >= top and _is_lost(cells, body)))
    ]
    below = [row for row in rows[stop:].tolist() if _has_data(grid.cells(row, _LOOKED_AT))]
    among = data[0] + np.flatnonzero((hashed & (grid.widths > 1))[data[0] : data[-1] + 2])
    warnings = [
        skipped_rows(grid, where, found[0], len(found))
        for where, found in (
            ("above the table", lost),
            ("below the table", below),
            ("in comments", among),
        )
        if len(found)
    ]
    if len(body.kinds) == 1:
        data = _with_empty_lines(data, hashed)
    near = [row for row in above[-6:] if row != header_row]
    under = [row for row in near if row > header_row >= 0]
    return Table(grid, data, _padded(grid, header, data, body), warnings, False, near, under)


def skipped_rows(grid: Grid, where: str, first: int, count: int) -> Caution:
    return Caution(
        "skipped_rows",
        f"Left out {pluralize(count, 'row')} {where}, starting with "
        f"{short_repr(grid.line(first))} ({grid.place(first)}).",
    )


def second_table(grid: Grid, row: int) -> InputError:
    return InputError(
        "unreadable_file",
        f"A second table seems to start with {short_repr(grid.line(row))} ({grid.place(row)}). "
        "Keep one table in the file, or put # before that line if it is a note.",
    )


def _comments(grid: Grid, top: int, spaced: bool) -> Flags:
    """The rows that start with #, unless as a spreadsheet's #N/A does, or else with %."""
    starts = grid.byte_at(0)
    hashed: Flags = starts == ord("%")
    if hashed[top] and (spaced or hashed.sum() > 1):  # and not a name such as "% cover"
        return hashed
    hashed = np.equal(starts, ord("#"))
    if hashed.any():
        following = np.stack([grid.byte_at(at) for at in (1, 2, 3)], axis=1).view("S3")[:, 0]
        for error in (b"N/A", b"DIV", b"VAL", b"REF", b"NUM"):
            hashed &= following != error
    return hashed


def _indices(chosen: Flags) -> Int32s:
    return np.arange(len(chosen), dtype=np.int32)[chosen]


def _is_rule(cells: list[str]) -> bool:
    return all(re.fullmatch(r"[-=+:]*", cell) for cell in cells) and len("".join(cells)) > 3


def _has_data(cells: list[str]) -> bool:
    return is_mostly_digits(cells) or any(kind_of(cell) in DATA for cell in cells)


def _is_lost(cells: list[str], body: _Body) -> bool:
    """Whether a row between the header and the data is more than units."""
    if is_format_row(cells):
        return False
    return _has_data(cells) or (len(body.kinds) == 1 and is_garbled_number(" ".join(cells)))


def _body(grid: Grid, rows: Int32s) -> _Body | None:
    spread = rows[:: max(1, len(rows) // 150)].tolist()
    sample = [(int(grid.widths[row]), grid.cells(row, _LOOKED_AT)) for row in spread]
    kinds_by_row = [(width, list(map(kind_of, cells))) for width, cells in sample]
    numeric = [(width, kinds) for width, kinds in kinds_by_row if any(k in DATA for k in kinds)]
    if not numeric:
        return None
    # Rows full of data outvote a long preamble with a number here and there.
    votes: Counter[int] = Counter()
    for width, kinds in numeric:
        votes[width] += sum(kind in DATA for kind in kinds) ** 2
    width = max(votes, key=lambda width: (votes[width], width))
    alike = [kinds for its_width, kinds in numeric if its_width == width]
    columns = list(zip(*alike, strict=True))
    kinds = [usual_kind(column) for column in columns]
    keys = [at for at, kind in enumerate(kinds) if kind in DATA]
    if not keys:
        return None
    if len(keys) > 2 and kinds[0] == "number" and _has_names([cells[0] for _, cells in sample]):
        kinds[keys.pop(0)] = "text"

    def sureness(at: int) -> float:
        share = columns[at].count(kinds[at]) / len(alike)
        return share + 0.6 * (kinds[at] == "date") + 0.6 * (at == keys[0] and share >= 0.5)

    key = max(keys, key=lambda at: (sureness(at), kinds[at] == "date"))
    return _Body(kinds + ["text"] * (width - len(kinds)), key)


def _has_names(cells: list[str]) -> bool:
    """Whether a column of numbers such as 7 and 12 names sites, since W9 recurs in it too."""
    words = Counter(c for c in cells if kind_of(c) == "text" and not SUMMARY.fullmatch(c))
    return max(words.values(), default=0) > 2


def _first_data_row(head: list[list[str]], body: _Body) -> tuple[int, bool]:
    """Where the data start, and whether a table of the same build comes before."""
    runs, at = [], 0
    for is_data, group in groupby(head, body.holds):
        length = len(list(group))
        if is_data:
            runs.append(range(at, at + length))
        at += length
    if not runs:
        return len(head), False
    chosen = max(range(len(runs)), key=lambda k: (len(runs[k]), k))
    while chosen and _continues(head, runs[chosen - 1], runs[chosen], body):
        chosen -= 1
    start = runs[chosen].start
    earlier = runs[chosen - 1] if chosen else range(0)
    after_a_table = (
        len(earlier) >= MIN_VALUES
        and earlier.start > 0
        and all(len(head[at]) == len(head[start]) for at in (earlier.start - 1, *earlier))
        and all(head[start - 1])
        and not _has_labels(head[earlier.start - 1 : start])
    )
    return start + _is_numbered_header(head[start : start + 2]), after_a_table


def _has_labels(rows: list[list[str]]) -> bool:
    """Whether some row is a preamble's, as "Station:" is."""
    filled = [[cell for cell in cells if cell] for cells in rows]
    ends = (cell for cells in filled for cell in cells[:1] + cells[-1:])
    return any(cell.endswith(":") and not is_mostly_digits([cell]) for cell in ends)


def _continues(head: list[list[str]], earlier: range, later: range, body: _Body) -> bool:
    """Whether the rows between two runs are notes or a repeated header, and not a new table's."""
    between = head[earlier.stop : later.start]
    if any(len(cells) > 1 and cells in head[: earlier.start] for cells in between):
        return True
    if _has_labels(between):
        return False
    if len(earlier) == 1 and sum(map(bool, head[earlier.start])) == 1 < len(body.kinds):
        return False  # a title that happens to be a number
    return all(
        sum(map(bool, cells)) < 2
        or len(body.kinds) == 1
        or body.has_numbers(cells)
        or body.is_without_data(cells)
        or _is_mistyped(cells)
        or body.shares_labels(cells, head[earlier.stop - 1], head[later.start])
        for cells in between
    )


def _is_mistyped(cells: list[str]) -> bool:
    return is_mostly_digits(cells) and not (any(map(names_time, cells)) or heads_times(cells))


def _is_numbered_header(rows: list[list[str]]) -> bool:
    """Whether the first row only numbers the columns, as 0,1 or ,1,2,...,12 or years do."""
    first = rows[0]
    if len(rows) < 2 or len(first) < 2:
        return False
    if heads_times(first) and not heads_times(rows[1]):
        return True
    counting = [str(number) for number in range(len(first))]
    if first[0] == "":
        return [cell.lstrip("0") or "0" for cell in first[1:]] in (counting[1:], counting[:-1])
    return first == counting and len(rows[1][0]) > 3 and not rows[1][0].startswith("0")


def _states_span(rows: list[list[str]]) -> bool:
    """Whether the first row is a title such as "1948 2018", above a full row for 1948."""
    return len(rows) == 2 and 2 * len(rows[0]) < len(rows[1]) and rows[0][0] == rows[1][0]


def _footer(grid: Grid, rows: Int32s, start: int, body: _Body, early: list[list[str]]) -> int:
    """Where the notes and totals at the end begin."""
    usual = {cell for cells in early for cell in cells}
    stop = len(rows)
    while stop > max(start, len(rows) - _HEAD_ROWS):
        cells = grid.cells(int(rows[stop - 1]), _LOOKED_AT)
        is_summary = (
            any(SUMMARY.fullmatch(cell.rstrip(":")) and cell not in usual for cell in cells[:2])
            and kind_of(cells[min(body.key, len(cells) - 1)]) != "date"
        )
        is_word = len(body.kinds) == 1 and (
            re.fullmatch(r"\w+", " ".join(cells)) or is_mostly_digits(cells)
        )
        is_lone = len(cells) == 1 and len(body.kinds) > 2  # such as the code for a missing value
        if (body.holds(cells) or is_word) and not (is_summary or is_lone):
            break
        stop -= 1
    return stop


def _with_empty_lines(data: Int32s, hashed: Flags) -> Int32s:
    """In a single column an empty line is a missing value, unless all lines are spaced out."""
    if (np.diff(data) > 1).all():
        return data
    return _indices(~hashed[data[0] : data[-1] + 1]) + int(data[0])


def _padded(grid: Grid, header: list[str], data: Int32s, body: _Body) -> list[str]:
    """One name a column. R writes no name over its row names, so its header is one short."""
    width = len(body.kinds)
    if header and len(header) == width - 1:
        starts = [grid.line(row) for row in data[:20].tolist()]
        firsts = [grid.cells(row, 1)[0] for row in data[:20].tolist()]
        are_times = body.kinds[0] == "date" or all(map(_YEAR.fullmatch, firsts))
        if (
            all(line.startswith('"') for line in starts)
            or firsts in ([str(k + origin) for k in range(len(firsts))] for origin in (0, 1))
            or (are_times and _lacks_time(grid, header, body))
        ):
            return ["", *header]
    if header and grid.delimiter == b",":
        return header  # cells beyond it may be halves of numbers, which the row check reports
    return header + [""] * (width - len(header))


def _lacks_time(grid: Grid, header: list[str], body: _Body) -> bool:
    """Whether the name that is missing is that of the times, and not of a last column of notes."""
    may_be_split = grid.delimiter == b","  # by the commas in its numbers
    return body.kinds[-1] == "number" and not names_time(header[0]) and not may_be_split
