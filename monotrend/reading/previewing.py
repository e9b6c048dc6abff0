"""A first look at a file, for choosing its columns."""

from contextlib import suppress
from typing import Any

from ..errors import InputError
from .file_options import FILE_OPTIONS, check_file_options
from .formats.opening import open_table
from .reader import read_opened
from .splitting.column_choice import ColumnChoice

_ROWS = 8


def option_for(code: str) -> str | None:
    """The file option that settles an error, if one does."""
    problem, _, option = code.partition("_")
    return option if problem in ("ambiguous", "invalid") and option in FILE_OPTIONS else None


def preview(data: bytes, **file_options: Any) -> dict[str, Any]:
    """The table's columns and first rows, the guessed columns, and what stops it being read."""
    options = check_file_options(file_options)
    opened = open_table(data, options)
    table = opened.table
    choice = ColumnChoice(table, options)
    time: list[int] = []
    value, wide = None, False
    with suppress(InputError):
        time = choice.time
    with suppress(InputError):
        wide = choice.looks_wide
        value = None if options.wide else ", ".join(table.names[at] for at in choice.values)
    kinds = [
        "time" if kind in ("date", "clock") or at in time else kind
        for at, kind in enumerate(table.kinds)
    ]
    first = [table.column(at, table.rows[:_ROWS]).texts() for at in range(len(kinds))]
    look = {
        "format": opened.format,
        "sheets": opened.sheets,
        "sheet": opened.sheet,
        "columns": [{"name": n, "kind": k} for n, k in zip(table.names, kinds, strict=True)],
        "rows": [list(row) for row in zip(*first, strict=True)],
        "n_rows": len(table.rows),
        "time": [table.names[at] for at in time],
        "value": value,
        "wide": wide,
        "problem": None,
    }
    try:
        read_opened(opened, options)
    except InputError as error:
        option = option_for(error.code)
        problem = {"code": error.code, "message": error.message, "option": option}
        return look | {"problem": problem | {"cures": list(error.cures)}}
    return look
