"""What a trend test returns."""

from dataclasses import dataclass, field
from os import PathLike
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..null.request import NullRequest
    from ..series.record import Series


@dataclass(frozen=True)
class NullReport:
    """Where the p-value came from, and how precise it is."""

    source: str  # enumerated, table, asymptotic or live
    permutations: int | None  # None for a limit law, and for more than 2**53 orderings
    standard_error: float | None  # of p; 0 when enumerated, None for a limit law
    p_is_bound: bool  # the true p is at most the one given
    ties: str  # none, negligible or conditioned


@dataclass(frozen=True)
class Slope:
    """Sen's slope, with the interval that inverts the test. An end that is None is open."""

    estimate: float
    low: float | None
    high: float | None
    intercept: float
    per: str
    approximate: bool  # non-detects stand at their detection limit


@dataclass(frozen=True)
class MannKendall:
    """The textbook figures, which assume independent values."""

    s: int
    variance: float
    z: float
    p_value: float
    tau_a: float
    tau_b: float | None


@dataclass(frozen=True)
class Caution:
    """A warning about a result. `code` is stable."""

    code: str
    message: str


@dataclass(frozen=True, repr=False)
class TrendResult:
    """The answer for one series. It prints as a short report; docs/library.md lists the fields."""

    trend: str
    p_value: float
    statistic: float
    test: str
    method: str
    alternative: str
    alpha: float
    bandwidth: int | None
    order: int | None
    run_length: int
    period: int | None
    n: int
    n_missing: int
    lag1_autocorrelation: float
    null: NullReport
    slope: Slope | None
    mann_kendall: MannKendall
    warnings: list[Caution] = field(hash=False)
    summary: str
    # What a plot needs.
    _series: "Series" = field(compare=False)
    _request: "NullRequest" = field(compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, ready for JSON."""
        plain = vars(self).copy()
        del plain["_series"], plain["_request"]
        plain["null"] = vars(self.null).copy()
        plain["slope"] = self.slope and vars(self.slope).copy()
        plain["mann_kendall"] = vars(self.mann_kendall).copy()
        plain["warnings"] = [vars(caution).copy() for caution in self.warnings]
        return plain

    def plot(self, path: str | PathLike[str] | None = None, *, label: str = "") -> "Figure":
        """Draw the series with Sen's line beside the null distribution, and save it to `path`.

        `label` names the values on their axis.
        """
        from ..reports.figure import plot_result

        return plot_result(self, path, label=label)

    def __repr__(self) -> str:
        from ..results.summary import report

        return report(self)
