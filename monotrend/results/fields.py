"""The fields of a result, and how they are filled from a test's findings."""

from dataclasses import dataclass, field
from math import isfinite
from typing import Any, ClassVar, NamedTuple, TypeVar

from ..errors import Caution
from ..methods.comparisons import Comparison
from ..methods.homogeneity import Homogeneity
from ..methods.textbook import MannKendall
from ..null.distribution import NullReport
from ..null.request import NullRequest
from ..options import Options
from ..series.record import Series
from ..slope.fit import Slope
from .findings import TRENDS, Findings
from .summary import summary
from .warnings import warnings_of


@dataclass(frozen=True)
class GroupTrend:
    """One season of a seasonal test, or one site of a regional test, taken alone."""

    name: str
    n: int
    s: int
    tau_a: float | None  # None for a single value
    slope: float | None


@dataclass(frozen=True, repr=False)
class TrendRecord:
    """The answer for one series. `TrendResult` adds the ways to show it."""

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
    groups: list[GroupTrend] | None = field(hash=False)
    homogeneity: Homogeneity | None
    comparisons: dict[str, Comparison] | None = field(hash=False)
    # What a figure needs.
    _trial: "Trial" = field(compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, ready for JSON."""
        plain = vars(self).copy()
        del plain["_trial"]
        plain["null"] = vars(self.null).copy()
        plain["slope"] = self.slope and vars(self.slope).copy()
        plain["mann_kendall"] = vars(self.mann_kendall).copy()
        plain["warnings"] = [caution.to_dict() for caution in self.warnings]
        plain["groups"] = self.groups and [vars(group).copy() for group in self.groups]
        plain["homogeneity"] = self.homogeneity and vars(self.homogeneity).copy()
        if self.comparisons is not None:
            plain["comparisons"] = {name: vars(c).copy() for name, c in self.comparisons.items()}
        return plain


@dataclass(frozen=True, repr=False)
class ItemRecord(TrendRecord):
    """One series of a batch, with its verdict after allowing for the others."""

    id: Any
    p_adjusted: float
    trend_adjusted: str
    error: ClassVar[None] = None

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, ready for JSON."""
        plain = {"id": self.id, **super().to_dict()}
        for name in ("groups", "homogeneity", "comparisons"):  # they follow the older fields
            plain[name] = plain.pop(name)
        return plain


@dataclass(frozen=True)
class Problem:
    """The code and message of an `InputError`."""

    code: str
    message: str


@dataclass(frozen=True)
class BatchFailure:
    """A series that could not be tested."""

    id: Any
    error: Problem

    def to_dict(self) -> dict[str, Any]:
        """The failure as plain values, ready for JSON."""
        return {"id": self.id, "error": vars(self.error).copy()}


class Trial(NamedTuple):
    """All that is known of one series' test."""

    series: Series
    options: Options
    request: NullRequest  # its key names the test
    findings: Findings
    groups: list[GroupTrend] | None = None
    comparisons: dict[str, Comparison] | None = None


Record = TypeVar("Record", bound=TrendRecord)


def record_of(trial: Trial, kind: type[Record], notes: list[Caution], **others: Any) -> Record:
    """`notes` are warnings from before the test. `others` add fields, or replace them."""
    series, options, _, f, groups, comparisons = trial
    fields = {
        "trend": TRENDS[f.direction],
        "p_value": f.p_value,
        "statistic": f.statistic,
        "test": f.test,
        "method": options.method,
        "alternative": options.alternative,
        "alpha": options.alpha,
        "bandwidth": f.bandwidth or None,
        "order": options.order,
        "run_length": options.run_length,
        "period": f.period or None,
        "n": f.n,
        "n_missing": f.n_missing,
        "lag1_autocorrelation": f.lag1,
        "null": NullReport(
            f.source, f.permutations or None, _known(f.standard_error), f.p_is_bound, f.ties
        ),
        "slope": _slope(f, options) if isfinite(f.slope) else None,
        "mann_kendall": MannKendall(
            int(f.s), f.variance, f.z, f.textbook_p, f.tau_a, _known(f.tau_b)
        ),
        "warnings": notes + warnings_of(series, f, options),
        "summary": None if "summary" in others else summary(f, options),
        "groups": groups,
        "homogeneity": Homogeneity(f.chi_square, int(f.df), f.homogeneity_p) if f.df > 0 else None,
        "comparisons": comparisons,
        "_trial": trial,
    }
    # A frozen dataclass sets its fields one by one, which takes a tenth of a short test's time.
    record = object.__new__(kind)
    vars(record).update(fields, **others)
    return record


def _slope(f: Findings, options: Options) -> Slope:
    return Slope(
        estimate=float(f.slope),
        low=_known(f.slope_low),
        high=_known(f.slope_high),
        intercept=float(f.intercept),
        per=f.per,
        approximate=f.approximate,
        intercept_joint=float(f.intercept_joint),
        scale=options.scale,
        percent=_known(f.percent),
        half_life=_known(f.half_life),
    )


def _known(value: float) -> float | None:
    return float(value) if isfinite(value) else None
