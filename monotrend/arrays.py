"""The array types that pass between modules."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Int32s: TypeAlias = NDArray[np.int32]
UInt32s: TypeAlias = NDArray[np.uint32]
Words: TypeAlias = NDArray[np.uint64]
Flags: TypeAlias = NDArray[np.bool_]
Dates: TypeAlias = NDArray[np.datetime64]


def extremes(values: Floats) -> tuple[float, float]:
    """The least and greatest value. On a short array, `min` and `max` take four times as long."""
    return values.item(values.argmin()), values.item(values.argmax())


def as_slice(places: Ints) -> Ints | slice:
    """The same places as a slice, if they are consecutive, since that indexes without copying."""
    if len(places) and (places[1:] - places[:-1] == 1).all():
        return slice(places.item(0), places.item(-1) + 1)
    return places
