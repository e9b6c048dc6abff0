"""Series of a batch that go through the kernels together."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..kernels.diagnostics import like_random_walks
from ..methods import method_named
from ..methods.key import NullKey
from ..options import Options
from ..ranks.orderings import Orderings
from ..results.findings import Findings
from ..results.warnings import warning_bits
from ..series.record import Series
from ..slope.fit import Line
from ..slope.many import fit_lines
from .case import Case, on_scale
from .measures import describe_parts, describe_ranks, looks_for_walks, many, note_line


@dataclass(frozen=True)
class Group:
    """Series with one key and one layout, few enough to stay in the CPU's cache.

    `times`, `origins` and `cycle_steps` have a row for each series, or a single one for all.
    """

    key: NullKey
    options: Options  # with the period that was found
    places: Ints  # in the batch
    ranks: Orderings
    values: Floats  # in time order
    times: Floats
    origins: Floats  # of the values and of the times
    cycle_steps: Ints
    cycle_period: int
    series: Callable[[int], Series]  # by place in the batch

    def case(self, row: int) -> Case:
        return Case(self.series(self.places.item(row)), self.options, self.ranks.row(row))

    def take(self, rows: Ints) -> "Group":
        own = {"places": self.places, "values": self.values}
        shareable = {"times": self.times, "origins": self.origins, "cycle_steps": self.cycle_steps}
        own |= {name: array for name, array in shareable.items() if len(array) > 1}
        return replace(self, ranks=self.ranks.rows(rows), **{n: a[rows] for n, a in own.items()})  # type: ignore[arg-type]

    def statistics(self) -> tuple[Floats, Flags]:
        return method_named(self.key.method).statistics[self.key.test](self.ranks, self.key)

    def conclude(self, f: Findings, critical: float | None, directions: Ints) -> Ints:
        """Complete findings that have their p-values. Returns the places whose slopes overflow.

        `critical` and `directions` are those of the two-sided test, for the intervals.
        """
        key, options, ranks = self.key, self.options, self.ranks
        describe_ranks(f, ranks, ranks, key, (self.cycle_steps, self.cycle_period), many)
        if key.period:
            describe_parts(f, ranks.by_season(), options.alpha, many)
        values = on_scale(self.values, self.origins[:, :1], options)
        if looks_for_walks(key):
            f.wanders = like_random_walks(values, self.times, f.direction)
        overflows = np.zeros(len(values), np.bool_)
        if options.slope:
            lines = fit_lines(values, self.times, ranks, key, critical, directions, options.seed)
            lines[:, f.withheld] = np.nan
            overflows = self._note_lines(f, Line(*lines)) & ~f.withheld
        f.warnings |= warning_bits(f, key, options)
        return self.places[overflows]

    def _note_lines(self, f: Findings, line: Line) -> Flags:
        value_origin, time_origin = self.origins.T
        lower, upper = (self.times[:, at] for at in ((self.key.n - 1) // 2, self.key.n // 2))
        positive = self.values.min(axis=1) + value_origin > 0
        level = np.where(positive, line.middle + value_origin, np.nan)
        origins = value_origin, time_origin
        overflows: Flags = note_line(f, line, origins, lower / 2 + upper / 2, level, self.options)
        return overflows
