"""A series' figure as the paths of a small SVG drawing.

Matplotlib takes about 100 ms and 20 kB over one, which would make 2,000 too slow and too large.
"""

from math import isfinite
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Flags, Floats
from ...monitoring.assessment import Assessment
from ...monitoring.samples import as_written
from ..figures import marks

WIDTH, HEIGHT = 680, 300  # whole numbers are then fine enough for print
TOP, BOTTOM, RIGHT = 8, 268, 656
_DIGIT = 10  # the width of one, in a tick's label
_SLICES = 150
_MOST_DOTS = 200

# Calendar steps between ticks, from fine to coarse.
_STEPS = {"s": (1, 5, 15), "m": (1, 5, 15), "h": (1, 3, 6), "D": (1, 2, 7), "M": (1, 2, 3, 6)}
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

Ticks = list[tuple[int, str]]


class Chart(NamedTuple):
    left: int
    is_log: bool
    x_ticks: Ticks
    y_ticks: Ticks
    joins: str  # each of these five is the data of a path
    dots: str
    limits: str
    trend: str
    fan: str
    standard: int | None  # its height, if it is in the figure


class _Axis:
    """Places numbers between two ends of the drawing."""

    def __init__(self, low: float, high: float, start: int, stop: int, log: bool = False) -> None:
        self._log, self._start, self._stop = log, start, stop
        self._low, self._high = map(float, np.log([low, high]) if log else (low, high))

    def exact(self, values: Any) -> Floats:
        with np.errstate(all="ignore"):
            values = np.log(values) if self._log else np.asarray(values, float)
            share = (values - self._low) / (self._high - self._low)
        return np.asarray(self._start + share.clip(-1e4, 1e4) * (self._stop - self._start))

    def __call__(self, values: Any) -> Any:
        return self.exact(values).round().astype(np.int64).tolist()


def chart_of(entry: Assessment) -> Chart:
    """Of a series with at least one value to draw."""
    times, values, below, above = entry.selected
    log = entry.scale == "log" and 0 < values.min() < values.max() / 1.001
    scale = marks.scale_of(values, log)
    standard = None if entry.standard is None else entry.standard / scale
    low, high = _value_range(values / scale, standard, log, from_zero=bool(below.any()))
    ticks = marks.log_ticks(low, high) if log else marks.linear_ticks(low, high, 5)
    labels = [marks.tick_text(tick * scale) for tick in ticks]
    left = max(66, 14 + _DIGIT * max(map(len, labels), default=0))
    up = _Axis(low, high, BOTTOM, TOP, log)

    x = _numbers(times)
    margin = float(np.ptp(x)) * 0.03 or (86_400.0 if times.dtype.kind == "M" else 1.0)
    ends = float(x.min()) - margin, float(x.max()) + margin
    across = _Axis(*ends, left, RIGHT)
    along = _date_ticks(*ends) if times.dtype.kind == "M" else _number_ticks(*ends)

    x, y = across.exact(x), up.exact(values / scale)
    shown = standard is not None and low <= standard <= high
    return Chart(
        left,
        log,
        [(across(place), label) for place, label in along],
        list(zip(up(ticks), labels, strict=True)),
        _joins(x, y),
        _marks(x, y, ~(below | above), "h0") if len(x) <= _MOST_DOTS else "",
        _marks(x, y, below, "m-7-5h14l-7 12z") + _marks(x, y, above, "m-7 5h14l-7-12z"),
        *_trend(entry, across, up, scale),
        up(standard) if shown else None,
    )


def _value_range(
    values: Floats, standard: float | None, log: bool, from_zero: bool
) -> tuple[float, float]:
    """A standard is taken in unless that would squash the values flat."""
    heights = np.log(values) if log else values
    low, high = float(heights.min()), float(heights.max())
    if from_zero := from_zero and not log and low > 0:  # a non-detect may lie anywhere down to 0
        low = 0.0
    spread = high - low if high - low > 1e-9 * abs(high) else abs(high) or 1.0
    if standard is not None and (standard > 0 or not log):
        level = float(np.log(standard)) if log else standard
        if low - 3 * spread <= level <= high + 3 * spread:
            low, high = min(low, level), max(high, level)
    margin = 0.08 * (high - low) if high - low >= spread else spread / 2
    if log:
        return float(np.exp(max(low - margin, -700))), float(np.exp(min(high + margin, 700)))
    return 0.0 if from_zero and not low else low - margin, high + margin


