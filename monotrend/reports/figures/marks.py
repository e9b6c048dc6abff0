"""Where a series' marks and its line belong, whatever draws them."""

from math import ceil, floor, log10, sqrt
from typing import NamedTuple

import numpy as np

from ...arrays import Dates, Flags, Floats, Ints
from ...results.findings import Findings
from ...series.record import Series
from .style import typeset


class Points(NamedTuple):
    """The values as they were measured, less the series' origin."""

    heights: Floats
    below: Flags  # non-detects, each at its own limit
    above: Flags  # likewise the values above a ceiling


def points_of(series: Series) -> Points:
    neither = np.zeros(len(series.values), np.bool_)
    return Points(
        series.values if series.measured is None else series.measured,
        neither if series.censored is None else series.censored,
        neither if series.exceeds is None else series.exceeds,
    )


def calendar_dates(series: Series) -> Dates | None:
    """The dates, if an axis can show them: from year 1 to 9999, and over a second or more."""
    dates = series.dates
    if dates is None:
        return None
    first, last = (dates[[0, -1]].astype("M8[s]").astype(float) / 31_556_952 + 1970).tolist()
    margin = (last - first) / 4
    return dates if last > first and first - margin > 2 and last + margin < 9_998 else None


def plain_times(series: Series) -> tuple[Floats, float, str | None]:
    """For an axis without dates: the times less an origin, that origin, and their unit if known."""
    times, origin, unit = series.times, series.time_origin, series.per
    if unit == "decade":
        times, origin, unit = times * 10, origin * 10, "year"
    if abs(origin) < 1e9 * (float(times[-1]) - float(times[0])):
        times, origin = times + origin, 0.0
    return times, origin, None if unit == "unit" else unit


def line_heights(
    series: Series, f: Findings, log: bool, slope: float, times: Floats, scale: float
) -> Floats:
    """A line of this slope that meets the fitted one at the median time, divided by `scale`."""
    middle = float(np.median(series.times / 2)) * 2
    with np.errstate(all="ignore"):
        height = f.intercept_joint + f.slope * (middle + series.time_origin)
        far_off = abs(series.time_origin) > 1e6 * np.ptp(series.times) or not np.isfinite(height)
        if far_off or series.value_origin:  # the intercept has lost the digits that matter here
            values = points_of(series).heights
            values = np.log(values + series.value_origin) if log else values
            height = float(np.median(values / 2 - f.slope / 2 * (series.times - middle))) * 2
        if not log:
            return np.asarray(height / scale + slope / scale * (times - middle))
        exponents = (height - np.log(scale) + slope * (times - middle)).clip(-600, 600)
        return np.asarray(np.exp(exponents) - series.value_origin / scale)


def envelope(x: Floats, y: Floats, slices: int) -> Ints:
    """The values that decide how a line looks: the ends and extremes of each thin slice."""
    if len(x) <= 4 * slices:
        return np.arange(len(x))
    starts = np.unique(np.searchsorted(x, np.linspace(x[0], x[-1], slices, endpoint=False)))
    kept = [
        (start, start + y[start:end].argmin(), start + y[start:end].argmax(), end - 1)
        for start, end in zip(starts, [*starts[1:], len(x)], strict=True)
        if start < end
    ]
    return np.unique(kept)


def stretches(x: Floats) -> Ints:
    """For each value, the number of gaps before it that are too long to draw a line across."""
    steps = np.diff(x)
    return np.append(0, np.cumsum(steps > max(4 * np.median(steps), np.ptp(x) / 200)))


def scale_of(values: Floats, log: bool = False) -> float:
    """1, or a power of ten to divide by where an axis' own arithmetic would overflow."""
    size = float(np.abs(values).max())
    if log and values.min() > 0:
        size = sqrt(size) * sqrt(values.min())
    return 1.0 if size == 0 or 1e-100 < size < 1e100 else 10.0 ** max(floor(log10(size)), -307)


def in_units(name: str, origin: float, scale: float) -> str:
    if origin:
        name += f" {'−' if origin > 0 else '+'} {abs(origin):.20g}"
    return name if scale == 1 else f"{name} (in units of {scale:.0e})"


def linear_ticks(low: float, high: float, most: int = 6, least_step: float = 0.0) -> list[float]:
    """Round numbers from `low` to `high`, one, two or five times a power of ten apart."""
    rough = max((high - low) / most, least_step)
    power = 10.0 ** floor(log10(rough))
    step = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= rough)
    return [k * step + 0.0 for k in range(ceil(low / step), floor(high / step) + 1)]


def log_ticks(low: float, high: float) -> list[float]:
    decades = log10(high) - log10(low)
    if decades < 1:
        return linear_ticks(low, high)
    if decades >= 3:
        return [10.0**power for power in linear_ticks(log10(low), log10(high), 7, least_step=1)]
    digits = (1, 2, 5) if decades < 2.2 else (1, 3)
    powers = range(floor(log10(low)), ceil(log10(high)) + 1)
    return [tick for p in powers for digit in digits if low <= (tick := digit * 10.0**p) <= high]


def tick_text(value: float) -> str:
    if not value or 1e-5 <= abs(value) < 1e8:
        return typeset(f"{value:,.{11 - floor(log10(abs(value) or 1))}f}".rstrip("0").rstrip("."))
    return typeset(f"{value:.12g}")
