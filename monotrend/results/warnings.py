"""The warnings on a result. docs/methods.md says how often each fires on plain noise."""

from collections.abc import Iterator
from math import erfc, sqrt

import numpy as np

from ..arrays import Flags, Floats, extremes
from ..errors import Caution, pluralize
from ..kernels.cycles import cycle_score
from ..methods import method_named
from ..methods.textbook import MannKendall
from ..null.distribution import TOLERANCE
from ..series.record import Series
from ..series.seasons import YEAR, calendar_months, duration, typical_gap_days
from ..series.times import MICROSECONDS, Times
from ..slope.fit import MOST_BELOW_LIMIT, Slope, is_withheld
from .trial import Tail, Trial

_CYCLE_SCORE = 3.3
# The textbook p has to be this far under alpha, so that two tests that merely fall either side of
# it raise no warning.
_TEXTBOOK_MARGIN = 0.2
_DAYS_OF_SLIP = 3
_ROUNDS_ACROSS_A_BORDER = (
    " If rounds of sampling fall either side of the start of a month or quarter, shift all the "
    "dates by some days."
)
_NINES = [last - 10.0**digits for digits in range(2, 8) for last in (1, 0.1, 0.01)]
_FILL_VALUES = [-32_767, -32_768, 1e20, -1e20, 9.96921e36, -9.96921e36]  # of netCDF and its users
# Files often hold them in single precision.
_MARKERS = frozenset(np.array([*_NINES, *_FILL_VALUES], np.float32).tolist())


def about_series(series: Series, period: int | None) -> Iterator[Caution]:
    """What was done to the input, and what looks wrong with it."""
    if series.time_doubt:
        yield Caution("doubtful_times", series.time_doubt)
    if series.n_merged:
        yield Caution(
            "merged_times",
            f"{series.n_merged:,} values shared a time or a seasonal step with another. Each such "
            "group was replaced by its median." + (_ROUNDS_ACROSS_A_BORDER if period else ""),
        )
    if series.below_limit is not None:
        yield Caution("non_detects", _about_non_detects(series, series.below_limit))
    if period and series.cycle_days:
        yield from _about_cycle(series, period, series.cycle_days)
    for extreme in extremes(series.values):
        if abs(extreme) > 99 and _is_marker(extreme, series.values):
            yield Caution(
                "possible_missing_marker",
                f"{extreme:.7g} lies far {'below' if extreme < 0 else 'above'} the other values "
                "and was tested as a measurement. If it marks missing values, replace it by None "
                "(null) or NaN.",
            )


def _about_cycle(series: Series, period: int, days: float) -> Iterator[Caution]:
    """Cycles that were probably meant to be a year."""
    assert series.steps is not None
    slip = abs(days - YEAR) * float(series.steps[-1] - series.steps[0]) / period
    cure = "For a yearly cycle, aggregate the values to months, and give period 12."
    if period in (4, 12) and 0.99 <= days / period < 28:
        yield Caution(
            "short_cycle",
            f"The values are {duration(days / period)} apart, so this period makes a cycle of "
            f"{duration(days)}, not a year. {cure}",
        )
    elif abs(days - YEAR) < 0.02 * YEAR and slip > _DAYS_OF_SLIP:
        yield Caution(
            "drifting_seasons",
            f"{period} steps are {days:.4g} days, so over this record the seasons slip by "
            f"{slip:.0f} days against the calendar. A yearly cycle can then pass for a strong "
            f"trend. {cure}",
        )


def _about_non_detects(series: Series, below: Flags) -> str:
    count, absorbed = int(below.sum()), series.n_absorbed
    if not count:
        return "Every non-detect shared its time with detected values, and became their median."
    text = (
        f"{count:,} of {len(below):,} values {'is' if count == 1 else 'are'} ranked as below the "
        f"highest detection limit, {series.limit + series.value_origin:.7g}."
    )
    if absorbed:
        text += (
            f" That includes {pluralize(absorbed, 'detected value')} under it. "
            "To keep their order, leave out the non-detects that have so high a limit."
        )
    return text


def _is_marker(extreme: float, values: Floats) -> bool:
    if not abs(extreme) < 1e38 or float(np.float32(extreme)) not in _MARKERS:
        return False
    others = values[values != extreme]
    return bool(
        len(others) and np.abs(others - extreme).min() > min(np.ptp(others), abs(extreme) / 2)
    )


