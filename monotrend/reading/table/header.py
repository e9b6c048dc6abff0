"""Picking the column names out of the titles, names and units above the data."""

import re

from ..cells.cell_kinds import (
    DATA,
    Kind,
    is_format_row,
    is_garbled_number,
    is_mostly_digits,
    kind_of,
)
from ..cells.column_names import is_unit, names_time
from ..cells.times_across import heads_times
from .grid import Grid

_LIKE_A_UNIT = re.compile(r"[(\[].*[)\]]|units?|y{4}.m{2}.*|d{2}.m{2}.*|-", re.IGNORECASE)
_LOOK_BACK = 4


def find_header(
    grid: Grid, above: list[int], comments: list[int], kinds: list[Kind], spaced: bool
) -> tuple[int, list[str]] | None:
    """The header's row and cells. `above` and `comments` are the rows before the data."""
    scored: list[tuple[float, int, list[str]]] = []
    for row in reversed(above[-_LOOK_BACK:]):
        cells = grid.cells(row)
        if cells[0].endswith(":") and not all(cell.endswith(":") for cell in cells[1:] or [""]):
            break  # a line of a preamble, such as "Station: ;Rabland"
        if len(kinds) > 1 and re.fullmatch(r"\[[^][]*]", grid.line(row)):
            break  # the title of a section, above which lie other sections
        is_data = is_mostly_digits(cells) and not heads_times(cells)
        if is_data and any(_are_names(found) for *_, found in scored):
            break  # the last row of another table, such as one about the station
        if len(kinds) == 1 and spaced:
            cells = [" ".join(cells)]
        if _fits(cells, kinds, spaced):
            scored.append((_score(cells, kinds), row, cells))
    if scored:
        return max(scored)[1:]
    for row in reversed(comments[-2:]):
        cells = grid.cells(row)
        cells[0] = cells[0].lstrip("#%").strip()
        if spaced:
            cells = [cell.rstrip(",;") for cell in cells if cell]
        if len(cells) == len(kinds) > 1 and _fits(cells, kinds, spaced):
            return row, cells
    return None


def _fits(cells: list[str], kinds: list[Kind], spaced: bool) -> bool:
    if is_format_row(cells) or not any(re.search(r"\w", cell) for cell in cells):
        return False
    if len(cells) >= len(kinds) - 1 and heads_times(cells):
        return True
    has_word = any(re.search(r"[^\W\d]{2}|^[^\W\d]\d{0,2}$|\d_\d", cell) for cell in cells)
    if is_mostly_digits(cells) and not has_word and not "".join(cells).isdigit():
        return False  # a mistyped row of data
    if spaced:  # a name with a space in it would shift the others
        return len(cells) == len(kinds) or (len(cells) == len(kinds) - 1 and kinds[0] == "number")
    if len(cells) == 1:
        return len(kinds) == 1
    used = [at for at, kind in enumerate(kinds) if kind != "empty"]
    named = [at for at in used if at < len(cells) and cells[at]]
    return 2 * len(named) >= len(used) and (named != [0] or len(used) == 1)


def _are_names(cells: list[str]) -> bool:
    """Whether a row is surely a header, and not one of units."""
    names = [cell for cell in cells if cell]
    return len(names) > 2 and all(len(name) > 2 and not _is_no_name(name) for name in names)


def _is_no_name(cell: str) -> bool:
    return is_unit(cell) or _LIKE_A_UNIT.fullmatch(cell) is not None


def _score(cells: list[str], kinds: list[Kind]) -> float:
    """Higher for a full row of distinct words, and lower for units and numbers."""
    if heads_times(cells):
        return 2
    names = [cell for cell in cells[: len(kinds)] if cell]
    odd = sum(_is_no_name(name) or kind_of(name) in DATA for name in names)
    odd += len(kinds) == 1 and is_garbled_number(cells[0])
    has_time = any(names_time(name) and not _is_no_name(name) for name in names)
    return (len(set(names)) - 0.9 * odd) / len(kinds) + 0.5 * has_time - (len(cells) < len(kinds))
