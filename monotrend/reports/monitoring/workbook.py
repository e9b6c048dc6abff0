"""The report as an Excel workbook: a sheet of results, and one of methods."""

from datetime import date, datetime
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from ...monitoring.assessment import Monitoring
from ..escaping import printable
from . import wording
from .looks import LOOKS
from .table import COLUMNS, LEVELS, headings, rows

_NUMBER_FORMATS = {
    "cov": "0.00",
    "confidence": "0.0%",
    "confidence_autocorrelation": "0.0%",
    "p_value": "[<0.0001]0.0E+00;0.0000",
    "p_adjusted": "[<0.0001]0.0E+00;0.0000",
    "percent_per_year": "0.0",
    "half_life_years": "0.00",
}
_WIDTHS = {"class": 20, "notes": 60, "limits": 24, "first": 12, "last": 12}
_FIRST_DAY = date(1900, 3, 1)  # Excel has no dates before 1900, and a 29 February in it
_LINE = 110  # characters, on the sheet of methods


def workbook_bytes(found: Monitoring) -> bytes:
    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as book:  # so that a user's data stays off the disk
        book.set_properties({"title": printable(wording.title_of(found))})
        styles = _Styles(book)
        _write_results(book.add_worksheet("Results"), styles, found)
        _write_methods(book.add_worksheet("Methods"), styles, found)
    return file.getvalue()


class _Styles:
    """Makes each format once."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._made: dict[tuple[Any, ...], Any] = {}

    def __call__(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._made:
            self._made[key] = self._book.add_format(properties)
        return self._made[key]


def _write_results(sheet: Any, styles: _Styles, found: Monitoring) -> None:
    names, keys = headings(found), len(found.key_names)
    for at, name in enumerate(names):
        _write_text(sheet, (0, at), name, styles(bold=True, bottom=1))
        longest = max(len(entry.key[at]) for entry in found.assessments) if at < keys else 0
        sheet.set_column(at, at, _WIDTHS.get(name) or min(max(len(name) + 4, longest + 2, 10), 40))
    for line, row in enumerate(rows(found), 1):
        limits = (row[names.index("limits")] or "").split()
        for at, (name, value) in enumerate(zip(names, row, strict=True)):
            if value is not None:
                _write_cell(sheet, styles, (line, at), name, value, limits)
    sheet.freeze_panes(1, keys)
    sheet.autofilter(0, 0, len(found.assessments), len(names) - 1)
    sheet.set_landscape()
    sheet.repeat_rows(0)


def _write_cell(
    sheet: Any, styles: _Styles, at: tuple[int, int], name: str, value: Any, limits: list[str]
) -> None:
    """Each type has its own call, since the general one would take some text for a formula."""
    if name in ("class", "class_autocorrelation"):
        look = LOOKS[value]
        sheet.write_string(*at, value, styles(bg_color=look.fill, font_color=look.ink))
    elif isinstance(value, bool):
        sheet.write_boolean(*at, value)
    elif isinstance(value, date) and value.toordinal() >= _FIRST_DAY.toordinal():
        form = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
        sheet.write_datetime(*at, value, styles(num_format=form))
    elif isinstance(value, int | float):
        signs = [limit[-1] for limit in limits if name in LEVELS and limit[:-1] == name]
        form = f'"{signs[0]}"General' if signs else _NUMBER_FORMATS.get(name, "General")
        sheet.write_number(*at, value, styles(num_format=form))
    else:
        _write_text(sheet, at, str(value))


def _write_text(sheet: Any, at: tuple[int, int], text: str, *style: Any) -> None:
    text = printable(text)
    if text.startswith("<r>"):  # which xlsxwriter 3.2 would take for XML, unless it is in pieces
        sheet.write_rich_string(*at, text[0], text[1], text[2:], *style)
    else:
        sheet.write_string(*at, text, *style)


def _write_methods(sheet: Any, styles: _Styles, found: Monitoring) -> None:
    first, *others = wording.methods(found)
    lines = [
        ("Title", wording.title_of(found)),
        ("Findings", wording.overview(found)),
        ("The two classes", wording.DIFFERENCE),
        ("Methods", first),
        *(("", paragraph) for paragraph in others),
        *wording.sources(found),
        ("", ""),
        *((name, meaning) for name, (_, meaning) in COLUMNS.items()),
    ]
    sheet.set_column(0, 0, 28, styles(bold=True, valign="top"))
    sheet.set_column(1, 1, _LINE, styles(text_wrap=True, valign="top"))
    for line, (name, text) in enumerate(lines):
        sheet.write_string(line, 0, name)
        _write_text(sheet, (line, 1), text)
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
