"""The figure of a result: the series with Sen's line, beside the null distribution.

Nothing here touches pyplot. Every mark differs in shape or lightness as well as in colour.
"""

import textwrap
import threading
from datetime import UTC
from io import BytesIO
from math import floor, isfinite, log10
from os import PathLike
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..arrays import Floats, Ints
from ..errors import InputError, short_repr
from ..null.distribution import NullDistribution
from ..null.outline import Outline, outline_of
from ..null.store import NullStore, default_store
from ..results import summary as wording
from ..results.fields import TrendRecord
from ..series.record import Series
from ..slope.fit import Slope

FORMATS = ("png", "svg", "pdf")

# From Okabe and Ito's palette for the colour-blind, with greys.
_BLUE, _ORANGE = "#0072b2", "#d55e00"
_INK, _GREY, _PALE_GREY = "#1b2630", "#566472", "#ccd4db"

_UNITS = ("year", "month", "week", "day", "hour", "minute", "second")
_MOST_MARKERS = 400
_SLICES = 1_500  # of a long series, each a fraction of a printed millimetre wide

# Fonts are chosen by process-wide settings, which one thread must not undo for another.
_saving = threading.Lock()


class _NotebookFigure(Figure):
    """A notebook shows a plain Figure only once pyplot has been used."""

    def _repr_png_(self) -> bytes:
        return rendered(self, "png", dpi=100)


def plot_result(
    result: TrendRecord,
    path: str | PathLike[str] | None = None,
    *,
    label: str = "",
    nulls: NullStore | None = None,
    time_label: str = "",
    stacked: bool = False,
) -> Figure:
    """Draw a result, and save it if `path` is given.

    `time_label` names times that are plain numbers. `stacked` suits a narrow column or screen.
    """
    kind = None if path is None else format_of(path)
    null = (default_store() if nulls is None else nulls).get(result._trial.request)

    figure = _NotebookFigure((4.2, 7.6) if stacked else (10, 4.3), layout="constrained")
    layout: Any = figure.get_layout_engine()
    layout.set(w_pad=0.06, h_pad=0.05, wspace=0.05)
    # Each legend has a cell of its own, where it cannot cover the data.
    if stacked:
        cells = figure.subplots(4, 1, height_ratios=[3, 1, 2.4, 1])
    else:
        cells = figure.subplots(2, 2, width_ratios=[5, 3], height_ratios=[4, 1]).T.ravel()
    _draw_series(cells[0], result, _plain(str(label)) or "Value", _plain(time_label) or "Time")
    _draw_null(cells[2], result, null)
    for axes, key in (cells[:2], cells[2:]):
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(_GREY)
        axes.tick_params(color=_GREY, labelsize=9)
        key.set_axis_off()
        entries = axes.get_legend_handles_labels()
        key.legend(*entries, loc="upper left", frameon=False, fontsize=9, borderaxespad=0)

    if path is not None and kind is not None:
        Path(path).write_bytes(rendered(figure, kind))
    return figure


def format_of(path: str | PathLike[str]) -> str:
    """The format that a file's name asks for."""
    kind = Path(path).suffix[1:].lower()
    if kind not in FORMATS:
        raise InputError(
            "invalid_plot",
            f"A plot's name must end in .png, .svg or .pdf, and {short_repr(Path(path).name)} does "
            "not.",
        )
    return kind


def rendered(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    """A file whose text can be edited, and whose fonts publishers accept."""
    file = BytesIO()
    with _saving, matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}):
        figure.savefig(file, format=kind, dpi=dpi)
    return file.getvalue()


def _draw_series(axes: Axes, result: TrendRecord, label: str, time_label: str) -> None:
    series = result._trial.series
    x = _time_axis(axes, series, time_label)
    scale = _scale(series.values)
    y = series.values / scale
    below = series.below_limit
    _draw_values(axes, x, y, np.zeros(len(x), bool) if below is None else below)
    if result.slope is not None:
        _draw_slope(axes, result, result.slope, _unit(result.slope, time_label), x, scale)
    elif below is not None:
        axes.plot([], [], linestyle="none", label="No slope is given")

    label = _in_units(label, series.value_origin, scale)
    axes.set_ylabel(textwrap.fill(label, 36), parse_math=False, usetex=False)
    axes.ticklabel_format(axis="y", useOffset=_needs_offset(y))
    axes.grid(axis="y", color="#e8ecef", linewidth=0.7)
    axes.set_axisbelow(True)
    axes.margins(x=0.02)
    axes.set_title(f"The series, n = {result.n:,}", loc="left", fontsize=11)


