"""Testing a block of cells as a batch, and gathering the answers of a whole grid."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import limits
from ..arrays import Floats, Ints
from ..engine.batch import BatchAnalysis
from ..null.store import NullStore
from ..options import Options
from ..results.fields import Problem
from ..results.warnings import CODES
from ..series.collection import Matrix
from ..series.selection import Plan
from ..series.times import Times

#: Bit i of a cell's warnings stands for the code at place i.
FLAGS = (*CODES, "sparse_periods", "dropped_periods")

# Each variable that a block gives, and its name in the findings.
_FINDINGS = {
    "trend": "direction",
    **{name: name for name in ("p_value", "statistic", "slope", "slope_low", "slope_high")},
    **{name: name for name in ("s", "tau_a", "n", "warnings")},
}
_SMALL_WHOLE_NUMBERS = ("trend", "period")

# A block has enough values to spread the cost of starting a batch, and is a small message.
_TESTED_VALUES, _READ_VALUES = 2**19, 2**20

_TOO_FEW = Problem("too_few_values", f"Fewer than {limits.MIN_VALUES} values are present.")
_INFINITE = Problem("infinite_value", "A value is infinite. Correct it, or mark it as missing.")


@dataclass
class Answers:
    """Arrays with an entry for each cell, which is NaN where the cell was not tested."""

    columns: dict[str, Any]
    untested: Counter[str] = field(default_factory=Counter)  # by the error's code
    examples: dict[str, tuple[int, str]] = field(default_factory=dict)  # a cell and its message
    used: Any = False  # whether any cell has a value at each time

    @classmethod
    def blank(cls, cells: int, options: Options) -> "Answers":
        names = [*_FINDINGS, *["period"] * options.finds_period]
        columns: dict[str, Any] = {
            name: np.full(cells, np.nan, np.float32 if name in _SMALL_WHOLE_NUMBERS else np.float64)
            for name in names
        }
        return cls(columns | {"n": np.zeros(cells, np.int32)})

    def put(self, places: Ints, part: "Answers") -> None:
        """The outcome is the same in whatever order the parts come."""
        for name, column in part.columns.items():
            self.columns[name][places] = column
        self.untested += part.untested
        self.used = self.used | part.used
        for code, (place, message) in part.examples.items():
            self._keep_first(code, places.item(place), message)

    def fail(self, places: Any, problem: Problem) -> None:
        if len(places):
            self.untested[problem.code] += len(places)
            self._keep_first(problem.code, int(places[0]), problem.message)

    def _keep_first(self, code: str, place: int, message: str) -> None:
        self.examples[code] = min((place, message), self.examples.get(code, (place, message)))


@dataclass(frozen=True)
class CellTest:
    """What is done to every cell. It is sent to each worker with a block's values."""

    options: Options
    times: Times | None  # of the values that are tested
    plan: Plan | None
    needed: Ints  # the places of the field's times that are read
    nulls: NullStore | None = None

    @property
    def length(self) -> int:
        return len(self.needed if self.times is None else self.times.instants)

    @property
    def cells_a_block(self) -> int:
        most = min(_TESTED_VALUES // self.length, _READ_VALUES // len(self.needed))
        return max(1, min(most, limits.MAX_BATCH_SERIES))

    def __call__(self, values: Any) -> Answers:
        rows, flags = self._selected(np.asarray(values, np.float64))
        answers = Answers.blank(len(rows), self.options)
        columns = answers.columns
        present = rows == rows
        columns["n"][:], answers.used = present.sum(axis=1), present.any(axis=0)
        # Half of a grid may be sea, and a batch would word an error for each such cell.
        too_few, infinite = columns["n"] < limits.MIN_VALUES, np.isinf(rows).any(axis=1)
        answers.fail(np.flatnonzero(too_few), _TOO_FEW)
        answers.fail(np.flatnonzero(infinite & ~too_few), _INFINITE)
        places = np.flatnonzero(~too_few & ~infinite)
        if not len(places):
            return answers
        usable = Matrix(range(len(places)), rows[places], self.times)
        batch = BatchAnalysis(usable, self.options, "none", self.nulls).run()
        for place, problem in batch.problems.items():
            answers.fail(places[place : place + 1], problem)
        found, tested = batch.findings, ~batch.failed
        found.warnings |= flags[places]
        for name, column in columns.items():
            column[places[tested]] = getattr(found, _FINDINGS.get(name, name))[tested]
        return answers

    def _selected(self, rows: Floats) -> tuple[Floats, Ints]:
        """The values to test, and the bit of each cell that has periods with too few values."""
        if self.plan is None:
            return rows, np.zeros(len(rows), np.int64)
        rows, _, _, coverage = self.plan.of_needed().select(rows)
        if coverage is None:
            return rows, np.zeros(len(rows), np.int64)
        code = "dropped_periods" if self.plan.min_coverage else "sparse_periods"
        is_short = self.plan.falls_short(coverage).any(axis=1)
        return rows, np.where(is_short, 1 << FLAGS.index(code), 0)
