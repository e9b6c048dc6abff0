"""Tables whose columns are set apart by spaces, where a space may also fall inside a cell."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from monotrend.errors import InputError

from ..cells.cell_kinds import kind_of
from ..table.grid import split
from ..table.layout import find_table
from ..table.ragged_rows import check_rows, shifted_row
from ..table.table import Table

_MONTH = rb"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_QUOTED = rb'"[^"\n ]*+ [^"\n]*+"(?!\S)|[<>] [\d.]'
_DATES = (
    rb"\d{1,4}[-/.]\d\d?[-/.]\d{1,4} \d\d?:[\d:.]+(?: [AP]M)?"
    rb"|(?:\d\d? %b|%b(?: \d\d?,?)?) \d{4}(?!\S)(?: \d\d?:[\d:]+)?" % (_MONTH, _MONTH)
)
_SURELY_JOINED = re.compile(rb"\d[A-Z]{0,4}-99\.?9|(?<![.\d])\d{20}")
_MAYBE_JOINED = re.compile(rb"\.\d{1,4}-\d|\d{15}|\d{4}[A-Z]{3}")
_OVERHANG = 40  # characters; a line that runs further past the data is prose
_MOST_ALIGNED = 8 << 20  # bytes; cutting by position goes line by line


def aligned_table(text: bytes) -> Table:
    _refuse_fixed_width(text, _SURELY_JOINED)
    try:
        table = _best_cut(text)
        check_rows(table, spaced=True)
    except InputError as error:
        if error.code == "unreadable_file":
            _refuse_fixed_width(text, _MAYBE_JOINED)
        raise
    return table


def _refuse_fixed_width(text: bytes, joined: re.Pattern[bytes]) -> None:
    """Where most lines are of one length, and one has no space between two of its fields."""
    lines = text[: 1 << 18].split(b"\n")
    lengths = Counter(len(line) for line in lines if line)
    length, count = max(lengths.items(), key=lambda pair: pair[1], default=(0, 0))
    if count < max(3, 0.8 * lengths.total()):
        return
    for number, line in enumerate(lines, 1):
        if len(line) == length and joined.search(line):
            raise InputError(
                "unreadable_file",
                "The file has a fixed-width layout whose fields run together, as on line "
                f"{number}, so they cannot be told apart without the publisher's list of widths. "
                "Download it as CSV, or cut it with pandas.read_fwf and save that.",
            ) from None


def _best_cut(text: bytes) -> Table:
    """The first way of cutting that gives named columns and even rows, or else the least bad."""
    best, best_merit = None, -1
    for table in _attempts(text):
        is_even = shifted_row(table, spaced=True) is None
        merit = 2 * is_even + any(table.header)
        # Where a name is lacking, only the others' places tell for sure which it is.
        if merit > best_merit or merit == 3:
            best, best_merit = table, merit
        if merit == 3 and all(table.header):
            break
    assert best is not None
    return best


def _attempts(text: bytes) -> Iterator[Table]:
    text = text.expandtabs() if len(text) < _MOST_ALIGNED // 8 else text.replace(b"\t", b" ")
    quoted = _joined(text, _QUOTED) if re.search(rb'["<>]', text) else text
    dated = _joined(quoted, _DATES) if re.search(rb":\d\d |[a-z.] \d", quoted) else quoted
    first = _table(_at_spaces(dated))
    yield first
    if dated != quoted:
        with suppress(InputError):
            yield _table(_at_spaces(quoted))
    by_position = _at_gutters(dated, first) if len(text) < _MOST_ALIGNED else None
    if by_position is not None:
        with suppress(InputError):
            yield _table(by_position)


def _table(tabbed: bytes) -> Table:
    return find_table(split(tabbed.replace(b"\0", b" "), b"\t", quoted=False), spaced=True)


def _joined(text: bytes, cell: bytes) -> bytes:
    """Hide the spaces inside cells of one kind."""
    pattern = re.compile(rb"(?<!\S)(?:%b)" % cell)
    blocks = re.finditer(rb"(?s).{1,1000000}[^\n]*\n?", text)  # a block at a time, to bound memory
    return b"".join(pattern.sub(lambda m: m[0].replace(b" ", b"\0"), block[0]) for block in blocks)


def _at_spaces(text: bytes) -> bytes:
    while b"  " in text:
        text = text.replace(b"  ", b" ")
    return text.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ").replace(b" ", b"\t")


def _at_gutters(text: bytes, rough: Table) -> bytes | None:
    """Cut where every data row has a space, which places blank cells and names of two words."""
    lines = text.decode(errors="replace").split("\n")
    rows = [
        row
        for row in rough.rows.tolist()
        if any(kind_of(word) != "text" for word in lines[row].replace("\0", " ").split()[:20])
    ]
    length = max((len(lines[row]) for row in rows), default=0)
    if not 0 < length * len(rows) < 4 * _MOST_ALIGNED:
        return None
    page = np.array([lines[row] for row in rows], f"U{length}").view(np.uint32).reshape(-1, length)
    hidden = np.arange(length) < np.array([len(lines[row]) for row in rows])[:, None]
    inked = ((page != ord(" ")) & hidden).any(axis=0)
    edges = np.flatnonzero(np.diff(inked, prepend=False, append=False))
    middles = ((edges[1:-1:2] + edges[2::2]) / 2).tolist()
    if not middles:
        return None
    for row in rows:
        cells = _placed(lines[row], middles)
        if any(sum(kind_of(word) != "text" for word in cell) > 1 for cell in cells):
            return None  # two values in one place: the columns are not lined up
        lines[row] = "\t".join(map(" ".join, cells))
    last = [cell for row in rows if (cell := lines[row].rpartition("\t")[2])]
    if len(last) == 1 < len(rows) - 2 and kind_of(last[0]) == "number":
        return None  # a number that was cut in two, and not a column of its own
    for row in range(max(0, rows[0] - 3), rows[0]):
        lines[row] = "\t".join(_names(lines[row], middles, length))
    return "\n".join(lines).encode()


def _placed(line: str, middles: list[float]) -> list[list[str]]:
    cells: list[list[str]] = [[] for _ in range(len(middles) + 1)]
    for word in re.finditer(r"[^ ]+", line):
        cells[bisect(middles, sum(word.span()) / 2)].append(word[0])
    return cells


def _names(line: str, middles: list[float], length: int) -> list[str]:
    """A line above the data, cut into names if it has one for each column."""
    mark = line[0] if line.startswith(("#", "%")) else ""
    line = line.replace(mark, " ", len(mark))
    phrases = re.split(r" {2,}", line.strip())
    words = line.split()
    is_aligned = len(phrases) > 1 and len(line.rstrip()) < length + _OVERHANG
    placed = list(map(" ".join, _placed(line, middles))) if is_aligned else []
    for names in (words, phrases, placed):
        if len(names) == len(middles) + 1:
            return [mark + names[0], *names[1:]]
    return [mark + line.strip()]
