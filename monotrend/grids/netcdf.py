"""NetCDF files: one or several along time as a field, and a Dataset of results as a file."""

import warnings
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from typing import Any

import h5netcdf
import numpy as np
import xarray as xr

from .. import progress
from ..errors import InputError, short_repr
from ..series.calendars import GREGORIAN, MIXED
from ..series.times import Times
from .field import (
    Field,
    Piece,
    cell_coords,
    described,
    listed,
    measured_variables,
    only_variable,
    require_dimension,
    require_numbers,
    stored_chunks,
    time_dimensions,
)
from .packing import Packing
from .time_axis import is_stamped_at_ends, times_along

_ENGINES = {b"CDF\x01": "scipy", b"CDF\x02": "scipy", b"\x89HDF": "h5netcdf"}
_OTHER_FORMATS = {
    b"CDF\x05": "is in the CDF-5 form of NetCDF. Convert it with nccopy -k nc4",
    b"\x0e\x03\x13\x01": "is HDF4. Convert it to NetCDF",
    b"GRIB": "is GRIB. Convert it to NetCDF, as with cdo -f nc4 copy",
    b"PK\x03\x04": "is a zip file. Unpack it, and give the NetCDF files",
    b"\x1f\x8b": "is a gzip file. Unpack it first",
}
_UNKNOWN_FORMAT = "is not NetCDF. Check its download, or use monotrend test if it is a table"
_MIDDLES = "Each time ends its interval, so the interval's middle was used."


def read_field(paths: Sequence[Path], variable: str | None, dim: str | None) -> Field:
    """Check that the files, in any order, make one record. No value is read yet."""
    fields: list[Field] = []
    for done, path in enumerate(paths):
        progress.report("Checking files", done, len(paths))
        with _opened(path) as dataset:
            try:
                fields.append(_field_in(dataset, path, variable, dim, len(paths) > 1))
            except InputError as error:
                raise InputError(error.code, f"In {_named(path)}: {error.message}") from None
        if done:
            if difference := _difference(fields[0], fields[-1]):
                raise InputError(
                    "grids_differ",
                    f"{_named(paths[0])} and {_named(path)} differ in {difference}. Give only "
                    "files that continue one record on one grid.",
                )
            fields[-1] = replace(fields[-1], coords=fields[0].coords)  # so that it is held once
    return fields[0] if len(fields) == 1 else _joined(fields, paths)


def netcdf_bytes(dataset: Any) -> bytes:
    """A NetCDF-4 file, made in memory: on a full disk, HDF5 would crash the process."""
    dataset = dataset.copy()
    for name, variable in dataset.variables.items():
        if "_FillValue" not in variable.attrs and name in dataset.coords:
            variable.encoding["_FillValue"] = None  # CF allows a coordinate none
        elif variable.size > 1:
            variable.encoding |= {"zlib": True, "complevel": 1, "shuffle": True}
    buffer = BytesIO()
    with h5netcdf.File(buffer, "w") as file:  # to_netcdf takes a buffer only in recent releases
        dataset.dump_to_store(xr.backends.H5NetCDFStore(file, mode="w"))
    return buffer.getvalue()


def _named(path: Path) -> str:
    return short_repr(str(path))


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    """The file as it is stored. Whatever goes wrong while it is open is put down to damage."""
    engine = _engine_for(path)
    settings = {"phony_dims": "sort"} if engine == "h5netcdf" else {}
    try:
        with warnings.catch_warnings(action="ignore"):
            dataset = xr.open_dataset(path, engine=engine, decode_cf=False, cache=False, **settings)
        with dataset:
            yield dataset
    except (InputError, MemoryError):
        raise
    except Exception as error:  # the readers raise errors of many kinds
        raise InputError(
            "damaged_file",
            f"{_named(path)} cannot be read: {short_repr(str(error))}. It may be damaged, cut "
            "short, or still being written. Download or write it again.",
        ) from None


def _engine_for(path: Path) -> str:
    try:
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise InputError(
            "invalid_file", f"{_named(path)} cannot be opened: {error.strerror}. Check its name."
        ) from None
    if start in _ENGINES:
        return _ENGINES[start]
    known = (said for mark, said in _OTHER_FORMATS.items() if start.startswith(mark))
    cause = next(known, _UNKNOWN_FORMAT) if start else "is empty. Download or write it again"
    raise InputError("invalid_file", f"{_named(path)} {cause}.")


@contextmanager
def _variable_in(path: Path, name: Hashable) -> Iterator[Any]:
    with _opened(path) as dataset:
        yield dataset.variables[name]


