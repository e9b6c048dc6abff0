"""Tables whose cells are stored as numbers, dates and text, and not written out."""

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, time
from numbers import Number
from typing import Any

import numpy as np

from monotrend import limits
from monotrend.errors import InputError

from ..table.grid import check_lines, split
from ..table.layout import find_table
from ..table.sizes import too_large
from ..table.table import Table
from .decoding import narrowed
from .workbook_process import one_cell, typed_number

MAX_CELLS = 20_000_000
_ROWS_AT_ONCE = 4_096


def stored_table(header: list[Any] | None, rows: Iterable[Sequence[Any]], noun: str) -> Table:
    """The cells are written as text, so that they are read as those of any other file are."""
    lines = io.BytesIO()
    for row in rows:
        lines.write("\t".join(map(_cell, row)).encode(errors="replace") + b"\n")
        if lines.tell() > limits.MAX_UNPACKED_BYTES:
            raise too_large(f"The table takes over {limits.MAX_UNPACKED_BYTES >> 20} MB as text.")
    if not lines.tell():
        raise InputError("empty_file", "The table has no rows. Check the export or download.")
    del rows
    check_lines(lines.getvalue())
    grid = split(narrowed(lines.getvalue()), b"\t", quoted=False, noun=noun)
    if header is None:
        return replace(find_table(grid), typed=True)
    every_row = np.arange(len(grid.widths), dtype=np.int32)
    names = [one_cell(str(name)).strip().encode(errors="replace").decode() for name in header]
    return Table(grid, every_row, names, typed=True)


def rows_of(columns: list[Any]) -> Iterator[Sequence[Any]]:
    """The rows of some pandas or polars columns."""
    for at in range(0, len(columns[0]) if columns else 0, _ROWS_AT_ONCE):
        parts = (getattr(column, "iloc", column)[at : at + _ROWS_AT_ONCE] for column in columns)
        yield from zip(*(part.to_list() for part in parts), strict=True)


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return one_cell(value)
    if isinstance(value, float):
        return typed_number(str(value).removesuffix(".0")) if value == value else ""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, Number):
        return typed_number(str(value))
    value = getattr(value, "start_time", value)  # a pandas period has one
    return str(value) if isinstance(value, date | time | np.datetime64) else "(nested)"
