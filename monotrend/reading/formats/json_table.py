"""Tables in JSON: records, rows, named columns or a bare list, at any depth."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from typing import Any

from monotrend import limits
from monotrend.errors import InputError

from ..cells.cell_kinds import DATA, kind_of, usual_kind
from ..cells.column_names import names_time
from ..table.sizes import MAX_COLUMNS, too_large
from ..table.table import MOST_CURES, Table, listed
from .sheets import find_sheet
from .stored_cells import MAX_CELLS, stored_table
from .workbook_process import typed_number

_MEMORY = 500 << 20
_FEWEST_ROWS = 3  # of a table inside something else
_MOST_TABLES = 1_000
_NAMES_COLUMNS = re.compile(r"(column|field).?(name)?s|headers?|names", re.IGNORECASE)


class _Found:
    """A part of the document that is laid out as a table. Its rows can be read once."""

    def __init__(self, path: str, header: list[str] | None, rows: Iterable[Sequence[Any]]) -> None:
        self.path, self.header = path, header
        self.fault = ""  # which matters only if this is the table that is chosen
        rest = iter(rows)
        first = list(islice(rest, 50))
        self.rows = chain(first, rest)
        kinds = {
            usual_kind(kind_of(cell) for cell in column if isinstance(cell, str))
            for column in zip_longest(*(row[:100] for row in first))
        }
        self.has_data = not kinds.isdisjoint(DATA)
        is_named = header is None or any(names_time(str(name)) for name in header[:100])
        self.has_times = self.has_data and ("date" in kinds or is_named or "" in (header or ()))


def json_table(text: bytes, wanted: str | None) -> tuple[Table, str | None]:
    """The table, and its name if it was asked for among several."""
    # Parsed, each object, list and value takes many times its text.
    if 190 * text.count(b"{") + 90 * text.count(b"[") + 70 * text.count(b",") > _MEMORY:
        raise too_large("The JSON file has too many values.", "Save the table as CSV.")
    try:
        everything = _tables(_parsed(text.decode(errors="replace")), "")
        tables = {one.path: one for one in islice(everything, _MOST_TABLES) if one.has_data}
    except RecursionError:
        raise _unreadable("The JSON is nested too deeply.") from None
    # Lists of notes, links or sizes beside the data have no times.
    names = [name for name, one in tables.items() if one.has_times] or list(tables)
    chosen = find_sheet(wanted, list(tables)) if wanted and len(tables) > 1 else None
    if not names:
        raise _unreadable("The JSON holds no table.")
    if chosen is None and len(names) > 1:
        raise InputError(
            "unreadable_file",
            f"The JSON holds several tables: {listed(names)}. Choose one with --sheet.",
            *({"sheet": name} for name in names[:MOST_CURES]),
        )
    found = tables[names[0] if chosen is None else chosen]
    if found.fault:
        raise _unreadable(found.fault)
    return stored_table(found.header, found.rows, "record"), chosen


def _parsed(text: str) -> Any:
    """Numbers stay as text, so that they are read as those of any other file are."""
    decoder = json.JSONDecoder(parse_float=typed_number, parse_int=str, parse_constant=str)
    space = re.compile(r"\s*")
    documents, at = [], 0
    try:
        while (gap := space.match(text, at)) and gap.end() < len(text):  # one a line, or just one
            document, at = decoder.raw_decode(text, gap.end())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise _unreadable(f"The JSON is not valid at line {error.lineno}: {error.msg}.") from None
    return documents[0] if len(documents) == 1 else documents


def _unreadable(cause: str) -> InputError:
    return InputError(
        "unreadable_file", f"{cause} Give a list of records, or an object with one list a column."
    )


def _tables(node: Any, path: str) -> Iterator[_Found]:
    """Each table, with the keys that lead to it."""
    if isinstance(node, dict):
        yield from _in_object(node, path)
    elif isinstance(node, list) and node:
        yield from _in_list(node, path)


def _in_list(items: list[Any], path: str) -> Iterator[_Found]:
    kinds = set(map(type, items))
    is_long = len(items) >= _FEWEST_ROWS or not path
    if _is_flat(items):
        if is_long:
            yield _columns(path, {"value": items})
    elif kinds == {list}:
        if is_long:
            yield _Found(path, None, items)
    elif kinds <= {dict, type(None)}:
        records = [record for record in items if record is not None]
        own = _records(path, records)
        is_outer = own.has_times and len(records) >= _FEWEST_ROWS
        if not is_outer and (inner := _stacked(records)):
            yield _records(path, inner)
        elif is_long:
            yield own
    else:  # as in [{"page": 1}, [records]]
        for number, item in enumerate(items, 1):
            yield from _tables(item, f"{path}.{number}".lstrip("."))


def _in_object(node: dict[str, Any], path: str) -> Iterator[_Found]:
    nested = {key: part for key, part in node.items() if isinstance(part, list | dict) and part}
    lists = {key: part for key, part in nested.items() if isinstance(part, list) and _is_flat(part)}
    if found := _named_rows(path, nested, lists):
        yield found
        return
    if _has_data_keys(node):
        if _is_flat(node.values()):
            yield _Found(path, ["time", "value"], node.items())
            return
        if all(isinstance(part, dict) for part in node.values()):
            yield _records(path, [{"": key, **record} for key, record in node.items()])
            return
    columns = {key: part for key, part in lists.items() if len(part) >= _FEWEST_ROWS}
    keyed = {
        key: part
        for key, part in nested.items()
        if isinstance(part, dict) and _has_data_keys(part) and _is_flat(part.values())
    }
    if keyed:
        index = list(dict.fromkeys(chain.from_iterable(keyed.values())))
        _check_size(len(index), len(keyed))
        rows = ([at, *(column.get(at) for column in keyed.values())] for at in index)
        yield _Found(path or next(iter(keyed)), ["", *keyed], rows)
    elif columns:
        yield _columns(path or next(iter(columns)), columns)
    for key, part in nested.items():
        if key not in lists and key not in keyed:
            yield from _tables(part, f"{path}.{key[:100]}".lstrip("."))


def _named_rows(path: str, nested: dict[str, Any], lists: dict[str, list[Any]]) -> _Found | None:
    """A list of rows, with the names of its columns and perhaps an index beside it."""
    names = next((part for key, part in lists.items() if _NAMES_COLUMNS.fullmatch(key)), None)
    tables = (part for part in nested.values() if isinstance(part, list))
    rows = next((part for part in tables if set(map(type, part)) == {list}), None)
    if names is None or rows is None or len(rows[0]) != len(names):
        return None
    _check_size(len(rows), len(names))
    if any(len(row) != len(names) for row in rows):
        raise _unreadable("The JSON's rows do not match its columns.")
    if len(index := lists.get("index", [])) == len(rows):
        return _Found(path, ["", *names], ([at, *row] for at, row in zip(index, rows, strict=True)))
    return _Found(path, names, rows)


def _columns(path: str, columns: dict[str, list[Any]]) -> _Found:
    first, *others = columns.values()
    if not others and _alternates(first):
        return _Found(path, ["time", "value"], zip(first[::2], first[1::2], strict=False))
    length = len(first)
    _check_size(length, len(columns))
    if len(columns) == 1 and length > limits.MAX_VALUES:  # it can be neither split nor aggregated
        raise InputError(
            "too_many_values",
            f"The JSON lists {length:,} values, and a series may have {limits.MAX_VALUES:,}. "
            "Shorten it, or add times and use --aggregate.",
        )
    found = _Found(path, list(columns), zip(*columns.values(), strict=False))
    if any(len(other) != length for other in others):
        found.fault = f"The JSON's lists {listed(list(columns))} differ in length."
    return found


def _alternates(items: list[Any]) -> bool:
    """Whether a date and its value take turns."""
    dated = [isinstance(item, str) and kind_of(item) == "date" for item in items[:100]]
    return all(dated[::2]) and not any(dated[1::2])


def _records(path: str, records: list[dict[str, Any]]) -> _Found:
    flat = [_flattened(record) for record in records]
    keys = list(dict.fromkeys(chain.from_iterable(flat)))
    _check_size(len(flat), len(keys))
    return _Found(path, keys, ([record.get(key) for key in keys] for record in flat))


def _flattened(record: dict[str, Any]) -> dict[str, Any]:
    if dict not in map(type, record.values()):
        return record
    flat = {key: part for key, part in record.items() if not isinstance(part, dict)}
    for key, part in record.items():
        if isinstance(part, dict):
            flat |= {f"{key[:100]}.{inner}": value for inner, value in part.items()}
    return flat


def _stacked(records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The tables inside some records, such as one a site, with what tells the records apart."""
    inside = [
        (_flattened(record), table)
        for record in records
        if not _is_flat(record.values())
        if (table := next((one for one in _tables(record, "_") if one.has_times), None))
        if not table.fault
    ]
    labels = [
        key
        for key, value in (inside[0][0].items() if inside else ())
        if isinstance(value, str) and any(other.get(key) != value for other, _ in inside)
    ]
    rows: list[dict[str, Any]] = []
    for record, table in inside:
        own = {key: record.get(key) for key in labels[:8]}
        names = table.header or [""] + [f"value {k}" for k in range(1, 100)]
        rows += (own | dict(zip(names, row, strict=False)) for row in table.rows)
        _check_size(len(rows), len(own) + 1)
    return rows


def _check_size(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise too_large(f"The JSON makes a table of {rows:,} rows and {columns:,} columns.")


def _is_flat(items: Iterable[Any]) -> bool:
    return {list, dict}.isdisjoint(map(type, items))


def _has_data_keys(mapping: dict[str, Any]) -> bool:
    return bool(mapping) and all(kind_of(key) in DATA for key in islice(mapping, 100))
