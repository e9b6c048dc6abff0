"""A result in words."""

import textwrap

from ..api.result import TrendResult
from ..limits import SMALLEST_P
from ..series.seasons import duration
from ..slope.fit import Slope
from .trial import Tail, Trial

_NULLS = {
    "enumerated": "all orderings",
    "table": "a table",
    "asymptotic": "the limit law",
    "live": "live sampling",
}


def summary(trial: Trial, tail: Tail, trend: str, slope: Slope | None) -> str:
    """One or two plain sentences for a report."""
    key, options = trial.key, trial.options
    kind, test = "trend", f"{key.method} Mann-Kendall test"
    if key.test == "local":
        kind = "local trend"
        test += f" of order {key.order}"
        if key.run_length > 2:
            test += f" with runs of {key.run_length}"
    elif key.test == "seasonal":
        cycle = trial.series.cycle_days
        test = f"{key.method} seasonal Mann-Kendall test, " + (
            f"a cycle of {duration(cycle)}" if cycle else f"{key.period} seasons"
        )
    one_sided = options.alternative != "two-sided"
    if trend != "none":
        finding = f"{trend.capitalize()} {kind} detected"
    else:
        finding = f"No {options.alternative + ' ' if one_sided else ''}{kind} detected"
    p_value = ("one-sided " if one_sided else "") + _p(tail.p_value, tail.p_is_bound, options.alpha)
    sentence = f"{finding} ({p_value}; {test}, n = {key.n:,})."
    if slope is None:
        return sentence
    return f"{sentence} Sen's slope is {_slope(slope, options.alpha, key.test)}."


def report(result: TrendResult) -> str:
    """The few lines that a result prints as."""
    null, textbook = result.null, result.mann_kendall
    source = _NULLS[null.source]
    if null.permutations:
        source += f" ({null.permutations:,} permutations)"
    if null.standard_error and not null.p_is_bound:
        source += f", standard error {null.standard_error:.1g}"
    rows = [
        ("statistic", f"{result.statistic:.6g}"),
        ("p-value from", source),
        ("values", f"{result.n:,} used, {result.n_missing:,} missing, ties: {null.ties}"),
        ("autocorrelation", f"{result.lag1_autocorrelation:z.2f} at lag 1"),
        (
            "textbook test",
            f"S = {textbook.s}, tau = {textbook.tau_a:.3g}, z = {textbook.z:.3g}, "
            + _p(textbook.p_value, textbook.p_value <= SMALLEST_P, result.alpha),
        ),
    ]
    lines = [textwrap.fill(result.summary, 88), ""]
    lines += [f"  {name:<16} {text}" for name, text in rows]
    for caution in result.warnings:
        lines += ["", textwrap.fill(f"Warning: {caution.message}", 88)]
    return "\n".join(lines)


def _p(p_value: float, is_bound: bool, alpha: float) -> str:
    # Rounding must not carry p across alpha, or the sentence would contradict itself.
    digits = 2
    while (float(f"{p_value:.{digits}g}") <= alpha) != (p_value <= alpha):
        digits += 1
    return f"p {'<=' if is_bound else '='} {p_value:.{digits}g}"


def _slope(slope: Slope, alpha: float, test: str) -> str:
    unit = "unit of time" if slope.per == "unit" else slope.per
    digits = _digits_that_part(slope.low, slope.high)
    text = f"{'about ' if slope.approximate else ''}{number(slope.estimate, digits)} per {unit}"
    if test == "local":
        return text
    if slope.low is None and slope.high is None:
        ends = "unbounded"
    elif slope.low is None or slope.high is None:
        end = number(slope.low or slope.high or 0.0)
        ends = f"{end} or {'less' if slope.low is None else 'more'}"
    else:
        ends = f"{number(slope.low, digits)} to {number(slope.high, digits)}"
    return f"{text} ({100 * (1 - alpha):.10g}% interval {ends})"


def _digits_that_part(low: float | None, high: float | None) -> int:
    """Three, or as many as keep a narrow interval from reading as a point."""
    if low is None or high is None or low == high:
        return 3
    return next((d for d in range(3, 10) if number(low, d) != number(high, d)), 3)


def number(value: float, digits: int = 3) -> str:
    return f"{value:,.0f}" if 10**digits - 1 <= abs(value) < 1e7 else f"{value:,.{digits}g}"
