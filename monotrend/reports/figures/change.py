"""The figure of a change-point test: the series with its step, beside the null distribution."""

from os import PathLike

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...arrays import Floats
from ...null.store import NullStore, default_store
from ...results.change_point import ChangeItem, ChangeRecord, shift_words, time_words
from .frame import figure_of
from .null_panel import draw_null, item_title
from .series_panel import draw_series
from .style import GREY, ORANGE, typeset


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
    null = (default_store() if nulls is None else nulls).get(result._trial.request)

    def series(axes: Axes) -> None:
        _draw_step(axes, result, *draw_series(axes, result._trial.series, label, time_label))

    def statistic(axes: Axes) -> None:
        draw_null(axes, result, null, "The statistic under no shift")

    title = ""
    if isinstance(result, ChangeItem):
        finding = "no shift" if result.change_adjusted == "none" else f"a {result.change_adjusted}"
        title = item_title(result.id, f"{finding} detected", result.p_adjusted, result)
    return figure_of([series, statistic], path, stacked=stacked, title=title)


def _draw_step(axes: Axes, result: ChangeRecord, x: Floats, scale: float) -> None:
    """A shift that was not detected is drawn faintly, so that it does not read as a finding."""
    if not result.pettitt.u:
        return
    detected = getattr(result, "change_adjusted", result.change) != "none"
    k, when = result.n_before, time_words(result, result.last_before)
    middle = x[k - 1] + (x[k] - x[k - 1]) / 2
    name = f"Shift after {when}" if detected else f"Likeliest shift, not significant: after {when}"
    axes.axvline(middle, color=GREY, linewidth=1, linestyle=":", label=name)
    if result.level_before is None or result.level_after is None:
        return
    origin = result._trial.series.value_origin
    before, after = ((y - origin) / scale for y in (result.level_before, result.level_after))
    axes.plot(
        [x[0], middle, np.nan, middle, x[-1]],
        [before, before, np.nan, after, after],
        color=ORANGE,
        linewidth=2.2 if detected else 1.1,
        linestyle="-" if detected else "--",
        label=f"Levels, which differ by {typeset(shift_words(result))}",
        zorder=3,
    )
