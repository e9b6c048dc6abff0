"""The panels of a regional test: the sites, their own slopes, and the index that was tested."""

from math import isfinite

import numpy as np
from matplotlib.axes import Axes

from ...arrays import Floats
from ...options import Options
from ...results.fields import GroupTrend
from ...results.findings import Findings
from ...series.record import Series
from ...series.region import RegionalSeries
from . import marks
from .frame import add_note, set_title
from .series_panel import draw_limits, draw_slope, draw_values, time_axis, value_axis
from .style import AS_TEXT, BLUE, GREEN, GREY, INK, ORANGE, plain

# More sites than these are all drawn alike.
_LOOKS = ((BLUE, "o"), (GREEN, "s"), (INK, "D"), ("#cc79a7", "P"), ("#56b4e9", "X"), (GREY, "*"))
_MOST_DRAWN = 200
_MOST_NAMED = 20


def draw_sites(
    axes: Axes, region: RegionalSeries, f: Findings, options: Options, label: str, time_label: str
) -> None:
    """Each site's values, under the slope that they share."""
    log, sites = options.scale == "log", region.sites
    each = [marks.points_of(site.series) for site in sites]
    heights = [p.heights + site.series.value_origin for p, site in zip(each, sites, strict=True)]
    slots = np.concatenate([site.slots for site in sites])
    pooled = Series(np.concatenate(heights), region.times[slots], region.per, region.unit)
    pooled.time_origin = region.time_origin
    x = time_axis(axes, region, time_label)
    scale = value_axis(axes, pooled.values, label, 0.0, log)

    drawn = np.unique(np.linspace(0, len(sites) - 1, _MOST_DRAWN).round().astype(int)).tolist()
    named = len(sites) <= len(_LOOKS)
    for at in drawn:
        own_x, y, (_, below, above) = x[sites[at].slots], heights[at] / scale, each[at]
        if named:
            name = plain(sites[at].name, 30)
            name = " " * name.startswith("_") + name  # or matplotlib would leave it out
            draw_values(axes, own_x, y, ~(below | above), name, *_LOOKS[at])
        else:
            draw_values(axes, own_x, y, ~(below | above), "" if at else "Sites", BLUE, "")
    below = np.concatenate([points.below for points in each])
    above = np.concatenate([points.above for points in each])
    order = np.argsort(slots, kind="stable")
    draw_limits(axes, x[slots][order], pooled.values[order] / scale, below[order], above[order])

    def line(slope: float, times: Floats) -> Floats:
        return marks.line_heights(pooled, f, log, slope, times, scale)

    draw_slope(axes, region, x, line, f, options)
    some = f"{len(drawn):,} of the" if len(drawn) < len(sites) else "The"
    set_title(axes, f"{some} {len(sites):,} sites")


def draw_site_trends(axes: Axes, sites: list[GroupTrend], f: Findings, options: Options) -> None:
    """Each site's slope beside the region's, or its tau where there are no slopes."""
    has_slopes = isfinite(f.slope)
    own = np.array([site.slope if has_slopes else site.tau_a for site in sites], float)
    shared = np.array([f.slope, f.slope_low, f.slope_high] if has_slopes else [f.tau_a])
    name = f"Slope per {f.unit}" if has_slopes else "Kendall's tau"
    if has_slopes and options.scale == "log":
        own, shared = (100 * np.expm1(slopes.clip(max=600)) for slopes in (own, shared))
        name = f"Percent change per {f.unit}"
    scale = marks.scale_of(np.append(own[np.isfinite(own)], shared[0]))
    own, shared = own / scale, shared / scale

    rows = np.arange(len(sites))
    if len(sites) <= _MOST_NAMED:
        axes.set_yticks(rows, [plain(site.name, 18) for site in sites], **AS_TEXT)
    else:
        own = np.sort(own)
        axes.set_yticks([])
        axes.set_ylabel("Sites, in order")
    axes.set_ylim(len(sites) - 0.5, -0.5)
    axes.axvline(0, color=GREY, linewidth=0.8, linestyle=":")
    size = 5 if len(sites) <= 50 else 2
    axes.plot(own, rows, "o", color=BLUE, markersize=size, label="A site alone", zorder=3)
    axes.axvline(shared[0], color=ORANGE, linewidth=2.2, label="The region")
    if has_slopes and np.isfinite(shared).all():
        axes.axvspan(shared[1], shared[2], color=(ORANGE, 0.16), lw=0, label="Its interval")
    if missing := int(np.isnan(own).sum()):
        add_note(axes, f"No figure for {missing:,} of the sites")
    axes.set_xlabel(marks.in_units(name, 0.0, scale), **AS_TEXT)
    set_title(axes, "Each site's own trend")


def draw_index(axes: Axes, region: RegionalSeries, time_label: str) -> None:
    x = time_axis(axes, region, time_label)
    value_axis(axes, region.values, "Mean rank, from −1 to 1", 0.0, False)
    axes.axhline(0, color=GREY, linewidth=0.8, linestyle=":")
    draw_values(axes, x, region.values, name="The mean of the sites' ranks at each time")
    set_title(axes, "The regional index, which is tested")
