"""Warnings about what was done to the input, and what looks wrong with it."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints, extremes
from ..errors import Caution, Cure, pluralize
from ..options import Options
from ..series.covariate import AdjustedSeries
from ..series.markers import MARKERS, is_marker
from ..series.record import Series
from ..series.seasons import duration
from ..series.spacing import YEAR

_DAYS_OF_SLIP = 3
_POOR_FIT = 2.5  # the inefficiency of a covariate's least-squares fit
_MONTHLY = "For a yearly cycle, aggregate the values to months, and give period 12."
_MONTHLY_CURE = {"aggregate": "month", "period": 12}

Said = tuple[str] | tuple[str, Cure]


class _Test(NamedTuple):
    period: int
    is_pairwise: bool
    can_be_pairwise: bool
    is_log: bool


def _doubtful_times(series: Series, test: _Test) -> Said:
    return (str(series.time_doubt),)


def _merged_times(series: Series, test: _Test) -> Said:
    text = (
        f"{series.n_merged:,} values shared a time or a seasonal step with another. Each such "
        "group was replaced by its median."
    )
    if test.period:
        text += (
            " If rounds of sampling fall either side of the start of a month or quarter, shift "
            "all the dates by some days."
        )
    return (text,)


def _non_detects(series: Series, test: _Test) -> Said:
    below = series.censored if test.is_pairwise else series.below_limit
    assert below is not None
    count = int(below.sum())
    if not count:
        return ("Every non-detect shared its time with detected values, and became their median.",)
    text = f"{count:,} of {len(below):,} values {'is' if count == 1 else 'are'} "
    if test.is_pairwise:
        return (text + "below a detection limit. Only pairs whose order is certain are counted.",)
    text += (
        f"ranked as below the highest detection limit, {series.limit + series.value_origin:.7g}."
    )
    if not series.n_absorbed:
        return (text,)
    text += f" That includes {pluralize(series.n_absorbed, 'detected value')} under it. "
    if test.can_be_pairwise:
        return text + "To keep their order, set non_detects to 'pairwise'.", {
            "non_detects": "pairwise"
        }
    return (text + "To keep their order, leave out the non-detects that have so high a limit.",)


def _above_ceiling(series: Series, test: _Test) -> Said:
    assert series.above_limit is not None
    count = int(series.above_limit.sum())
    text = (
        f"{count:,} of {len(series.values):,} values {'is' if count == 1 else 'are'} ranked as "
        f"above the lowest upper limit of measurement, {series.ceiling + series.value_origin:.7g}."
    )
    if series.n_absorbed_above:
        text += f" That includes {pluralize(series.n_absorbed_above, 'measured value')} over it."
    return (text,)


def _short_cycle(series: Series, test: _Test) -> Said:
    assert series.cycle_days
    assert test.period
    return (
        f"The values are {duration(series.cycle_days / test.period)} apart, so this period "
        f"makes a cycle of {duration(series.cycle_days)}, not a year. {_MONTHLY}",
        _MONTHLY_CURE,
    )


def _drifting_seasons(series: Series, test: _Test) -> Said:
    assert test.period
    return (
        f"{test.period} steps are {series.cycle_days:.4g} days, so over this record the seasons "
        f"slip by {_slip(series, test.period):.0f} days against the calendar. A yearly cycle "
        f"can then pass for a strong trend. {_MONTHLY}",
        _MONTHLY_CURE,
    )


def _slip(series: Series, period: int) -> float:
    """In days, of a cycle that was probably meant to be a year."""
    error = abs((series.cycle_days or 0) - YEAR)
    if error >= 0.02 * YEAR or series.steps is None:
        return 0.0
    return error * float(series.steps[-1] - series.steps[0]) / period


def _possible_marker(series: Series, test: _Test) -> Said:
    markers = _markers(_as_given(series))
    where = " and ".join(f"{m:.7g} lies far {'below' if m < 0 else 'above'}" for m in markers)
    return (
        f"{where} the other values and was tested as a measurement. If it marks missing values, "
        "replace it by None (null) or NaN.",
    )


def _as_given(series: Series) -> Floats:
    return series.unadjusted if isinstance(series, AdjustedSeries) else series.values


def _markers(values: Floats) -> list[float]:
    return [extreme for extreme in extremes(values) if is_marker(extreme, values)]


def _covariate_adjusted(series: Series, test: _Test) -> Said:
    assert isinstance(series, AdjustedSeries)
    text = (
        f"The covariate explains {series.explained:.0%} of the variance around the trend, and the "
        "test uses what remains. This p-value is approximate even for independent data."
    )
    if series.n_without_covariate:
        text += (
            f" It leaves out {pluralize(series.n_without_covariate, 'value')} with no covariate."
        )
    if series.inefficiency < _POOR_FIT:
        return (text,)
    text += " Skewness, outliers or ties make the fit imprecise here, which weakens the test."
    if test.is_log or series.unadjusted.min() + series.value_origin <= 0:
        return (text,)
    return text + " Try the log scale.", {"scale": "log"}


_MESSAGES = {
    "doubtful_times": _doubtful_times,
    "merged_times": _merged_times,
    "non_detects": _non_detects,
    "above_limit": _above_ceiling,
    "short_cycle": _short_cycle,
    "drifting_seasons": _drifting_seasons,
    "possible_missing_marker": _possible_marker,
    "covariate_adjusted": _covariate_adjusted,
}
INPUT_CODES = tuple(_MESSAGES)
_BIT = {code: 1 << place for place, code in enumerate(INPUT_CODES)}


def input_bits(series: Series, period: int | None) -> int:
    """A bit for each of `INPUT_CODES` that applies."""
    bits = 0
    if series.time_doubt:
        bits |= _BIT["doubtful_times"]
    if series.n_merged:
        bits |= _BIT["merged_times"]
    if series.below_limit is not None:
        bits |= _BIT["non_detects"]
    if series.above_limit is not None and series.above_limit.any():
        bits |= _BIT["above_limit"]
    if period and series.cycle_days:
        if period in (4, 12) and 0.99 <= series.cycle_days / period < 28:
            bits |= _BIT["short_cycle"]
        elif _slip(series, period) > _DAYS_OF_SLIP:
            bits |= _BIT["drifting_seasons"]
    if _markers(_as_given(series)):
        bits |= _BIT["possible_missing_marker"]
    if series.covariate is not None:
        bits |= _BIT["covariate_adjusted"]
    return bits


def bits_of_rows(rows: Floats, shared: int) -> Ints:
    """`input_bits` of series that differ from one with the bits `shared` only in their values."""
    marker = _BIT["possible_missing_marker"]
    bits = np.full(len(rows), shared & ~marker)
    if max(map(abs, extremes(rows.ravel()))) > 99:
        suspect = np.isin(rows.min(axis=1), MARKERS) | np.isin(rows.max(axis=1), MARKERS)
        for row in np.flatnonzero(suspect).tolist():
            bits[row] |= marker * bool(_markers(rows[row]))
    return bits


def input_warnings(
    series: Series, bits: int, options: Options, period: int, has_pairwise_form: bool = True
) -> list[Caution]:
    """In words. The pairwise rule is offered as a cure only where the test can follow it."""
    can_be_pairwise = has_pairwise_form and options.can_be_pairwise
    test = _Test(period, options.non_detects == "pairwise", can_be_pairwise, options.scale == "log")
    said = ((code, say(series, test)) for code, say in _MESSAGES.items() if bits & _BIT[code])
    return [Caution(code, words[0], words[1:]) for code, words in said]
