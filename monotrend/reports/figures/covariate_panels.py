"""The panels that show what a covariate explains: over time, and against the covariate."""

import numpy as np
from matplotlib.axes import Axes

from ...series.covariate import AdjustedSeries
from . import marks
from .frame import set_title
from .series_panel import SLICES, draw_values, time_axis, value_axis
from .style import AS_TEXT, BLUE, GREEN, plain

_MOST_AS_SHAPES = 5_000  # more points than this would swell an SVG or PDF file


def draw_measured(
    axes: Axes, series: AdjustedSeries, log: bool, label: str, time_label: str, covariate: str
) -> None:
    x = time_axis(axes, series, time_label)
    scale = value_axis(axes, series.unadjusted, label, series.value_origin, log)
    draw_values(axes, x, series.unadjusted / scale)
    name = f"Expected from {plain(covariate, 30) or 'the covariate'} alone"
    draw_values(axes, x, series.fitted / scale, name=name, colour=GREEN, marker="s")
    set_title(axes, f"The series as measured, n = {len(x):,}")


def draw_fit(axes: Axes, series: AdjustedSeries, log: bool, label: str, covariate: str) -> None:
    assert series.covariate is not None
    scale = value_axis(axes, series.unadjusted, label, series.value_origin, log)
    across = marks.scale_of(series.covariate)
    order = np.argsort(series.covariate)
    w, few = series.covariate[order] / across, len(order) <= 400
    axes.plot(
        w,
        series.unadjusted[order] / scale,
        "o",
        color=(BLUE, 1 if few else 0.3),
        markersize=3.8 if few else 2,
        markeredgewidth=0,
        rasterized=len(w) > _MOST_AS_SHAPES,
        label="Values",
    )
    fitted = series.fitted[order] / scale
    kept = marks.envelope(w, fitted, SLICES)
    name = f"The fit: {series.explained:.0%} of the variance about the trend"
    axes.plot(w[kept], fitted[kept], color=GREEN, linewidth=2.2, label=name)
    axes.set_xlabel(marks.in_units(plain(covariate, 40) or "Covariate", 0.0, across), **AS_TEXT)
    set_title(axes, "The fit on the covariate")
