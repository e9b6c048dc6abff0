"""The panels that put each cell or station in its place, coloured by its slope."""

from math import ceil, cos, radians
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from ..figures.style import AS_TEXT, GREY, INK, plain
from .layout import Layout, role_of
from .text import shown_slopes

UNTESTED = "#bdbdbd"  # a grey with any blue in it would pass for a small fall

# A figure has no more pixels than this along a side.
_MOST_DRAWN = 1_000
_DOTS_AN_INCH = 13


def draw_field(
    axes: Axes, trends: Any, layout: Layout, colours: ScalarMappable, inches: float
) -> None:
    x, y = places_of(trends, layout)
    slopes, verdicts = shown_slopes(trends).values, trends["trend_adjusted"].values
    if x.ndim == y.ndim == 1:
        rows, columns = np.ix_(y.values.argsort(), x.values.argsort())
        slopes, verdicts = slopes[rows, columns], verdicts[rows, columns]
        across, up = np.broadcast_arrays(x.values[columns], y.values[rows])
    else:
        across, up = x.values, y.values
    thinned = tuple(slice(None, None, ceil(size / _MOST_DRAWN)) for size in slopes.shape)
    style: Any = {"cmap": colours.cmap, "norm": colours.norm, "rasterized": True}
    axes.pcolormesh(_corners(across[thinned]), _corners(up[thinned]), slopes[thinned], **style)
    axes.set_facecolor(UNTESTED)
    _label(axes, x, y)
    dots = _stipple(verdicts, inches * _DOTS_AN_INCH, shape_of(x, y))
    is_dark = abs(np.asarray(colours.norm(slopes[dots])) - 0.5) > 0.37
    area = np.clip(72 * inches / slopes.shape[1] / 2, 3.5, 12)
    axes.scatter(across[dots], up[dots], area, np.where(is_dark, "white", INK), linewidths=0)


def draw_points(axes: Axes, trends: Any, layout: Layout, colours: ScalarMappable) -> None:
    x, y = places_of(trends, layout)
    slopes, verdicts = shown_slopes(trends).values, trends["trend_adjusted"].values
    size = float(np.clip(12_000 / len(slopes), 4, 70))
    common: Any = {"rasterized": len(slopes) > 5_000}
    lacking = verdicts != verdicts
    axes.scatter(x[lacking], y[lacking], size / 2, GREY, marker="x", linewidths=0.7, **common)
    common |= {"cmap": colours.cmap, "norm": colours.norm, "linewidths": min(0.8, size / 40)}
    for way, marker, edge in ((0, "o", GREY), (1, "^", INK), (-1, "v", INK)):
        at, area = verdicts == way, size * (1.3 if way else 0.6)
        axes.scatter(x[at], y[at], area, slopes[at], marker=marker, edgecolors=edge, **common)
    _label(axes, x, y)
    axes.set_adjustable("datalim")


def places_of(trends: Any, layout: Layout) -> tuple[Any, Any]:
    """Each cell's x and y. A grid whose coordinates tear or have holes is drawn by its indices."""
    x, y = (
        trends[name].astype(float).assign_attrs(trends[name].attrs) for name in (layout.x, layout.y)
    )
    if role_of(x) == "longitude":
        x = x.copy(data=_in_one_piece(x.values))
    if len(layout.drawn) == 1:
        return x, y
    is_whole = bool(np.isfinite(x).all() and np.isfinite(y).all())
    if x.ndim > 1 or y.ndim > 1:
        x, y = (one.broadcast_like(trends["slope"]).transpose(*layout.drawn) for one in (x, y))
        steps = (abs(np.diff(x.values, axis=axis)).max() for axis in (0, 1))
        is_whole = is_whole and not (role_of(x) == "longitude" and max(steps) > 90)
    if is_whole:
        return x, y
    bare = trends["slope"].drop_vars(trends["slope"].coords)
    rows, columns = (bare[dim].astype(float).rename(f"{dim} (index)") for dim in layout.drawn)
    return columns, rows


