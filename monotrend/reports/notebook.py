"""Results as the small HTML tables that a notebook shows."""

from collections.abc import Iterable, Sequence
from html import escape

from ..errors import Caution
from ..results.columns import Columns
from ..results.fields import ItemRecord, TrendRecord
from .escaping import printable
from .rows import BATCH_HEADINGS, Rows, batch_caption, batch_row, comparison_rows, facts, group_rows

_SHOWN_AT_EACH_END = 15
_LEFT = ' style="text-align: left"'


def result_html(result: TrendRecord) -> str:
    title = f"{result.id}: " if isinstance(result, ItemRecord) else ""
    tables = group_rows(result), comparison_rows(result)
    return card_html(title + result.summary, facts(result), result.warnings, *tables)


def card_html(
    summary: str, named: Iterable[tuple[str, str]], warnings: Sequence[Caution], *tables: Rows
) -> str:
    """A summary over its named figures, any further tables, and its warnings."""
    rows = (
        f"<tr><th{_LEFT}>{_text(n)}</th><td{_LEFT}>{_text(text)}</td></tr>" for n, text in named
    )
    parts = [f"<p><strong>{_text(summary)}</strong></p><table>{''.join(rows)}</table>"]
    parts += map(table_html, filter(None, tables))
    parts += (f"<p><strong>Warning:</strong> {_text(caution.message)}</p>" for caution in warnings)
    return _block(parts)


def batch_html(columns: Columns) -> str:
    def row(place: int) -> list[str]:
        problem = columns.problems.get(place)
        notes = problem.message if problem else ", ".join(columns.warning_codes(place))
        return [*batch_row(columns, place), notes]

    headings, places = [*BATCH_HEADINGS, "notes"], range(len(columns))
    if len(places) <= 2 * _SHOWN_AT_EACH_END:
        rows = list(map(row, places))
    else:
        first, last = places[:_SHOWN_AT_EACH_END], places[-_SHOWN_AT_EACH_END:]
        rows = [*map(row, first), ["…"] * len(headings), *map(row, last)]
    return _block([table_html([headings, *rows]), f"<p>{_text(batch_caption(columns))}</p>"])


def table_html(rows: Rows) -> str:
    head = "".join(f"<th>{_text(heading)}</th>" for heading in rows[0])
    cells = ("".join(f"<td>{_text(cell)}</td>" for cell in row) for row in rows[1:])
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def _block(parts: list[str]) -> str:
    # These classes keep a notebook from reading a name such as $a$ as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _text(text: str) -> str:
    return escape(printable(text))
