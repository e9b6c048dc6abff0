"""Filling in a test's findings, by the same steps for one series and for a group of them."""

from collections.abc import Callable
from math import inf, log, nan
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from ..methods.homogeneity import homogeneity_figures
from ..methods.key import NullKey
from ..methods.textbook import textbook_figures
from ..null.distribution import NullDistribution, Tail
from ..options import Options
from ..ranks.orderings import Orderings
from ..results.findings import Findings, verdict
from ..results.warnings import SHORTEST_WALK
from ..slope.fit import Line
from .case import autocorrelation_and_cycle

# From an array with a row for each series to its columns: plain values for one, arrays for many.
Unpack = Callable[[Any], Any]


def one(rows: Any) -> Any:
    return rows.tolist()[0]


def many(rows: Any) -> Any:
    return rows.T


def note_tail(f: Findings, tail: Tail, null: NullDistribution, ties: str, options: Options) -> None:
    f.p_value, f.p_is_bound, f.standard_error = tail
    f.source, f.permutations, f.ties = null.source, null.permutations or 0, ties
    f.smallest_p = null.smallest_p(options.alternative)
    f.direction = verdict(f.statistic, f.p_value, options.alpha, options.alternative)


def describe_ranks(
    f: Findings,
    ranks: Orderings,
    blocks: Orderings,
    key: NullKey,
    cycle: tuple[Ints, int],
    unpack: Unpack,
) -> None:
    """The textbook figures, and what the warnings ask of the ranks."""
    f.s, f.variance, f.z, f.textbook_p, f.tau_a, f.tau_b = unpack(textbook_figures(blocks))
    f.lag1, f.cycle_score = unpack(autocorrelation_and_cycle(ranks, *cycle))
    tied_pairs = unpack(ranks.tied_pairs)
    f.is_constant = tied_pairs == ranks.layout.pairs
    f.has_ties = (tied_pairs if blocks is ranks else unpack(blocks.tied_pairs)) > 0
    if key.order is not None:
        f.run_balance = unpack(ranks.run_sums(key.order, key.run_length).sum(axis=1))


def describe_parts(f: Findings, by_part: tuple[Ints, Floats], alpha: float, unpack: Unpack) -> None:
    f.chi_square, f.df, f.homogeneity_p, f.opposed = unpack(homogeneity_figures(*by_part, alpha))


def looks_for_walks(key: NullKey) -> bool:
    return key.test == "global" and key.n >= SHORTEST_WALK


def note_line(
    f: Findings,
    line: Line,
    origins: tuple[Any, Any],
    middle_time: Any,
    level: Any,
    options: Options,
) -> Any:
    """Put a line in the caller's units, and say whether that overflowed.

    `origins` are those of the values and the times. `level` is the median value, or NaN unless all
    are positive.
    """
    is_log = options.scale == "log"
    value_origin, time_origin = 0.0 if is_log else origins[0], origins[1]
    has_interval = options.interval and options.order is None
    f.slope = slope = line.estimate
    f.slope_low, f.slope_high = (line.low, line.high) if has_interval else (nan, nan)
    with np.errstate(all="ignore"):
        f.intercept = line.middle + value_origin - slope * (middle_time + time_origin)
        joint = line.joint + value_origin - slope * time_origin
        fits = abs(joint) < inf  # a plain bool for one series, which NumPy would only slow down
        f.intercept_joint = joint if fits is True else np.where(fits, joint, f.intercept)
        f.percent = 100 * (np.expm1(slope) if is_log else slope / level)
        if is_log:
            f.half_life = np.where(slope < 0, np.divide(log(2), -slope), nan)
    return (abs(f.intercept) == inf) | (f.intercept != f.intercept)


def slope_overflow() -> InputError:
    return InputError(
        "slope_overflow",
        "The slope or its intercept is too large for a float. Rescale the values or the times, or "
        "turn the slope off.",
    )
