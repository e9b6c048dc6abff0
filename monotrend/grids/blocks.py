"""Reading a field in blocks of cells that each have all their times.

Files are usually stored, and compressed, one time at a time. Reading such a file block by block
would unpack all of it for every block. So it is read once, in its own order, and laid out by cells
in a scratch file.
"""

import tempfile
from collections.abc import Iterator, Sequence
from itertools import product
from math import ceil, prod
from typing import Any, NamedTuple

import numpy as np

from .. import progress
from ..arrays import Ints
from ..errors import InputError, short_repr
from .field import Field

# The values that are held at once, as a strip of cells or as a run of times.
_HELD_VALUES = 2**23
# With many files, opening each for fewer values than this would cost more than reading them.
_LEAST_READ = 2**20

Tile = tuple[slice, ...]


class Block(NamedTuple):
    places: Ints  # of the cells in the flattened grid
    values: Any  # floats, with a row for each cell


def blocks_of(field: Field, needed: Ints, cells_a_block: int) -> Iterator[Block]:
    """Every cell once, with its values at the `needed` times."""
    shape = tuple(field.sizes.values())
    stored = [max(piece.chunks.get(dim, 1) for piece in field.pieces) for dim in field.sizes]
    wanted = max(_HELD_VALUES, _LEAST_READ * len(field.pieces)) // len(needed)
    for tile in tiles(shape, stored, wanted):
        places, done = places_of(tile, shape), 0
        for strip in _strips(field, tile, needed, len(places)):
            for part in even_parts(strip.shape[1], cells_a_block):
                yield Block(places[done:][part], strip[:, part].T.copy())
            done += strip.shape[1]


def tiles(shape: Sequence[int], chunks: Sequence[int], cells: int) -> Iterator[Tile]:
    """Cover a grid with tiles of whole chunks: one, or as many as fit in so many cells."""
    sides = [min(chunk, size) for chunk, size in zip(chunks, shape, strict=True)]
    for axis in reversed(range(len(shape))):
        sides[axis] = min(shape[axis], sides[axis] * max(1, cells // prod(sides)))
    return product(*map(_parts, shape, sides))


def places_of(tile: Tile, shape: Sequence[int]) -> Ints:
    places = np.zeros(1, np.int64)
    for part, size in zip(tile, shape, strict=True):
        places = np.add.outer(places * size, np.arange(part.start, part.stop)).ravel()
    return places


def even_parts(count: int, most: int) -> list[slice]:
    return _parts(count, ceil(count / ceil(count / max(most, 1))))


def _parts(count: int, size: int) -> list[slice]:
    return [slice(first, min(first + size, count)) for first in range(0, count, size)]


def _strips(field: Field, tile: Tile, needed: Ints, cells: int) -> Iterator[Any]:
    """The tile's cells in order, a few at a time, with a row for each time."""
    dtype = np.result_type(*(piece.packing.dtype for piece in field.pieces))
    runs, strips = _runs(field, tile, needed, cells), even_parts(cells, _HELD_VALUES // len(needed))
    if len(strips) == 1:
        each = list(runs)
        yield each.pop() if len(each) == 1 else np.concatenate(each)
        return
    try:
        with tempfile.TemporaryFile(prefix="monotrend-") as scratch:
            done = 0
            for run in runs:
                for part in strips:
                    before = part.start * len(needed) + done * (part.stop - part.start)
                    scratch.seek(before * dtype.itemsize)
                    scratch.write(np.ascontiguousarray(run[:, part], dtype).data)
                done += len(run)
                if cells == field.cells:
                    progress.report("Reading times", done, len(needed))
            scratch.seek(0)
            for part in strips:
                strip = np.empty((len(needed), part.stop - part.start), dtype)
                scratch.readinto(strip.data)
                yield strip
    except OSError as error:
        raise InputError(
            "no_scratch_space",
            f"The grid needs a scratch file of {cells * len(needed) * dtype.itemsize / 1e6:,.0f} "
            f"MB in {short_repr(tempfile.gettempdir())}: {error.strerror or error}. Make room "
            "there, or set TMPDIR to another folder.",
        ) from None


def _runs(field: Field, tile: Tile, needed: Ints, cells: int) -> Iterator[Any]:
    """The needed times in order, a few at a time, with a column for each of the tile's cells."""
    stop = 0
    for piece in field.pieces:
        start, stop = stop, stop + piece.length
        own = needed[needed.searchsorted(start) : needed.searchsorted(stop)] - start
        if not len(own):
            continue
        chunk = min(piece.chunks.get(field.dim, 1), piece.length)
        run = chunk * max(1, _HELD_VALUES // (chunk * cells))
        with piece.opened() as variable:
            for times in np.split(own, np.flatnonzero(np.diff(own // run)) + 1):
                where = dict(zip(field.sizes, tile, strict=True))
                where[field.dim] = slice(times.item(0), times.item(-1) + 1)
                # Loaded first, since xarray reads a transposed file value by value.
                part = variable.isel(where, missing_dims="ignore").compute()
                numbers = part.set_dims([field.dim, *field.sizes]).values.reshape(-1, cells)
                if len(times) < len(numbers):
                    numbers = numbers[times - times[0]]
                yield piece.packing.unpacked(numbers)
