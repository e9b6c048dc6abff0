"""The figure of a trend test: the series with its slope, beside the null distribution."""

from collections.abc import Callable
from functools import partial
from os import PathLike

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...null.store import NullStore, default_store
from ...results.fields import ItemRecord, TrendRecord
from .frame import figure_of
from .null_panel import draw_null, item_title
from .series_panel import draw_trend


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
    series, options, request, findings, *_ = result._trial
    null = (default_store() if nulls is None else nulls).get(request)
    panels: list[Callable[[Axes], object]] = [
        lambda axes: draw_trend(axes, series, findings, options, label, time_label)
    ]
    panels.append(partial(draw_null, result=result, null=null))
    title = ""
    if isinstance(result, ItemRecord):
        finding = "no" if result.trend_adjusted == "none" else result.trend_adjusted
        title = item_title(result.id, f"{finding} trend detected", result.p_adjusted, result)
    return figure_of(panels, path, stacked=stacked, title=title)
