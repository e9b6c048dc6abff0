"""The fields of a change-point result, its summary and its warnings."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..errors import Caution, Cure
from ..methods import method_named
from ..methods.change_point import Pettitt
from ..null.distribution import NullReport
from ..null.request import NullRequest
from ..series.record import Series
from ..series.seasons import cycle_steps
from ..series.selection.aggregation import period_name
from ..slope.fit import MOST_CENSORED
from .fields import BatchFailure
from .findings import verdict
from .summary import number, p_phrase, percent
from .warnings import CYCLE_SCORE

CHANGES = ("none", "rise", "fall")  # by direction: 0, 1 and −1
FITS = {
    "step": "A step fits better than a steady trend",
    "steady": "A steady trend fits better than a step",
    "unclear": "A step and a steady trend fit about equally well",
}

Time = int | float | str

# Pettitt's p has to be this far under alpha, so that two tests that merely fall either side of it
# raise no warning.
_WELL_UNDER = 0.2
_CYCLES: dict[str, tuple[str, tuple[Cure, ...]]] = {
    "yearly": (
        "a yearly cycle. Aggregate them to years, or test each month or season on its own",
        ({"aggregate": "year"},),
    ),
    "daily": ("a daily cycle. Aggregate them to days", ({"aggregate": "day"},)),
    "steps": ("a cycle whose period divides 12 steps. Test the mean of each cycle", ()),
}


class ChangeTrial(NamedTuple):
    """What the warnings and the figure need besides the result's fields."""

    series: Series
    request: NullRequest  # its key names the test
    smallest_p: float
    cycle_score: float
    is_withheld: bool  # too many values lie beyond a limit to give the shift a size