def shape_of(x: Any, y: Any) -> float:
    """The height of the map over its width, within what a page can hold."""
    width, height = (float(one.max() - one.min()) for one in (x, y))
    aspect = _aspect(x, y)
    if aspect is None or not (width > 0 and height > 0):
        return 0.6
    return float(np.clip(aspect * height / width, 0.2, 1.5))


def _aspect(x: Any, y: Any) -> float | None:
    roles = role_of(x), role_of(y)
    if roles == ("longitude", "latitude") and abs(middle := float(y.max() + y.min()) / 2) <= 90:
        return 1 / cos(radians(min(abs(middle), 75)))
    return 1.0 if roles == ("x", "y") else None


def _in_one_piece(longitudes: Any) -> Any:
    """A region that straddles the seam of its longitudes is put together."""
    known = np.unique(longitudes[np.isfinite(longitudes)])
    gaps = np.diff(known)
    if not len(gaps) or gaps.max() <= max(1.5 * (360 - (known[-1] - known[0])), 20):
        return longitudes
    return np.where(longitudes > known[gaps.argmax()], longitudes - 360, longitudes)


def _corners(centres: Any) -> Any:
    padded = np.pad(centres, 1, "reflect", reflect_type="odd")
    return (padded[1:, 1:] + padded[1:, :-1] + padded[:-1, 1:] + padded[:-1, :-1]) / 4


def _stipple(verdicts: Any, most_across: float, shape: float) -> tuple[Any, Any]:
    """The cells that get a dot. On a fine grid, it stands for most of a patch of them."""
    sides = ceil(len(verdicts) / (most_across * shape)), ceil(verdicts.shape[1] / most_across)
    starts = [np.arange(0, size, side) for size, side in zip(verdicts.shape, sides, strict=True)]
    significant, tested = (
        np.add.reduceat(np.add.reduceat(flags, starts[0], 0, np.int32), starts[1], 1)
        for flags in (abs(verdicts) == 1, verdicts == verdicts)
    )
    patches = np.nonzero((2 * significant >= tested) & (significant > 0))
    rows, columns = (
        np.minimum(first[at] + side // 2, size - 1)
        for first, at, side, size in zip(starts, patches, sides, verdicts.shape, strict=True)
    )
    is_tested = ~np.isnan(verdicts[rows, columns])
    return rows[is_tested], columns[is_tested]


def axis_label(coordinate: Any) -> str:
    units = coordinate.attrs.get("units")
    name = plain(coordinate.attrs.get("long_name") or coordinate.name, 40)
    return f"{name} ({plain(units, 20)})" if units else name


def _label(axes: Axes, x: Any, y: Any) -> None:
    for axis, coordinate in ((axes.xaxis, x), (axes.yaxis, y)):
        if role_of(coordinate) in ("longitude", "latitude"):
            span = float(coordinate.max() - coordinate.min())
            axis.set_major_locator(
                MultipleLocator(30 * ceil(span / 200))
                if span > 100
                else MaxNLocator("auto", steps=[1, 2, 5])
            )
        if role_of(coordinate) == "longitude":
            axis.set_major_formatter(
                FuncFormatter(lambda at, _: _degrees((at + 180) % 360 - 180, "WE"))
            )
        elif role_of(coordinate) == "latitude":
            axis.set_major_formatter(FuncFormatter(lambda at, _: _degrees(at, "SN")))
        else:
            axis.set_label_text(axis_label(coordinate), fontsize=9, **AS_TEXT)
    if aspect := _aspect(x, y):
        axes.set_aspect(aspect)
    elif y.attrs.get("positive") == "down" or y.attrs.get("units") in ("Pa", "hPa", "millibars"):
        axes.invert_yaxis()


def _degrees(angle: float, sides: str) -> str:
    size = round(abs(angle), 6)
    return f"{size:g}°" + ("" if size in (0, 180) else sides[int(angle > 0)])
