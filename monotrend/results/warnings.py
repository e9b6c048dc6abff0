"""The warnings on a result: when each fires, and what it says.

A condition is tested for every series, with operators that serve one series and an array alike. Its
message is written only when someone reads it. docs/methods.md explains the thresholds.
"""

from collections.abc import Callable
from functools import cache
from math import ceil
from typing import Any, NamedTuple

from ..errors import Caution, Cure, pluralize
from ..methods import method_named
from ..methods.key import NullKey
from ..null.distribution import TOLERANCE
from ..options import Options
from ..series.record import Series
from ..series.seasons import cycle_steps, yearly_period
from ..series.spacing import typical_gap_days
from ..slope.censored import FEWEST_DETECTIONS
from ..slope.fit import MOST_CENSORED
from .findings import Findings
from .input_warnings import INPUT_CODES, input_warnings

CYCLE_SCORE = 3.3
SHORTEST_WALK = 20
# The textbook p has to be this far from alpha, so that two tests that merely fall either side of
# it raise no warning.
_WELL_UNDER, _WELL_OVER = 0.2, 4


class _Context(NamedTuple):
    series: Series
    f: Findings
    options: Options


_Condition = Callable[[Findings, NullKey, Options], Any]
_Message = Callable[[_Context], str | tuple[str, Cure]]
_CONDITIONS: list[tuple[int, _Condition]] = []
_MESSAGES: dict[str, _Message] = {}


def _warning(code: str, condition: _Condition) -> Callable[[_Message], None]:
    def register(message: _Message) -> None:
        _CONDITIONS.append((1 << len(INPUT_CODES) + len(_MESSAGES), condition))
        _MESSAGES[code] = message

    return register


@_warning("constant_series", lambda f, key, options: f.is_constant)
def _(c: _Context) -> str:
    if c.f.sites:
        return "The mean of the sites' ranks never changes, so there is no trend to test."
    within = " within each season" if c.f.period else ""
    if c.f.censored_slope:
        return f"No value is surely above another{within}, so there is no trend to test."
    return f"All values are equal{within}, so there is no trend to test."


@_warning(
    "cannot_reach_alpha",
    lambda f, key, options: (f.smallest_p > options.alpha) & (f.p_value > options.alpha),
)
def _(c: _Context) -> str | tuple[str, Cure]:
    text = (
        f"The smallest p-value that this test can give is {c.f.smallest_p:.3g}, so it cannot find "
        f"a trend at alpha = {c.options.alpha:g}. It needs more "
    )
    if 1 / (1 + c.f.permutations) != c.f.smallest_p:
        return text + "values, or fewer ties."
    wanted = 10 / c.options.alpha
    return (
        (text + "permutations.", {"permutations": ceil(wanted)})
        if wanted < 1e6
        else text + "permutations."
    )


@_warning(
    "variance_floor",
    lambda f, key, options: f.floored & (method_named(key.method).floor_warning is not None),
)
def _(c: _Context) -> tuple[str, Cure]:
    return str(method_named(c.options.method).floor_warning), {"method": "robust"}


def _is_too_autocorrelated(f: Findings, key: NullKey, options: Options) -> Any:
    least, most = method_named(key.method).trusted_autocorrelation(key)
    return (f.lag1 < least) | (f.lag1 > most)


@_warning("strong_autocorrelation", _is_too_autocorrelated)
def _(c: _Context) -> str | tuple[str, Cure]:
    text = (
        f"The lag-1 autocorrelation is {c.f.lag1:.2f}. At that strength and length the "
        f"{c.options.method} test gives more false alarms than alpha. "
    )
    if c.options.method == "robust":
        return text + "Read a trend with care."
    return text + "Use the robust method.", {"method": "robust"}


@_warning(
    "sign_disagrees",
    lambda f, key, options: (f.statistic * f.run_balance < 0) & (abs(f.statistic) > TOLERANCE),
)
def _(c: _Context) -> str:
    return (
        "The plain count of rising against falling runs has the other sign than the statistic, "
        "which leaves out the part due to the series' two ends. The verdict follows the statistic."
    )


def _textbook_p(f: Findings, alternative: str) -> Any:
    """For the alternative that was asked about."""
    if alternative == "two-sided":
        return f.textbook_p
    against = f.z < 0 if alternative == "increasing" else f.z > 0
    return abs(against - f.textbook_p / 2)


def _only_the_textbook_finds(f: Findings, key: NullKey, options: Options) -> Any:
    if key.order or key.bandwidth is None:
        return False
    return (f.direction == 0) & (_textbook_p(f, options.alternative) <= _WELL_UNDER * options.alpha)


@_warning("textbook_disagrees", _only_the_textbook_finds)
def _(c: _Context) -> str:
    p_value = f"(p = {c.f.textbook_p:.2g})"
    if c.f.sites:
        return (
            f"The textbook regional Kendall test finds a trend {p_value} and this one does not. "
            "It takes sites and times as independent, so shared weather or persistence can "
            "explain that. Plot the series."
        )
    if c.f.has_covariate:
        return (
            f"The textbook Mann-Kendall test finds a trend in the adjusted values {p_value} and "
            "this one does not. It ignores both persistence and the error in the covariate's fit, "
            "and either can explain that. Plot the series."
        )
    return (
        f"The textbook Mann-Kendall test finds a trend {p_value} and this one does not. "
        "Persistence can explain that, and so can an abrupt shift. Plot the series, and look for "
        "a shift with the change-point test (monotrend change, or change_point_test)."
    )


def _the_textbook_finds_none(f: Findings, key: NullKey, options: Options) -> Any:
    if key.order or key.bandwidth is None:
        return False
    return (f.direction != 0) & (_textbook_p(f, options.alternative) > _WELL_OVER * options.alpha)