def _time_axis(axes: Axes, series: Series, label: str) -> Floats:
    """Label the axis, and return each value's place on it."""
    if series.dates is not None and _fit_a_calendar(series.dates):
        calendar: Any = dates
        locator = calendar.AutoDateLocator(UTC, minticks=3, maxticks=7)
        axes.xaxis_date(UTC)
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(calendar.ConciseDateFormatter(locator, UTC))
        axes.set_xlabel("Date")
        return np.asarray(calendar.date2num(series.dates))

    times, origin = series.times, series.time_origin
    if abs(origin) < 1e9 * (float(times[-1]) - float(times[0])):
        times, origin = times + origin, 0.0
    scale = _scale(times)
    name = label if series.per == "unit" else series.per.capitalize()
    axes.set_xlabel(_in_units(name, origin, scale), parse_math=False, usetex=False)
    axes.xaxis.set_major_locator(ticker.MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    axes.ticklabel_format(axis="x", useOffset=_needs_offset(times / scale))
    return times / scale


def _fit_a_calendar(moments: Any) -> bool:
    """Matplotlib's dates run from year 1 to 9999, margins included, and blur in milliseconds."""
    first, last = (moments[[0, -1]].astype("M8[s]").astype(float) / 31_556_952 + 1970).tolist()
    margin = (last - first) / 4
    return bool(last > first and first - margin > 2 and last + margin < 9_998)


def _draw_values(axes: Axes, x: Floats, y: Floats, below: Any) -> None:
    kept = _envelope(x, y)
    few = len(x) <= _MOST_MARKERS
    steps = np.diff(x)
    gaps_before = np.append(0, np.cumsum(steps > max(4 * np.median(steps), np.ptp(x) / 200)))
    breaks = np.flatnonzero(np.diff(gaps_before[kept])) + 1
    line_x, line_y = (np.insert(part[kept], breaks, np.nan) for part in (x, y))
    # On a long line, only a value with a gap on both sides needs a marker to be seen.
    alone = np.bincount(gaps_before)[gaps_before] == 1
    marked = np.insert(((few | alone) & ~below)[kept], breaks, False)
    axes.plot(
        line_x,
        line_y,
        color=(_BLUE, 0.45 if few else 0.8),
        linewidth=0.8 if len(x) < 5_000 else 0.5,
        marker="o" if marked.any() else "",
        markevery=np.flatnonzero(marked).tolist(),
        markersize=3.8 if len(x) <= 150 else 2.6,
        markerfacecolor=_BLUE,
        markeredgewidth=0,
        label="Values",
    )
    if below.any():
        limit = _envelope(x[below], y[below])
        style: dict[str, Any] = {"color": _INK, "markerfacecolor": "white", "markersize": 5.5}
        axes.plot(x[below][limit], y[below][limit], "v", label="Below the detection limit", **style)


def _envelope(x: Floats, y: Floats) -> Ints:
    """The values that decide how a line looks: the ends and extremes of each thin slice."""
    if len(x) <= 4 * _SLICES:
        return np.arange(len(x))
    starts = np.unique(np.searchsorted(x, np.linspace(x[0], x[-1], _SLICES, endpoint=False)))
    kept = [
        (start, start + y[start:end].argmin(), start + y[start:end].argmax(), end - 1)
        for start, end in zip(starts, [*starts[1:], len(x)], strict=True)
        if start < end
    ]
    return np.unique(kept)


def _unit(slope: Slope, time_label: str) -> str:
    """Times that are plain numbers have no unit, unless their label is one."""
    if slope.per != "unit":
        return slope.per
    word = time_label.lower().removesuffix("s")
    return word if word in _UNITS else "unit of time"


def _draw_slope(
    axes: Axes, result: TrendRecord, slope: Slope, per: str, x: Floats, scale: float
) -> None:
    """The interval is a fan of slopes through the medians, not a band for the line's height."""
    series = result._trial.series
    middle = float(np.median(series.times / 2)) * 2
    height = float(np.median(series.values / scale))
    places = [x[0], float(np.median(x)), x[-1]]

    def line(gradient: float) -> list[float]:
        ends = (float(series.times[0]), middle, float(series.times[-1]))
        return [height + gradient / scale * (time - middle) for time in ends]

    about = "about " if slope.approximate else ""
    name = f"Sen's slope: {about}{_number(slope.estimate)} per {per}"
    axes.plot(places, line(slope.estimate), color=_ORANGE, linewidth=2.2, label=name, zorder=3)
    if result.test == "local":
        return

    # A wide interval must not squash the values.
    bottom, top = axes.get_ylim()
    ends = [end for end in (slope.low, slope.high) if end is not None]
    bounds = [line(end) for end in ends]
    extent = " to ".join(map(_number, ends)) or "unbounded"
    if len(ends) == 1:
        extent += " or less" if slope.low is None else " or more"
    name = f"{100 * (1 - result.alpha):.10g}% interval: {extent}"
    edges = [axes.plot(places, bound, "--", color=_ORANGE, linewidth=0.9)[0] for bound in bounds]
    if len(bounds) == 2:
        fill = (_ORANGE, 0.16)
        axes.fill_between(places, bounds[0], bounds[1], color=fill, linewidth=0, label=name)
    elif bounds:
        edges[0].set_label(name)
    else:
        axes.plot([], [], linestyle="none", label=name)
    room = (top - bottom) / 4
    low, high = axes.get_ylim()
    axes.set_ylim(max(low, bottom - room), min(high, top + room))


def _draw_null(axes: Axes, result: TrendRecord, null: NullDistribution) -> None:
    critical = null.critical_value(result.alpha, result.alternative)
    low, high = {
        "two-sided": (-critical, critical),
        "increasing": (-np.inf, critical),
        "decreasing": (critical, np.inf),
    }[result.alternative]
    outline = outline_of(null, (result.statistic, critical))
    reach = outline.reach
    if outline.discrete:
        low, high = _between_atoms(outline, null, result)

    beyond = f" ({outline.beyond:.0%} off the scale)" if outline.beyond >= 0.01 else ""
    _draw_part(axes, outline, low, high, _PALE_GREY, f"Shuffled records{beyond}")
    name = f"Significant at α = {result.alpha:g}"
    if not isfinite(critical):
        axes.plot([], [], linestyle="none", label=f"No value reaches α = {result.alpha:g}")
    else:
        name += " (off the scale)" if abs(critical) > reach else ""
        _draw_part(axes, outline, high, np.inf, _GREY, name)
        _draw_part(axes, outline, -np.inf, low, _GREY, "")
        for end in (low, high):
            if abs(end) < reach:
                axes.axvline(end, ymax=0.3, color=_GREY, linewidth=0.8, linestyle=":")

    observed = result.statistic
    p_value = wording.p_phrase(result.p_value, result.null.p_is_bound, result.alpha)
    name = f"Observed: {_number(observed)}, {_typeset(p_value)}"
    if abs(observed) < reach:
        axes.axvline(observed, color=_ORANGE, linewidth=2.2, label=name)
    else:
        side, marker = (0.97, ">") if observed > 0 else (0.03, "<")
        where: dict[str, Any] = {"transform": axes.transAxes, "color": _ORANGE}
        axes.plot(side, 0.5, marker, markersize=9, label=name, **where)
        align = "right" if observed > 0 else "left"
        axes.text(side, 0.55, "off the\nscale", ha=align, va="bottom", fontsize=8.5, **where)

    axes.set_xlim(-reach, reach)
    axes.set_ylim(0, 1.08 * outline.heights.max(initial=0) or 1)
    axes.set_xlabel(f"Statistic ({result.method}, {result.test})")
    axes.set_ylabel("Probability" if outline.discrete else "Density")
    axes.set_title("The statistic under no trend", loc="left", fontsize=11)


def _between_atoms(
    outline: Outline, null: NullDistribution, result: TrendRecord
) -> tuple[float, float]:
    """Critical values that no bar sits on, since a bar's rounded place may be on the wrong side."""
    ends = np.concatenate([[-np.inf], (outline.places[1:] + outline.places[:-1]) / 2, [np.inf]])

    def first_significant(side: str, outward: Floats) -> float:
        if result.alternative in (side, "two-sided"):
            for end in outward[np.isfinite(outward)].tolist():
                if null.p_value(end, result.alternative) <= result.alpha:
                    return float(end)
        return float(outward[-1])

    return (
        first_significant("decreasing", ends[ends < 0][::-1]),
        first_significant("increasing", ends[ends > 0]),
    )


def _draw_part(axes: Axes, outline: Outline, low: float, high: float, fill: str, name: str) -> None:
    """The part of the null between two values."""
    if outline.discrete:
        part = (outline.places > low) & (outline.places < high)
        colour = "#a3afba" if fill == _PALE_GREY else _INK  # thin lines look paler
        axes.vlines(
            outline.places[part], 0, outline.heights[part], colour, linewidth=2.2, label=name
        )
    else:
        edges = outline.places.clip(low, high).clip(-outline.reach, outline.reach)
        axes.stairs(outline.heights, edges, fill=True, color=fill, linewidth=0, label=name)


def _scale(values: Floats) -> float:
    """1, or a power of ten to divide by where matplotlib's own arithmetic would overflow."""
    size = float(np.abs(values).max())
    return 1.0 if size == 0 or 1e-100 < size < 1e100 else 10.0 ** max(floor(log10(size)), -307)


def _needs_offset(values: Floats) -> bool:
    """Left to itself, matplotlib may label the years 2001 to 2003 as 1 to 3, plus 2e3."""
    return bool(0 < np.ptp(values) < 1e-6 * np.abs(values).max())


def _in_units(name: str, origin: float, scale: float) -> str:
    if origin:
        name += f" {'−' if origin > 0 else '+'} {abs(origin):.20g}"
    return name if scale == 1 else f"{name} (in units of {scale:.0e})"


def _plain(text: str) -> str:
    """One short line. A control character would spoil an SVG file."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return text if len(text) <= 70 else text[:69] + "…"


def _typeset(text: str) -> str:
    return text.replace("-", "−").replace("<=", "≤")


def _number(value: float) -> str:
    return _typeset(wording.number(value))
