"""Trend tests of the series in a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError
from ..null.request import NullRequest
from ..null.store import NullStore
from ..options import ADJUST, Options
from ..reading import Reading, read_file
from ..results.columns import Columns
from ..results.fields import Problem, TrendRecord
from ..series.collection import Entry, Matrix
from .batch import BatchAnalysis
from .regional import gathered_by_code, regional_case
from .single import Analysis


@dataclass(frozen=True)
class FileResult:
    result: TrendRecord | Columns
    input: dict[str, Any]  # the columns and rows that were used

    def to_dict(self) -> dict[str, Any]:
        return {**self.result.to_dict(), "input": self.input}


class FileAnalysis:
    """A file that is read and ranked, so that its cost is known before the work is done."""

    def __init__(
        self,
        source: bytes | Reading,
        file_options: Mapping[str, Any],
        options: Options,
        adjust: str = "bh",
        nulls: NullStore | None = None,
        regional: bool = False,
    ) -> None:
        """`source` is the file's bytes, or what has been read from them already."""
        ADJUST.checked(adjust)
        reading = source if isinstance(source, Reading) else read_file(source, **file_options)
        self.reading, self._regional = reading, regional
        self._analysis: Analysis | BatchAnalysis
        if regional:
            self._analysis = Analysis(regional_case(_sites_in(reading), options), nulls)
        elif reading.is_batch:
            self._analysis = BatchAnalysis(_batch_in(reading), options, adjust, nulls)
        else:
            self._analysis = analysis_of(reading, 0, options, nulls)

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        return self._analysis.pending

    @property
    def seconds(self) -> float:
        return self._analysis.seconds

    def run(self, kind: type[TrendRecord] = TrendRecord) -> FileResult:
        """The result of one series is made as a `kind`. The reader's warnings are in it."""
        reading = self.reading
        if isinstance(self._analysis, Analysis):
            own = reading.series[0].warnings
            if self._regional:
                own = gathered_by_code([(one.id, one.warnings) for one in reading.series])
            return FileResult(self._analysis.run(kind, [*reading.warnings, *own]), reading.input)
        columns = self._analysis.run()
        warned = replace(
            columns,
            shared_notes=reading.warnings,
            own_notes={at: one.warnings for at, one in enumerate(reading.series) if one.warnings},
            problems={
                place: Problem(problem.code, explained(problem, reading, place))
                for place, problem in columns.problems.items()
            },
        )
        return FileResult(warned, reading.input)


def entries_in(reading: Reading) -> list[Entry]:
    return [
        Entry(one.id, one.values, one.times, one.censored, one.covariate) for one in reading.series
    ]


def _batch_in(reading: Reading) -> Sequence[Entry]:
    """Plain series with the same times become a matrix, which takes far less time and memory."""
    series = reading.series
    if len(series) > 1 and all(
        one.times is series[0].times is not None and one.censored is one.covariate is None
        for one in series
    ):
        rows = np.array([one.values for one in series])
        return Matrix([one.id for one in series], rows, series[0].times)
    return entries_in(reading)


def analysis_of(
    reading: Reading, place: int, options: Options, nulls: NullStore | None = None
) -> Analysis:
    """Of one of a file's series, taken alone."""
    one = reading.series[place]
    try:
        return Analysis.of(one.values, one.times, one.censored, options, nulls, one.covariate)
    except InputError as error:
        raise InputError(error.code, explained(error, reading, place), *error.cures) from None


def _sites_in(reading: Reading) -> list[Entry]:
    if not reading.is_batch:
        raise InputError(
            "too_few_series",
            "A regional test needs several sites. Name the column that tells them apart with "
            "--by, or their columns with --value.",
        )
    return entries_in(reading)


def explained(error: InputError | Problem, reading: Reading, place: int) -> str:
    """An error's message. Of too few values, what the reader left out is the likely cause."""
    if error.code != "too_few_values":
        return error.message
    warnings = (*reading.series[place].warnings, *reading.warnings)
    return " ".join([error.message, *(caution.message for caution in warnings)])
