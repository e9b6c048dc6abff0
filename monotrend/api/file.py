"""Testing what is in a file."""

from os import PathLike
from pathlib import Path
from typing import Any, Unpack

from ..engine.file import FileAnalysis
from ..errors import check_names
from ..options import OPTIONS, REGIONAL, Adjust, TrendOptions, check_options
from ..reading import FILE_OPTIONS, FileOptionArguments, read_bounded
from ..results.columns import Columns
from .batch_result import BatchResult, batch_result
from .result import TrendResult


class FileTestOptions(FileOptionArguments, TrendOptions, total=False):
    """How to read a file, and how to test it."""


def trend_test_file(
    path: str | PathLike[str],
    *,
    adjust: Adjust = "bh",
    regional: bool = False,
    **options: Unpack[FileTestOptions],
) -> TrendResult | BatchResult:
    """Test the series in a file, as `monotrend test` does.

    Parameters
    ----------
    path
        The file. Its format is told from its contents.
    adjust
        How p-values allow for the number of tests, in a batch.
    regional
        Test for one trend common to all the series, as `trend_test_regional` does.
    **options
        Those of `trend_test`, and those of `read_series`, which say how to read the file and what
        to test in it. `covariate` names a column.

    Returns
    -------
    TrendResult or BatchResult
        A batch with `by`, `each` or several columns in `value`, unless the test is regional. The
        reader's warnings are in the result.

    Notes
    -----
    Where the file can be read in more than one way, the error names the option that settles it.
    docs/files.md describes the formats and the options.

    References
    ----------
    Those of `trend_test`.
    """
    check_names(options, [*FILE_OPTIONS, *OPTIONS, "adjust", "regional"], "option")
    given: dict[str, Any] = dict(options)
    file_options = {name: given.pop(name) for name in FILE_OPTIONS if name in given}
    checked, regional = check_options(given), REGIONAL.checked(regional)
    with Path(path).open("rb") as file:
        data = read_bounded(file)
    found = (
        FileAnalysis(data, file_options, checked, adjust, None, regional).run(TrendResult).result
    )
    if isinstance(found, Columns):
        return batch_result(found)
    assert isinstance(found, TrendResult)
    return found
