"""Results as CSV that is safe to open in a spreadsheet or print in a terminal."""

import csv
import io
from collections.abc import Iterable, Iterator
from typing import Any

from ..results.columns import Columns
from ..results.fields import TrendRecord
from ..results.table import Table, table_of, table_of_one
from .escaping import spreadsheet_text

_ROWS_A_CHUNK = 2_000
_OF_FAILURES = ("id", "error_code", "error_message")


def csv_chunks(result: TrendRecord | Columns) -> Iterator[str]:
    """One row a series, under a header, in pieces of bounded size."""
    for number, table in enumerate(_tables(result)):
        rows = zip(*(column.tolist() for column in table.values()), strict=True)
        yield csv_rows(rows if number else [table.keys(), *rows])


def csv_text(result: TrendRecord | Columns) -> str:
    return "".join(csv_chunks(result))


def csv_rows(rows: Iterable[Iterable[Any]]) -> str:
    """None is an empty cell, and text stays text."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _tables(result: TrendRecord | Columns) -> Iterator[Table]:
    if isinstance(result, TrendRecord):
        yield table_of_one(result)
        return
    for start in range(0, len(result), _ROWS_A_CHUNK):
        table = table_of(result, slice(start, start + _ROWS_A_CHUNK))
        all_failed = len(result.problems) == len(result)
        yield {name: table[name] for name in _OF_FAILURES} if all_failed else table


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return spreadsheet_text(value)
    return ("true" if value else "false") if isinstance(value, bool) else value