def _field_in(stored: Any, path: Path, name: Any, dim: Any, is_one_of_several: bool) -> Field:
    plain = {"mask_and_scale": False, "decode_times": False, "decode_timedelta": False}
    dataset = xr.decode_cf(stored, **plain)  # which joins letters, and finds the coordinates
    if name is not None and name not in dataset.data_vars:
        raise InputError(
            "no_variable",
            f"There is no variable {short_repr(name)}. The variables are "
            f"{listed(measured_variables(dataset, dim or 'time')) or 'none'}.",
        )
    if any({"sample_dimension", "instance_dimension"} & {*one.attrs} for one in dataset.values()):
        raise InputError(
            "invalid_data",
            "The stations' records lie end to end, as a ragged array. Give the stations a "
            "dimension of their own, or save them as a table for monotrend test --by.",
        )
    if dim is None:
        found = time_dimensions(dataset if name is None else dataset[name])
        dim = found[0] if len(found) == 1 and "time" not in dataset.variables else "time"
    # A series may come as a file for each time, with that time and no dimension for it.
    is_single_time = is_one_of_several and dim in dataset.variables and not dataset[dim].ndim
    if not is_single_time:
        require_dimension(dataset if name is None else dataset[name], dim, "--dim {}")
    array = dataset[name or only_variable(dataset, dim, "as in --variable {}")]
    require_numbers(array)
    coords, notes = array.coords.to_dataset(), []
    if dim in dataset.variables:
        time = dataset.variables[dim].to_base_variable()
        bounds = dataset.variables.get(str(time.attrs.get("bounds")))
        if bounds is not None and is_stamped_at_ends(time, bounds):
            time, notes = time.copy(data=bounds.values.mean(axis=-1)), [_MIDDLES]
        coords = coords.assign_coords({dim: time.set_dims([dim])})
    packing = Packing.of(array.dtype, array.attrs, from_file=True)
    opened, length = partial(_variable_in, path, array.name), array.sizes.get(dim, 1)
    return Field(
        array.name,
        described(array),
        dim,
        {its_name: size for its_name, size in array.sizes.items() if its_name != dim},
        _unpacked(cell_coords(dataset, array, dim)),
        times_along(coords, dim),
        (Piece(opened, length, packing, stored_chunks(array)),),
        notes=tuple(notes),
    )


def _unpacked(coords: Any) -> Any:
    with warnings.catch_warnings(action="ignore"):
        decoded = xr.decode_cf(coords, decode_times=False, decode_timedelta=False)
    return decoded.compute().drop_encoding()


def _difference(first: Field, other: Field) -> str | None:
    for what, one, another in (
        ("their variable", first.name, other.name),
        ("their time dimension", first.dim, other.dim),
        ("their sizes", dict(first.sizes), dict(other.sizes)),
        ("their units", *(str(field.attrs.get("units", "")) for field in (first, other))),
        ("their calendar", _calendar(first.times), _calendar(other.times)),
    ):
        if one != another:
            return f"{what}: {short_repr(one)} and {short_repr(another)}"
    for name in {*first.coords.coords, *other.coords.coords}:
        one, another = (field.coords.variables.get(name) for field in (first, other))
        if (one is None or another is None) and name not in first.sizes:
            continue
        if one is None or another is None or not _same_places(one, another):
            return f"the coordinate {short_repr(name)}"
    return None


def _same_places(one: Any, other: Any) -> bool:
    if not one.ndim and " since " in str(one.attrs.get("units")):
        return True  # such as the time at which each file's forecast began
    if one.sizes != other.sizes:
        return False
    values, others = one.values, other.transpose(*one.dims).values
    if "f" not in (values.dtype.kind, others.dtype.kind) or values.dtype.kind not in "fiu":
        return bool(np.array_equal(values, others))
    # One file may have in single precision what another has in double.
    return others.dtype.kind in "fiu" and np.allclose(values, others, 2e-7, 1e-9, equal_nan=True)


def _calendar(times: Times | None) -> str:
    if times is None or times.clock is None:
        return "no times" if times is None else f"plain numbers of {times.unit or 'no unit'}"
    return MIXED if times.calendar == GREGORIAN else times.calendar


def _joined(fields: list[Field], paths: Sequence[Path]) -> Field:
    each = [field.times for field in fields if field.times is not None]
    if not each:
        raise InputError(
            "invalid_times",
            f"The files have no coordinate along {short_repr(fields[0].dim)}, so they cannot be "
            "put in order. Give them one, or join them into one file.",
        )
    instants: list[Any] = [t.instants + t.origin if t.origin else t.instants for t in each]
    owners = np.repeat(np.arange(len(each)), [len(one) for one in instants])
    joined = np.concatenate(instants)
    order = joined.argsort(kind="stable")
    for earlier, later in pairwise(order.tolist()):
        if joined[earlier] == joined[later] and owners[earlier] != owners[later]:
            raise InputError(
                "files_overlap",
                f"{_named(paths[owners[earlier]])} and {_named(paths[owners[later]])} have a time "
                "in common. Give files that follow one another, such as those of one model run.",
            )
    clock = None if each[0].clock is None else np.concatenate([t.clock for t in each])
    calendar = next((t.calendar for t in each if t.calendar != GREGORIAN), GREGORIAN)
    return replace(
        fields[0],
        times=each[0]._replace(instants=joined, clock=clock, origin=0.0, calendar=calendar),
        pieces=tuple(field.pieces[0] for field in fields),
        notes=tuple(dict.fromkeys(note for field in fields for note in field.notes)),
    )
