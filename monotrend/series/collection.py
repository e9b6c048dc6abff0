"""Many series, from a mapping, a two-dimensional array or a DataFrame."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from .. import limits
from ..arrays import Floats
from ..errors import InputError, short_repr
from .index import index_times, require_one_order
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

    def __iter__(self) -> Iterator[Any]:
        return iter((self.id, self.values, self.times, self.censored))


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


def entries_of(series: Any, times: Any, censored: Any, covariate: Any = None) -> Sequence[Entry]:
    """Split the arguments of `trend_test_many` into series."""
    ids, rows = _split(series)
    require_one_order(series, times=times, censored=censored, covariate=covariate)
    if isinstance(times, Mapping):
        timings = _each(times, ids, "times")
        if any(timing is None for timing in timings):
            shared = _shared_times(series, None)
            timings = [shared if timing is None else timing for timing in timings]
    else:
        shared = _shared_times(series, times)
        if censored is None and covariate is None and _is_plain(rows):
            return Matrix(ids, np.ma.filled(rows.astype(np.float64), np.nan), shared)
        timings = [shared] * len(ids)
    flags = [None] * len(ids) if censored is None else _each(censored, ids, "censored")
    covariates = (
        _each(covariate, ids, "covariate") if _is_many(covariate) else [covariate] * len(ids)
    )
    if covariate is not None and any(lacking := [one is None for one in covariates]):
        raise InputError(
            "invalid_covariate",
            f"covariate has nothing for the series {short_repr(ids[lacking.index(True)])}. Give "
            "one for each series, or one list that all share.",
        )
    return [Entry(*parts) for parts in zip(ids, rows, timings, flags, covariates, strict=True)]


def _is_many(given: Any) -> bool:
    """Whether this has the form of a batch, and not of one series."""
    if isinstance(given, list | tuple):
        return any(length_of(item) and not isinstance(item, str) for item in given[:1])
    return isinstance(given, Mapping) or len(getattr(given, "shape", ())) > 1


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


def _split(series: Any, name: str = "series") -> tuple[Sequence[Any], Any]:
    if isinstance(series, Mapping):
        ids = [id.item() if isinstance(id, np.generic) else id for id in series]
        return ids, list(series.values())
    if hasattr(series, "columns") and hasattr(series, "iloc"):
        require_batch_size(series.shape[1], series.size)
        kinds = set(series.dtypes)
        if len(kinds) == 1 and isinstance(kinds.pop(), np.dtype):
            return series.columns.tolist(), series.to_numpy().T
        return series.columns.tolist(), [column.array for _, column in series.items()]
    if hasattr(series, "__array__") and np.ndim(series) == 2:
        require_batch_size(len(series), np.size(series))
        return range(len(series)), series if np.ma.isMaskedArray(series) else np.asarray(series)
    if getattr(series, "ndim", 0) > 2:
        raise InputError(
            f"invalid_{name}",
            f"{name} has the shape {series.shape}, and needs one series a row. If time is its "
            "first axis, give grid.reshape(len(grid), -1).T.",
        )
    if isinstance(series, list | tuple) and (not series or any(map(length_of, series))):
        return range(len(series)), series
    raise InputError(
        f"invalid_{name}",
        f"{name} must be a mapping by id, a two-dimensional array with one series a row, or a "
        f"DataFrame with one a column, not {short_repr(series)}. For one series, use trend_test.",
    )


def _each(given: Any, ids: Sequence[Any], name: str) -> list[Any]:
    """One item for each series: by id from a mapping or a DataFrame, and else by position."""
    names, items = _split(given, name)
    if isinstance(names, range):
        if len(names) != len(ids):
            raise InputError(
                "length_mismatch",
                f"There are {len(ids):,} series but {name} has {len(names):,} rows. "
                "Give one for each series.",
            )
        return list(items)
    if list(names) == list(ids):  # a DataFrame's columns can share a name
        return list(items)
    by_id = dict(zip(names, items, strict=True))
    for stray in by_id.keys() - set(ids):
        raise InputError(
            f"invalid_{name}",
            f"{name} has the id {short_repr(stray)}, but no series has. Correct it.",
        )
    return [by_id.get(id) for id in ids]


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
