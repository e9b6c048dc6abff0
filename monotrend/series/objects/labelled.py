"""The time dimension of a labelled array, as xarray has them."""

from collections.abc import Callable
from typing import Any

from monotrend.errors import InputError, short_repr

from ..times import is_date
from .time_parts import role_of


def is_labelled(given: Any) -> bool:
    return hasattr(given, "get_axis_num") and hasattr(given, "coords")


def time_coordinate(array: Any, dim: Any) -> Any:
    """The coordinate that gives the times along a dimension, which need not be its own, or None."""
    along = [name for name, coordinate in array.coords.items() if coordinate.dims == (dim,)]
    if dim in along and array.get_index(dim).nlevels > 1:
        return None
    along.sort(key=lambda name: (name != dim, role_of(name) != "time"))
    dated = [name for name in along if array.sizes[dim] and is_date(array[name].values[0])]
    named = [name for name in along if role_of(name) == "time"]
    if dim not in along and [role_of(name) for name in along if role_of(name)] == ["year"]:
        named = [name for name in along if role_of(name)]
    return next((array[name] for name in (*dated, *named)), None)


def time_dimension(array: Any, times: Any) -> Any:
    """Which of an array's two dimensions is time. `times` may name it, or lie along it."""
    dims = array.dims
    if isinstance(times, str) and times in dims:
        return times
    if is_labelled(times) and times.ndim == 1 and times.dims[0] in dims:
        return times.dims[0]
    clues: tuple[Callable[[Any], bool], ...] = (
        lambda dim: role_of(dim) == "time",
        lambda dim: dim in array.coords and time_coordinate(array, dim) is not None,
        lambda dim: role_of(dim) in ("year", "water year"),
        lambda dim: role_of(dim) is not None or dim in ("step", "t"),
        lambda dim: time_coordinate(array, dim) is not None,
        lambda dim: array.get_index(dim).inferred_type != "string",
        lambda dim: dim == "dim_1",  # an array without labels has one series a row
    )
    for clue in clues:
        if len(found := [dim for dim in dims if clue(dim)]) == 1:
            return found[0]
    raise InputError(
        "invalid_series",
        f"Neither {short_repr(dims[0])} nor {short_repr(dims[1])} is plainly the time dimension. "
        f"Name it, as in times={short_repr(dims[1])}.",
    )
