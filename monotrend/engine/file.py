"""Trend tests of the series in a file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, TypeVar

from .. import limits
from ..api.batch_result import BatchFailure, BatchResult, Outcome, Outcomes, Problem
from ..api.result import TrendResult
from ..errors import InputError
from ..null.request import NullRequest
from ..null.store import NullStore
from ..options import ADJUST, Options, check_options
from ..reading import FILE_OPTIONS, Reading, read_file
from .single import Analysis

if TYPE_CHECKING:
    from .batch import BatchAnalysis

Result = TypeVar("Result", bound=TrendResult)
_ANY_UNIT = "unit of time"


def trend_test_file(
    path: str | PathLike[str], *, adjust: str = "bh", **options: Any
) -> TrendResult | BatchResult:
    """Test the series in a CSV, text, xlsx or JSON file, as `monotrend test` does.

    Parameters
    ----------
    path
        The file. Its format is told from its contents.
    adjust
        How p-values allow for the number of tests, in a batch.
    **options
        Those of `trend_test`, and those that say how to read the file: `value`, `time`, `by`,
        `flag`, `sheet`, `wide`, `missing`, `date_order`, `decimal`, `encoding` and `aggregate`.

    Returns
    -------
    A `BatchResult` with `by` or several columns in `value`, and otherwise a `TrendResult`.
    The reader's warnings are in it.
    """
    file_options = {name: options.pop(name) for name in FILE_OPTIONS if name in options}
    checked = check_options(options)
    with Path(path).open("rb") as file:
        data = read_bounded(file)
    return FileAnalysis(data, file_options, checked, adjust).run().result


def read_bounded(file: BinaryIO) -> bytes:
    """A file's bytes, stopping one past the limit so that an endless stream is refused too."""
    return file.read(limits.MAX_FILE_BYTES + 1)


def unit_of(read: Mapping[str, Any]) -> str:
    """What to call one unit of times that are plain numbers."""
    return "year" if read["time_format"] == "years" else _ANY_UNIT


@dataclass(frozen=True)
class FileResult:
    result: TrendResult | BatchResult
    input: dict[str, Any]  # the columns and rows that were used

    def to_dict(self) -> dict[str, Any]:
        return {**self.result.to_dict(), "input": self.input}


class FileAnalysis:
    """A file that is read and ranked, so that its cost is known before the work is done."""

    def __init__(
        self,
        data: bytes,
        file_options: Mapping[str, Any],
        options: Options,
        adjust: str = "bh",
        nulls: NullStore | None = None,
    ) -> None:
        ADJUST.checked(adjust)
        self.reading = read_file(data, **file_options)
        self._analysis = _analysis_of(self.reading, options, adjust, nulls)

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        return self._analysis.pending

    @property
    def seconds(self) -> float:
        return self._analysis.seconds

    def run(self) -> FileResult:
        found = self._analysis.run()
        if isinstance(found, TrendResult):
            return FileResult(self._warned(found, 0), self.reading.input)
        results = found.results

        def outcome(place: int) -> Outcome:
            item = results[place]
            if isinstance(item, BatchFailure):
                message = _explained(item.error, self.reading, place)
                return replace(item, error=replace(item.error, message=message))
            return self._warned(item, place)

        batch = replace(found, results=Outcomes(len(results), outcome))
        return FileResult(batch, self.reading.input)

    def _warned(self, result: Result, place: int) -> Result:
        ours = [*self.reading.warnings, *self.reading.series[place].warnings]
        summary = result.summary.replace(f"per {_ANY_UNIT}", f"per {unit_of(self.reading.input)}")
        return replace(result, warnings=[*ours, *result.warnings], summary=summary)


def _analysis_of(
    reading: Reading, options: Options, adjust: str, nulls: NullStore | None
) -> "Analysis | BatchAnalysis":
    if reading.is_batch:
        from .batch import BatchAnalysis, Entry

        entries = [Entry(one.id, one.values, one.times, one.censored) for one in reading.series]
        return BatchAnalysis(entries, options, adjust, nulls)
    one = reading.series[0]
    try:
        return Analysis(one.values, one.times, one.censored, options, nulls)
    except InputError as error:
        raise InputError(error.code, _explained(error, reading, 0)) from None


def _explained(error: InputError | Problem, reading: Reading, place: int) -> str:
    """An error's message. Of too few values, what the reader left out is the likely cause."""
    if error.code != "too_few_values":
        return error.message
    warnings = (*reading.series[place].warnings, *reading.warnings)
    return " ".join([error.message, *(caution.message for caution in warnings)])
