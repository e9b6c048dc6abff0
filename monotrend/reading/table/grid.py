"""Delimited text cut into rows and cells, kept as offsets so that a large file stays small."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from monotrend.arrays import Flags, Int32s

from ..cells.column import MAX_CELL, Column, Source, cell_text
from .sizes import MAX_COLUMNS, MAX_LINES, too_large

_NEWLINE, _QUOTE = ord("\n"), ord('"')
_BLOCK = 1 << 18
_IS_CONTENT = bytes(byte not in b'\0\n\t\x0c ",;|' for byte in range(256))


@dataclass(frozen=True)
class Grid:
    source: Source
    delimiter: bytes
    bounds: Int32s  # cell j lies between the separators at bounds[j] and bounds[j + 1]
    first: Int32s  # row i has the cells from first[i] up to first[i + 1]

    @cached_property
    def widths(self) -> Int32s:
        return np.diff(self.first)

    @cached_property
    def row_starts(self) -> Int32s:
        return self.bounds.take(self.first[:-1]) + 1

    def byte_at(self, position: int) -> NDArray[np.uint8]:
        """One byte of every row."""
        return np.frombuffer(self.source.text, np.uint8)[position:].take(self.row_starts)

    def filled(self) -> Flags:
        """The rows that hold more than padding and separators."""
        filled = np.frombuffer(_IS_CONTENT, np.bool_).take(self.byte_at(0))
        if filled.all():
            return filled
        content = np.frombuffer(self.source.text.translate(_IS_CONTENT), np.bool_)
        return np.logical_or.reduceat(content, self.row_starts)

    def cells(self, row: int, most: int = MAX_COLUMNS) -> list[str]:
        first = int(self.first[row])
        bounds = self.bounds[first : first + min(int(self.widths[row]), most) + 1].tolist()
        text = self.source.text
        return [cell_text(text[a + 1 : min(b, a + 2 * MAX_CELL)]) for a, b in pairwise(bounds)]

    def column(self, name: str, index: int, rows: Int32s) -> Column:
        """The cells at one position. A row too short to have one gives an empty cell.

        `rows` must be in order.
        """
        if len(rows) and rows[-1] - rows[0] == len(rows) - 1:
            widths = self.widths[rows[0] : rows[-1] + 1]
            if index < (width := widths[0]) and (widths == width).all():  # slices are faster
                bounds = self.bounds[self.first[rows[0]] + index : self.first[rows[-1] + 1] + 1]
                stops = bounds[1::width][: len(rows)]
                return Column(name, self.source, bounds[::width][: len(rows)] + 1, stops)
        return self.scattered(name, index, rows)

    def scattered(self, name: str, index: int | Int32s, rows: Int32s) -> Column:
        """The cells of any rows, at one position or each at its own."""
        cells = self.first.take(rows) + index
        starts = self.bounds.take(cells, mode="clip") + 1
        stops = self.bounds[1:].take(cells, mode="clip")
        short = self.widths.take(rows) <= index
        if short.any():
            starts[short] = stops[short] = self.row_starts[rows[short]]
        return Column(name, self.source, starts, stops)

    def line_number(self, row: int) -> int:
        if b'"' not in self.source.text:  # no row spans lines
            return row + 1
        return self.source.number(int(self.row_starts[row]))

    def place(self, row: int) -> str:
        return self.source.place(int(self.row_starts[row]))

    def line(self, row: int) -> str:
        start, stop = self.row_starts[row], self.bounds[self.first[row + 1]]
        raw = self.source.text[start : min(stop, start + MAX_CELL)]
        return " ".join(raw.decode(errors="replace").split())


def check_lines(text: bytes) -> None:
    if len(text) > MAX_LINES and text.count(b"\n") > MAX_LINES:
        raise too_large(f"The file has more than {MAX_LINES // 10**6} million lines.")


def split(text: bytes, delimiter: bytes, *, quoted: bool = True, noun: str = "line") -> Grid:
    """Cut `text` at each delimiter and line end that is not inside a quoted cell."""
    text += (b"" if text.endswith(b"\n") else b"\n") + bytes(MAX_CELL + 8)
    characters = np.frombuffer(text, np.uint8)
    quotes = _cell_quotes(text, delimiter) if quoted and b'"' in text else None
    bounds, first = [np.array([-1], np.int32)], [np.array([0], np.int32)]
    cells = rows = last_end = 0
    for at in range(0, len(text), _BLOCK):
        block = characters[at : at + _BLOCK]
        found = np.flatnonzero((block == _NEWLINE) | (block == delimiter[0]))
        if quotes is not None:
            low, high = quotes.searchsorted(np.array([at, at + _BLOCK], np.int32))
            found = found[(quotes[low:high].searchsorted(found + at) + low) & 1 == 0]
        ends = np.flatnonzero(block.take(found) == _NEWLINE) + (cells + 1)
        cells, rows = cells + len(found), rows + len(ends)
        if np.diff(ends, prepend=last_end, append=cells).max() > MAX_COLUMNS:
            raise too_large(
                f"A row has more than {MAX_COLUMNS:,} cells.", "Put each series down a column."
            )
        if rows > MAX_LINES:
            check_lines(text)
        last_end = int(ends[-1]) if len(ends) else last_end
        bounds.append((found + at).astype(np.int32))
        first.append(ends.astype(np.int32))
    source = Source(text, noun)
    return Grid(source, delimiter, np.concatenate(bounds), np.concatenate(first))


def _cell_quotes(text: bytes, delimiter: bytes) -> Int32s:
    """The offsets of the quotes that open and close cells, which take turns."""
    characters = np.frombuffer(text, np.uint8)
    quotes = np.concatenate(
        [
            (np.flatnonzero(characters[at : at + _BLOCK] == _QUOTE) + at).astype(np.int32)
            for at in range(0, len(text), _BLOCK)
        ]
    )
    at_edge = np.zeros(256, np.bool_)
    at_edge[[0, _NEWLINE, _QUOTE, delimiter[0]]] = True
    if (
        len(quotes) % 2 == 0
        and at_edge[characters[quotes[::2] - 1]].all()
        and at_edge[characters[1:][quotes[1::2]]].all()
    ):
        return quotes
    # Some quotes are padded, or are only text, as in 5" or a comment.
    del quotes
    edge = re.escape(delimiter) + rb"\n"
    cell = re.compile(rb'(?<![^%b]) *+"(?:[^"]++|"")*+"(?= *+[%b])' % (edge, edge))
    spans = ((match.start(), match.end() - 1) for match in cell.finditer(text))
    return np.fromiter(chain.from_iterable(spans), np.int32)
