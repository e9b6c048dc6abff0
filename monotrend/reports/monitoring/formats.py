"""The forms that a report is written in, and a whole report from a file's bytes."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any

from ... import limits
from ...errors import InputError, short_repr
from ...monitoring.analysis import MonitoringAnalysis, read_source
from ...monitoring.assessment import Monitoring
from ...monitoring.options import check_report_options
from ...null.request import NullRequest
from ...null.store import NullStore
from ...options import Option
from ..csv import csv_rows
from ..whole_file import check_writable, explaining, write_whole
from .table import headings, rows

MEDIA_TYPES = {
    "html": "text/html; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}
FORMAT = Option("format", str, "html", "The form of the report.", choices=tuple(MEDIA_TYPES))

_SECONDS_A_SERIES = {"html": 2e-3, "xlsx": 1e-3, "csv": 5e-4}
_SECONDS_A_VALUE = 2e-6


class ReportJob:
    """A report whose input is checked, so that its cost is known before the work is done."""

    def __init__(
        self,
        source: Any,
        options: Mapping[str, Any],
        format: str = "html",
        *,
        name: str = "",
        nulls: NullStore | None = None,
    ) -> None:
        """`source` is a file's bytes or a data frame, and `name` is what to call the file."""
        self.format = FORMAT.checked(format)
        checked = check_report_options(options)
        reading, origin = read_source(source, checked, name)
        _check_size(len(reading.series), self.format)
        self._writing = len(reading.series) * _SECONDS_A_SERIES[self.format]
        self._writing += sum(len(one.values) for one in reading.series) * _SECONDS_A_VALUE
        self.analysis = MonitoringAnalysis(reading, origin, checked, nulls)

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        return self.analysis.pending

    @property
    def seconds(self) -> float:
        return self.analysis.seconds + self._writing

    def run(self) -> bytes:
        return b"".join(encoded(self.analysis.run(), self.format))


def encoded(found: Monitoring, format: str) -> Iterator[bytes]:
    """In pieces. jinja2 and xlsxwriter are imported only for the format that needs them."""
    _check_size(len(found.assessments), format)
    if format == "html":
        from .page import page_chunks

        return map(str.encode, page_chunks(found))
    if format == "xlsx":
        from .workbook import workbook_bytes

        return iter([workbook_bytes(found)])
    lines = chain([headings(found)], rows(found))
    return (csv_rows([line]).encode() for line in lines)


def format_to_save(path: str | PathLike[str]) -> str:
    """The format that a file's name asks for, if a file can be written there."""
    format = Path(path).suffix[1:].lower()
    if format not in MEDIA_TYPES:
        raise InputError(
            "invalid_out",
            f"A report's name must end in .html, .xlsx or .csv, and {short_repr(Path(path).name)} "
            "does not.",
        )
    check_writable(path, "report")
    return format


def check_apart(source: str | PathLike[str], out: str | PathLike[str]) -> None:
    with suppress(OSError):  # one of the two is not there
        if Path(source).samefile(out):
            raise InputError(
                "invalid_out",
                f"The report would replace its own data, {short_repr(Path(out).name)}. Give it "
                "another name.",
            )


def save(found: Monitoring, path: str | PathLike[str]) -> None:
    chunks = encoded(found, format_to_save(path))
    with explaining(path, "report"):
        write_whole(path, chunks)


def _check_size(series: int, format: str) -> None:
    if format == "html" and series > limits.MAX_REPORT_FIGURES:
        raise InputError(
            "too_many_series",
            f"A report with figures holds at most {limits.MAX_REPORT_FIGURES:,} series, and there "
            f"are {series:,}. Keep some of them with --where, or ask for xlsx or CSV.",
            {"format": "xlsx"},
        )
