"""The panel of a series over time: its axes, its values and the line through them."""

import textwrap
from collections.abc import Callable
from datetime import UTC
from math import isfinite
from typing import Any, NamedTuple

import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes

from ...arrays import Flags, Floats
from ...options import Options
from ...results.findings import Findings
from ...results.summary import slope_words
from ...series.record import Series
from . import marks
from .frame import add_note, set_title
from .style import AS_TEXT, BLUE, GRID, INK, ORANGE, plain, typeset

_MOST_MARKERS = 400
SLICES = 1_500  # of a long series, each a fraction of a printed millimetre wide


class Placing(NamedTuple):
    """Where the values of a series were drawn."""

    x: Floats  # each value's place on the time axis
    scale: float  # what a height, less the series' origin, is divided by


def draw_series(
    axes: Axes, series: Series, label: str = "", time_label: str = "", log: bool = False
) -> Placing:
    """The axes and the values, with each non-detect at its own limit."""
    x = time_axis(axes, series, time_label)
    points = marks.points_of(series)
    scale = value_axis(axes, points.heights, label, series.value_origin, log)
    y = points.heights / scale
    draw_values(axes, x, y, ~(points.below | points.above))
    draw_limits(axes, x, y, points.below, points.above)
    set_title(axes, f"The series, n = {len(x):,}")
    return Placing(x, scale)


def time_axis(axes: Axes, series: Series, label: str = "") -> Floats:
    """Label the axis, and return each value's place on it. `label` names plain numbers."""
    axes.margins(x=0.02)
    if (moments := marks.calendar_dates(series)) is not None:
        calendar: Any = dates
        locator = calendar.AutoDateLocator(UTC, minticks=3, maxticks=7)
        axes.xaxis_date(UTC)
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(calendar.ConciseDateFormatter(locator, UTC))
        axes.set_xlabel("Date")
        return np.asarray(calendar.date2num(moments))

    times, origin, unit = marks.plain_times(series)
    scale = marks.scale_of(times)
    name = unit.capitalize() if unit else plain(label) or "Time"
    axes.set_xlabel(marks.in_units(name, origin, scale), **AS_TEXT)
    axes.xaxis.set_major_locator(ticker.MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    axes.ticklabel_format(axis="x", useOffset=needs_offset(times / scale))
    return times / scale


def value_axis(axes: Axes, values: Floats, label: str, origin: float, log: bool) -> float:
    """Label the axis, and return the scale that heights are to be divided by."""
    scale = marks.scale_of(values, log)
    name = marks.in_units(plain(label) or "Value", origin, scale)
    # Values that hardly differ look the same on either scale, and have better ticks on this one.
    if log and not origin and not needs_offset(values / scale):
        axes.set_yscale("log")
        axes.yaxis.set_major_locator(_LogTicks())
        axes.yaxis.set_major_formatter(lambda value, _: marks.tick_text(value))
        axes.yaxis.set_minor_formatter(ticker.NullFormatter())
        name += " (log scale)"
    else:
        axes.ticklabel_format(axis="y", useOffset=needs_offset(values / scale))
    axes.set_ylabel(textwrap.fill(name, 36), **AS_TEXT)
    axes.grid(axis="y", color=GRID, linewidth=0.7)
    axes.set_axisbelow(True)
    return scale


class _LogTicks(ticker.Locator):
    """Matplotlib's own leave an axis that spans under a power of ten with one label, or none."""

    def __call__(self) -> list[float]:
        assert self.axis is not None
        return marks.log_ticks(*self.axis.get_view_interval())


def needs_offset(values: Floats) -> bool:
    """Left to itself, matplotlib may label the years 2001 to 2003 as 1 to 3, plus 2e3."""
    return bool(0 < np.ptp(values) < 1e-6 * np.abs(values).max())


def draw_values(
    axes: Axes,
    x: Floats,
    y: Floats,
    measured: Flags | bool = True,
    name: str = "Values",
    colour: str = BLUE,
    marker: str = "o",
) -> None:
    """A line that breaks at long gaps, with a marker on each measured value if they are few."""
    kept, stretches = marks.envelope(x, y, SLICES), marks.stretches(x)
    few = len(x) <= _MOST_MARKERS
    breaks = np.flatnonzero(np.diff(stretches[kept])) + 1
    line_x, line_y = (np.insert(part[kept], breaks, np.nan) for part in (x, y))
    # On a long line, only a value with a gap on both sides needs a marker to be seen.
    alone = np.bincount(stretches)[stretches] == 1
    marked = np.insert(((few | alone) & measured)[kept], breaks, False)
    axes.plot(
        line_x,
        line_y,
        color=(colour, 0.45 if few else 0.8),
        linewidth=0.8 if len(x) < 5_000 else 0.5,
        marker=marker if marked.any() else "",
        markevery=np.flatnonzero(marked).tolist(),
        markersize=3.8 if len(x) <= 150 else 2.6,
        markerfacecolor=colour,
        markeredgewidth=0,
        label=name,
    )


def draw_limits(axes: Axes, x: Floats, y: Floats, below: Flags, above: Flags) -> None:
    style: dict[str, Any] = {"color": INK, "markerfacecolor": "white", "markersize": 5.5}
    kinds = (below, "v", "Below the detection limit"), (above, "^", "Above the ceiling")
    for flags, marker, name in kinds:
        if flags.any():
            kept = marks.envelope(x[flags], y[flags], SLICES)
            axes.plot(x[flags][kept], y[flags][kept], marker, label=name, **style)


def draw_slope(
    axes: Axes,
    series: Series,
    x: Floats,
    heights: Callable[[float, Floats], Floats],
    f: Findings,
    options: Options,
) -> None:
    """The interval is a fan of slopes, and not a band for the line's height.

    `heights(slope, times)` places a line on the axis.
    """
    if not isfinite(f.slope):
        if f.withheld and options.slope:
            add_note(axes, "No slope is given")
        return
    times, places = (np.array([a[0], np.median(a / 2) * 2, a[-1]]) for a in (series.times, x))
    name, rate, level, ends = slope_words(f, options)
    bottom, top = axes.yaxis.get_transform().transform(np.array(axes.get_ylim()))
    label = f"{name}: {typeset(rate)}"
    axes.plot(places, heights(f.slope, times), color=ORANGE, linewidth=2.2, label=label, zorder=3)

    label = f"{level}: {typeset(ends)}"
    bounds = [heights(end, times) for end in (f.slope_low, f.slope_high) if isfinite(end)]
    edges = [axes.plot(places, bound, "--", color=ORANGE, linewidth=0.9)[0] for bound in bounds]
    if len(bounds) == 2:
        axes.fill_between(places, bounds[0], bounds[1], color=(ORANGE, 0.16), lw=0, label=label)
    elif bounds:
        edges[0].set_label(label)
    elif ends:
        add_note(axes, label)

    # A wide interval must not squash the values.
    room = np.array([bottom - (top - bottom) / 4, top + (top - bottom) / 4])
    lowest, highest = axes.yaxis.get_transform().inverted().transform(room)
    low, high = axes.get_ylim()
    axes.set_ylim(max(low, lowest), min(high, highest))


def draw_trend(
    axes: Axes, series: Series, f: Findings, options: Options, label: str, time_label: str
) -> None:
    """The series with its slope."""
    log = options.scale == "log"
    x, scale = draw_series(axes, series, label, time_label, log)

    def heights(slope: float, times: Floats) -> Floats:
        return marks.line_heights(series, f, log, slope, times, scale)

    draw_slope(axes, series, x, heights, f, options)
