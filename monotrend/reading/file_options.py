"""The options that say how to read a file, declared once for the command line and the service."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, TypedDict

from ..errors import check_names
from ..options import Option
from .selection import SELECTION_OPTIONS
from .text_option import COLUMNS, TextOption


def _text(name: str, metavar: str, help: str, repeatable: bool = False) -> TextOption:
    return TextOption(name, str, None, help, metavar=metavar, repeatable=repeatable)


FILE_OPTIONS: dict[str, Option] = {
    option.name: option
    for option in (
        _text(
            "value",
            COLUMNS,
            "The column to test, by name or by number from 1. Several give one series each.",
        ),
        _text(
            "time",
            COLUMNS,
            "The time column; or year, month and day columns; or a date and a time of day; "
            "or 'none' to take the rows in order.",
        ),
        _text("by", COLUMNS, "Test one series for each value of these columns."),
        _text(
            "where",
            "COL=A,B",
            "Keep only the rows that have one of these entries in a column, or with COL!=A,B "
            "leave them out. May be repeated.",
            repeatable=True,
        ),
        _text(
            "flag",
            "COL[=CODE,...]",
            "A column that marks non-detects, with <, ND, U, true or 1, or with the codes given.",
        ),
        _text("limit", "COL", "A column that holds the detection limits of the non-detects."),
        _text("covariate", "COL", "Test what this column, such as flow, leaves unexplained."),
        _text("sheet", "NAME", "The workbook's sheet or the zip's file, by name or number from 1."),
        Option("wide", bool, False, "The columns are times: months, years, dates, days or hours."),
        Option(
            "repeats",
            str,
            None,
            "Where a time has several rows: take the first or the last, test each as a separate "
            "series, or merge them by their median.",
            choices=("first", "last", "separate", "merge"),
        ),
        _text("missing", "TOKEN", "A word or number that marks a missing value.", repeatable=True),
        Option(
            "date_order",
            str,
            None,
            "Whether 03/04/2020 has the day or the month first.",
            choices=("dmy", "mdy"),
        ),
        Option(
            "decimal",
            str,
            None,
            "The decimal mark: with point 1,234 is over a thousand, and with comma just over one.",
            choices=("point", "comma"),
        ),
        _text("encoding", "NAME", "The code page of a text file that is not Unicode."),
        *SELECTION_OPTIONS.values(),
    )
}


class FileOptionArguments(TypedDict, total=False):
    """The file options as keyword arguments, for type checkers and editors."""

    value: str | Sequence[str] | None
    time: str | Sequence[str] | None
    by: str | Sequence[str] | None
    where: str | Sequence[str] | None
    flag: str | None
    limit: str | None
    covariate: str | None
    sheet: str | None
    wide: bool
    repeats: Literal["first", "last", "separate", "merge"] | None
    missing: str | Sequence[str] | None
    date_order: Literal["dmy", "mdy"] | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    rolling: int | None
    start: str | float | date | None
    end: str | float | date | None
    months: str | int | Sequence[int | str] | None
    each: Literal["month", "season"] | None
    aggregate: str | None
    min_coverage: float | None


@dataclass(frozen=True)
class FileOptions:
    """Checked file options. Make them with `check_file_options`."""

    value: str | None
    time: str | None
    by: str | None
    where: tuple[str, ...]
    flag: str | None
    limit: str | None
    covariate: str | None
    sheet: str | None
    wide: bool
    repeats: str | None
    missing: tuple[str, ...]
    date_order: str | None
    decimal: str | None
    encoding: str | None
    rolling: int | None
    start: str | None
    end: str | None
    months: str | None
    each: str | None
    aggregate: str | None
    min_coverage: float | None


def check_file_options(given: Mapping[str, Any]) -> FileOptions:
    """Check each option, and fill in the defaults."""
    check_names(given, FILE_OPTIONS, "file option")
    return FileOptions(
        **{
            name: option.checked(given.get(name, option.default))
            for name, option in FILE_OPTIONS.items()
        }
    )
