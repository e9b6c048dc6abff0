"""One value a year, month or other period."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..errors import Caution, InputError, pluralize, short_repr
from ..series.times import DAY, Times
from .times.timing import Timing, as_dates, sorted_distinct
from .values.file_series import FileSeries

# A period is so many of a numpy unit, and starts so many of them after the start of 1970.
_PERIODS = {
    "year": ("M", 12, 0),
    "water-year": ("M", 12, 9),
    "quarter": ("M", 3, 0),
    "month": ("M", 1, 0),
    "week": ("D", 7, 4),
    "day": ("D", 1, 0),
    "hour": ("h", 1, 0),
}
_SUMMARIES = ("mean", "median", "min", "max", "sum")


@dataclass(frozen=True)
class Aggregation:
    unit: str
    how: str

    @classmethod
    def parse(cls, text: str) -> "Aggregation":
        unit, _, how = text.strip().lower().partition(":")
        if unit not in _PERIODS or (how or "mean") not in _SUMMARIES:
            raise InputError(
                "invalid_aggregate",
                f"--aggregate takes one of {', '.join(_PERIODS)}, then optionally a colon and one "
                f"of {', '.join(_SUMMARIES)}; not {short_repr(text)}.",
            )
        return cls(unit, how or "mean")

    def __str__(self) -> str:
        return f"{self.unit}:{self.how}"

    def calendar(self, timing: Timing | None) -> Times:
        """The times as dates, which decimal years can be turned into."""
        if timing is not None and timing.times.clock is not None:
            return timing.times
        years = timing.years() if timing else None
        if years is None or np.abs(years).max() > 100_000 or _PERIODS[self.unit][0] != "M":
            raise InputError(
                "invalid_aggregate",
                f"--aggregate {self.unit} needs dates. Name a column of them with --time.",
            )
        # Nudged by a hundredth of a month, so that a rounded 1920.083 is February.
        months = (years - 1970) * 12 + 0.01
        whole = np.floor(months)
        starts = whole.astype(np.int64).astype("M8[M]").astype("M8[us]").view(np.int64)
        return as_dates(starts + ((months - whole) * 28).astype(np.int64) * DAY)

    def applied(self, series: FileSeries) -> FileSeries:
        assert series.times is not None
        assert series.times.clock is not None
        present = ~np.isnan(series.values)
        if not present.any():
            return series
        clock, values = series.times.clock[present], series.values[present]
        below = None if series.censored is None else series.censored[present]
        numpy_unit, length, start = _PERIODS[self.unit]
        periods = clock.view("M8[us]").astype(f"M8[{numpy_unit}]").view(np.int64)
        periods = (periods - start) // length * length + start
        summary, firsts, counts = self._summarised(periods, values)
        edges = [(firsts + k).astype(f"M8[{numpy_unit}]").astype("M8[us]") for k in (0, length)]
        starts, stops = (edge.view(np.int64) for edge in edges)
        censored = self._censored(periods, values, below, summary)
        warnings = self._sparse(series.times.clock, starts, stops, counts)
        return FileSeries(
            series.id, summary, as_dates(starts), censored, series.warnings + warnings
        )

    def _summarised(self, periods: Ints, values: Floats) -> tuple[Floats, Ints, Ints]:
        order = np.argsort(periods, kind="stable")
        if self.how == "median":
            order = np.lexsort((values, periods))
        periods, values = periods[order], values[order]
        firsts = np.flatnonzero(np.diff(periods, prepend=periods[0] - 1))
        counts = np.diff(firsts, append=len(values))
        with np.errstate(over="ignore", invalid="ignore"):
            if self.how == "median":
                summary = values[firsts + (counts - 1) // 2] / 2 + values[firsts + counts // 2] / 2
            elif self.how in ("min", "max"):
                summary = (np.minimum if self.how == "min" else np.maximum).reduceat(values, firsts)
            else:
                summary = np.add.reduceat(values, firsts) / (counts if self.how == "mean" else 1)
        if self.how not in ("min", "max"):
            # Totals that are equal in decimal must tie, in whatever order they were added.
            summary = np.array([float(f"{value:.14g}") for value in summary.tolist()])
        return summary, periods[firsts], counts

    def _censored(
        self, periods: Ints, values: Floats, below: Flags | None, summary: Floats
    ) -> Flags | None:
        """A summary is a non-detect if it depends on how far below their limits they lie."""
        if below is None or not below.any():
            return None
        if self.how in ("mean", "sum"):
            raise InputError(
                "invalid_aggregate",
                f"Non-detects have no {self.how}. Give --aggregate {self.unit}:median or "
                f"{self.unit}:max.",
            )
        return self._summarised(periods, np.where(below, -np.inf, values))[0] < summary

    def _sparse(self, clock: Ints, starts: Ints, stops: Ints, counts: Ints) -> list[Caution]:
        steps = np.diff(sorted_distinct(clock))
        if not len(steps):
            return []
        share = 0.95 if self.how == "sum" else 0.5  # any gap lowers a total
        expected = np.rint((stops - starts) / np.sort(steps)[len(steps) // 2])
        sparse = starts[counts < share * expected]
        if not len(sparse):
            return []
        shown_as = "h" if self.unit == "hour" else _PERIODS[self.unit][0]
        dates = (
            sparse[:5].view("M8[us]").astype("M8[Y]" if self.unit == "year" else f"M8[{shown_as}]")
        )
        message = (
            f"{pluralize(len(sparse), self.unit)} of {len(starts):,} had under {share:.0%} of the "
            f"values that a full one has, which can bias the {self.how}: "
            f"{', '.join(map(str, dates))}{', ...' if len(sparse) > 5 else ''}. They were kept."
        )
        return [Caution("sparse_periods", message)]
