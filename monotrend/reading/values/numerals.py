"""A column's numbers, with a note on each cell that is not a plain one."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from monotrend.arrays import Flags, Floats, Ints
from monotrend.errors import Caution, InputError

from ..cells.column import Alike, Column, shape_of
from ..cells.decimals import floats_of
from ..cells.number_forms import NumberForm, number_form, says_below_limit
from ..file_options import FileOptions
from ..table.table import Table

NoteKind = Literal["plain", "missing", "flag", "below", "above", "limitless", "trace", "unreadable"]
_NOTED: dict[str, NoteKind] = {"<": "below", ">": "above", "": "flag"}
_MOST_NOTES = 200
_ERROR_CELL = re.compile(r"#[A-Za-z/0]+[!?]")


class Note(NamedTuple):
    kind: NoteKind
    text: str = ""


@dataclass
class Numbers:
    values: Floats  # NaN where there is none
    codes: NDArray[np.uint8]  # each cell's place in `notes`
    notes: dict[Note, int] = field(default_factory=lambda: {Note("plain"): 0})
    warnings: list[Caution] = field(default_factory=list)

    def mark(self, rows: Ints | Flags, note: Note) -> None:
        if note not in self.notes and len(self.notes) > _MOST_NOTES:
            note = Note(note.kind, "...")
        self.codes[rows] = self.notes.setdefault(note, len(self.notes))

    def where(self, *kinds: NoteKind) -> Flags:
        chosen = np.array([note.kind in kinds for note in self.notes])
        return chosen.take(self.codes) if chosen.any() else np.zeros(len(self.codes), np.bool_)


def read_numbers(
    column: Column, table: Table, options: FileOptions, expect_thousands: bool = False
) -> Numbers:
    """A word is a missing value. A cell with digits that make no number is noted as unreadable.

    `expect_thousands` is for years and the like, where even 1.871 is in doubt.
    """
    numbers = Numbers(np.full(len(column), np.nan), np.zeros(len(column), np.uint8))
    marks = _Marks(expect_thousands)
    tokens = defaultdict(list)
    for token in options.missing:
        tokens[shape_of(token.strip())].append(token.strip())
    named: list[tuple[Ints, str]] = []
    for cells in column.by_shape():
        named += [(_spelling(cells, token), token) for token in tokens.get(cells.shape, ())]
        form = number_form(cells.shape)
        if form is None:
            numbers.mark(cells.rows, _word_note(cells.shape))
            continue
        marks.see(cells, form, numbers.values)
        if form.censored or form.flag:
            numbers.mark(cells.rows, Note(_NOTED[form.censored], form.flag))
    marks.settle(column, numbers, table, options)
    for token in options.missing:
        if re.fullmatch(r"[-+]?[0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)?", token.strip()):
            equal = numbers.values == float(token.replace(",", "."))
            named.append((np.flatnonzero(equal & ~numbers.where("below", "above")), token.strip()))
    for rows, token in named:
        numbers.values[rows] = np.nan
        numbers.mark(rows, Note("missing", token))
    if (infinite := np.isinf(numbers.values)).any():
        numbers.mark(infinite, Note("unreadable"))
    return numbers


def _spelling(cells: Alike, token: str) -> Ints:
    same = np.ones(len(cells.rows), np.bool_)
    for found, wanted in zip(cells.digits(), re.findall("[0-9]", token), strict=False):
        same &= found == ord(wanted)
    return cells.rows[same]


def _word_note(shape: str) -> Note:
    if _ERROR_CELL.fullmatch(shape):
        return Note("missing", shape)
    if re.search(r"\d", shape) or shape.lower().lstrip("+-") in ("inf", "infinity", "∞"):
        return Note("unreadable")
    if shape.lower() in ("t", "tr", "tr.", "trace"):
        return Note("trace", shape)
    return Note("limitless" if says_below_limit(shape) else "missing", shape)


class _Marks:
    """Which decimal mark a column uses. Cells such as 1,234 wait until the others have told."""

    def __init__(self, expect_thousands: bool) -> None:
        self._shown_by: dict[str, int] = {}  # a row that can only have this mark
        self._waiting: dict[str, list[Ints]] = defaultdict(list)  # by the mark they have
        self._thousands_likely = expect_thousands

    def see(self, cells: Alike, form: NumberForm, values: Floats) -> None:
        places = max(form.places.values())
        values[cells.rows] = found = floats_of(cells, form, places)
        mark = max(form.places, key=form.places.__getitem__)
        if len(form.places) == 1:
            self._shown_by.setdefault(mark, int(cells.rows[0]))
        elif places:
            could_group = cells.digits(*form.body)[0] != ord("0")
            self._waiting[mark].append(cells.rows[could_group])
            if not could_group.all():
                self._shown_by.setdefault(mark, int(cells.rows[could_group.argmin()]))
        elif not self._thousands_likely:
            self._thousands_likely = bool((np.abs(found) >= 100).any())

    def settle(self, column: Column, numbers: Numbers, table: Table, options: FileOptions) -> None:
        for mark, parts in self._waiting.items():
            rows = np.concatenate(parts)
            decimal = (options.decimal or self._decimal(mark, table)) if len(rows) else mark
            if decimal is None:
                raise InputError(
                    "ambiguous_decimal",
                    f"The {mark} in {column.cite(rows.min())} could be a decimal mark or set off "
                    f"thousands. Give --decimal {mark} if it is the decimal mark, and --decimal "
                    f"{'comma' if mark == 'point' else 'point'} if not.",
                    {"decimal": "point"},
                    {"decimal": "comma"},
                )
            if decimal != mark:
                numbers.values[rows] = np.rint(numbers.values[rows] * 1000)
        if len(self._shown_by) > 1:
            first, second = map(column.cite, self._shown_by.values())
            message = f"Both decimal marks occur, and each was read as one: {first} and {second}."
            numbers.warnings.append(Caution("mixed_decimal_marks", message))

    def _decimal(self, mark: str, table: Table) -> str | None:
        shown = set(self._shown_by)
        if table.typed and mark == "comma":
            shown.discard("point")
        elif not shown and not self._thousands_likely:
            if mark == "point" and table.grid.delimiter != b";":
                return mark
            shown = _marks_shown(text for sample in table.samples for text in sample)
        elif not shown:
            # 963 beside 1.120 is suspect whatever the other columns do.
            elsewhere = _marks_shown(text for sample in table.samples for text in sample)
            shown = set() if mark in elsewhere else elsewhere
        return shown.pop() if len(shown) == 1 else None


def _marks_shown(texts: Iterable[str]) -> set[str]:
    forms = filter(None, map(number_form, set(map(shape_of, texts))))
    return {next(iter(form.places)) for form in forms if len(form.places) == 1}
