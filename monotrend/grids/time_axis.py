"""The times of a grid, from a coordinate of dates or from CF's numbers and their units."""

import re
import warnings
from collections.abc import Hashable
from typing import Any

import cftime
import numpy as np
import xarray as xr

from ..arrays import Flags
from ..errors import InputError, short_repr
from ..series.calendars import month_starts, months_of
from ..series.objects.index import index_times
from ..series.objects.time_parts import role_of
from ..series.times import Times, is_date, read_times
from .packing import Packing

_SINCE = re.compile(r"\s*(\w+)\s+since\s+(.+)", re.IGNORECASE)
_DIGITS = "day as %Y%m%d"  # the absolute time axis of CDO
_MONTHS_IN = {"month": 1, "year": 12, "common_year": 12}
_YEARS = ("year", "years", "yr", "a")


def holds_times(name: Hashable, variable: Any) -> bool:
    """Whether a coordinate is plainly one of times."""
    if _is_encoded(variable) or str(variable.attrs.get("axis")) == "T":
        return True
    if variable.dtype.kind == "O" and variable.size:
        return is_date(variable.values.flat[0])
    return variable.dtype.kind == "M" or role_of(name) in ("time", "year", "water year")


def times_along(coords: Any, dim: Hashable) -> Times | None:
    """The times that a Dataset of coordinates has along a dimension. None counts steps."""
    along = {name: one for name, one in coords.variables.items() if one.dims == (dim,)}
    if not along:
        return None
    encoded = [along[name] for name in (dim, *along) if name in along and _is_encoded(along[name])]
    if encoded and (dim not in along or along[dim].dtype.kind in "fiu"):
        return _decoded(encoded[0])
    times = index_times(coords.set_coords(list(along))[dim])
    if times is not None and times.clock is None and dim in along:
        stated = str(along[dim].attrs.get("units", "")).strip()
        unit = "year" if stated.lower() in _YEARS else times.unit or stated.removesuffix("s")
        return times._replace(unit=unit or None)
    return times


def is_stamped_at_ends(time: Any, bounds: Any) -> bool:
    """Whether each time is the end of its interval, as when January's mean is dated 1 February."""
    if bounds.shape != (*time.shape, 2) or {time.dtype.kind, bounds.dtype.kind} - set("fiu"):
        return False
    first, last = np.moveaxis(bounds.values, -1, 0)
    return _SINCE.match(_units(time)) is not None and bool(
        ((time.values == last) & (first < last)).all()
    )


def require_present(missing: Flags) -> None:
    if missing.any():
        raise InputError(
            "invalid_times", f"Time {missing.argmax():,} is missing. Correct it, or drop that step."
        )


def _units(variable: Any) -> str:
    return str(variable.attrs.get("units", ""))


def _is_encoded(variable: Any) -> bool:
    units = _units(variable)
    return variable.dtype.kind in "fiu" and bool(_SINCE.match(units) or units.startswith(_DIGITS))


def _decoded(variable: xr.Variable) -> Times:
    units = _units(variable)
    numbers = Packing.of(variable.dtype, variable.attrs, from_file=True).unpacked(variable.values)
    calendar = str(variable.attrs.get("calendar") or "standard").strip().lower()
    calendar = f"{calendar}_day" if calendar.isdigit() else calendar
    require_present(~np.isfinite(numbers))
    try:
        with warnings.catch_warnings(action="ignore", category=cftime.CFWarning):
            return _dates(numbers.astype(np.float64), units, calendar)
    except (ValueError, OverflowError, TypeError) as error:
        raise InputError(
            "invalid_times",
            f"The times, in {short_repr(units)} on the calendar {short_repr(calendar)}, cannot be "
            f"read as dates: {short_repr(str(error))}. Correct their units or their calendar.",
        ) from None


def _dates(numbers: Any, units: str, calendar: str) -> Times:
    if not (since := _SINCE.match(units)):
        months, days = np.divmod(numbers, 100)
        return _within_months(months // 100 * 12 + months % 100 - 1, days - 1, calendar)
    step, origin = since[1].lower(), since[2]
    if step.startswith("nano"):
        step, numbers = "microseconds", np.rint(numbers / 1_000)
    origin += "-01-01" if origin.strip().isdigit() else ""
    counting = {"has_year_zero": True} if re.match(r"0+-", origin) else {}
    if (months_a_step := _MONTHS_IN.get(step.removesuffix("s"))) is None:
        return read_times(cftime.num2date(numbers, f"{step} since {origin}", calendar, **counting))
    # Months and years have no fixed length, and those who write them mean the calendar's.
    start = read_times(cftime.num2date([0], f"days since {origin}", calendar, **counting))
    assert start.clock is not None
    first = months_of(start.clock, start.calendar)
    whole, part = np.divmod(numbers * months_a_step + 1e-3, 1)
    months = first + whole.astype(np.int64)
    starts, stops = (month_starts(months + later, start.calendar) for later in (0, 1))
    into = start.clock - month_starts(first, start.calendar)
    into = into + (np.round(part - 1e-3, 3).clip(0) * (stops - starts)).astype(np.int64)
    ticks = np.minimum(starts + into, stops - 1)
    return Times(ticks, ticks, calendar=start.calendar)


def _within_months(months: Any, days: Any, calendar: str) -> Times:
    """`months` count from the start of year 0, and `days` from the start of the month."""
    firsts = [
        cftime.datetime(month // 12, month % 12 + 1, 1, calendar=calendar)
        for month in months.astype(np.int64).tolist()
    ]
    times = read_times(firsts)
    ticks = times.instants.astype(np.int64) + np.rint(days * 86_400).astype(np.int64) * 10**6
    return times._replace(instants=ticks, clock=ticks)
