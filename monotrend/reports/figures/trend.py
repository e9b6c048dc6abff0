"""The figure of a trend test: the series with its slope, beside the null distribution."""

from collections.abc import Callable
from functools import partial
from os import PathLike

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...null.store import NullStore, default_store
from ...results.fields import ItemRecord, TrendRecord, Trial
from ...series.covariate import AdjustedSeries
from ...series.region import RegionalSeries
from .covariate_panels import draw_fit, draw_measured
from .frame import figure_of, set_title
from .null_panel import draw_null, item_title
from .region_panels import draw_index, draw_site_trends, draw_sites
from .series_panel import draw_trend


def plot_result(
    result: TrendRecord,
    path: str | PathLike[str] | None = None,
    *,
    label: str = "",
    nulls: NullStore | None = None,
    time_label: str = "",
    covariate_label: str = "",
    stacked: bool = False,
) -> Figure:
    """Draw a result, and save it if `path` is given.

    `time_label` names times that are plain numbers. `stacked` suits a narrow column or screen.
    """
    null = (default_store() if nulls is None else nulls).get(result._trial.request)
    panels = _panels(result._trial, label, time_label, covariate_label)
    panels.append(partial(draw_null, result=result, null=null))
    title = ""
    if isinstance(result, ItemRecord):
        finding = "no" if result.trend_adjusted == "none" else result.trend_adjusted
        title = item_title(result.id, f"{finding} trend detected", result.p_adjusted, result)
    return figure_of(panels, path, stacked=stacked, title=title)


def _panels(
    trial: Trial, label: str, time_label: str, covariate: str
) -> list[Callable[[Axes], object]]:
    """All but the null's. The last shows the series that was tested, and so stands beside it."""
    series, options, _, f, groups, _ = trial
    if isinstance(series, RegionalSeries):
        return [
            lambda axes: draw_sites(axes, series, f, options, label, time_label),
            lambda axes: draw_site_trends(axes, groups or [], f, options),
            lambda axes: draw_index(axes, series, time_label),
        ]
    if not isinstance(series, AdjustedSeries):
        return [lambda axes: draw_trend(axes, series, f, options, label, time_label)]

    def adjusted(axes: Axes) -> None:
        draw_trend(axes, series, f, options, label, time_label)
        set_title(axes, "The adjusted series, which is tested")

    log = options.scale == "log"
    return [
        lambda axes: draw_measured(axes, series, log, label, time_label, covariate),
        lambda axes: draw_fit(axes, series, log, label, covariate),
        adjusted,
    ]
