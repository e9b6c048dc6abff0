"""How a grid's dimensions are drawn: which two make a map, or which one lists the stations."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

import numpy as np

from ...errors import InputError
from ...grids.field import listed
from ..figures.style import plain

MOST_PANELS = 12

_CLUES = {
    "longitude": ("lon", "long", "longitude", "nav_lon", "xlong", "degrees_east", "degree_east"),
    "latitude": ("lat", "latitude", "nav_lat", "xlat", "degrees_north", "degree_north"),
    "x": ("x", "rlon", "easting", "projection_x_coordinate", "grid_longitude"),
    "y": ("y", "rlat", "northing", "projection_y_coordinate", "grid_latitude"),
}


@dataclass(frozen=True)
class Layout:
    drawn: tuple[Hashable, ...]  # rows and columns of a map, or the stations
    panels: Mapping[Hashable, int]  # the other dimensions, and their sizes
    x: Hashable | None  # the coordinates that give each cell its place, if there are any
    y: Hashable | None

    def each_panel(self, trends: Any) -> Iterator[tuple[str, Any]]:
        """A title, and the results over the dimensions that are drawn."""
        for places in product(*map(range, self.panels.values())):
            where = dict(zip(self.panels, places, strict=True))
            names = (
                f"{plain(dim, 20)} {plain(label_of(trends[dim].values[at]), 24)}"
                for dim, at in where.items()
                if self.panels[dim] > 1
            )
            yield ", ".join(names), trends.isel(where).transpose(*self.drawn, ...)


def layout_of(sizes: Mapping[Hashable, int], coords: Any) -> Layout:
    """Needs no result, so a grid that cannot be drawn is refused before it is tested."""
    long = [dim for dim, size in sizes.items() if size > 1] or list(sizes)[:1]
    places = [_place(coords, roles, long) for roles in (("x", "longitude"), ("y", "latitude"))]
    x, y = places
    spanned = [dim for name in (y, x) if name is not None for dim in coords[name].dims]
    drawn = list(dict.fromkeys(spanned))
    if x is None or y is None or len(drawn) > 2:
        x = y = None
        drawn = [dim for dim in long if _is_axis(coords, dim)][-2:]
        if len(drawn) == 2:
            drawn.sort(key=lambda dim: dim in spanned)  # a section has its latitudes across
            y, x = drawn
        else:
            drawn = sorted(long, key=lambda dim: -sizes[dim])[:1]
    panels = {dim: size for dim, size in sizes.items() if dim not in drawn}
    if (count := prod(panels.values())) > MOST_PANELS:
        raise InputError(
            "invalid_plot",
            f"A figure has at most {MOST_PANELS} panels, and {listed(panels)} would make "
            f"{count:,}. Leave out the plot, and give a selection from the results to "
            "plot_trend_map.",
        )
    return Layout(tuple(drawn), panels, x, y)


def role_of(coordinate: Any) -> str | None:
    attrs = coordinate.attrs
    for clue in (
        attrs.get("units"),
        attrs.get("standard_name"),
        coordinate.name,
        attrs.get("axis"),
    ):
        for role, names in _CLUES.items():
            if str(clue).lower() in names:
                return role
    return None


def label_of(value: Any) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return f"{value:.7g}" if isinstance(value, float | np.floating) else str(value)


def _place(coords: Any, roles: tuple[str, str], dims: list[Hashable]) -> Hashable | None:
    """A projection's own axes come before the longitudes and latitudes that curve across them."""
    found = [
        (one.ndim, roles.index(role), str(name), name)
        for name, one in coords.items()
        if (role := role_of(one)) in roles
        and one.dtype.kind in "fiu"
        and one.ndim
        and set(one.dims) <= set(dims)
    ]
    return min(found)[-1] if found else None


def _is_axis(coords: Any, dim: Hashable) -> bool:
    """Whether its cells lie side by side, as named stations or members do not."""
    return dim not in coords or coords[dim].dtype.kind in "fiu"
