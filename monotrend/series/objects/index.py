"""The times that the index of a pandas object holds, or the coordinate of a labelled array."""

import re
from typing import Any

from monotrend.errors import InputError

from ..times import Times, is_date, read_times
from .labelled import is_labelled, time_coordinate
from .time_parts import role_of, role_of_words, times_from_parts

_SPELLS_A_DATE = re.compile(r"\s*(\d{4}([-/.]\d|(\d\d){0,2}\s*$)|\d\d?[-/.]\d\d?[-/.]\d\d)")
_ROW_NUMBERS = (
    "The index gave the times and put the values in another order, but it looks like row "
    "numbers. If the rows were in time order already, give times or use reset_index(drop=True)."
)
# What an unnamed level beside the years is taken for, by its largest number.
_COUNTS = {"quarter": (4,), "month": (12,), "week": (52, 53), "day of year": (365, 366)}


def index_of(given: Any) -> Any:
    """The labels of the rows, or of a labelled array's last dimension. None if there are none."""
    if hasattr(given, "iloc"):
        return given.index
    if is_labelled(given) and given.ndim:
        return given.indexes.get(given.dims[-1])
    return None


def index_times(values: Any) -> Times | None:
    """None for row labels, and for the default 0, 1, 2..., which only counts steps."""
    index = index_of(values)
    try:
        if is_labelled(values):
            coordinate = time_coordinate(values, values.dims[-1])
            if coordinate is not None and coordinate.dtype.kind not in "US":
                return read_times(coordinate)
            index = index if coordinate is None else coordinate.to_index()
        return None if index is None else _times_in(index)
    except InputError as error:
        raise InputError(
            error.code, f"The index was taken for the times. {error.message}"
        ) from None


def require_one_order(values: Any, **others: Any) -> None:
    """Rows pair up by position, which is a slip where their labels would pair them otherwise."""
    if (index := index_of(values)) is None:
        return
    for name, other in others.items():
        labels = index_of(other)
        if labels is None or len(labels) != len(index):
            continue
        if index.equals(labels):
            continue
        own, others_own = set(index), set(labels)
        if own == others_own:
            raise InputError(
                f"invalid_{name}",
                f"{name} has the same index as the values, but in another order. Sort both "
                "alike, or give .to_numpy() to pair them by position.",
            )
        # A covariate often comes from another record, which may start at another time.
        is_labelled_apart = not (_numbers_rows(index) or _numbers_rows(labels))
        if name == "covariate" and is_labelled_apart and own & others_own:
            raise InputError(
                "invalid_covariate",
                "The covariate's index only partly matches that of the values. Line them up with "
                "covariate.reindex(values.index), or give .to_numpy() to pair them by position.",
            )


def _numbers_rows(index: Any) -> bool:
    return type(index).__name__ == "RangeIndex" and index[:2].tolist() == [0, 1]


def _times_in(index: Any) -> Times | None:
    if not len(index) or _numbers_rows(index):
        return None
    if index.nlevels > 1:
        return _times_in_levels([_plain(index.get_level_values(i)) for i in range(index.nlevels)])
    index = _plain(index)
    if index.inferred_type in ("string", "categorical", "mixed") and not _holds_dates(index):
        return None
    times = read_times(index)
    return times._replace(doubt=_ROW_NUMBERS) if _is_reordered_row_numbers(index) else times


def _plain(index: Any) -> Any:
    if index.inferred_type == "categorical" and not index.hasnans:
        return index.categories.take(index.codes).rename(index.name)
    return index


def _holds_dates(index: Any) -> bool:
    first = index[0]
    return bool(_SPELLS_A_DATE.match(first)) if isinstance(first, str) else is_date(first)


def _times_in_levels(levels: list[Any]) -> Times | None:
    """The times in a MultiIndex, whose other levels must not tell several series apart."""
    varying = [level for level in levels if level.nunique() > 1]
    dated = [level for level in levels if _is_dated(level)]
    dated = [level for level in dated if level.nunique() > 1] or dated
    if len(dated) == 1:
        others = [level for level in varying if level is not dated[0]]
        names_sites = any(
            level.inferred_type == "string" and not role_of_words(level.unique())
            for level in others[:1]
        )
        if names_sites or (others and not dated[0].is_unique):
            raise _several_series()
        return read_times(dated[0])
    years = [level for level in levels if role_of(level.name) in ("year", "water year")]
    years = years or [level for level in varying if _may_be_years(level)]
    if years:
        return _times_in_parts(years[0], [level for level in levels if level is not years[0]])
    if len(varying) == 1 and varying[0].inferred_type != "string":
        return _times_in(varying[0])
    if varying and varying[0].inferred_type in ("string", "categorical"):
        raise _several_series()
    rows = list(zip(*(level for level in varying if level.inferred_type != "string"), strict=True))
    if rows != sorted(rows):
        raise InputError(
            "invalid_times",
            "Its levels give no dates, and its rows are not in order. Give the times, or use "
            "sort_index() or reset_index(drop=True) to say which order is meant.",
        )
    return None


def _is_dated(level: Any) -> bool:
    first = level[0]
    return bool(re.match(r"\d{4}-\d\d", first)) if isinstance(first, str) else is_date(first)


def _may_be_years(level: Any) -> bool:
    return (
        level.inferred_type in ("integer", "floating")
        and 1000 <= level.min() <= level.max() <= 3000
    )


def _times_in_parts(year: Any, others: list[Any]) -> Times:
    """`groupby([index.year, index.month])` leaves levels with no names, or with the same one."""
    parts = {"water year" if role_of(year.name) == "water year" else "year": year}
    doubt = None
    for level in others:
        is_unnamed = level.name is None or level.name == year.name
        role = None if is_unnamed else role_of(level.name)
        if role is None and level.inferred_type == "string":
            role = role_of_words(level.unique())
        if role is None and level.nunique() == 1:
            continue
        if role is None and is_unnamed and level.inferred_type in ("integer", "floating"):
            role, is_sure = _guessed_role(level.max(), parts)
            if role and not is_sure:
                doubt = (
                    f"A level of the index was taken for the {role}. If it is something else, "
                    "name the levels with rename_axis, or give the times."
                )
        if role is None or role in parts or role == "time":
            raise _several_series()
        parts[role] = level
    return times_from_parts(parts)._replace(doubt=doubt)


def _guessed_role(largest: float, parts: dict[str, Any]) -> tuple[str | None, bool]:
    if "day" in parts or "day of year" in parts:
        return "hour", largest == 23
    if "month" in parts:
        return "day", largest >= 28
    role = next((role for role, counts in _COUNTS.items() if 4 <= largest <= counts[-1]), None)
    return role, role is not None and largest in _COUNTS[role]


def _several_series() -> InputError:
    return InputError(
        "invalid_times",
        "It seems to hold several series. Select one, or unstack them into columns for "
        "trend_test_many. If it is one series, give its times.",
    )


def _is_reordered_row_numbers(index: Any) -> bool:
    """Sorting a DataFrame by its date column leaves such an index, which would undo the sort."""
    if index.name is not None or index.inferred_type != "integer" or index.is_monotonic_increasing:
        return False
    return not 1000 <= index.min() <= index.max() <= 3000
