"""The series in a file, as a data frame."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from ..reading import FileOptionArguments, read_bounded, read_file
from ..reading.frames import as_frame
from ..reports.reading_line import reading_line

if TYPE_CHECKING:
    import pandas as pd


def read_series(
    path: str | PathLike[str], **file_options: Unpack[FileOptionArguments]
) -> "pd.DataFrame":
    """Read the series in a file as `monotrend test` does, without testing them.

    Parameters
    ----------
    path
        The file. Its format is told from its contents.
    **file_options
        How to read it and what to keep, such as `value`, `time`, `by`, `where` and `aggregate`.
        They are the command's options, with `start` and `end` for `--from` and `--to`. Those
        that name columns also take a list.

    Returns
    -------
    pandas.DataFrame
        One row a value, series by series. The columns are those that tell the series apart, then
        `time`, `value`, `censored` and `unit`, and `covariate` if one was named. A missing value
        is NaN, and the value of a non-detect is its limit. `censored` is true for a non-detect;
        if some values lie above a ceiling, it holds "<", ">" or "" instead.

        `attrs["read"]` says in a sentence what was read, and `attrs["input"]` says it in fields.
        `attrs["warnings"]` lists each warning's `code` and `message`, and the ids of the `series`
        that it concerns, which are none for a warning about the whole file.

    Notes
    -----
    Times are dates as the file's clock read them, or in UTC if its offset from UTC changes. Plain
    numbers stay numbers, and a file without times is numbered from 1. The name of the value
    column goes in `variable` where there are several. `monotrend.report` takes the frame as it is.

    References
    ----------
    docs/files.md describes the forms that are read, and docs/selecting.md how to choose from them.
    """
    with Path(path).open("rb") as file:
        reading = read_file(read_bounded(file), **file_options)
    frame = as_frame(reading)
    frame.attrs["read"] = reading_line(reading.input)
    return frame
