"""A column's cells, left in the file's text and read in bulk by their shapes.

A cell's shape is its text with every digit turned to 0. A million cells have a few dozen shapes,
so each shape is parsed once, with care, and its cells' digits are then read as arrays.
"""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from monotrend.arrays import Int32s, Ints, Words
from monotrend.errors import InputError, short_repr

MAX_CELL = 128  # bytes; no number or date is longer, and a text has this much padding at its end
_MAX_LABEL = 1_000
_MAX_SHAPES = 20_000
_CHUNK = 1 << 16
_LOW_BYTES = np.array([(1 << 8 * k) - 1 for k in range(9)], dtype="<u8")
_JOINS = ((1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0x00000000FFFFFFFF))
_ZEROED = str.maketrans("123456789", "0" * 9)
_PLAIN = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | {"’": "'"})
# Differences that no one can see must not make two names of one.
_UNSEEN = str.maketrans(
    dict.fromkeys("\u00a0\u202f\u2009\u2007\u3000", " ")
    | dict.fromkeys("\u200b\u2060\u00ad\u200e\u200f", "")
)


def cell_text(raw: bytes) -> str:
    """A cell without its padding and quotes."""
    text = raw.decode(errors="replace").strip()
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = text[1:-1].replace('""', '"').strip()
    return text if text.isascii() else unicodedata.normalize("NFC", text).translate(_UNSEEN).strip()


def shape_of(text: str) -> str:
    shape = text.translate(_ZEROED)
    return shape if shape.isascii() else shape.translate(_PLAIN)


@dataclass(frozen=True)
class Source:
    """A table's text, and how to name a place in it."""

    text: bytes
    noun: str = "line"

    def number(self, offset: int) -> int:
        return int(np.count_nonzero(np.frombuffer(self.text, np.uint8, offset) == ord("\n"))) + 1

    def place(self, offset: int) -> str:
        return f"{self.noun} {self.number(offset)}"


