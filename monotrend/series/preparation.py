"""From the caller's arguments to a `Series`: sorted, one value a time, none missing."""

from typing import Any

import numpy as np

from .. import limits
from ..arrays import Flags, Floats, Ints
from ..errors import InputError
from .censoring import read_flags, tie_censored
from .objects.index import index_times, require_one_order
from .quantiles import group_quantiles
from .record import Series
from .seasons import grid_steps
from .times import Times, epoch_unit, in_unit, read_times, spell_dates
from .values import column, read_numbers, require_length

_DIGIT_DATES = (
    "The times look like dates written as YYYYMM, YYYYWW or YYYYMMDD, and as numbers these jump "
    "at the end of each year. Give them as dates, such as 2021-03 or 2021-03-31."
)


def prepare(
    values: Any, times: Any, censored: Any, *, period: int | None, per: str, covariate: Any = None
) -> Series:
    """Check the input and put it in order. Nothing that the caller gave is changed or kept."""
    numbers, origin = read_numbers(values, "values")
    present = numbers == numbers
    is_plain = type(values) in (np.ndarray, list)  # so it has no index to look for
    if not is_plain:
        require_one_order(values, times=times, censored=censored, covariate=covariate)
    if covariate is not None:
        covariate = column(covariate, "covariate")
        require_length(len(covariate), len(numbers), "covariate")
        covariate, _ = read_numbers(covariate, "covariate")
        present &= covariate == covariate
        _require_enough(int(present.sum()), " that have a covariate")
    flags = None if censored is None else read_flags(censored, len(numbers))
    given_times = index_times(values) if times is None and not is_plain else times
    if given_times is None:
        series, rows = _on_steps(numbers, present, period)
        timing = None
    else:
        timing = read_times(given_times)
        require_length(len(timing.instants), len(numbers), "times")
        series, rows, timing = _on_times(numbers, present, timing, period, per)
    if per != "year":
        _require_unit(timing, per)
    series.value_origin = origin
    series.n_missing = len(numbers) - len(rows)
    if covariate is not None:
        series.covariate = covariate[rows]
        series.n_without_covariate = int((numbers == numbers).sum()) - len(rows)
    if flags is not None:
        tie_censored(series, flags[0][rows], flags[1][rows])
    if timing is not None:
        timing = _merge_repeats(series, timing)
        _require_enough(len(series.values), " once those that share a time are merged")
        series.times, series.time_origin = in_unit(timing, per)
        series.timing = timing
        _require_usable_spacing(series.times)
    return series


def _on_steps(numbers: Floats, present: Flags, period: int | None) -> tuple[Series, Ints]:
    (rows,) = present.nonzero()
    _require_enough(len(rows))
    elapsed = rows.astype(np.float64)
    if rows.item(0) or period:
        elapsed = (elapsed - elapsed[0]) / (period or 1)
    unit = "cycle" if period else "step"
    return Series(numbers[rows], elapsed, unit, unit, steps=rows), rows


def _on_times(
    numbers: Floats, present: Flags, times: Times, period: int | None, per: str
) -> tuple[Series, Ints, Times]:
    """The series sorted by time, with its `times` still to be filled in."""
    undated = times.missing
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
    if times.clock is None and per == "year":
        series = Series(numbers[kept], np.empty(0), "unit", times.unit or "unit of time")
    else:
        series = Series(numbers[kept], np.empty(0), per, per)
    series.time_doubt = times.doubt
    in_order = times.take(rows)
    if spell_dates(in_order):
        if period:
            raise InputError("invalid_times", _DIGIT_DATES)
        series.time_doubt = _DIGIT_DATES
    elif unit := epoch_unit(in_order):
        series.time_doubt = (
            f"The times look like {unit}s since 1970, so the slope is per {unit}. For a slope per "
            "year, give them as dates, such as 2021-03-31T12:00:00Z."
        )
    if period:
        series.steps, series.cycle_days, series.season = grid_steps(in_order, present[rows], period)
    return series, kept, times.take(kept)


def _require_unit(times: Times | None, per: str) -> None:
    if times is not None and (times.clock is not None or (per == "decade" and times.may_be_years)):
        return
    needed = "dates or years" if per == "decade" else "dates"
    raise InputError(
        "conflicting_options",
        f"A slope per {per} needs {needed} as the times. Give {needed}, or leave per out.",
        {"per": "year"},
    )


def _merge_repeats(series: Series, times: Times) -> Times:
    """Replace the values that share a time, or a seasonal step, by their median."""
    slots = times.instants if series.steps is None else series.steps
    if (slots[1:] > slots[:-1]).all():
        return times
    # Zones can put a later moment in an earlier month. It joins the month that came before it.
    slots = np.maximum.accumulate(slots)
    _, starts, sizes = np.unique(slots, return_index=True, return_counts=True)
    lower, upper = starts + (sizes - 1) // 2, starts + sizes // 2
    series.n_merged = int(sizes[sizes > 1].sum())
    series.values, series.below_limit, series.above_limit = group_quantiles(
        series.values, starts, 0.5, series.below_limit, series.above_limit
    )
    if series.measured is not None:
        series.measured, series.censored, series.exceeds = group_quantiles(
            series.measured, starts, 0.5, series.censored, series.exceeds
        )
    if series.covariate is not None:
        series.covariate = group_quantiles(series.covariate, starts).values
    if series.steps is not None:
        series.steps = series.steps[starts]
    first, second = times.take(lower), times.take(upper)
    if first.clock is None:
        return first._replace(instants=first.instants + (second.instants - first.instants) / 2)
    half = (second.instants - first.instants) // 2
    return first._replace(instants=first.instants + half, clock=first.clock + half.astype(np.int64))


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