def _numbers(times: Any) -> Floats:
    """Dates as seconds since 1970."""
    return np.asarray(times.view(np.int64) / 1e6 if times.dtype.kind == "M" else times, float)


def _number_ticks(low: float, high: float) -> list[tuple[float, str]]:
    ticks = marks.linear_ticks(low, high, 6 if max(-low, high) < 1e5 else 3, 1.0 * (high - low > 2))
    return [(tick, marks.tick_text(tick).replace(",", "")) for tick in ticks]


def _date_ticks(low: float, high: float) -> list[tuple[float, str]]:
    ends = np.array([low, high]).astype("M8[s]")
    for unit, steps in _STEPS.items():
        first, last = ends.astype(f"M8[{unit}]").astype(np.int64).tolist()
        for step in steps:
            if last - first <= step * (5 if unit == "M" else 4):
                counts = list(range(first + step - first % step, last + 1, step))
                return _labelled(np.array(counts, f"M8[{unit}]"), unit)
    first, last = (ends.astype("M8[Y]").astype(np.int64) + 1970).tolist()
    years = marks.linear_ticks(first + 0.5, last, 7, least_step=1)
    return _labelled((np.array(years, np.int64) - 1970).astype("M8[Y]"), "Y")


def _labelled(moments: Any, unit: str) -> list[tuple[float, str]]:
    def label(moment: Any) -> str:
        if unit == "M":
            return f"{_MONTHS[moment.astype(np.int64) % 12]} {moment.astype('M8[Y]')}"
        if unit in "YD":
            return str(moment)
        return str(moment.astype("M8[s]")).partition("T")[2][: 8 if unit == "s" else 5]

    return list(zip(_numbers(moments.astype("M8[us]")).tolist(), map(label, moments), strict=True))


def _points(x: Floats, y: Floats) -> list[str]:
    return [f"{a:.0f} {b:.0f}" for a, b in zip(x.tolist(), y.tolist(), strict=True)]


def _joins(x: Floats, y: Floats) -> str:
    """A line through the values, which breaks at long gaps. A lone value shows as its round end."""
    if len(x) < 2:
        return ""
    kept = marks.envelope(x, y, _SLICES)
    starts = np.diff(marks.stretches(x)[kept], prepend=-1) > 0
    points = zip(starts.tolist(), _points(x[kept], y[kept]), strict=True)
    return "".join(f"M{point}l0 0" if start else f"L{point}" for start, point in points)


def _marks(x: Floats, y: Floats, which: Flags, shape: str) -> str:
    x, y = x[which], y[which]
    kept = marks.envelope(x, y, _SLICES)
    return "".join(f"M{point}{shape}" for point in dict.fromkeys(_points(x[kept], y[kept])))


def _trend(entry: Assessment, across: _Axis, up: _Axis, scale: float) -> tuple[str, str]:
    """The fitted line, and the fan of the slopes in its interval if that is closed."""
    if entry.tested is None or not isfinite(entry.tested.findings.slope):
        return "", ""
    series, f = entry.tested.series, entry.tested.findings
    if series.timing is None:
        assert series.steps is not None
        written = series.steps + 1.0
    else:
        written = as_written(series.timing)
    x = across.exact(_numbers(written[[0, -1]]))

    def ends(slope: float) -> list[str]:
        times = series.times[[0, -1]]
        heights = marks.line_heights(series, f, entry.scale == "log", slope, times, scale)
        return _points(x, up.exact(heights))

    line = "M" + "L".join(ends(f.slope))
    if not (isfinite(f.slope_low) and isfinite(f.slope_high)):
        return line, ""
    return line, "M" + "L".join([*ends(f.slope_low), *ends(f.slope_high)[::-1]]) + "z"
