"""The times that a pandas object's index holds."""

import re
from typing import Any

from ..errors import InputError
from .times import Times, read_times

_SPELLS_A_DATE = re.compile(r"\s*(\d{4}([-/.]\d|(\d\d){0,2}\s*$)|\d\d?[-/.]\d\d?[-/.]\d\d)")
_ROW_NUMBERS = (
    "The index gave the times and put the values in another order, but it looks like row "
    "numbers. If the rows were in time order already, give times or use reset_index(drop=True)."
)


def index_times(values: Any) -> Times | None:
    """None for row labels, and for the default 0, 1, 2..., which only counts steps."""
    index = _time_level(values.index) if hasattr(values, "iloc") else None
    if index is None:
        return None
    try:
        times = read_times(index)
    except InputError as error:
        raise InputError(
            error.code, f"The index was taken for the times. {error.message}"
        ) from None
    return times._replace(doubt=_ROW_NUMBERS) if _is_reordered_row_numbers(index) else times


def require_one_order(values: Any, **others: Any) -> None:
    """Rows pair up by position, which is a slip where pandas would pair them otherwise."""
    if not hasattr(values, "iloc"):
        return
    for name, other in others.items():
        if not hasattr(other, "iloc") or len(other) != len(values):
            continue
        if not values.index.equals(other.index) and set(values.index) == set(other.index):
            raise InputError(
                f"invalid_{name}",
                f"{name} has the same index as the values, but in another order. Sort both "
                "alike, or give .to_numpy() to pair them by position.",
            )


def _time_level(index: Any) -> Any:
    if not len(index) or (type(index).__name__ == "RangeIndex" and index[:2].tolist() == [0, 1]):
        return None
    if index.nlevels > 1:
        return _date_level(index)
    if index.inferred_type == "categorical" and not index.hasnans:
        index = index.categories.take(index.codes)
    if index.inferred_type in ("string", "categorical", "mixed"):
        return index if isinstance(index[0], str) and _SPELLS_A_DATE.match(index[0]) else None
    return index


def _date_level(index: Any) -> Any:
    """The dates in a MultiIndex, whose other levels must not tell several series apart."""
    levels = [index.get_level_values(i) for i in range(index.nlevels)]
    dated = [level for level in levels if level.inferred_type.startswith(("date", "period"))]
    dates = dated[0] if len(dated) == 1 else None
    others = [level for level in levels if level is not dates and level.nunique() > 1]
    names_sites = others and others[0].inferred_type in ("string", "categorical")
    if names_sites or (others and dates is not None and not dates.is_unique):
        raise InputError(
            "invalid_times",
            "The index seems to hold several series. Select one, or unstack them into columns "
            "for trend_test_many. If it is one series, give its times.",
        )
    return dates


def _is_reordered_row_numbers(index: Any) -> bool:
    """Sorting a DataFrame by its date column leaves such an index, which would undo the sort."""
    if index.name is not None or index.inferred_type != "integer" or index.is_monotonic_increasing:
        return False
    return not 1000 <= index.min() <= index.max() <= 3000
