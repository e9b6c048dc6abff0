"""A figure of panels, two to a row, each with its legend under it."""

import textwrap
from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .fonts import add_fallback_fonts
from .saving import NotebookFigure, format_of, save
from .style import AS_TEXT, GREY


def figure_of(
    panels: Sequence[Callable[[Axes], object]],
    path: str | PathLike[str] | None = None,
    *,
    stacked: bool = False,
    title: str = "",
) -> Figure:
    """Call each of an even number of `panels` with its axes, and save the figure to `path`.

    The left panels are the wider. `stacked` puts all in one column, for a narrow screen.
    """
    if path is not None:
        format_of(path)
    rows = len(panels) // 2
    size = (4.2, 7.6 * rows) if stacked else (10, 4.3 * rows)
    figure = NotebookFigure(size, layout="constrained")
    layout: Any = figure.get_layout_engine()
    layout.set(w_pad=0.06, h_pad=0.05, wspace=0.05)
    # Each legend has a cell of its own, where it cannot cover the data.
    if stacked:
        cells = figure.subplots(4 * rows, 1, height_ratios=[3, 1, 2.4, 1] * rows)
    else:
        cells = figure.subplots(2 * rows, 2, width_ratios=[5, 3], height_ratios=[4, 1] * rows)
        cells = cells.reshape(rows, 2, 2).transpose(0, 2, 1)
    for draw, (axes, key) in zip(panels, cells.reshape(-1, 2), strict=True):
        draw(axes)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(GREY)
        axes.tick_params(which="both", color=GREY, labelsize=9)
        _add_legend(key, axes, stacked)
    if title:
        figure.suptitle(textwrap.fill(title, 42 if stacked else 100), **AS_TEXT)
    add_fallback_fonts(figure)
    if path is not None:
        save(figure, path)
    return figure


def set_title(axes: Axes, title: str) -> None:
    axes.set_title(title, loc="left", fontsize=11)


def add_note(axes: Axes, note: str) -> None:
    """A line of the legend that has no mark."""
    axes.plot([], [], linestyle="none", label=note)


def _add_legend(key: Axes, axes: Axes, stacked: bool) -> None:
    key.set_axis_off()
    marks, names = axes.get_legend_handles_labels()
    if not marks:
        return
    names = [textwrap.fill(name, 44) for name in names] if stacked else names
    columns = 2 if len(marks) > 4 and not stacked else 1
    legend = key.legend(
        marks, names, loc="upper left", ncols=columns, frameon=False, fontsize=9, borderaxespad=0
    )
    for text in legend.get_texts():
        text.set(**AS_TEXT)
