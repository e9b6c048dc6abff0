"""The figure of a change-point test: the series with its step, beside the null distribution."""

import textwrap
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..arrays import Floats
from ..null.store import NullStore, default_store
from ..results.change_point import ChangeRecord, shift_words, time_words
from . import figure as shared


def plot_change(
    result: ChangeRecord,
    path: str | PathLike[str] | None = None,
    *,
    label: str = "",
    nulls: NullStore | None = None,
    time_label: str = "",
    stacked: bool = False,
) -> Figure:
    """Draw a result, and save it if `path` is given. The options are those of `plot_result`."""
    kind = None if path is None else shared.format_of(path)
    null = (default_store() if nulls is None else nulls).get(result._trial.request)
    series = result._trial.series
    figure = shared._NotebookFigure((10, 4.3), layout="constrained")
    cells = figure.subplots(2, 2, width_ratios=[5, 3], height_ratios=[4, 1]).T.ravel()
    x = shared._time_axis(cells[0], series, shared._plain(time_label) or "Time")
    scale = shared._scale(series.values)
    below = np.zeros(len(x), bool) if series.below_limit is None else series.below_limit
    shared._draw_values(cells[0], x, series.values / scale, below)
    _draw_step(cells[0], result, x, scale)
    label = shared._in_units(shared._plain(label) or "Value", series.value_origin, scale)
    cells[0].set_ylabel(textwrap.fill(label, 36), parse_math=False, usetex=False)
    as_a_trend: Any = result
    shared._draw_null(cells[2], as_a_trend, null)
    cells[2].set_title("The statistic under no shift", loc="left", fontsize=11)
    for axes, key in (cells[:2], cells[2:]):
        key.set_axis_off()
        key.legend(*axes.get_legend_handles_labels(), loc="upper left", frameon=False)
    if path is not None and kind is not None:
        Path(path).write_bytes(shared.rendered(figure, kind))
    return figure


def _draw_step(axes: Axes, result: ChangeRecord, x: Floats, scale: float) -> None:
    """A shift that was not detected is drawn faintly, so that it does not read as a finding."""
    if not result.pettitt.u:
        return
    detected = getattr(result, "change_adjusted", result.change) != "none"
    k, when = result.n_before, time_words(result, result.last_before)
    middle = x[k - 1] + (x[k] - x[k - 1]) / 2
    name = f"Shift after {when}" if detected else f"Likeliest shift, not significant: after {when}"
    axes.axvline(middle, color=shared._GREY, linewidth=1, linestyle=":", label=name)
    if result.level_before is None or result.level_after is None:
        return
    origin = result._trial.series.value_origin
    before, after = ((y - origin) / scale for y in (result.level_before, result.level_after))
    axes.plot(
        [x[0], middle, np.nan, middle, x[-1]],
        [before, before, np.nan, after, after],
        color=shared._ORANGE,
        linewidth=2.2 if detected else 1.1,
        linestyle="-" if detected else "--",
        label=f"Levels, which differ by {shared._typeset(shift_words(result))}",
        zorder=3,
    )