@_warning("textbook_finds_none", _the_textbook_finds_none)
def _(c: _Context) -> str:
    return (
        f"The textbook Mann-Kendall test is far from finding a trend (p = {c.f.textbook_p:.2g}). "
        "This test finds one because its estimate of the variance is unusually small, which "
        "happens by chance in a short record, or through a cycle. Plot the series before you "
        "rely on the trend."
    )


# A run of values at a limit is as smooth as a walk, so series with non-detects are not judged.
@_warning(
    "may_be_random_walk",
    lambda f, key, options: (f.wanders != 0) & ((f.approximate | f.censored_slope) == 0),
)
def _(c: _Context) -> str | tuple[str, Cure]:
    text = (
        "The series strays from its line as a random walk would, and a random walk with no drift "
        "often passes for a trend. "
    )
    if c.f.sites or c.f.has_covariate or c.options.non_detects == "pairwise":
        return text + "Plot the series before you rely on the trend."
    return text + "To see whether it drifts, run the local test with order 1.", {"order": 1}


@_warning("seasonal_cycle", lambda f, key, options: f.cycle_score > CYCLE_SCORE)
def _(c: _Context) -> str | tuple[str, Cure]:
    text, cure = cycle_advice(c.series)
    return (text, cure) if cure and (c.options.can_be_seasonal or "period" not in cure) else text


def cycle_advice(series: Series) -> tuple[str, Cure]:
    """What to do about a cycle that was found in a series tested without a period."""
    _, period, kind = cycle_steps(series)
    if kind == "steps" or series.timing is None:
        return "The values repeat with a period that divides 12 steps. Give that as the period.", {}
    if kind == "daily":
        text = "The values follow a daily cycle. Aggregate them to days, or give a period."
        return text, {"aggregate": "day"}
    text, gap = "The values follow a yearly cycle. ", typical_gap_days(series.timing) or 0
    if gap < 21:
        cure = {"aggregate": "month", "period": 12}
        return text + "Aggregate them to years, or to months with period 12.", cure
    if period == 12 and gap >= 60 and yearly_period(series) is None:
        period = 4
    return text + f"To allow for it, run the seasonal test with period {period}.", {
        "period": period
    }


@_warning("opposite_trends", lambda f, key, options: f.opposed != 0)
def _(c: _Context) -> str:
    groups = "sites" if c.f.sites else "seasons"
    return (
        f"Some {groups} rise while others fall (homogeneity p = {c.f.homogeneity_p:.2g}), so one "
        f"trend does not describe them all. Look at the {groups} one by one."
    )


def _has_lost_its_interval(f: Findings, key: NullKey, options: Options) -> Any:
    return options.interval & (f.sites > 0) & (f.slope == f.slope) & (f.slope_low != f.slope_low)


@_warning("uneven_sites", _has_lost_its_interval)
def _(c: _Context) -> str:
    return (
        "The sites with the most values set the pooled slope, and they disagree with the region as "
        "a whole, so the slope is given no interval. Look at each site's own slope."
    )


@_warning("slope_withheld", lambda f, key, options: f.withheld & options.slope)
def _(c: _Context) -> str | tuple[str, Cure]:
    if c.f.censored_slope:
        return (
            "The detections do not pin a slope down, so none is given. It needs at least "
            f"{pluralize(FEWEST_DETECTIONS, 'detection')}, and they must not all be the first or "
            "the last values of their seasons."
        )
    above = c.series.above_limit is not None
    text = (
        f"Over {MOST_CENSORED:.0%} of the values lie "
        f"{'beyond the limits of measurement' if above else 'below the detection limit'}, so a "
        "slope would describe the limit more than the data. None is given."
    )
    if above or c.f.sites or not c.options.can_be_pairwise:
        return text
    return text + " To estimate one, set non_detects to 'pairwise'.", {"non_detects": "pairwise"}


@_warning("slope_pinned_by_ties", lambda f, key, options: (f.slope == 0) & (f.s != 0) & f.has_ties)
def _(c: _Context) -> str:
    return (
        "Pairs of equal values put the median slope at exactly 0. If there is a trend, that "
        "understates its size."
    )


@_warning(
    "open_interval",
    lambda f, key, options: (f.slope_low == -float("inf")) | (f.slope_high == float("inf")),
)
def _(c: _Context) -> str:
    return (
        "The test cannot rule out slopes however steep, so the interval is open. A longer record "
        "would close it."
    )


#: Bit i of `Findings.warnings` stands for the code at place i.
CODES = (*INPUT_CODES, *_MESSAGES)
_EVEN_IF_CONSTANT = sum(1 << CODES.index(code) for code in ("constant_series", "slope_withheld"))


def warning_bits(f: Findings, key: NullKey, options: Options) -> Any:
    """The bits of the warnings about a test, for one series or many."""
    bits = 0
    for bit, condition in _CONDITIONS:
        if (fires := condition(f, key, options)) is not False:
            bits |= bit * fires
    return bits & (f.is_constant * (_EVEN_IF_CONSTANT + 1) - 1)


@cache
def codes_of(bits: int) -> tuple[str, ...]:
    return tuple(code for place, code in enumerate(CODES) if bits >> place & 1)


def warnings_of(series: Series, f: Findings, options: Options) -> list[Caution]:
    """One series' warnings, in words."""
    if not f.warnings:
        return []
    cautions = input_warnings(series, f.warnings, options, f.period)
    for code in codes_of(f.warnings)[len(cautions) :]:
        said = _MESSAGES[code](_Context(series, f, options))
        cautions.append(
            Caution(code, said) if isinstance(said, str) else Caution(code, said[0], said[1:])
        )
    return cautions
