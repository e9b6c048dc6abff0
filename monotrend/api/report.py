"""The monitoring report."""

from collections.abc import Mapping, Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from ..monitoring.assessment import Monitoring
from ..options import Adjust, NonDetects, Per, Scale, Source
from ..reading import FileOptionArguments, read_bounded
from ..reports.monitoring.formats import ReportJob, check_apart, format_to_save, save
from ..reports.monitoring.table import COLUMNS, headings, rows
from ..reports.monitoring.wording import overview

if TYPE_CHECKING:
    from pandas import DataFrame

_DTYPES = {int: "Int64", float: "float64", bool: "boolean"}


class ReportArguments(FileOptionArguments, total=False):
    """The options of a report as keyword arguments, for editors and type checkers."""

    title: str | None
    standard: Mapping[str, float | str] | Sequence[str] | str | None
    alpha: float
    period: int | Literal["auto", "none"] | None
    bandwidth: int | None
    slope: bool
    per: Per
    source: Source
    permutations: int
    seed: int | None
    interval: bool
    scale: Scale | Literal["auto"]
    non_detects: NonDetects
    adjust: Adjust


class Report:
    """The classes and figures of every series in a monitoring file. It prints as its findings."""

    def __init__(self, found: Monitoring, path: Path | None = None) -> None:
        self._found, self._path = found, path

    def to_frame(self) -> "DataFrame":
        """A pandas DataFrame with a row for each series, and the columns of the CSV file."""
        import pandas as pd

        frame = pd.DataFrame(list(rows(self._found)), columns=headings(self._found))
        for name in ("first", "last"):
            if isinstance(frame[name].dropna().head(1).squeeze(), date):
                frame[name] = frame[name].astype("datetime64[us]")
        return frame.astype(
            {n: _DTYPES[kind] for n, (kind, _) in COLUMNS.items() if kind in _DTYPES}
        )

    def save(self, path: str | PathLike[str]) -> None:
        """Write the report as .html, .xlsx or .csv. An older file is replaced whole, or kept."""
        if self._path is not None:
            check_apart(self._path, path)
        save(self._found, path)

    def __repr__(self) -> str:
        return overview(self._found)


def report(
    path_or_frame: Any, out: str | PathLike[str] | None = None, **options: Unpack[ReportArguments]
) -> Report:
    """Class the trend of every series in a monitoring file, as `monotrend report` does.

    Parameters
    ----------
    path_or_frame
        A file, or a pandas or polars data frame laid out as a file would be.
    out
        Where to save the report: a name that ends in .html, .xlsx or .csv.
    **options
        Those of `read_series`, such as `by` and `where`; a `title`; `standard`, which maps a
        constituent's name to its level, such as ``{"benzene": 5}`` or ``{"lead": "0.01 mg/l"}``;
        `adjust`; and those of `trend_test` that do not choose another test. Here `non_detects` is
        "pairwise" unless given, and `period` and `scale` are "auto".

    Returns
    -------
    Report
        With `to_frame()` and `save(path)`.

    Notes
    -----
    Each series gets the MAROS class, from the textbook Mann-Kendall test, and a second class that
    allows for autocorrelation. One with under four values, or with no detection, gets neither.
    docs/guide-monitoring-report.md describes the classes and the columns.

    References
    ----------
    Aziz and others (2003), Ground Water 41, 355-367.

    Examples
    --------
    >>> import pandas as pd
    >>> well = pd.DataFrame({"year": range(2015, 2023), "benzene": [90, 61, 70, 34, 20, 22, 9, 4]})
    >>> report(well).to_frame()[["s", "class"]].to_dict("records")
    [{'s': -24, 'class': 'decreasing'}]
    """
    format = "csv" if out is None else format_to_save(out)
    source, path = path_or_frame, None
    if isinstance(source, str | PathLike):
        path = Path(source).absolute()
        if out is not None:
            check_apart(path, out)
        with path.open("rb") as file:
            source = read_bounded(file)
    job = ReportJob(source, options, format, name=path.name if path else "")
    made = Report(job.analysis.run(), path)
    if out is not None:
        made.save(out)
    return made