@dataclass(frozen=True, repr=False)
class ChangeRecord:
    """The answer for one series. `ChangePointResult` adds the ways to show it."""

    change: str
    p_value: float
    statistic: float
    test: str
    method: str
    alternative: str
    alpha: float
    bandwidth: int | None
    n: int
    n_missing: int
    n_before: int
    last_before: Time
    first_after: Time
    shift: float | None
    level_before: float | None
    level_after: float | None
    scale: str
    approximate: bool
    better_fit: str
    lag1_autocorrelation: float
    pettitt: Pettitt
    null: NullReport
    warnings: list[Caution] = field(hash=False)
    summary: str
    _trial: ChangeTrial = field(compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, ready for JSON."""
        named = ((f.name, getattr(self, f.name)) for f in fields(self) if f.name != "_trial")
        plain = {name: vars(v).copy() if is_dataclass(v) else v for name, v in named}
        return plain | {"warnings": [caution.to_dict() for caution in self.warnings]}


@dataclass(frozen=True, repr=False)
class ChangeItem(ChangeRecord):
    """One series of a batch, with its verdict after allowing for the others."""

    id: Any
    p_adjusted: float
    change_adjusted: str

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, ready for JSON."""
        return {"id": self.id, **super().to_dict()}


@dataclass(frozen=True)
class ChangeBatch:
    """The answers for many series, in input order."""

    results: list[ChangeItem | BatchFailure]
    adjust: str

    def to_dict(self) -> dict[str, Any]:
        return {"adjust": self.adjust, "results": [result.to_dict() for result in self.results]}


def item_of(record: ChangeRecord, id: Any, p_adjusted: float) -> ChangeItem:
    change = CHANGES[verdict(record.statistic, p_adjusted, record.alpha, record.alternative)]
    item = ChangeItem(**vars(record), id=id, p_adjusted=p_adjusted, change_adjusted=change)
    return replace(item, summary=summary_of(item))


def time_at(series: Series, place: int) -> Time:
    """A number, a date in ISO 8601 or, without times, the value's index in the input."""
    timing, dates = series.timing, series.dates
    if timing is None:
        assert series.steps is not None
        return int(series.steps[place])
    if timing.clock is None or dates is None:
        time = float(timing.instants[place])
        if time.is_integer() and abs(time) < 2**63 and timing.origin % 1 == 0:
            return int(time) + int(timing.origin)
        return time + timing.origin
    unit: Any = next(u for u in ("D", "m", "s", "us") if (dates == dates.astype(f"M8[{u}]")).all())
    text = str(np.datetime_as_string(dates[place], unit))
    if unit == "D" or (timing.clock == timing.instants).all():
        return text
    minutes = round(float(timing.clock[place] - timing.instants[place]) / 60e6)
    return f"{text}{'-' if minutes < 0 else '+'}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}"


def time_words(record: ChangeRecord, time: Time) -> str:
    """A year's mean is dated 1 January, so a shift "after" that day would be put too early."""
    timing = record._trial.series.timing
    if timing is None:
        return f"value {int(time) + 1:,}"
    if timing.stands_for and isinstance(time, str):
        return period_name(np.datetime64(time), timing.stands_for)
    return f"{time:.10g}" if isinstance(time, float) else str(time)


def shift_words(record: ChangeRecord) -> str:
    """Empty where the shift has no size."""
    if record.shift is None:
        return ""
    size = percent(record.shift) if record.scale == "log" else number(record.shift)
    return f"{'about ' if record.approximate else ''}{'+' if record.shift > 0 else ''}{size}"


def summary_of(record: ChangeRecord) -> str:
    """The time and size of a shift are stated only where one was detected."""
    one_sided, is_bound = record.alternative != "two-sided", record.null.p_is_bound
    evidence = "one-sided " * one_sided + p_phrase(record.p_value, is_bound, record.alpha)
    change = record.change
    if isinstance(record, ChangeItem) and record.p_adjusted != record.p_value:
        change, p = record.change_adjusted, record.p_adjusted
        evidence += ", adjusted " + p_phrase(p, is_bound and p < 1, record.alpha)
    test = f"({evidence}; {record.method} change-point test, n = {record.n:,})"
    if change == "none":
        sought = {"increasing": "rise", "decreasing": "fall"}.get(record.alternative, "shift")
        return f"No {sought} in level detected {test}."
    text = f"{change.capitalize()} in level detected after {time_words(record, record.last_before)}"
    size = f" The shift is {words}." if (words := shift_words(record)) else ""
    return f"{text} {test}.{size} {FITS[record.better_fit]}."


def warnings_of(record: ChangeRecord) -> Iterator[Caution]:
    """Reasons to doubt the verdict or the size of the shift."""
    trial, alpha = record._trial, record.alpha
    if trial.is_withheld:
        yield Caution(
            "shift_withheld",
            f"Over {MOST_CENSORED:.0%} of the values lie beyond a limit of measurement, so the "
            "size of a shift would describe the limit more than the data. None is given.",
        )
    if record.pettitt.u == 0:
        yield Caution("constant_series", "All values are equal, so there is no shift to find.")
        return
    if min(trial.smallest_p, record.p_value) > alpha:
        too_few_draws = trial.smallest_p == 1 / (1 + (record.null.permutations or 0))
        is_sampled = record.null.source != "enumerated"
        yield Caution(
            "cannot_reach_alpha",
            f"The smallest p-value that this test can give is {trial.smallest_p:.3g}, so it cannot "
            f"find a shift at alpha = {alpha:g}. It needs more "
            f"{'permutations' if too_few_draws and is_sampled else 'values, or fewer ties'}.",
        )
    yield from _about_persistence(record)
    if trial.cycle_score > CYCLE_SCORE:
        advice, cures = _CYCLES[cycle_steps(trial.series)[2]]
        text = f"This test does not allow for seasons, and the values follow {advice}."
        yield Caution("seasonal_cycle", text, cures)
    if record.change != "none" and record.shift == 0:
        yield Caution(
            "shift_pinned_by_ties",
            "So many values before and after the shift are equal that the median difference is "
            "exactly 0. It says nothing of the size of the shift.",
        )


def _about_persistence(record: ChangeRecord) -> Iterator[Caution]:
    rho, is_robust = record.lag1_autocorrelation, record.method == "robust"
    least, most = method_named(record.method).trusted_autocorrelation(record._trial.request.key)
    if not least <= rho <= most:
        text = (
            f"The lag-1 autocorrelation is {rho:.2f} even without the step. At that strength and "
            f"length the {record.method} test gives more false alarms than alpha. "
        )
        if is_robust:
            yield Caution("strong_autocorrelation", text + "Read a shift with care.")
        else:
            cure = {"method": "robust"}
            yield Caution("strong_autocorrelation", text + "Use the robust method.", (cure,))
    textbook_p, level = record.pettitt.p_value, _WELL_UNDER * record.alpha
    finds = verdict(record.statistic, textbook_p, level, record.alternative)
    if is_robust and record.change == "none" and finds:
        yield Caution(
            "textbook_disagrees",
            f"Pettitt's textbook test finds a shift (p = {textbook_p:.2g}) and this one does not. "
            "Persistence can explain that, and so can a steady trend or several shifts. Plot the "
            "series.",
        )
