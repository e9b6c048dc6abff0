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


def _time_level(index: Any) -> Any:
    if not len(index) or (type(index).__name__ == "RangeIndex" and index[:2].tolist() == [0, 1]):
        return None
    if index.nlevels > 1:
        kinds = [level.inferred_type for level in index.levels]
        dated = [i for i, kind in enumerate(kinds) if kind.startswith(("date", "period"))]
        return index.get_level_values(dated[0]) if len(dated) == 1 else None
    if index.inferred_type == "categorical" and not index.hasnans:
        index = index.categories.take(index.codes)
    if index.inferred_type in ("string", "categorical", "mixed"):
        return index if isinstance(index[0], str) and _SPELLS_A_DATE.match(index[0]) else None
    return index


def _is_reordered_row_numbers(index: Any) -> bool:
    """Sorting a DataFrame by its date column leaves such an index, which would undo the sort."""
    if index.name is not None or index.inferred_type != "integer" or index.is_monotonic_increasing:
        return False
    return not 1000 <= index.min() <= index.max() <= 3000
