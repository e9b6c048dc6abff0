"""Many series, from a mapping, a two-dimensional array or any data frame."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, overload

import numpy as np

from .. import limits
from ..arrays import Floats
from ..errors import InputError, short_repr
from .objects.frames import column_names, columns_at, frame_times
from .objects.index import index_of, index_times, require_one_order
from .objects.labelled import is_labelled, time_dimension
from .times import Times, read_times
from .values import length_of


@dataclass(slots=True)
class Entry:
    """One series of a batch, as the caller gave it."""

    id: Any
    values: Any
    times: Any = None
    censored: Any = None
    covariate: Any = None


class Matrix(Sequence[Entry]):
    """Series that are the rows of one array and share their times."""

    def __init__(self, ids: Sequence[Any], rows: Floats, times: Any) -> None:
        self.ids, self.rows, self.times = ids, rows, times

    def __len__(self) -> int:
        return len(self.ids)

    @overload
    def __getitem__(self, index: int) -> Entry: ...
    @overload
    def __getitem__(self, index: slice) -> "Matrix": ...
    def __getitem__(self, index: int | slice) -> "Entry | Matrix":
        if isinstance(index, slice):
            return Matrix(self.ids[index], self.rows[index], self.times)
        return Entry(self.ids[index], self.rows[index], self.times)


class _Split(NamedTuple):
    """An argument that has an item for each series."""

    ids: Sequence[Any]
    items: Any
    whole: Any = None  # the frame or labelled array that has the items' index


def entries_of(series: Any, times: Any, censored: Any, covariate: Any = None) -> Sequence[Entry]:
    """Split the arguments of `trend_test_many` into series."""
    time_names: list[Any] = []
    dim = None
    if is_labelled(series) and series.ndim == 2:
        dim = time_dimension(series, times)
        times = None if isinstance(times, str) and times == dim else times
    elif (names := column_names(series)) is not None:
        require_batch_size(len(names), len(names) * len(series))
        if not isinstance(times, Mapping):
            times, places = frame_times(series, names, times)
            time_names = [names[place] for place in places]
    split = _split(series, "series", dim, time_names)
    ids, rows, whole = split

    def each(given: Any, name: str) -> list[Any]:
        return _each(split, _split(given, name, dim, time_names), name)

    def shared(given: Any, name: str) -> list[Any]:
        if index_of(given) is not None:
            for values in [whole] if whole is not None else rows:
                require_one_order(values, **{name: given})
        return [given] * len(ids)

    if isinstance(times, Mapping):
        timings = _completed(each(times, "times"), split)
    else:
        shared(times, "times")
        common = _shared_times(whole, times)
        if censored is None and covariate is None and _is_plain(rows):
            return Matrix(ids, np.ma.filled(rows.astype(np.float64), np.nan), common)
        timings = [common] * len(ids)
    flags = [None] * len(ids) if censored is None else each(censored, "censored")
    covariates = (each if _is_many(covariate) else shared)(covariate, "covariate")
    if covariate is not None and any(lacking := [one is None for one in covariates]):
        raise InputError(
            "invalid_covariate",
            f"covariate has nothing for the series {short_repr(ids[lacking.index(True)])}. Give "
            "one for each series, or one list that all share.",
        )
    return [Entry(*parts) for parts in zip(ids, rows, timings, flags, covariates, strict=True)]


def _completed(timings: list[Any], series: _Split) -> list[Any]:
    """A series that the mapping omits keeps its own times, if its slope then has the same unit."""
    given = [timing for timing in timings if timing is not None]
    if len(given) == len(timings):
        return timings
    kinds = set(map(_are_dates, given)) - {None}
    common = None if series.whole is None else index_times(series.whole)
    for place, values in enumerate(series.items):
        if timings[place] is None:
            own = common if series.whole is not None else _own_times(values)
            timings[place] = own
            if given and (own is None or (kinds and _are_dates(own) not in kinds)):
                timings[place] = InputError(
                    "invalid_times",
                    f"times has none for {short_repr(series.ids[place])}, so its slope would have "
                    "another unit than the others. Give it times too, or test it apart.",
                )
    return timings


def _own_times(values: Any) -> Times | None:
    try:
        return index_times(values)
    except InputError:
        return None


def _are_dates(times: Any) -> bool | None:
    try:
        return read_times(times).clock is not None
    except InputError:
        return None  # its series will meet the error


def _is_many(given: Any) -> bool:
    """Whether this has the form of a batch, and not of one series."""
    if isinstance(given, list | tuple):
        return any(length_of(item) and not isinstance(item, str) for item in given[:1])
    return (
        isinstance(given, Mapping)
        or len(getattr(given, "shape", ())) > 1
        or bool(column_names(given))
    )


def _shared_times(series: Any, times: Any) -> Times | None:
    if times is None:
        return index_times(series)
    if getattr(times, "ndim", 1) > 1:
        raise InputError(
            "invalid_times",
            f"times has the shape {times.shape}. Give one list that all series share, or a "
            "mapping of id to times.",
        )
    return read_times(times)


def _split(given: Any, name: str, dim: Any, time_names: list[Any]) -> _Split:
    """`dim` is time in a labelled array, and `time_names` are a frame's columns of times."""
    if isinstance(given, Mapping):
        ids = [id.item() if isinstance(id, np.generic) else id for id in given]
        return _Split(ids, list(given.values()))
    if (names := column_names(given)) is not None:
        places = [place for place, id in enumerate(names) if id not in time_names]
        require_batch_size(len(places), len(places) * len(given))
        return _Split([names[place] for place in places], columns_at(given, names, places), given)
    if hasattr(given, "__array__") and np.ndim(given) == 2:
        if not is_labelled(given):
            require_batch_size(len(given), np.size(given))
            return _Split(
                range(len(given)), given if np.ma.isMaskedArray(given) else np.asarray(given)
            )
        given = given.transpose(..., dim if dim in given.dims else time_dimension(given, None))
        require_batch_size(len(given), given.size)
        labels = given.indexes.get(given.dims[0])
        return _Split(range(len(given)) if labels is None else labels.tolist(), given.values, given)
    if getattr(given, "ndim", 0) > 2:
        cure = "If time is its first axis, give grid.reshape(len(grid), -1).T."
        raise InputError(
            f"invalid_{name}",
            f"{name} has the shape {given.shape}, and needs one series a row. "
            + ("For a grid, use trend_test_grid." if is_labelled(given) else cure),
        )
    if isinstance(given, list | tuple) and (not given or any(map(length_of, given))):
        return _Split(range(len(given)), given)
    raise InputError(
        f"invalid_{name}",
        f"{name} must be a mapping by id, a two-dimensional array with one series a row, or a "
        f"DataFrame with one a column, not {short_repr(given)}. For one series, use trend_test.",
    )


