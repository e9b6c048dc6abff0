"""Checking that what the caller gave is a column of numbers."""

import numbers
from collections.abc import Mapping, Sequence, Sized
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

from .. import limits
from ..arrays import Floats, extremes
from ..errors import InputError, short_repr

_PLAIN = {float, int, type(None)}
_COLUMNS = (np.ndarray, list, tuple, range)
_LARGEST_EXACT = 2.0**53


def column(given: Any, name: str) -> Sequence[Any] | np.ndarray[Any, Any]:
    """A list, tuple or one-dimensional array of a length within the limit."""
    if not isinstance(given, _COLUMNS):
        ordered = hasattr(given, "__array__") or isinstance(given, Sequence)
        if not ordered or isinstance(given, str | bytes | bytearray | Mapping):
            raise InputError(
                f"invalid_{name}", f"{name} must be a list or an array, not {short_repr(given)}."
            )
        given = _from_container(given)
    if isinstance(given, np.ndarray) and given.ndim != 1:
        cure = "For many series, use trend_test_many."
        if name == "covariate":
            cure = "The test takes one covariate, so choose one."
        if given.ndim > 1 and given.size == max(given.shape):
            cure = "Select the one column, or use .squeeze()."
        raise InputError(
            f"invalid_{name}",
            f"{name} must have one dimension, not the shape {given.shape}. {cure}",
        )
    if length_of(given) > limits.MAX_VALUES:
        raise InputError(
            "too_many_values",
            f"{name} has {length_of(given):,} entries, and the limit is {limits.MAX_VALUES:,}. "
            "Aggregate the series, for instance to daily or yearly values.",
        )
    checked: Sequence[Any] | np.ndarray[Any, Any] = given
    return checked


def length_of(given: Any) -> int:
    """How many entries there are: 0 for a thing that has none."""
    if type(given) is np.ndarray:
        return len(given) if given.ndim else 0
    if isinstance(given, range):  # it can be too long for len
        return (given[-1] - given[0]) // given.step + 1 if given else 0
    dimensions: int = getattr(given, "ndim", 1)
    return len(given) if dimensions and isinstance(given, Sized) else 0


def _from_container(given: Any) -> Any:
    if hasattr(getattr(given, "dtype", None), "na_value"):
        # pandas would turn nullable integers into floats, and so round the large ones.
        return given.to_numpy(dtype=object, na_value=None)
    return np.asarray(given) if hasattr(given, "__array__") else list(given)


def is_missing(item: Any) -> bool:
    """None, NaN, a masked entry, or pandas' NA or NaT."""
    if item is None or item is np.ma.masked or type(item).__name__ in ("NAType", "NaTType"):
        return True
    if isinstance(item, Decimal):
        return item.is_nan()
    return isinstance(item, float | np.floating | np.datetime64) and bool(item != item)


def read_numbers(given: Any, name: str) -> tuple[Floats, float]:
    """A new array of floats with NaN for the missing, and an origin to add to each.

    The origin is 0 unless floats could not otherwise tell the numbers apart.
    """
    items: Any = column(given, name)
    if isinstance(items, np.ma.MaskedArray):
        items = _unmasked(items)
    if isinstance(items, np.ndarray) and items.dtype.kind in "fiu":
        may_round = items.dtype.itemsize > (8 if items.dtype.kind == "f" else 4)
    else:
        if not set(map(type, items)) <= _PLAIN:
            items = _numbers(items, name)
        may_round = True
    floats = _as_floats(items, name)
    largest = _largest_size(floats)
    if largest == np.inf:
        raise InputError(
            "infinite_value",
            f"{name}[{np.isinf(floats).argmax()}] is infinite or too large for a float. "
            "Correct it, or mark it as missing.",
        )
    wide = isinstance(items, np.ndarray) and items.dtype.itemsize > 8
    if may_round and (wide or largest >= _LARGEST_EXACT):
        return _kept_apart(items, floats, name)
    return floats, 0.0


def _largest_size(floats: Floats) -> float:
    least, greatest = extremes(floats) if len(floats) else (0.0, 0.0)
    if least != least:  # the quick way stops at a missing value
        return float(np.fmax.reduce(np.abs(floats), initial=0.0))
    return max(-least, greatest)


def _unmasked(items: Any) -> Any:
    """A masked array's entries, with NaN or None for the masked ones."""
    if items.dtype.kind == "f":
        return items.filled(np.nan)
    return items.tolist() if items.dtype.kind in "iu" else list(items)


def _as_floats(items: Any, name: str) -> Floats:
    try:
        if isinstance(items, np.ndarray) and items.dtype.itemsize > 8:
            with np.errstate(over="ignore"):  # the caller names the value that overflowed
                return items.astype(np.float64)
        return np.array(items, dtype=np.float64)
    except OverflowError:
        raise InputError(
            "infinite_value", f"{name} holds a number too large for a float. Rescale the numbers."
        ) from None


def _numbers(items: Any, name: str) -> list[float | int | None]:
    try:
        return [_number(item, index, name) for index, item in enumerate(items)]
    except InputError:
        # Someone who is told only to convert a column of text would make its non-detects missing.
        for index, item in enumerate(items):
            if isinstance(item, str) and item.lstrip().startswith(("<", ">")):
                _number(item, index, name)
        raise


def _number(item: Any, index: int, name: str) -> float | int | None:
    if is_missing(item):
        return None
    if isinstance(item, bool | np.bool_):
        cause, cure = "a boolean", "Use 0 and 1 if it is a number."
    elif isinstance(item, numbers.Integral) and not isinstance(item, np.timedelta64):
        return int(item)
    elif isinstance(item, numbers.Real | Decimal) and not isinstance(item, np.timedelta64):
        return _as_floats(item, name).item()
    elif isinstance(item, date | np.datetime64) and name == "values":
        cause, cure, item = "a date", "Give the values first, and then the times.", str(item)
    elif isinstance(item, str) and item.lstrip().startswith("<") and name == "values":
        cause, cure = "text", "For a non-detect, give its limit here and true in censored."
    elif isinstance(item, str) and item.lstrip().startswith(">") and name == "values":
        cause, cure = "text", "For a value above a ceiling, give that here and '>' in censored."
    elif isinstance(item, str | bytes):
        cause, cure = "text", f"Convert it to a number, or to {short_repr(None)} if it is missing."
    elif isinstance(item, list | tuple | np.ndarray):
        cause, cure = "a nested list", "Give one flat list, or use a batch for many series."
    else:
        cause, cure = "not a real number", "Convert it to one."
    raise InputError(f"invalid_{name}", f"{name}[{index}] is {cause}: {short_repr(item)}. {cure}")


def _kept_apart(items: Any, floats: Floats, name: str) -> tuple[Floats, float]:
    """Rounding to floats must not make ties, nor blur the differences that slopes come from."""
    present = ~np.isnan(floats)
    exact = np.array(items, dtype=object)[present]
    if (exact == floats[present].astype(object)).all():
        return floats, 0.0
    origin = int(exact[np.abs(floats[present]).argmin()])
    floats[present] = _as_floats(exact - origin, name)
    if len(set(exact)) != len(np.unique(floats[present])) or np.isinf(floats).any():
        raise InputError(
            f"invalid_{name}",
            f"Some {name} differ only beyond the 16 digits of a float. Round them first.",
        )
    return floats, float(origin)


def require_length(length: int, n_values: int, name: str) -> None:
    if length != n_values:
        raise InputError(
            "length_mismatch",
            f"There are {n_values:,} values but {name} has {length:,} entries. "
            "Give one for each value.",
        )
