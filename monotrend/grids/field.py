"""A variable on a grid: its cells, its times, and where its values are to be read from."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from math import prod
from typing import Any

import xarray as xr

from ..errors import InputError, short_repr
from ..series.times import Times
from .packing import Packing
from .time_axis import holds_times, times_along


@dataclass(frozen=True)
class Piece:
    """Some of a field's times, for all of its cells: an array, or one file of several."""

    opened: Callable[[], AbstractContextManager[Any]]  # gives an xarray Variable
    length: int
    packing: Packing
    chunks: Mapping[Hashable, int]  # in which it is stored; reading a part costs a whole one


@dataclass(frozen=True)
class Field:
    name: Hashable | None
    attrs: Mapping[str, Any]
    dim: Hashable
    sizes: Mapping[Hashable, int]  # of the other dimensions
    coords: Any  # a Dataset of all that describes the cells
    times: Times | None  # of the pieces in turn; None counts steps
    pieces: tuple[Piece, ...]
    chunked: Any = None  # the Dask array that holds the values, if one does, with time last
    notes: tuple[str, ...] = ()  # on how it was read

    @property
    def cells(self) -> int:
        return prod(self.sizes.values())

    @property
    def length(self) -> int:
        return sum(piece.length for piece in self.pieces)


def field_of(data: Any, dim: Hashable) -> Field:
    """Of a DataArray, or of a Dataset that has one variable along time."""
    if isinstance(data, xr.Dataset):
        require_dimension(data, dim, "dim={}")
        array = data[only_variable(data, dim, "as in data[{}]")]
    elif isinstance(data, xr.DataArray):
        array, data = data, data.coords.to_dataset()
    else:
        raise InputError(
            "invalid_data",
            f"data must be an xarray DataArray, not {short_repr(data)}. Open a file with "
            "xarray.open_dataset, or give the rows of a plain array to trend_test_many.",
        )
    require_dimension(array, dim, "dim={}")
    require_numbers(array)
    variable, is_chunked = array.variable, array.chunks is not None
    # xarray has no public way to ask whether an array is still on disk.
    chunks = {} if getattr(variable, "_in_memory", False) else stored_chunks(variable)
    packing = Packing.of(array.dtype, array.attrs, from_file=False)
    return Field(
        array.name,
        described(array),
        dim,
        {name: size for name, size in array.sizes.items() if name != dim},
        cell_coords(data, array, dim),
        times_along(array.coords.to_dataset(), dim),
        (Piece(lambda: nullcontext(variable), array.sizes[dim], packing, chunks),),
        variable.transpose(..., dim).data if is_chunked else None,
    )


def stored_chunks(variable: Any) -> dict[Hashable, int]:
    return dict(variable.encoding.get("preferred_chunks") or {})


def described(array: Any) -> dict[str, Any]:
    mapping = array.attrs.get("grid_mapping") or array.encoding.get("grid_mapping")
    return {**array.attrs, "grid_mapping": mapping}


def cell_coords(dataset: Any, array: Any, dim: Hashable) -> Any:
    """The array's coordinates that do not vary in time, with their bounds and its projection."""
    coords = array.coords.to_dataset().drop_dims(dim, errors="ignore")
    coords = coords.drop_vars(dim, errors="ignore").copy()
    named = [one.attrs.get("bounds") for one in coords.variables.values()]
    for name in [*named, described(array)["grid_mapping"]]:
        found = dataset.variables.get(name) if isinstance(name, str) else None
        if found is not None and dim not in found.dims and name not in coords:
            coords[name] = found
    for one in coords.variables.values():
        if str(one.attrs.get("bounds")) not in coords:
            one.attrs.pop("bounds", None)
    return coords.compute()


def time_dimensions(data: Any) -> list[Hashable]:
    """The dimensions that seem to be time, by their own coordinates or else by any."""
    own = [dim for dim in data.dims if holds_times(dim, data[dim].variable)]
    dated = (one for name, one in data.coords.items() if one.ndim == 1 and holds_times(name, one))
    return own or list(dict.fromkeys(one.dims[0] for one in dated))


def require_dimension(data: Any, dim: Hashable, how: str) -> None:
    """`how` is the way to name a dimension, with a place for its name."""
    if not any(name == dim for name in data.dims):
        likely = next(iter([*time_dimensions(data), *data.dims]), None)
        raise InputError(
            "no_time_dimension",
            f"There is no dimension {short_repr(dim)} to take for time. "
            + (
                "There is only one value."
                if likely is None
                else f"The dimensions are {listed(data.dims)}. If one of them is time, name it, "
                f"as in {how.format(short_repr(likely))}."
            ),
        )


def require_numbers(array: Any) -> None:
    name = "The data" if array.name is None else f"The variable {short_repr(array.name)}"
    if array.dtype.kind not in "fiu":
        cure = "Divide by a unit, such as one day" if array.dtype.kind == "m" else "Convert it"
        raise InputError(
            "invalid_data", f"{name} has the type {array.dtype}. {cure}, to get real numbers."
        )
    if len(set(array.dims)) < array.ndim:
        raise InputError("invalid_data", f"{name} has one dimension twice. Rename one of them.")
    for dim, size in array.sizes.items():
        if not size:
            raise InputError(
                "invalid_data",
                f"{name} is empty, because its dimension {short_repr(dim)} has length 0. If you "
                "selected a range, check that it runs the same way as the coordinate.",
            )


def measured_variables(dataset: Any, dim: Hashable) -> list[Hashable]:
    """The variables along time, less those that only describe another."""
    describing = {
        name
        for one in dataset.variables.values()
        for key in ("bounds", "climatology", "ancillary_variables")
        for name in str(one.attrs.get(key, one.encoding.get(key, ""))).split()
    }
    found = {
        name: one
        for name, one in dataset.data_vars.items()
        if (dim in one.dims or dim not in dataset.dims)
        and one.dtype.kind in "fiu"
        and name not in describing
        and not str(name).endswith(("_bnds", "_bounds"))
    }
    return [name for name, one in found.items() if set(one.dims) - {dim}] or list(found)


def only_variable(dataset: Any, dim: Hashable, how: str) -> Hashable:
    names = measured_variables(dataset, dim)
    if not names:
        raise InputError(
            "no_variable",
            f"No variable has numbers along {short_repr(dim)}. Check that this is the right "
            "file, and the right dimension.",
        )
    if len(names) > 1:
        raise InputError(
            "several_variables",
            f"There are {len(names):,} variables along {short_repr(dim)}: {listed(names)}. Choose "
            f"one, {how.format(short_repr(names[0]))}.",
        )
    return names[0]


def listed(names: Iterable[Hashable], most: int = 12) -> str:
    shown = [short_repr(name) for name in names]
    return ", ".join(shown[:most] + ["..."] * (len(shown) > most))