def _each(series: _Split, given: _Split, name: str) -> list[Any]:
    """One item for each series: by id where they have ids, and else by position."""
    ids, items = series.ids, list(given.items)
    if isinstance(given.ids, range):
        if len(items) != len(ids):
            raise InputError(
                "length_mismatch",
                f"There are {len(ids):,} series but {name} has {len(items):,} rows. "
                "Give one for each series.",
            )
    elif list(given.ids) != list(ids):  # a DataFrame's columns can share a name
        by_id = dict(zip(given.ids, items, strict=True))
        for stray in by_id.keys() - set(ids):
            raise InputError(
                f"invalid_{name}",
                f"{name} has the id {short_repr(stray)}, but no series has. Correct it.",
            )
        items = [by_id.get(id) for id in ids]
    # Columns leave their index behind, so their order is checked here. Others keep theirs.
    if series.whole is not None:
        for other in items if given.whole is None else [given.whole]:
            require_one_order(series.whole, **{name: other})
    elif given.whole is not None:
        for values in series.items:
            require_one_order(values, **{name: given.whole})
    return items


def _is_plain(rows: Any) -> bool:
    """Whether this is an array of numbers that floats hold exactly."""
    if not isinstance(rows, np.ndarray) or not rows.size or rows.dtype.itemsize > 8:
        return False
    if rows.dtype.kind in "iu":
        return max(-int(np.asarray(rows).min()), int(np.asarray(rows).max())) < 2**53
    return bool(rows.dtype.kind == "f")


def require_within_limits(entries: Sequence[Entry]) -> None:
    if isinstance(entries, Matrix):
        require_batch_size(len(entries), entries.rows.size)
    else:
        require_batch_size(len(entries), sum(length_of(entry.values) for entry in entries))


def require_batch_size(series: int, values: int) -> None:
    if not series:
        raise InputError("invalid_series", "The batch holds no series. Give at least one.")
    for count, limit, what in (
        (series, limits.MAX_BATCH_SERIES, "series"),
        (values, limits.MAX_BATCH_VALUES, "values"),
    ):
        if count > limit:
            raise InputError(
                f"too_many_{what}",
                f"The batch has {count:,} {what}, and the limit is {limit:,}. Split it.",
            )
