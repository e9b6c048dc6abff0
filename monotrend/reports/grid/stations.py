"""The panel that lists stations by their slope, with its interval."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable

from ..figures.style import AS_TEXT, GREY, GRID, INK, PALE_GREY, plain
from .layout import Layout, label_of
from .maps import axis_label
from .text import shown_slopes, slope_unit

MOST_NAMED = 50


def draw_list(axes: Axes, trends: Any, layout: Layout, colours: ScalarMappable) -> None:
    """Stations are sorted by slope. Latitudes or depths, and panels, keep their own order."""
    slopes, low, high, verdicts = (
        np.atleast_1d(one.values)
        for one in (
            *(shown_slopes(trends, name) for name in ("slope", "slope_low", "slope_high")),
            trends["trend_adjusted"],
        )
    )
    count, labels = len(slopes), _labels(trends, layout)
    is_profile = labels is not None and labels.dtype.kind == "f" and count > 1
    has_panels = any(size > 1 for size in layout.panels.values())
    rows = np.arange(count)
    if is_profile:
        rows = labels.values
    elif not has_panels:
        rows = np.argsort(-slopes, kind="stable").argsort()
    ends = np.concatenate([slopes, low, high, [0]])
    left, right = np.min(ends[np.isfinite(ends)]), np.max(ends[np.isfinite(ends)])
    margin = 0.06 * (right - left) or 1.0
    left, right = left - margin, right + margin
    is_dense = count > MOST_NAMED
    common: Any = {"rasterized": count > 5_000}
    # An open interval runs off the edge.
    reach = low.clip(left, right), high.clip(left, right)
    axes.hlines(rows, *reach, PALE_GREY if is_dense else GREY, linewidths=1, **common)
    axes.axvline(0, color=INK, linewidth=0.8)
    common |= {"cmap": colours.cmap, "norm": colours.norm, "zorder": 3}
    common["linewidths"] = 0.8 if not is_dense else 0.3 * (count < 500)
    for way, marker, edge in ((0, "o", GREY), (1, "^", INK), (-1, "v", INK)):
        at, area = verdicts == way, (60 if way else 30) / (4 if is_dense else 1)
        axes.scatter(
            slopes[at], rows[at], area, slopes[at], marker=marker, edgecolors=edge, **common
        )
    lacking = rows[verdicts != verdicts]
    axes.scatter(
        np.full(len(lacking), left + margin / 3), lacking, 8 if is_dense else 25, GREY, marker="x"
    )
    axes.set_xlim(left, right)
    interval = f", with its {100 * (1 - trends.attrs['alpha']):g}% interval"
    label = f"Sen's slope ({plain(slope_unit(trends), 40)})" + interval * bool((low == low).any())
    axes.set_xlabel(label, fontsize=9, **AS_TEXT)
    axes.spines[["top", "right"]].set_visible(False)
    if is_profile:
        axes.set_ylabel(axis_label(labels), fontsize=9, **AS_TEXT)
        axes.yaxis.set_inverted(labels.attrs.get("positive") == "down")
        return
    axes.set_ylim(count - 0.4, -0.6)
    if is_dense:
        axes.set_ylabel("Stations" + ", by slope" * (not has_panels), fontsize=9)
    else:
        names = [""] if labels is None else [plain(label_of(name), 28) for name in labels.values]
        axes.set_yticks(rows, names, **AS_TEXT)
        axes.grid(axis="y", color=GRID)
        axes.set_axisbelow(True)


def _labels(trends: Any, layout: Layout) -> Any:
    """The stations' names if they have any, or else their numbers."""
    for dim in layout.drawn:
        along = [one for one in (trends[dim], *trends.coords.values()) if one.dims == (dim,)]
        named = (one for one in along if one.dtype.kind in "USO" or "cf_role" in one.attrs)
        return next(named, along[0])
    return None
