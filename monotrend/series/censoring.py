"""Values known only to lie below a detection limit, or above a ceiling."""

from typing import Any

import numpy as np

from ..arrays import Flags
from ..errors import InputError, short_repr
from .record import Series
from .values import column, is_missing, require_length

_SIGNS = ("", "<", ">")


def read_flags(given: Any, length: int) -> tuple[Flags, Flags]:
    """The non-detects in the `censored` argument, and the values above a ceiling."""
    items = column(given, "censored")
    require_length(len(items), length, "censored")
    if type(items) is np.ndarray and items.dtype.kind == "b":
        return items, np.zeros(length, np.bool_)
    if type(items) is not np.ndarray or items.dtype.kind != "U" or not np.isin(items, _SIGNS).all():
        items = np.array([_sign(item, index) for index, item in enumerate(items)], "U1")
    return items == "<", items == ">"


def as_flags(below: Flags | None, above: Flags | None) -> Any:
    """The `censored` argument that `read_flags` takes apart: booleans where they suffice."""
    if above is None or not above.any():
        return below
    return np.where(above, ">", "" if below is None else np.where(below, "<", ""))


def _sign(item: Any, index: int) -> str:
    if isinstance(item, bool | np.bool_):
        return "<" if item else ""
    if is_missing(item):
        return ""
    if isinstance(item, str) and item in _SIGNS:
        return item
    raise InputError(
        "invalid_censored",
        f"censored[{index}] is {short_repr(item)}. Give true or '<' for a value that is a "
        "detection limit, '>' for one that is a ceiling, and false for a measured one.",
    )


def tie_censored(series: Series, below: Flags, above: Flags) -> None:
    """Tie all that is under the highest detection limit, and all over the lowest ceiling."""
    if not (below.any() or above.any()):
        return
    measured = series.values
    series.measured, series.censored, series.values = measured, below, measured.copy()
    if below.any():
        series.limit = float(measured[below].max())
        series.below_limit = below | (measured < series.limit)
        series.n_absorbed = int((series.below_limit & ~below).sum())
        series.values[series.below_limit] = series.limit
    if above.any():
        series.exceeds, series.ceiling = above, float(measured[above].min())
        series.above_limit = above | (measured > series.ceiling)
        series.n_absorbed_above = int((series.above_limit & ~above).sum())
        series.values[series.above_limit] = series.ceiling
        if below.any() and series.ceiling < series.limit:
            limit, ceiling = (end + series.value_origin for end in (series.limit, series.ceiling))
            raise InputError(
                "invalid_censored",
                f"The highest detection limit, {limit:.7g}, lies above the lowest ceiling, "
                f"{ceiling:.7g}, so the values cannot be ranked. Leave out one of the two.",
            )
