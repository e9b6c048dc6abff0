"""From the caller's arguments to a `Series`: sorted, one value a time, none missing."""

from typing import Any

import numpy as np

from .. import limits
from ..arrays import Flags, Floats, Ints
from ..errors import InputError
from .index import index_times, require_one_order
from .record import Series
from .seasons import grid_steps
from .times import NO_DATE, Times, in_unit, read_times, spell_dates
from .values import read_flags, read_numbers, require_length

_DIGIT_DATES = (
    "The times look like dates written as YYYYMM, YYYYWW or YYYYMMDD, and as numbers these jump "
    "at the end of each year. Give them as dates, such as 2021-03 or 2021-03-31."
)


def prepare(values: Any, times: Any, censored: Any, *, period: int | None, per: str) -> Series:
    """Check the input and put it in order. Nothing that the caller gave is changed or kept."""
    numbers, origin = read_numbers(values, "values")
    present = numbers == numbers
    require_one_order(values, times=times, censored=censored)
    flags = None if censored is None else read_flags(censored, len(numbers))
    given_times = index_times(values) if times is None else times
    if given_times is None:
        series, rows = _on_steps(numbers, present, period)
        timing = None
    else:
        timing = read_times(given_times)
        require_length(len(timing.instants), len(numbers), "times")
        series, rows, timing = _on_times(numbers, present, timing, period, per)
    if per != "year" and (timing is None or timing.clock is None):
        raise InputError(
            "conflicting_options",
            f"A slope per {per} needs dates as the times. Give dates, or leave per out.",
        )
    series.value_origin = origin
    series.n_missing = len(numbers) - len(rows)
    if flags is not None and flags[rows].any():
        _tie_non_detects(series, flags[rows])
    if timing is not None:
        timing = _merge_repeats(series, timing)
        _require_enough(len(series.values), " once those that share a time are merged")
        series.times, series.time_origin = in_unit(timing, per)
        series.dates = timing.dates
        _require_usable_spacing(series.times)
    return series


def _on_steps(numbers: Floats, present: Flags, period: int | None) -> tuple[Series, Ints]:
    (rows,) = present.nonzero()
    _require_enough(len(rows))
    elapsed = (rows - rows[0]) / (period or 1)
    return Series(numbers[rows], elapsed, "cycle" if period else "step", steps=rows), rows


def _on_times(
    numbers: Floats, present: Flags, times: Times, period: int | None, per: str
) -> tuple[Series, Ints, Times]:
    """The series sorted by time, with its `times` still to be filled in."""
    undated = np.isnan(times.instants) if times.clock is None else times.instants == NO_DATE
    if (undated & present).any():
        raise InputError(
            "invalid_times",
            f"times[{(undated & present).argmax()}] is missing, but its value is not. "
            "Give it a time, or remove the value.",
        )
    _require_enough(int(present.sum()))
    (rows,) = (~undated).nonzero()
    rows = rows[times.instants[rows].argsort(kind="stable")]
    if times.clock is None:
        _require_usable_spacing(times.instants[rows[[0, -1]]])
    kept = rows[present[rows]]
    series = Series(numbers[kept], np.empty(0), "unit" if times.clock is None else per)
    series.time_doubt = times.doubt
    in_order = times.take(rows)
    if spell_dates(in_order):
        if period:
            raise InputError("invalid_times", _DIGIT_DATES)
        series.time_doubt = _DIGIT_DATES
    if period:
        series.steps, series.cycle_days = grid_steps(in_order, present[rows], period)
    return series, kept, times.take(kept)


def _tie_non_detects(series: Series, flags: Flags) -> None:
    series.limit = limit = float(series.values[flags].max())
    series.below_limit = flags | (series.values < limit)
    series.n_absorbed = int((series.below_limit & ~flags).sum())
    series.values[series.below_limit] = limit


def _merge_repeats(series: Series, times: Times) -> Times:
    """Replace the values that share a time, or a seasonal step, by their median."""
    slots = times.instants if series.steps is None else series.steps
    if (slots[1:] > slots[:-1]).all():
        return times
    # Zones can put a later moment in an earlier month. It joins the month that came before it.
    slots = np.maximum.accumulate(slots)
    _, starts, sizes = np.unique(slots, return_index=True, return_counts=True)
    lower, upper = starts + (sizes - 1) // 2, starts + sizes // 2
    order = np.lexsort((series.ranked_values, slots))
    low, high = series.values[order[lower]], series.values[order[upper]]
    series.values = np.where(low == high, low, low / 2 + high / 2)
    series.n_merged = int(sizes[sizes > 1].sum())
    if series.below_limit is not None:
        series.below_limit = series.below_limit[order[upper]]
    if series.steps is not None:
        series.steps = series.steps[starts]
    first, second = times.take(lower), times.take(upper)
    if first.clock is None:
        return first._replace(instants=first.instants + (second.instants - first.instants) / 2)
    half = (second.instants - first.instants) // 2
    return Times(first.instants + half, first.clock + half.astype(np.int64))


def _require_enough(n: int, when: str = " that are not missing") -> None:
    if n < limits.MIN_VALUES:
        raise InputError(
            "too_few_values",
            f"A trend test needs at least {limits.MIN_VALUES} values{when}, and there "
            f"{'is' if n == 1 else 'are'} {n}. Give a longer record.",
        )


def _require_usable_spacing(times: Floats | Ints) -> None:
    """Slopes stay within the range of a float if no gap vanishes beside the times themselves."""
    largest = max(abs(float(times[0])), abs(float(times[-1])))
    if largest > 1e300 or (len(times) > 2 and (times[1:] - times[:-1]).min() <= largest * 1e-30):
        raise InputError(
            "invalid_times",
            "The times are too large, or too close together for their range. Rescale or round "
            "them.",
        )