def about_test(
    trial: Trial, tail: Tail, trend: str, textbook: MannKendall, residuals: Floats, rho: float
) -> Iterator[Caution]:
    """Reasons to doubt the verdict. `residuals` are the detrended ranks, and rho their lag 1."""
    key, options = trial.key, trial.options
    method = method_named(key.method)
    if trial.is_constant:
        within = " within each season" if key.period else ""
        yield Caution(
            "constant_series", f"All values are equal{within}, so there is no trend to test."
        )
        return
    if tail.smallest_p > options.alpha and tail.p_value > options.alpha:
        too_few_draws = tail.permutations and 1 / (1 + tail.permutations) == tail.smallest_p
        yield Caution(
            "cannot_reach_alpha",
            f"The smallest p-value that this test can give is {tail.smallest_p:.3g}, so it cannot "
            f"find a trend at alpha = {options.alpha:g}. It needs more "
            f"{'permutations' if too_few_draws else 'values, or fewer ties'}.",
        )
    if trial.floored and method.floor_warning:
        yield Caution("variance_floor", method.floor_warning)
    least, most = method.trusted_autocorrelation(key)
    if not least <= rho <= most:
        cure = "Read a trend with care" if key.method == "robust" else "Use the robust method"
        yield Caution(
            "strong_autocorrelation",
            f"The lag-1 autocorrelation is {rho:.2f}. At that strength and length the {key.method} "
            f"test gives more false alarms than alpha. {cure}.",
        )
    if key.test == "local":
        assert key.order is not None
        balance = trial.ranks.run_sums(key.order, key.run_length).sum()
        if trial.statistic * balance < 0 and abs(trial.statistic) > TOLERANCE:
            yield Caution(
                "sign_disagrees",
                "The plain count of rising against falling runs has the other sign than the "
                "statistic, which leaves out the part due to the series' two ends. The verdict "
                "follows the statistic.",
            )
    elif trend == "none" and key.method != "classical" and _finds_trend(textbook, trial):
        yield Caution(
            "textbook_disagrees",
            f"The textbook Mann-Kendall test finds a trend (p = {textbook.p_value:.2g}) and this "
            "one does not. Persistence can explain that, and so can an abrupt shift: plot the "
            "series.",
        )
    if key.period is None and (advice := _cycle_advice(trial.series, residuals)):
        yield Caution("seasonal_cycle", advice)


def _finds_trend(textbook: MannKendall, trial: Trial) -> bool:
    alternative, p_value = trial.options.alternative, textbook.p_value
    if alternative != "two-sided":
        p_value = erfc((textbook.z if alternative == "increasing" else -textbook.z) / sqrt(2)) / 2
    return p_value <= _TEXTBOOK_MARGIN * trial.options.alpha


def _cycle_advice(series: Series, residuals: Floats) -> str | None:
    steps, period = series.steps, 12
    advice = "The values repeat with a period that divides 12 steps. Give that as the period."
    if steps is None:
        clock = None if series.dates is None else series.dates.view(np.int64)
        times = (
            Times(series.times, None, series.time_origin) if clock is None else Times(clock, clock)
        )
        gap = typical_gap_days(times)
        if gap is None or gap > 184:
            steps = np.arange(len(residuals))
        elif clock is not None and gap < 0.5 and clock[-1] - clock[0] < 730 * MICROSECONDS["day"]:
            steps, period = clock // MICROSECONDS["hour"], 24
            advice = "The values follow a daily cycle. Aggregate them to days, or give a period."
        else:
            steps = calendar_months(times)
            advice = "The values follow a yearly cycle. " + (
                "Aggregate them to years, or to months with period 12."
                if gap < 21
                else f"The seasonal test (period {12 if gap < 60 else 4}) allows for it."
            )
    return advice if cycle_score(residuals, steps, period) > _CYCLE_SCORE else None


def about_slope(trial: Trial, slope: Slope | None) -> Iterator[Caution]:
    if trial.options.slope and is_withheld(trial.series):
        yield Caution(
            "slope_withheld",
            f"Over {MOST_BELOW_LIMIT:.0%} of the values lie below the detection limit, so a slope "
            "would describe the limit more than the data. None is given.",
        )
    if slope is None or trial.is_constant:
        return
    # The median is pinned when neither the rising nor the falling pairs are a majority.
    if slope.estimate == 0 and trial.ranks.s.item() and trial.ranks.tied_pairs.item():
        yield Caution(
            "slope_pinned_by_ties",
            "So many pairs of values are equal that the median slope is exactly 0. It says "
            "nothing of the size of a trend.",
        )
    if trial.nulls.interval is not None and None in (slope.low, slope.high):
        yield Caution(
            "open_interval",
            "The test cannot rule out slopes however steep, so the interval is open. A longer "
            "record would close it.",
        )
