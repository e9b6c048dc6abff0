"""The figure of a grid: slopes on a scale centred on 0, marked where the trend is significant."""

import textwrap
from math import ceil
from os import PathLike
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...errors import InputError, pluralize
from ..figures.fonts import add_fallback_fonts
from ..figures.saving import NotebookFigure, format_of, save
from ..figures.style import AS_TEXT, GREY, INK, plain
from .layout import Layout, layout_of
from .maps import UNTESTED, draw_field, draw_points, places_of, shape_of
from .stations import MOST_NAMED, draw_list
from .text import criterion, shown_slopes, slope_unit, span_of

# A few wild cells must not bleach the rest of the map.
_SHARE_WITHIN_SCALE = 0.99


def plot_trends(trends: Any, path: str | PathLike[str] | None = None) -> Figure:
    if path is not None:
        format_of(path)
    colours, extend = _colour_scale(shown_slopes(trends).values)
    layout = layout_of(trends["slope"].sizes, trends["slope"].coords)
    panels = list(layout.each_panel(trends))
    first = panels[0][1]
    is_field, has_map, stations = len(layout.drawn) == 2, layout.x is not None, first["slope"].size
    has_list = not has_map or (not is_field and stations <= MOST_NAMED and len(panels) == 1)
    across = min(ceil(len(panels) ** 0.5), 3) if len(panels) > 1 else has_map + has_list
    down = ceil(len(panels) / across)
    width, height = _panel_size(first, layout, across, has_list)
    figure = NotebookFigure(
        (max(width * across + 1.6, 7.5), (height + 0.5) * down + 1.15), layout="compressed"
    )
    cells = iter(figure.subplots(down, across, squeeze=False).flat)
    for title, panel in panels:
        (axes := next(cells)).set_title(title, loc="left", fontsize=10, **AS_TEXT)
        if is_field:
            draw_field(axes, panel, layout, colours, width)
        elif has_map:
            draw_points(axes, panel, layout, colours)
        if has_list:
            draw_list(next(cells) if has_map else axes, panel, layout, colours)
    for spare in cells:
        spare.remove()
    if has_map:
        beside = figure.axes[:1] if has_list else figure.axes
        bar = figure.colorbar(colours, ax=beside, extend=extend, aspect=25, pad=0.03)
        bar.set_label(f"Sen's slope ({plain(slope_unit(trends), 40)})", fontsize=10, **AS_TEXT)
    for axes in figure.axes:
        axes.tick_params(color=GREY, labelsize=9)
    title = ", ".join(filter(None, (plain(trends.attrs["quantity"], 120), span_of(trends))))
    figure.suptitle(textwrap.fill(f"Trends in {title}", 75), **AS_TEXT)
    _add_legend(figure, trends, is_field)
    add_fallback_fonts(figure)
    if path is not None:
        save(figure, path)
    return figure


def _panel_size(panel: Any, layout: Layout, across: int, has_list: bool) -> tuple[float, float]:
    """In inches."""
    width, stations = (7.0, 4.4, 3.3)[across - 1], panel["slope"].size
    if has_list:
        least = 1.0 if layout.x is None else 3.5
        return width, 4.5 if stations > MOST_NAMED else max(0.2 * stations, least)
    shape = shape_of(*places_of(panel, layout))
    width = min(width, 5.5 / shape)
    return width, width * shape


def _colour_scale(slopes: Any) -> tuple[ScalarMappable, Any]:
    """The scale, and which of its ends have slopes beyond them."""
    slopes = slopes[np.isfinite(slopes)]
    if not len(slopes):
        raise no_slopes()
    sizes = np.abs(slopes)
    limit = float(np.quantile(sizes, _SHARE_WITHIN_SCALE, method="higher") or sizes.max() or 1)
    beyond = int(slopes.min() < -limit) + 2 * int(slopes.max() > limit)
    colours = ScalarMappable(Normalize(-limit, limit), colormaps["RdBu_r"])
    return colours, ("neither", "min", "max", "both")[beyond]


def no_slopes() -> InputError:
    return InputError(
        "invalid_plot",
        "The figure shows the slopes, and there are none. Leave the slope on, or the plot out.",
    )


def _add_legend(figure: Figure, trends: Any, is_field: bool) -> None:
    verdicts = trends["trend_adjusted"].values
    rising, falling, neither = (int((verdicts == way).sum()) for way in (1, -1, 0))
    untested = verdicts.size - rising - falling - neither

    def mark(marker: str, label: str, edge: str = INK, face: str = "none", size: float = 7) -> Any:
        return Line2D([], [], ls="", marker=marker, mec=edge, mfc=face, ms=size, label=label)

    if is_field:
        found = f"{rising + falling:,} of {pluralize(verdicts.size - untested, 'cell')}"
        marks = [mark("o", f"Dots, dark or white: a trend in {found}", face=INK, size=2.5)]
        marks += [Patch(color=UNTESTED, label="Not tested")] * bool(untested)
    else:
        marks = [
            mark("^", f"Increasing ({rising:,})"),
            mark("v", f"Decreasing ({falling:,})"),
            mark("o", f"No trend detected ({neither:,})", GREY, size=5.5),
            *[mark("x", f"Not tested ({untested:,})", GREY, size=5)] * bool(untested),
        ]
    rule = criterion(trends).replace("<=", "≤")
    legend = figure.legend(
        handles=marks,
        loc="outside lower center",
        ncols=len(marks),
        frameon=False,
        fontsize=9,
        title=rule[:1].upper() + rule[1:],
        title_fontsize=9,
    )
    legend.get_title().set(color=GREY, **AS_TEXT)
