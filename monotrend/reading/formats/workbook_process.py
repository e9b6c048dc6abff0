"""A script that turns one sheet of a workbook into tab-separated text.

The spreadsheet library lays a sheet out densely and aborts when that does not fit, so one cell far
from the rest could end the caller. It runs here instead, in a process whose memory is watched.

Standard input has a line of JSON and then the workbook. Standard output has a line of JSON and
then the text. This file imports nothing from the package, so that it starts quickly.
"""

import io
import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

TOO_LARGE, UNREADABLE, LOCKED = 10, 11, 12
_MAX_TEXT = 128 << 20
_BREAKS = str.maketrans("\t\r\n\0", "    ")
_LIKE_DATA = re.compile(r"[-<. ]*\d")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def typed_number(text: str) -> str:
    """A stored number as text that cannot be taken for thousands: 1.234 becomes 1.2340."""
    return text + "0" if text[-4:-3] == "." and _LIKE_THOUSANDS.fullmatch(text) else text


def one_cell(text: str) -> str:
    return text[:1000].translate(_BREAKS)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return typed_number(repr(cell).removesuffix(".0"))
    return one_cell(cell) if isinstance(cell, str) else str(cell)


def _is_data(cell: object) -> bool:
    return not isinstance(cell, str) or _LIKE_DATA.match(cell) is not None


def _rows(sheet: Any) -> Iterator[list[Any]]:
    """The rows, with a merged name or date repeated beside each row of data that it spans.

    Only cells left of a row's own data are filled, so that a merged measurement counts once.
    """
    merges = defaultdict(list)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if bottom > top and left >= sheet.start[1]:
            merges[top].append((left - sheet.start[1], bottom))
    spanning: dict[int, tuple[int, Any]] = {}  # by column: the last row, and the cell
    for number, row in enumerate(sheet.iter_rows()):
        if spanning := {at: span for at, span in spanning.items() if span[0] >= number}:
            data_start = next((at for at, cell in enumerate(row) if _is_data(cell)), 0)
            for at, (_, cell) in spanning.items():
                if at < data_start and row[at] == "":
                    row[at] = cell
        spanning |= {at: (last, row[at]) for at, last in merges.get(number, ()) if at < len(row)}
        yield row


def _tabbed(sheet: Any) -> tuple[bytes, bool]:
    """The sheet's text, and whether it has three rows with a number in them."""
    text, numeric = io.BytesIO(), 0
    if sheet.start is None:
        return b"", False
    margin = "\t" * sheet.start[1]  # so that columns keep their numbers
    for row in _rows(sheet):
        line = margin + "\t".join(map(_text, row)) if row.count("") < len(row) else ""
        if numeric < 3:
            numeric += bool(re.search(r"(^|\t)[-<\d., ]*\d(\t|$)", line[:2000]))
        text.write(line.encode(errors="replace") + b"\n")
        if text.tell() > _MAX_TEXT:
            raise MemoryError
    return text.getvalue(), numeric >= 3


def _convert(data: bytes, wanted: str | None) -> tuple[dict[str, Any], bytes]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if wanted is None:
        tried = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
    else:
        key = wanted.strip().casefold()
        tried = [name for name in names if name.strip().casefold() == key]
        tried = tried[:1] or [name for at, name in enumerate(names, 1) if str(at) == key]
    chosen, text, has_data, has_rival = None, b"", False, False
    for name in tried:
        its_text, its_data = _tabbed(book.get_sheet_by_name(name))
        if has_rival := has_data and its_data:
            break
        if its_data or not text:
            chosen, text, has_data = name, its_text, its_data
    return {"sheets": names, "sheet": chosen, "has_rival": has_rival}, text


def _main() -> int:
    from python_calamine import PasswordError

    request = json.loads(sys.stdin.buffer.readline())
    with suppress(ImportError, ValueError, OSError):  # no such limit here, or a tighter one is set
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if request["memory"]:
            resource.setrlimit(resource.RLIMIT_AS, (request["memory"], request["memory"]))
    try:
        found, text = _convert(sys.stdin.buffer.read(), request["sheet"])
    except MemoryError:
        return TOO_LARGE
    except PasswordError:
        return LOCKED
    except BaseException as error:  # a panic in the library is not an Exception
        return TOO_LARGE if "limit exceeded" in str(error) else UNREADABLE
    sys.stdout.buffer.writelines([json.dumps(found).encode(), b"\n", text])
    return 0


if __name__ == "__main__":
    sys.exit(_main())
