"""A slope with its interval and intercept, in the caller's units."""

from dataclasses import dataclass
from math import copysign, frexp, inf, ldexp
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, extremes
from .estimators import Sen
from .interval import reconcile, search_interval
from .sen import median

# Sen's slope is withheld when more than this share of the values stand at a limit.
MOST_CENSORED = 0.2

HEADROOM = 2.0**64  # for the doublings of the interval's search


@dataclass(frozen=True)
class Slope:
    """Sen's slope, with the interval that inverts the test. An end that is None is open.

    On the log scale the slope, its interval and the intercepts are those of ln x.
    """

    estimate: float
    low: float | None
    high: float | None
    intercept: float  # median(x) − slope·median(t)
    per: str
    approximate: bool  # non-detects stand at their detection limit
    intercept_joint: float  # median(x − slope·t), which keeps to the data beside a gap
    scale: str
    percent: float | None  # the change in one unit of time; None unless all values are positive
    half_life: float | None  # only for a fall on the log scale


class Line(NamedTuple):
    """A fit before the series' origins are added. For many series, each field is an array."""

    estimate: Any
    low: Any  # infinite where the interval is open
    high: Any
    middle: Any  # median(x)
    joint: Any  # median(x − estimate·t)


class Scaling:
    """Powers of two, which are exact. They put the least gap in time at 1 or more, and the values
    as high as leaves room for every product, so that nothing overflows or underflows."""

    def __init__(self, x: Floats, times: Floats) -> None:
        """`times` are the distinct times, in order."""
        self._time_shift = 1 - frexp(extremes(times[1:] - times[:-1])[0])[1]
        time_bits = frexp(max(-float(times[0]), float(times[-1])))[1] + self._time_shift
        self._value_shift = 1018 - time_bits - frexp(max(map(abs, extremes(x))))[1]

    def applied(self, x: Floats, t: Floats) -> tuple[Floats, Floats]:
        return np.ldexp(x, self._value_shift), np.ldexp(t, self._time_shift)

    def slope(self, scaled: float) -> float:
        return _shifted(scaled, self._time_shift - self._value_shift)

    def value(self, scaled: float) -> float:
        return _shifted(scaled, -self._value_shift)


def fit_line(
    x: Floats, t: Floats, times: Floats, estimator: Sen, critical: float | None, direction: int
) -> Line:
    """x and t are in the estimator's order, and `times` are the distinct t, rising.

    `critical` is the tie-free two-sided critical value, or None for no interval. `direction` is
    the sign of the two-sided verdict.
    """
    scaling, middle = Scaling(x, times), median(x.copy())
    x, t = scaling.applied(x, t)
    estimate, low, high = estimator.slope(x, t), -inf, inf
    if critical is not None:
        y = estimator.without_ties(x)
        centre = estimate if y is x else estimator.slope(y, t)
        low, high = search_interval(y / HEADROOM, t, centre / HEADROOM, estimator.tilted, critical)
        low, high = reconcile(low * HEADROOM, high * HEADROOM, estimate, direction)
    joint = scaling.value(median(x - estimate * t))
    return Line(scaling.slope(estimate), scaling.slope(low), scaling.slope(high), middle, joint)


def _shifted(value: float, shift: int) -> float:
    try:
        return ldexp(value, shift) + 0.0  # adding 0 turns −0 into 0
    except OverflowError:
        return copysign(inf, value)
