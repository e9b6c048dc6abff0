"""The columns of any data frame, and which of them give the times."""

import re
from typing import Any

import numpy as np

from monotrend.errors import InputError, short_repr

from ..times import Times, is_date, read_times
from ..values import column, is_missing
from .index import index_times
from .time_parts import role_of, times_from_parts

_LEAST_DISTINCT = 0.75  # of the times of one series, which may have the odd duplicate sample


def column_names(given: Any) -> list[Any] | None:
    """None for what is not a data frame, or an array of records."""
    if isinstance(given, np.ndarray):
        return list(given.dtype.names) if given.dtype.names else None
    if hasattr(type(given), "collect") or (hasattr(given, "iloc") and hasattr(given, "compute")):
        raise InputError(
            "invalid_series", "The data frame is lazy. Give its .collect() or .compute()."
        )
    for attribute in ("column_names", "columns"):
        if hasattr(type(given), attribute) or (hasattr(given, "iloc") and given.ndim == 2):
            names = getattr(given, "columns" if hasattr(given, "iloc") else attribute)
            return list(names.tolist() if hasattr(names, "tolist") else names)
    return None


def columns_at(frame: Any, names: list[Any], places: list[int]) -> Any:
    """Those columns: as the rows of one array, where they have one plain type."""
    if hasattr(frame, "iloc"):
        frame = frame if len(places) == len(names) else frame.iloc[:, places]
        kinds = set(frame.dtypes)
        if len(kinds) == 1 and isinstance(kinds.pop(), np.dtype):
            return frame.to_numpy().T
        return [values.array for _, values in frame.items()]
    columns = [_column(frame, names, place) for place in places]
    arrays = [column(values, "values") for values in columns]
    if len({getattr(array, "dtype", None) for array in arrays}) == 1:
        return np.array(arrays)
    return columns


def _column(frame: Any, names: list[Any], place: int) -> Any:
    if hasattr(frame, "iloc"):
        return frame.iloc[:, place]
    return frame.column(place) if hasattr(type(frame), "column") else frame[names[place]]


def frame_times(frame: Any, names: list[Any], times: Any) -> tuple[Any, list[int]]:
    """The times of a frame's rows, and the places of the columns that hold them and no series."""
    if isinstance(times, str):
        if times not in names:
            raise InputError(
                "invalid_times",
                f"There is no column {short_repr(times)}. Name the time column, or give the times.",
            )
        places = [names.index(times)]
        return _of_one_series(read_times(_column(frame, names, places[0]))), places
    if times is not None:
        name = getattr(times, "name", None)
        return times, [names.index(name)] if role_of(name) and name in names else []
    in_index = index_times(frame)
    if in_index is not None and (in_index.clock is not None or any(frame.index.names)):
        return in_index, []
    roles = {place: role for place, name in enumerate(names) if (role := role_of(name))}
    dated = _date_columns(frame, names)
    wholes = dated or [place for place, role in roles.items() if role == "time"]
    if len(wholes) > 1 or len(set(roles.values())) < len(roles):
        listed = ", ".join(short_repr(names[place]) for place in sorted({*wholes, *roles})[:5])
        raise InputError(
            "invalid_times",
            f"Several columns may hold the times: {listed}. Name one, as in "
            f"times={short_repr(names[(wholes or list(roles))[0]])}.",
        )
    if not wholes and not roles:
        return in_index, []
    places = sorted({*wholes, *roles})
    parts = {role: _column(frame, names, place) for place, role in roles.items()}
    try:
        if wholes or (len(places) == 1 and not parts.keys() & {"year", "water year"}):
            found = read_times(_column(frame, names, (wholes or places)[0]))
        elif parts.keys() & {"year", "water year"}:
            found = times_from_parts(parts)
        else:
            raise InputError("invalid_times", "There is no year. Give the times.")
        return _of_one_series(found), places
    except InputError as error:
        listed = " and ".join(short_repr(names[place]) for place in wholes or places)
        raise InputError(
            error.code, f"The times were sought in {listed}. {error.message}"
        ) from None


def _date_columns(frame: Any, names: list[Any]) -> list[int]:
    places: Any = range(len(names))
    if hasattr(frame, "iloc"):  # which may have very many columns
        places = [place for place, kind in enumerate(frame.dtypes) if kind.kind not in "fiub"]
    found = []
    for place in places:
        items = column(_column(frame, names, place), "values")
        first = next((item for item in items if not is_missing(item)), None)
        if is_date(first) or (isinstance(first, str) and re.match(r"\d{4}-\d\d(-|$)", first)):
            found.append(place)
    return found


def _of_one_series(times: Times) -> Times:
    known = times.instants[~times.missing]
    if len(np.unique(known)) < _LEAST_DISTINCT * len(known):
        raise InputError(
            "invalid_times",
            "Many rows share a time, so each column seems to hold several series. Pivot the "
            "frame to one column a series, or give the times as an array to merge such rows.",
        )
    return times
