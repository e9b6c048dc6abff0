"""Sen's line with its interval, in the caller's units."""

from dataclasses import dataclass
from math import frexp, inf, isfinite, ldexp

import numpy as np

from ..arrays import extremes
from ..errors import InputError
from ..methods.key import NullKey
from ..ranks.orderings import Orderings
from ..series.record import Series
from .interval import reconcile, search_interval, spread_ties
from .sen import median, sen_slope

# The slope is withheld when more than this share of the values lie below the detection limit.
MOST_BELOW_LIMIT = 0.2

_HEADROOM = 2.0**64  # for the doublings of the interval's search


@dataclass(frozen=True)
class Slope:
    """Sen's slope, with the interval that inverts the test. An end that is None is open."""

    estimate: float
    low: float | None
    high: float | None
    intercept: float
    per: str
    approximate: bool  # non-detects stand at their detection limit


def is_withheld(series: Series) -> bool:
    below = series.below_limit
    return below is not None and bool(below.sum() > MOST_BELOW_LIMIT * len(below))


def fit_line(
    series: Series,
    ranks: Orderings,
    key: NullKey,
    critical: float | None,
    direction: int,
    seed: int | None,
) -> Slope:
    """`critical` is the tie-free two-sided critical value, or None for no interval.

    `direction` is the sign of the two-sided verdict.
    """
    layout = ranks.layout
    # Scaling by powers of two is exact. It puts the least gap in time at 1 or more, and the values
    # as high as leaves room for every product, so that nothing overflows or underflows.
    times = series.times
    time_shift = 1 - frexp(extremes(times[1:] - times[:-1])[0])[1]
    time_bits = frexp(max(-float(times[0]), float(times[-1])))[1] + time_shift
    value_shift = 1018 - time_bits - frexp(max(map(abs, extremes(series.values))))[1]
    x = np.ldexp(layout.by_season(series.values), value_shift)
    t = np.ldexp(layout.by_season(times), time_shift)

    estimate = sen_slope(x, t, layout)
    low, high = -inf, inf
    if critical is not None:
        y = spread_ties(x, ranks, seed)
        centre = estimate if y is x else sen_slope(y, t, layout)
        low, high = search_interval(y / _HEADROOM, t, centre / _HEADROOM, key, layout, critical)
        low, high = reconcile(low * _HEADROOM, high * _HEADROOM, estimate, direction)

    estimate, low, high = (_scaled(v, time_shift - value_shift) for v in (estimate, low, high))
    middle_time = times.item((len(times) - 1) // 2) / 2 + times.item(len(times) // 2) / 2
    middle_value = median(series.values.copy()) + series.value_origin
    intercept = middle_value - estimate * (middle_time + series.time_origin)
    if not isfinite(intercept):
        raise InputError(
            "slope_overflow",
            "The slope or its intercept is too large for a float. Rescale the values or the "
            "times, or turn the slope off.",
        )
    return Slope(
        estimate=estimate,
        low=low if isfinite(low) else None,
        high=high if isfinite(high) else None,
        intercept=intercept,
        per=series.per,
        approximate=series.below_limit is not None and bool(series.below_limit.any()),
    )


def _scaled(value: float, shift: int) -> float:
    try:
        return ldexp(value, shift) + 0.0  # adding 0 turns −0 into 0
    except OverflowError:
        return inf