@dataclass(frozen=True)
class Alike:
    """Cells of one shape."""

    shape: str
    rows: Ints
    words: Words  # the cells' bytes, eight to a word, one cell a column
    digit_offsets: Ints

    def digits(self, start: int = 0, stop: int | None = None) -> list[NDArray[np.uint8]]:
        """The digit characters in `shape[start:stop]`, one array a position."""
        first, last = self.shape.count("0", 0, start), self.shape.count("0", 0, stop)
        characters = self.words.view(np.uint8)
        return [characters[at // 8, at % 8 :: 8] for at in self.digit_offsets[first:last].tolist()]

    def integer(self, start: int, stop: int) -> Words:
        """The number spelled by the digits in `shape[start:stop]`, of which 19 fit."""
        first, last = self.shape.count("0", 0, start), self.shape.count("0", 0, stop)
        total = np.zeros(len(self.rows), np.uint64)
        places = enumerate(self.digit_offsets[first:last].tolist())
        for (word, _), run in groupby(places, lambda place: (place[1] // 8, place[1] - place[0])):
            offsets = [offset % 8 for _, offset in run]
            total *= 10 ** len(offsets)
            total += _run_of_digits(self.words[word], offsets[0], len(offsets))
        return total


def _run_of_digits(words: Words, first: int, count: int) -> Words:
    """The number in `count` bytes of each word, by joining neighbours: ones, pairs, then fours."""
    span = 1 << (count - 1).bit_length()
    lanes: Words = words >> np.uint64(8 * first)
    lanes &= 0x0F0F0F0F0F0F0F0F >> 8 * (8 - count)
    if span > count:
        lanes <<= 8 * (span - count)  # leading zeros
    for size, mask in _JOINS[: span.bit_length() - 1]:
        lanes *= 1 + (10**size << 8 * size)
        lanes >>= 8 * size
        lanes &= mask >> 8 * (8 - span)
    return lanes


@dataclass(frozen=True)
class Column:
    name: str
    source: Source
    starts: Int32s
    stops: Int32s

    @classmethod
    def of(cls, name: str, texts: list[str], noun: str) -> "Column":
        """A column of texts that stand elsewhere than in the table's rows."""
        raw = [" ".join(text.split()).encode() for text in texts]
        lengths = np.array([len(text) for text in raw], np.int32)
        stops = np.cumsum(lengths + 1, dtype=np.int32) - 1
        source = Source(b"\n".join(raw) + bytes(MAX_CELL + 8), noun)
        return cls(name, source, stops - lengths, stops)

    def __len__(self) -> int:
        return len(self.starts)

    def take(self, rows: NDArray[Any] | slice) -> "Column":
        return Column(self.name, self.source, self.starts[rows], self.stops[rows])

    def text(self, row: int) -> str:
        return self.take(slice(row, row + 1)).texts()[0]

    def texts(self) -> list[str]:
        return [cell_text(raw) for raw in self._raw(slice(None))]

    def cite(self, row: int | np.integer) -> str:
        """A cell and its place, for a message."""
        place = self.source.place(int(self.starts[row]))
        return f"{short_repr(self.text(int(row)))} ({place}, column {short_repr(self.name)})"

    def labels(self, most: int) -> tuple[Int32s, list[str]] | None:
        """Each cell's index among the distinct texts, and those; None if there are over `most`."""
        codes = np.empty(len(self), np.int32)
        by_text: dict[str, int] = {}
        for at in range(0, len(self), _CHUNK):
            cells = self._raw(slice(at, at + _CHUNK))
            by_raw = {
                raw: by_text.setdefault(cell_text(raw), len(by_text))
                for raw in dict.fromkeys(cells)
            }
            if len(by_text) > most:
                return None
            codes[at : at + _CHUNK] = list(map(by_raw.__getitem__, cells))
        return codes, list(by_text)

    def _raw(self, rows: slice) -> list[bytes]:
        starts, text = self.starts[rows], self.source.text
        stops = np.minimum(self.stops[rows], starts + _MAX_LABEL)
        return [text[a:b] for a, b in zip(starts.tolist(), stops.tolist(), strict=True)]

    def by_shape(self) -> Iterator[Alike]:
        """Every cell once, in groups. A shape may come again in a later group."""
        groups = 0
        for at in range(0, len(self), _CHUNK):
            words = self._words(slice(at, at + _CHUNK))
            characters = words.view(np.uint8)
            digits = characters - np.uint8(48)
            digits *= (digits < 10).view(np.uint8)
            shapes = np.subtract(characters, digits, out=digits).view("<u8")
            for rows in _equal_columns(shapes):
                groups += 1
                if groups > _MAX_SHAPES + at // 100:
                    raise InputError(
                        "unreadable_file",
                        f"Column {short_repr(self.name)} holds free text, not numbers or dates. "
                        "Choose the columns with --value and --time.",
                    )
                raw = shapes[:, rows[0]].tobytes().rstrip(b"\0")
                whole = len(rows) == words.shape[1]
                yield Alike(
                    shape_of(cell_text(raw)) if len(raw) < MAX_CELL else _overlong(raw),
                    rows + at,
                    words if whole else words.take(rows, axis=1),
                    np.flatnonzero(np.frombuffer(raw, np.uint8) == 48),
                )

    def _words(self, rows: slice) -> Words:
        text = self.source.text
        starts = self.starts[rows].astype(np.intp)
        lengths = self.stops[rows] - starts
        width, shortest = min(max(int(lengths.max()), 1), MAX_CELL), int(lengths.min())
        size = -(-width // 8) * 8
        at_every_byte = np.ndarray((len(text) - size + 1,), f"V{size}", text, strides=(1,))
        words: Words = at_every_byte[starts].view("<u8").reshape(len(starts), -1).T.copy()
        for k, word in enumerate(words):
            if shortest < 8 * (k + 1):
                word &= _LOW_BYTES.take(lengths - 8 * k, mode="clip")
        return words


def _overlong(raw: bytes) -> str:
    """A shape that no number or date has, since the cell's end was not seen."""
    return "0 ... 0 ..." if b"0" in raw or raw.isspace() else "..."


def _equal_columns(words: Words) -> Iterator[Ints]:
    """The indices of each set of equal columns."""
    left = np.arange(words.shape[1])
    for _ in range(12):  # the common shapes come off faster than a sort would find them
        same = (words == words[:, :1]).all(axis=0)
        if same.all():
            yield left
            return
        yield left[np.flatnonzero(same)]
        others = np.flatnonzero(~same)
        left, words = left[others], words.take(others, axis=1)
    order = np.lexsort(words)
    words = words.take(order, axis=1)
    yield from np.split(left[order], np.flatnonzero((words[:, 1:] != words[:, :-1]).any(0)) + 1)
