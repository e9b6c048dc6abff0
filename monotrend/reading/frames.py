"""Data frames in and out: any frame as a table to read, and a reading as a tidy frame."""

from collections import defaultdict
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import Caution, InputError
from .file_options import check_file_options
from .file_series import FileSeries
from .formats.opening import Opened
from .formats.stored_cells import rows_of, stored_table
from .reader import Reading, read_opened

if TYPE_CHECKING:
    import pandas as pd

_TIDY = ["time", "value", "censored", "unit"]


def read_frame(frame: Any, **file_options: Any) -> Reading:
    """The series in a pandas or polars frame. One from `as_frame` needs no options."""
    names, columns = _columns(frame)
    attrs = getattr(frame, "attrs", {})
    given = {name: value for name, value in file_options.items() if value not in (None, "", ())}
    options = check_file_options(_tidy_options(names, attrs) | given)
    reading = read_opened(Opened(stored_table(names, rows_of(columns), "row"), "frame"), options)
    return _with_earlier_warnings(reading, attrs["warnings"]) if _is_ours(attrs) else reading


def _columns(frame: Any) -> tuple[list[str], list[Any]]:
    if hasattr(frame, "iter_columns"):
        return list(frame.columns), list(frame.iter_columns())
    if not hasattr(frame, "iloc"):
        raise InputError(
            "invalid_values",
            f"Give a file's path, or a pandas or polars data frame, not a {type(frame).__name__}.",
        )
    if frame.ndim == 1:
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    levels = [frame.index.get_level_values(at) for at in range(frame.index.nlevels)]
    named = [(level.name or "", level.to_series()) for level in levels if _says_something(level)]
    named += frame.items()
    return [str(name) for name, _ in named], [column for _, column in named]


def _says_something(level: "pd.Index[Any]") -> bool:
    """Whole numbers without a name are the numbers of the rows, unless they could be years."""
    if level.name is not None or level.dtype.kind not in "iu":
        return True
    return len(level) > 0 and bool(level.min() >= 1500 and level.max() <= 2500)


def _is_ours(attrs: dict[str, Any]) -> bool:
    return isinstance(attrs.get("input"), dict) and {"warnings", "read"} <= attrs.keys()


def _tidy_options(names: list[str], attrs: dict[str, Any]) -> dict[str, Any]:
    start = names.index("time") if "time" in names else 0
    if names[start : start + len(_TIDY)] != _TIDY:
        return {}
    options: dict[str, Any] = {"by": names[:start], "value": "value", "flag": "censored"}
    options["time"] = "time"
    if "covariate" in names[start:]:
        options["covariate"] = "covariate"
    if _is_ours(attrs):  # what was settled on reading the file is not asked again
        options |= {"missing": "none", "by": names[:start] or "none"}
        options["time"] = "time" if attrs["input"]["time"] else "none"
        options["repeats"] = "merge" if attrs["input"]["repeats"] == "merge" else None
    return options


def _with_earlier_warnings(reading: Reading, earlier: list[dict[str, Any]]) -> Reading:
    by_series: dict[str | None, list[Caution]] = defaultdict(list)
    for warning in earlier:
        for name in warning["series"] or [None]:
            by_series[name].append(Caution(warning["code"], warning["message"]))

    def joined(first: list[Caution], second: list[Caution]) -> list[Caution]:
        return first + [new for new in second if all(new.code != old.code for old in first)]

    series = [
        replace(one, warnings=joined(by_series[one.id], one.warnings)) for one in reading.series
    ]
    return replace(reading, series=series, warnings=joined(by_series[None], reading.warnings))


def as_frame(reading: Reading) -> "pd.DataFrame":
    """One row a value, with what was read and the warnings in `attrs`."""
    import pandas as pd

    series = reading.series
    lengths = [len(one.values) for one in series]

    def for_each_value(texts: list[Any]) -> Any:
        return np.array(texts, object).repeat(lengths)

    columns: dict[str, Any] = {}
    for at, name in enumerate(reading.key_names):
        while name in (*_TIDY, "covariate", *columns):
            name += "_"
        columns[name] = for_each_value([one.key[at] for one in series])
    columns |= {
        "time": _times(series),
        "value": np.concatenate([one.values for one in series]),
        "censored": _censored(series),
        "unit": for_each_value([one.unit for one in series]),
    }
    if covariates := [one.covariate for one in series if one.covariate is not None]:
        columns["covariate"] = np.concatenate(covariates)
    frame = pd.DataFrame(columns)
    frame.attrs = {"input": reading.input, "warnings": _warnings(reading)}
    return frame


def _times(series: list[FileSeries]) -> Any:
    import pandas as pd

    times = [one.times for one in series if one.times is not None]
    if not times:
        return np.concatenate([np.arange(1, len(one.values) + 1) for one in series])
    instants = np.concatenate([one.instants for one in times])
    if times[0].clock is None:
        is_whole = (np.abs(instants) < 2**53).all() and (instants == np.floor(instants)).all()
        return instants.astype(np.int64) if is_whole else instants
    clock = np.concatenate([one.clock for one in times if one.clock is not None])
    if np.ptp(clock - instants) == 0:
        return np.concatenate([one.dates for one in times if one.dates is not None])
    return pd.DatetimeIndex(instants.view("M8[us]"), tz="UTC")  # the clock was changed on the way


def _censored(series: list[FileSeries]) -> Any:
    flags = [
        np.zeros(len(one.values), np.bool_) if one.censored is None else one.censored
        for one in series
    ]
    if any(part.dtype != np.bool_ for part in flags):
        flags = [np.where(part, "<", "") if part.dtype == np.bool_ else part for part in flags]
    return np.concatenate(flags)


def _warnings(reading: Reading) -> list[dict[str, Any]]:
    """Each warning once, with the ids of the series that it is about, or none if about all."""
    concerns: dict[Caution, list[str]] = {caution: [] for caution in reading.warnings}
    for one in reading.series:
        for caution in one.warnings:
            concerns.setdefault(caution, []).append(one.id)
    return [{**caution.to_dict(), "series": ids} for caution, ids in concerns.items()]
