"""What `monotrend test` prints for people."""

import textwrap
import unicodedata
from collections import defaultdict
from typing import Any

from ..api.batch_result import BatchFailure, BatchItem, BatchResult, Outcome
from ..engine.file import FileResult, unit_of
from ..results.summary import number
from .csv import printable

_WIDTH = 88
_HEADINGS = ("series", "n", "adjusted trend", "p", "adjusted p", "slope", "low", "high", "notes")
_ON_THE_LEFT = ("series", "adjusted trend", "notes")
_MOST_ERRORS = 20  # spelled out; further ones go under an example of their kind


def report(found: FileResult) -> str:
    result = found.result
    body = _batch(result, unit_of(found.input)) if isinstance(result, BatchResult) else str(result)
    return f"{_what_was_read(found.input)}\n\n{body}"


def beside_csv(found: FileResult) -> str:
    """What a row of CSV has no room for: what was read, and one series' warnings in words."""
    warnings = [] if isinstance(found.result, BatchResult) else found.result.warnings
    lines = [_wrapped(f"Warning: {caution.message}", "  ") for caution in warnings]
    return "\n".join([_what_was_read(found.input), *lines])


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(printable(text), _WIDTH, subsequent_indent=indent, break_on_hyphens=False)


def _names(names: list[str]) -> str:
    return ", ".join(f"column {name}" if name.isdigit() else repr(name) for name in names)


def _what_was_read(read: dict[str, Any]) -> str:
    text = f"Read {_names([read['value']] if read['wide'] else read['values'])}"
    if read["sheet"] is not None:
        text += f" of sheet {read['sheet']!r}"
    if read["time"]:
        text += f" against {_names(read['time'])} ({read['time_format']})"
    else:
        text += " in row order, with no times"
    if read["by"]:
        text += f", by {_names(read['by'])}"
    if read["flag"]:
        text += f", with non-detects from {_names([read['flag']])}"
    text += f": {read['rows_used']:,} of {read['rows']:,} rows used"
    if read["aggregate"]:
        unit, how = read["aggregate"].split(":")
        text += f", as each {unit}'s {how}"
    return _wrapped(text + ".")


def _batch(batch: BatchResult, unit: str) -> str:
    """A table, with each kind of warning or error spelled out once below it."""
    notes: defaultdict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
    rows = [list(_HEADINGS)]
    for item in batch.results:
        problems = [item.error] if isinstance(item, BatchFailure) else item.warnings
        numbers = set()
        for problem in problems:
            # Why a series was not tested differs from one to the next, and is its only result.
            key = (problem.code, problem.message if isinstance(item, BatchFailure) else "")
            if key not in notes and len(notes) >= _MOST_ERRORS:
                key = (problem.code, "")
            notes[key].append((str(item.id), problem.message))
            numbers.add(list(notes).index(key) + 1)
        rows.append([printable(str(item.id)), *_figures(item), ",".join(map(str, sorted(numbers)))])
    summary = f"{batch} Trends are judged by the adjusted p."
    tested = next(
        (item for item in batch.results if isinstance(item, BatchItem) and item.slope), None
    )
    if tested is not None and tested.slope is not None:
        per = unit if tested.slope.per == "unit" else tested.slope.per
        level = f"{100 * (1 - tested.alpha):.10g}%"
        summary += f" Slopes are per {per}, and low to high is each one's own {level} interval."
    lines = [*_aligned(rows), "", _wrapped(summary)] + [""] * bool(notes)
    for place, cases in enumerate(notes.values(), 1):
        name, message = cases[0]
        if any(other != message for _, other in cases):
            message = f"For example, {name}: {message}"
        lines.append(_wrapped(f"{place:>2}. {message}", "    "))
    return "\n".join(lines)


def _figures(item: Outcome) -> list[str]:
    if isinstance(item, BatchFailure):
        return ["", "not tested", "", "", "", "", ""]
    bound = "<=" if item.null.p_is_bound else ""
    slope = (item.slope.estimate, item.slope.low, item.slope.high) if item.slope else [None] * 3
    return [
        f"{item.n:,}",
        item.trend_adjusted,
        *(f"{bound}{p:.3g}" for p in (item.p_value, item.p_adjusted)),
        *("" if v is None else number(v) for v in slope),
    ]


def _columns_taken(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _aligned(rows: list[list[str]]) -> list[str]:
    columns = []
    for heading, *cells in zip(*rows, strict=True):
        if any(cells):
            width = min(60, max(map(_columns_taken, [heading, *cells])))
            padded = [(cell, " " * (width - _columns_taken(cell))) for cell in [heading, *cells]]
            columns.append([c + pad if heading in _ON_THE_LEFT else pad + c for c, pad in padded])
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]
