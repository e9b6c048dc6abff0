"""Results as text for people."""

import re
import textwrap
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence

from ..engine.file import FileResult
from ..errors import Caution
from ..results.columns import Columns
from ..results.fields import Problem, TrendRecord
from .escaping import printable
from .reading_line import reading_line
from .rows import BATCH_HEADINGS, Rows, batch_caption, batch_row, comparison_rows, facts, group_rows

_WIDTH = 88
_OPTION = re.compile(r"""--[a-z-]+ (?:"[^"]{1,60}"|'[^']{1,60}'|\S+)""")
_ON_THE_LEFT = ("adjusted trend", "notes")  # as is the first column
_MOST_ERRORS = 20  # spelled out; further ones go under an example of their kind


def file_text(found: FileResult) -> str:
    result = found.result
    body = _batch_text(result) if isinstance(result, Columns) else result_text(result)
    return f"{wrapped(reading_line(found.input))}\n\n{body}"


def beside_csv(found: FileResult) -> str:
    """What a row of CSV has no room for: what was read, and one series' warnings in words."""
    warnings = [] if isinstance(found.result, Columns) else found.result.warnings
    lines = [wrapped(f"Warning: {caution.message}", "  ") for caution in warnings]
    return "\n".join([wrapped(reading_line(found.input)), *lines])


def result_text(result: TrendRecord) -> str:
    tables = group_rows(result), comparison_rows(result)
    return card_text(result.summary, facts(result), result.warnings, *tables)


def card_text(
    summary: str, named: Iterable[tuple[str, str]], warnings: Sequence[Caution], *tables: Rows
) -> str:
    """A summary over its named figures, any further tables, and its warnings."""
    lines = [wrapped(summary), ""]
    lines += [wrapped(f"  {name:<16} {text}", " " * 19) for name, text in named]
    for table in filter(None, tables):
        lines += ["", *(f"  {line}" for line in aligned(table))]
    for caution in warnings:
        lines += ["", wrapped(f"Warning: {caution.message}")]
    return "\n".join(lines)


def wrapped(text: str, indent: str = "") -> str:
    """An option stays on one line with its value, so that it can be pasted."""
    text = _OPTION.sub(lambda found: found[0].replace(" ", "\0"), printable(text))
    lines = textwrap.fill(text, _WIDTH, subsequent_indent=indent, break_on_hyphens=False)
    return lines.replace("\0", " ")


def _batch_text(columns: Columns) -> str:
    """A table, with each kind of warning or error spelled out once below it."""
    notes, rows = Footnotes(), [[*BATCH_HEADINGS, "notes"]]
    for place in range(len(columns)):
        marks = ""
        if place in columns.problems or columns.warning_codes(place):
            marks = notes.add(
                str(columns.ids[place]), columns.problems.get(place) or columns.warnings(place)
            )
        rows.append([*batch_row(columns, place), marks])
    lines = [*aligned(rows), "", wrapped(batch_caption(columns))]
    if columns.options.compare:
        lines.append("The comparisons of a batch are in the output of --csv and --json.")
    return "\n".join([*lines, *notes.lines()])


class Footnotes:
    """Numbers each kind of warning or error in a table, and keeps an example of it."""

    def __init__(self) -> None:
        self._examples: dict[tuple[str, str], tuple[int, str, str]] = {}
        self._varies: defaultdict[int, bool] = defaultdict(bool)

    def add(self, name: str, notes: Problem | Sequence[Caution]) -> str:
        """The marks for one row."""
        marks = set()
        for note in [notes] if isinstance(notes, Problem) else notes:
            # Why a series was not tested differs from one to the next, and is its only result.
            key = (note.code, note.message if isinstance(note, Problem) else "")
            if key not in self._examples and len(self._examples) >= _MOST_ERRORS:
                key = (note.code, "")
            example = len(self._examples) + 1, name, note.message
            mark, _, message = self._examples.setdefault(key, example)
            self._varies[mark] |= message != note.message
            marks.add(mark)
        return ",".join(map(str, sorted(marks)))

    def lines(self) -> list[str]:
        lines = [""] * bool(self._examples)
        for mark, name, message in self._examples.values():
            text = f"For example, {name}: {message}" if self._varies[mark] else message
            lines.append(wrapped(f"{mark:>2}. {text}", "    "))
        return lines


def aligned(rows: Rows) -> list[str]:
    """The lines of a table, less its empty columns."""
    columns = []
    for place, (heading, *cells) in enumerate(zip(*rows, strict=True)):
        if any(cells) or not place:
            cells = [heading, *map(printable, cells)]
            width = min(60, max(map(_columns_taken, cells)))
            padded = [(cell, " " * (width - _columns_taken(cell))) for cell in cells]
            on_the_left = not place or heading in _ON_THE_LEFT
            columns.append([cell + pad if on_the_left else pad + cell for cell, pad in padded])
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]


def _columns_taken(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
