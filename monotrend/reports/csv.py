"""Results as CSV that is safe to open in a spreadsheet or print in a terminal."""

import csv
import io
import re
from typing import Any

from ..api.batch_result import BatchResult, flat
from ..api.result import TrendResult

_LAST = ("error_code", "error_message")
# A spreadsheet runs a cell that starts with one of these, and may start a cell at a semicolon.
_FORMULA_START = re.compile(r'(^|;)(?=[ "]*[-=+@＝＋－＠])')


def csv_text(result: TrendResult | BatchResult) -> str:
    """One row a series, under a header."""
    results = result.results if isinstance(result, BatchResult) else [result]
    rows = [flat(one.to_dict()) for one in results]
    names = [name for name in dict.fromkeys(n for row in rows for n in row) if name not in _LAST]
    if isinstance(result, BatchResult):
        names += _LAST
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(names)
    writer.writerows([_cell(row.get(name)) for name in names] for row in rows)
    return text.getvalue()


def printable(text: str) -> str:
    """Text with escapes in place of control characters, which a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str):
        return value
    return _FORMULA_START.sub(r"\1'", printable(value))
