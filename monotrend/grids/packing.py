"""From the numbers that a NetCDF variable stores to the values that they stand for."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from ..errors import InputError, short_repr

# What NetCDF leaves where nothing was written, if the variable names no fill value of its own.
_DEFAULT_FILLS = {
    "i2": -32_767,
    "u2": 65_535,
    "i4": -2_147_483_647,
    "u4": 4_294_967_295,
    "f4": 9.969209968386869e36,
    "f8": 9.969209968386869e36,
}


@dataclass(frozen=True)
class Packing:
    """CF's rules for missing and packed values.

    xarray's own decoding ignores the valid range and the default fill value, and may unpack to
    single precision, which would make ties.
    """

    stored: np.dtype[Any]
    markers: tuple[Any, ...] = ()
    scale: float = 1.0
    offset: float = 0.0
    valid: tuple[float, float] = (-inf, inf)
    valid_is_unpacked: bool = False

    @classmethod
    def of(cls, dtype: np.dtype[Any], attrs: Mapping[str, Any], from_file: bool) -> "Packing":
        """Only a file's valid range is trusted: an array's may date from before a calculation."""
        stored = dtype.newbyteorder("=")
        if dtype.kind == "i" and str(attrs.get("_Unsigned")).lower() == "true":
            stored = np.dtype(f"u{dtype.itemsize}")

        def as_stored(name: str) -> list[Any]:
            numbers = _numbers(attrs, name)
            # A marker of 1e20 in double precision is not the 1e20 that single precision stores.
            if dtype.kind == "f" or (stored.kind != dtype.kind and numbers.dtype.kind == "i"):
                with np.errstate(over="ignore"):
                    numbers = numbers.astype(stored)
            return list(numbers)

        markers = as_stored("_FillValue") + as_stored("missing_value")
        scale = float(next(iter(_numbers(attrs, "scale_factor")), 1.0))
        offset = float(next(iter(_numbers(attrs, "add_offset")), 0.0))
        if not from_file:
            return cls(stored, tuple(markers), scale, offset)
        if "_FillValue" not in attrs and stored.str[1:] in _DEFAULT_FILLS:
            markers.append(_DEFAULT_FILLS[stored.str[1:]])
        both = as_stored("valid_range")
        low, high = as_stored("valid_min") or both[:1], as_stored("valid_max") or both[1:2]
        # CF asks for a range in stored numbers. Some reanalyses give it unpacked, as floats.
        is_unpacked = dtype.kind != "f" and any(end.dtype.kind == "f" for end in low + high)
        valid = (*low, -inf)[0], (*high, inf)[0]
        return cls(stored, tuple(markers), scale, offset, valid, is_unpacked)

    @property
    def dtype(self) -> type:
        """The narrowest float that holds the values exactly."""
        is_plain = (self.scale, self.offset) == (1, 0)
        return np.float32 if is_plain and np.can_cast(self.stored, np.float32) else np.float64

    def unpacked(self, numbers: Any) -> Any:
        """Floats, with NaN for the missing. `numbers` are not changed."""
        numbers = numbers.astype(self.stored, copy=False)
        values = numbers.astype(self.dtype, copy=False)
        if (self.scale, self.offset) != (1, 0):
            values = values * self.scale + self.offset
        missing = [numbers == marker for marker in self.markers if marker == marker]
        if self.valid != (-inf, inf):
            judged = values if self.valid_is_unpacked else numbers
            slack = abs(self.scale) / 2 if self.valid_is_unpacked else 0
            missing += [judged < self.valid[0] - slack, judged > self.valid[1] + slack]
        return np.where(np.logical_or.reduce(missing), np.nan, values) if missing else values


def _numbers(attrs: Mapping[str, Any], name: str) -> Any:
    numbers = np.atleast_1d(attrs.get(name, []))
    if numbers.dtype.kind in "fiu":
        return numbers
    try:
        return np.array([str(text).rstrip("fF") for text in numbers.astype(str)], np.float64)
    except ValueError:
        raise InputError(
            "invalid_data",
            f"The attribute {name} is {short_repr(attrs[name])}, which is not a number. Correct "
            "it, or remove it.",
        ) from None
