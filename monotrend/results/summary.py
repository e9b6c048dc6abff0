"""A result in a sentence or two."""

from collections.abc import Callable
from functools import cache, partial
from math import expm1, isfinite, isnan, log
from operator import attrgetter
from typing import NamedTuple

from ..arrays import Floats, Ints
from ..options import Options
from ..series.seasons import duration
from .findings import TRENDS, Findings

_about_test = attrgetter(
    "p_value", "p_is_bound", "test", "n", "period", "cycle_days", "sites", "has_covariate"
)
_about_slope = attrgetter(
    "slope", "slope_low", "slope_high", "unit", "approximate", "censored_slope"
)


class SlopeWords(NamedTuple):
    """The parts that a sentence or a figure's legend is made of."""

    name: str  # Sen's slope
    rate: str  # -2.6 per year
    level: str  # 95% interval
    ends: str  # -4.73 to -0.468; empty without an interval


def summary(f: Findings, options: Options) -> str:
    """Of one series taken alone."""
    finding = _finding(options, f.direction, None, *_about_test(f))
    return finding if isnan(f.slope) else finding + _slope_sentence(options, *_about_slope(f))


def adjusted_summary(f: Findings, options: Options, direction: int, p_adjusted: float) -> str:
    """Of one series of a batch, with the verdict that allows for the others."""
    finding = _finding(options, direction, p_adjusted, *_about_test(f))
    return finding + _slope_sentence(options, *_about_slope(f))


def adjusted_summaries(
    f: Findings, options: Options, directions: Ints, p_adjusted: Floats
) -> list[str]:
    """`adjusted_summary` of many. Series that share a p-value share their first sentence."""
    columns = (column.tolist() for column in (directions, p_adjusted, *_about_test(f)))
    findings = map(cache(partial(_finding, options)), *columns)
    if not options.slope:
        return list(findings)
    slopes = map(partial(_slope_sentence, options), *(c.tolist() for c in _about_slope(f)))
    return list(map(str.__add__, findings, slopes))


def slope_words(f: Findings, options: Options) -> SlopeWords:
    """Of one series that has a slope."""
    return _slope_words(options, *_about_slope(f))


def _finding(
    options: Options,
    direction: int,
    p_adjusted: float | None,
    p_value: float,
    is_bound: bool,
    test: str,
    n: int,
    period: int,
    cycle_days: float,
    sites: int,
    has_covariate: bool,
) -> str:
    kind = f"{test} trend" if test in ("local", "regional") else "trend"
    one_sided = options.alternative != "two-sided"
    if direction:
        finding = f"{TRENDS[direction].capitalize()} {kind} detected"
    else:
        finding = f"No {options.alternative + ' ' if one_sided else ''}{kind} detected"
    if has_covariate:
        finding += " beyond the covariate"
    evidence = ("one-sided " if one_sided else "") + p_phrase(p_value, is_bound, options.alpha)
    if p_adjusted is not None and p_adjusted != p_value:
        evidence += ", adjusted " + p_phrase(p_adjusted, is_bound and p_adjusted < 1, options.alpha)

    name = f"{options.method} {'seasonal ' if period else ''}Mann-Kendall test"
    if test == "local":
        name += f" of order {options.order}"
        if options.run_length > 2:
            name += f" with runs of {options.run_length}"
    if sites:
        name += f" of the mean ranks of {sites:,} sites"
    if period:
        name += f", a cycle of {duration(cycle_days)}" if cycle_days else f", {period} seasons"
    return f"{finding} ({evidence}; {name}, n = {n:,})."


def p_phrase(p_value: float, is_bound: bool, alpha: float) -> str:
    # Rounding must not carry p across alpha, or the sentence would contradict itself.
    digits = 2
    while (float(text := f"{p_value:.{digits}g}") <= alpha) != (p_value <= alpha) and digits < 17:
        digits += 1
    return f"p {'<=' if is_bound else '='} {text}"


def _slope_sentence(
    options: Options,
    slope: float,
    low: float,
    high: float,
    unit: str,
    approximate: bool,
    censored: bool,
) -> str:
    if isnan(slope):
        return ""
    name, rate, level, ends = _slope_words(options, slope, low, high, unit, approximate, censored)
    text = f" {'The ' if censored else ''}{name} is {rate}" + (f" ({level} {ends})" if ends else "")
    if options.scale == "log" and slope < 0 and high <= 0:
        first, *rest = unit.split()
        text += f", a half-life of {number(log(2) / -slope)} {' '.join([first + 's', *rest])}"
    return text + "."


def _slope_words(
    options: Options,
    slope: float,
    low: float,
    high: float,
    unit: str,
    approximate: bool,
    censored: bool,
) -> SlopeWords:
    write = percent if options.scale == "log" else number
    digits = 3
    if isnan(low):
        ends = ""
    elif isfinite(low) and isfinite(high):
        digits, ends = _between(low, high, write)
    elif isfinite(low) or isfinite(high):
        ends = f"{write(low, 3)} or more" if isfinite(low) else f"{write(high, 3)} or less"
    else:
        ends = "unbounded"
    return SlopeWords(
        "Akritas-Theil-Sen slope" if censored else "Sen's slope",
        f"{'about ' if approximate else ''}{write(slope, digits)} per {unit}",
        f"{100 * (1 - options.alpha):.10g}% interval",
        ends,
    )


def _between(low: float, high: float, write: Callable[[float, int], str]) -> tuple[int, str]:
    """Three digits, or as many as keep a narrow interval from reading as a point."""
    for digits in range(3, 10 if low != high else 3):
        first, second = write(low, digits), write(high, digits)
        if first != second:
            return digits, f"{first} to {second}"
    return 3, f"{write(low, 3)} to {write(high, 3)}"


def number(value: float, digits: int = 3) -> str:
    return f"{value:,.0f}" if 10**digits - 1 <= abs(value) < 1e7 else f"{value:,.{digits}g}"


def percent(log_slope: float, digits: int = 3) -> str:
    """The change that a slope of ln x means. A steep fall gets the digits that part it from "
    "100%."""
    change = 100 * expm1(min(log_slope, 700))
    while (text := number(change, digits)) == "-100" and digits < 7:
        digits += 1
    return f"{text}%"
