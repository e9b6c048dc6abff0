"""Tables in JSON: records, rows, named columns or a bare list, alone or inside a wrapper."""

import json
import re
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import Any

from monotrend import limits
from monotrend.errors import InputError

from ..cells.cell_kinds import DATA, kind_of
from ..table.sizes import MAX_COLUMNS, too_large
from ..table.table import Table, listed
from .stored_cells import stored_table
from .workbook_process import typed_number

_MEMORY = 500 << 20
_MAX_CELLS = 20_000_000
_Rows = tuple[list[str] | None, Iterable[Sequence[Any]]]


def json_table(text: bytes) -> Table:
    # Parsed, each object, list and value takes many times its text.
    if 190 * text.count(b"{") + 90 * text.count(b"[") + 70 * text.count(b",") > _MEMORY:
        raise too_large("The JSON file has too many values.", "Save the table as CSV.")
    try:
        header, rows = _rows(_parsed(text.decode(errors="replace")))
    except RecursionError:
        raise _unreadable("The JSON is nested too deeply.") from None
    return stored_table(header, rows, "record")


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


def _rows(document: Any) -> _Rows:
    if not isinstance(document, list | dict) or not document:
        raise _unreadable("The JSON holds no table.")
    if isinstance(document, dict):
        return _object_rows(document)
    if all(isinstance(item, dict) for item in document):
        return _records(document)
    if all(isinstance(item, list) for item in document):
        return None, document
    if _is_flat(document):
        return _columns({"value": document})
    containers = [item for item in document if isinstance(item, list | dict)]
    # As in [{"page": 1}, [records]].
    return _rows(max(containers, key=lambda item: (isinstance(item, list), len(item))))


def _columns(columns: dict[str, list[Any]]) -> _Rows:
    length, *others = {len(column) for column in columns.values()}
    if others:
        raise _unreadable(f"The JSON's lists {listed(list(columns))} differ in length.")
    _check_size(length, len(columns))
    if len(columns) == 1 and length > limits.MAX_VALUES:  # it can be neither split nor aggregated
        raise InputError(
            "too_many_values",
            f"The JSON lists {length:,} values, and a series may have {limits.MAX_VALUES:,}. "
            "Shorten it, or add times and use --aggregate.",
        )
    return list(columns), zip(*columns.values(), strict=True)


def _records(records: list[dict[str, Any]]) -> _Rows:
    for record in records:
        for key in [key for key, value in record.items() if isinstance(value, dict)]:
            record.update({f"{key[:100]}.{inner}": v for inner, v in record.pop(key).items()})
    keys = list(dict.fromkeys(chain.from_iterable(records)))
    _check_size(len(records), len(keys))
    return keys, ([record.get(key) for key in keys] for record in records)


def _check_size(rows: int, columns: int) -> None:
    if not rows or not columns:
        raise _unreadable("The JSON holds no table.")
    if columns > MAX_COLUMNS or rows * columns > _MAX_CELLS:
        raise too_large(f"The JSON makes a table of {rows:,} rows and {columns:,} columns.")


def _is_flat(items: Iterable[Any]) -> bool:
    return {list, dict}.isdisjoint(map(type, items))


def _has_data_keys(mapping: dict[str, Any]) -> bool:
    return bool(mapping) and all(kind_of(key) in DATA for key in islice(mapping, 100))


def _object_rows(document: dict[str, Any]) -> _Rows:
    names, data = document.get("columns"), document.get("data")
    if isinstance(names, list) and isinstance(data, list) and _is_flat(names):
        _check_size(len(data), len(names))
        if not all(isinstance(row, list) and len(row) == len(names) for row in data):
            raise _unreadable("The JSON's rows do not match its columns.")
        index = document.get("index")
        if isinstance(index, list) and len(index) == len(data):
            return ["", *names], ([at, *row] for at, row in zip(index, data, strict=True))
        return names, data
    if _has_data_keys(document):
        if all(isinstance(value, dict) for value in document.values()):
            return _records([{"": key, **record} for key, record in document.items()])
        return ["time", "value"], document.items()
    nested = {key: v for key, v in document.items() if isinstance(v, list | dict) and v}
    lists = {key: v for key, v in nested.items() if isinstance(v, list) and _is_flat(v)}
    keyed = {key: v for key, v in nested.items() if isinstance(v, dict) and _has_data_keys(v)}
    if keyed and all(_is_flat(column.values()) for column in keyed.values()):
        index = list(dict.fromkeys(chain.from_iterable(keyed.values())))
        _check_size(len(index), len(keyed))
        return ["", *keyed], ([at, *(column.get(at) for column in keyed.values())] for at in index)
    if columns := {key: column for key, column in lists.items() if len(column) > 2}:
        return _columns(columns)
    tables = [key for key, value in nested.items() if _holds_table(value)]
    if "schema" in tables and len(tables) > 1:  # it describes the table beside it
        tables.remove("schema")
    if len(tables) > 1:
        raise _unreadable(f"The JSON holds several tables: {listed(tables)}.")
    return _rows(nested[tables[0]] if tables else None)


def _holds_table(value: Any) -> bool:
    if isinstance(value, list):
        return len(value) > 2
    return isinstance(value, dict) and (
        _has_data_keys(value) or any(map(_holds_table, value.values()))
    )
