"""From a file's bytes to its table. The format is told from the contents, never from a name."""

import re
from dataclasses import dataclass, field, replace

from monotrend.errors import InputError

from ..file_options import FileOptions
from ..table.grid import check_lines, split
from ..table.layout import find_table
from ..table.ragged_rows import check_rows
from ..table.sizes import check_file_size
from ..table.table import Table
from .archives import GZIP_START, ZIP_STARTS, gunzipped, is_workbook, members_of, unzipped
from .decoding import decode, narrowed
from .delimiter import SPACES, find_delimiter
from .parquet import PARQUET_START, parquet_table
from .sheets import which_sheet

# What may come before JSON, such as a code fence. A preamble such as [Station] is not JSON.
_JSON_START = re.compile(
    rb"\s*+(?:(?:```|//).*+\s*+){0,100}+"
    rb'(?=\{\s*+["}]|\[\s*+(?:[\[\]{"]|null|NaN|[\d.eE+-]++\s*+[,\]]))'
)
_OLD_WORKBOOK_START = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Opened:
    table: Table
    format: str
    encoding: str | None = None
    encoding_guessed: bool = False
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)
    sheet_guessed: bool = False

    def require_one_sheet(self) -> None:
        if self.sheet_guessed:
            raise which_sheet(self.sheets)


def open_table(data: bytes, options: FileOptions) -> Opened:
    check_file_size(len(data))
    if data.startswith(GZIP_START):
        data = gunzipped(data)
    elif data.startswith(ZIP_STARTS) and not is_workbook(members := members_of(data)):
        member = unzipped(data, members, options.sheet)
        inner = replace(options, sheet=None) if len(member.all_names) > 1 else options
        try:
            opened = _unpacked_table(member.data, inner)
        except InputError:
            if member.has_rival:
                raise which_sheet(member.all_names) from None
            raise
        if len(member.all_names) == 1:
            return opened
        if opened.sheet_guessed and not member.has_rival:
            raise InputError(
                "unreadable_file", "The zip file holds a workbook of several sheets. Unpack it."
            )
        return replace(
            opened, sheet=member.name, sheets=member.all_names, sheet_guessed=member.has_rival
        )
    return _unpacked_table(data, options)


def _unpacked_table(data: bytes, options: FileOptions) -> Opened:
    if data.startswith((*ZIP_STARTS, _OLD_WORKBOOK_START)):
        return _workbook(data, options)
    opened = _plain_table(data, options)
    if options.sheet is not None and opened.sheet is None:
        raise InputError(
            "invalid_sheet", "The file is not a workbook. Leave out --sheet.", {"sheet": None}
        )
    return opened


def _plain_table(data: bytes, options: FileOptions) -> Opened:
    if data.startswith(PARQUET_START):
        return Opened(parquet_table(data), "parquet")
    text, encoding, guessed = decode(data, options.encoding)
    if re.match(rb"\s*+<(!doctype|html|\?xml)", text, re.IGNORECASE):
        raise InputError(
            "unreadable_file",
            "The file is a web page or XML, as a failed download often is. "
            "Give a table as CSV, text, xlsx or JSON.",
        )
    if start := _JSON_START.match(text):
        from .json_table import json_table

        # Blank lines stand for what came before, so that an error names the right line.
        text = b"\n" * start[0].count(b"\n") + text[start.end() :].rstrip(b"` \n")
        table, sheet = json_table(text, options.sheet)
        return Opened(table, "json", encoding, guessed, sheet)
    return Opened(_text_table(text, options), "text", encoding, guessed)


def _workbook(data: bytes, options: FileOptions) -> Opened:
    from .workbook import format_warnings, read_sheet

    sheet = read_sheet(data, options.sheet)
    table = find_table(split(narrowed(sheet.text), b"\t", quoted=False, noun="row"))
    table.typed = True
    table.warnings += format_warnings(data)
    return Opened(table, "xlsx", None, False, sheet.name, sheet.all_names, sheet.has_rival)


def _text_table(text: bytes, options: FileOptions) -> Table:
    text = _stood_upright(text)
    delimiter = find_delimiter(text, options.decimal)
    if delimiter == SPACES:
        from .aligned import aligned_table

        check_lines(text)
        return aligned_table(text)
    table = find_table(split(text, delimiter.encode()))
    check_rows(table, spaced=False)
    return table


def _stood_upright(text: bytes) -> bytes:
    """A single line of numbers, as pasted from a row or a list, becomes a column."""
    if not re.fullmatch(rb"[-+\d.,;eENAna \t]++\s*+", text):
        return text
    mark = next((mark for mark in (b"\t", b";", b", ", b" ", b",") if mark in text.strip()), b"\n")
    text = text.strip().replace(mark, b"\n")
    check_lines(text)
    return text
