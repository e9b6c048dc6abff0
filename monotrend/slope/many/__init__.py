"""Slopes and intervals of many series that share a key and a layout.

Each step is that of `slope.fit`, taken for many rows at once, and gives the same numbers.
"""

from math import frexp, ldexp

import numpy as np

from ... import progress
from ...arrays import Floats, Ints
from ...kernels.compiler import kernel
from ...methods.key import NullKey
from ...ranks.orderings import Orderings
from ..estimators import Sen
from ..fit import HEADROOM, fit_line
from .interval import search_intervals
from .medians import tilted_medians
from .sen import sen_slopes
from .ties import spread_rows

# Fewer rows are as quick one by one, and a small file then needs none of these kernels compiled.
_FEWEST_TOGETHER = 8


def fit_lines(
    values: Floats,
    times: Floats,
    ranks: Orderings,
    key: NullKey,
    critical: float | None,
    directions: Ints,
    seed: int | None,
) -> Floats:
    """The five fields of each row's `Line`. `times` has one row, or one for each series."""
    if len(values) >= _FEWEST_TOGETHER:
        return _together(values, times, ranks, key, critical, directions, seed)
    lines, by_season = np.empty((5, len(values))), ranks.layout.by_season
    for row, (x, t) in enumerate(zip(values, np.broadcast_to(times, values.shape), strict=True)):
        progress.report("Fitting slopes", 0, 1)
        sen = Sen(ranks.row(row), key, seed)
        lines[:, row] = fit_line(by_season(x), by_season(t), t, sen, critical, directions[row])
    return lines


def _together(
    values: Floats,
    times: Floats,
    ranks: Orderings,
    key: NullKey,
    critical: float | None,
    directions: Ints,
    seed: int | None,
) -> Floats:
    layout = ranks.layout
    values, times = np.ascontiguousarray(values), np.ascontiguousarray(times)
    x, t, value_shifts, time_shifts = _scaled(layout.by_season(values), times)
    t = layout.by_season(t)
    estimates = sen_slopes(x, t, layout, ranks.tied_pairs > 0)
    low, high = np.full(len(x), -np.inf), np.full(len(x), np.inf)
    if critical is not None:
        y, centres = x.copy(), estimates.copy()
        tied, spread = spread_rows(x, ranks.scores, seed)
        if len(tied):
            own_t = t[tied] if len(t) > 1 else t
            y[tied] = spread
            centres[tied] = sen_slopes(spread, own_t, layout, np.zeros(len(tied), np.bool_))
        y /= HEADROOM
        low, high = search_intervals(y, t, centres / HEADROOM, key, layout, critical)
        with np.errstate(over="ignore"):
            low, high = _reconciled(low * HEADROOM, high * HEADROOM, estimates, directions)
    middle, joint = tilted_medians(values, t, np.zeros(len(x))), tilted_medians(x, t, estimates)
    with np.errstate(over="ignore"):
        slopes = np.ldexp([estimates, low, high], time_shifts - value_shifts)
        return np.vstack([slopes + 0.0, middle, np.ldexp(joint, -value_shifts) + 0.0])


def _reconciled(
    low: Floats, high: Floats, estimates: Floats, directions: Ints
) -> tuple[Floats, Floats]:
    low, high = np.minimum(low, estimates), np.maximum(high, estimates)
    return (
        np.choose(directions + 1, [low, np.minimum(low, 0.0), np.maximum(low, 0.0)]),
        np.choose(directions + 1, [np.minimum(high, 0.0), np.maximum(high, 0.0), high]),
    )


@kernel
def _shift_row(numbers: Floats, row: int, shift: int, out: Floats) -> None:
    """Multiply by 2**shift, in two steps where no float is that large."""
    if not 0 <= shift <= 2046:
        for i in range(numbers.shape[1]):
            out[row, i] = ldexp(numbers[row, i], shift)
        return
    first, second = ldexp(1.0, shift // 2), ldexp(1.0, shift - shift // 2)
    for i in range(numbers.shape[1]):
        out[row, i] = numbers[row, i] * first * second


@kernel
def _scaled(values: Floats, times: Floats) -> tuple[Floats, Floats, Ints, Ints]:
    """Each row under its own `Scaling`, with the powers of two for the values and the times."""
    count, n = values.shape
    x, t = np.empty((count, n)), np.empty(times.shape)
    value_shifts, time_shifts = np.empty(count, np.int64), np.empty(count, np.int64)
    time_shift = time_bits = 0
    for row in range(count):
        if row < len(times):
            gap = np.inf
            for i in range(n - 1):
                gap = min(gap, times[row, i + 1] - times[row, i])
            time_shift = 1 - frexp(gap)[1]
            time_bits = frexp(max(-times[row, 0], times[row, n - 1]))[1] + time_shift
            _shift_row(times, row, time_shift, t)
        largest = 0.0
        for i in range(n):
            largest = max(largest, abs(values[row, i]))
        value_shifts[row], time_shifts[row] = 1018 - time_bits - frexp(largest)[1], time_shift
        _shift_row(values, row, value_shifts[row], x)
    return x, t, value_shifts, time_shifts
