"""What a trend test returns."""

from dataclasses import dataclass, field
from os import PathLike
from typing import TYPE_CHECKING, Any

from ..errors import Caution
from ..methods.textbook import MannKendall
from ..null.distribution import NullReport
from ..slope.fit import Slope

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..null.request import NullRequest
    from ..series.record import Series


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
        plain["warnings"] = [caution.to_dict() for caution in self.warnings]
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
