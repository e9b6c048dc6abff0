"""A selection at work on values: one series, or a block of rows that share their times."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from monotrend.arrays import Flags, Floats, Ints
from monotrend.errors import InputError

from ..quantiles import group_quantiles
from ..times import Times
from .aggregation import Aggregation, Periods, censored_name, rolling_means


class Windows(NamedTuple):
    rows: Ints  # in time order
    firsts: Ints  # of each step among those
    steps: Ints
    width: int


class Selected(NamedTuple):
    values: Floats  # NaN where there is none, or its period has too little coverage
    below: Flags | None
    above: Flags | None
    coverage: Floats | None  # of each period


@dataclass(frozen=True)
class Plan:
    """A selection, worked out for one list of times. It serves every series that has them."""

    times: Times  # of what is selected, sorted
    needed: Ints  # the places of the given times whose values are used, sorted
    windows: Windows | None
    chosen: Ints  # among the windows, or else among the given times
    periods: Periods | None
    aggregate: Aggregation | None
    min_coverage: float | None

    @property
    def enough_coverage(self) -> float:
        """A period with less is dropped if `min_coverage` says so, and else earns a warning."""
        is_total = self.aggregate is not None and self.aggregate.how == "sum"
        return self.min_coverage or (0.95 if is_total else 0.5)  # any gap lowers a total

    def falls_short(self, coverage: Floats) -> Flags:
        """Which periods have values, but too few."""
        return (coverage > 0) & (coverage < self.enough_coverage - 1e-9)

    def of_needed(self) -> "Plan":
        """The plan for values that are given only at the times `needed`."""
        return self if self.windows else replace(self, chosen=self.needed.searchsorted(self.chosen))

    def apply(self, block: Floats, only_needed: bool = False) -> Floats:
        """Select along the last axis, which has all the given times or only those `needed`."""
        plan = self.of_needed() if only_needed else self
        return plan.select(block, with_coverage=bool(self.min_coverage)).values

    def select(
        self,
        values: Floats,
        below: Flags | None = None,
        above: Flags | None = None,
        with_coverage: bool = True,
    ) -> Selected:
        """As `apply`, for values some of which may be non-detects or above a ceiling."""
        if self.windows:
            below, above = (_if_any(flags, values) for flags in (below, above))
            if below is not None or above is not None:
                raise InputError(
                    "invalid_rolling",
                    f"{censored_name(below)} have no mean. Leave out --rolling.",
                    {"rolling": None},
                )
            rows, firsts, steps, width = self.windows
            values = values.take(rows, axis=-1)
            if len(firsts) < len(rows):
                values = group_quantiles(values, firsts).values
            values = rolling_means(values, steps, width)
        values = values.take(self.chosen, axis=-1)
        below, above = (
            None if flags is None else _if_any(flags.take(self.chosen, axis=-1), values)
            for flags in (below, above)
        )
        if self.periods is None or self.aggregate is None:
            return Selected(values, below, above, None)
        coverage = self.periods.coverage(values) if with_coverage else None
        values, below, above = self.aggregate.summarised(values, self.periods.starts, below, above)
        if coverage is not None and self.min_coverage:
            values[coverage < self.min_coverage - 1e-9] = np.nan
        return Selected(values, below, above, coverage)


def _if_any(flags: Flags | None, values: Floats) -> Flags | None:
    return flags if flags is not None and (flags & (values == values)).any() else None
