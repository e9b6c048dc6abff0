"""Months written so that they look like numbers: 03.2021, 032021 and 2021.3."""

import numpy as np

from monotrend.arrays import Flags, Floats, Ints
from monotrend.errors import InputError

from ..cells.column import Column
from ..cells.column_names import role_of
from ..cells.number_forms import number_form
from .timing import Timing, as_dates, is_monotone, midnights

_MOST = 0.9  # a few impossible months are faults, and not another form


def dotted_months(
    column: Column, values: Floats, absent: Flags, unreadable: Flags
) -> Timing | None:
    """The dates, if the numbers are months. Read as numbers they would be out of order."""
    known = ~(absent | unreadable)
    some = values[known][:: 1 + len(values) // 1_000]
    if not len(some) or not 1 <= some.min() <= some.max() < 1e6:
        return None
    found = _month_first(column, values, known, some) or _year_first(column, values, known, some)
    if found is None:
        _refuse_short_years(column, values, known, some)
        return None
    year, month, form = found
    ticks, valid = midnights(year, month, np.ones_like(month))
    return Timing(as_dates(ticks), f"{form} dates", absent, unreadable | (known & ~valid))


def _is_whole(values: Floats) -> Flags:
    return np.abs(values - np.rint(values)) < 1e-6


def _digits(values: Floats, known: Flags, scale: int) -> Ints:
    """The digits as a whole number, or 0 where there are more of them."""
    scaled = np.where(known, values.clip(0, 1e6), 0) * scale
    digits: Ints = np.where(_is_whole(scaled), np.rint(scaled), 0).astype(np.int64)
    return digits


def _places(column: Column) -> Ints:
    """How many digits each cell has after its decimal mark."""
    places = np.zeros(len(column), np.int64)
    for cells in column.by_shape():
        if form := number_form(cells.shape):
            places[cells.rows] = max(form.places.values())
    return places


def _names_months(column: Column) -> bool:
    return role_of(column.name) in ("date", "month", "year")


def _month_first(
    column: Column, values: Floats, known: Flags, some: Floats
) -> tuple[Ints, Ints, str] | None:
    scale, form = (10_000, "mm.yyyy") if some.min() < 13 else (1, "mmyyyy")
    month, year = np.divmod(_digits(some, some > 0, scale), 10_000)
    if ((month >= 1) & (month <= 12) & (year >= 1700) & (year < 2200)).mean() < _MOST:
        return None
    if month.min() == month.max() and not (scale > 1 and _names_months(column)):
        return None  # a measurement can stay so close to one number
    if scale > 1 and _places(column).max() != 4:
        return None
    month, year = np.divmod(_digits(values, known, scale), 10_000)
    return np.where(year >= 1000, year, 0), month, form


def _year_first(
    column: Column, values: Floats, known: Flags, some: Floats
) -> tuple[Ints, Ints, str] | None:
    """Months without a leading zero, where 2021.1 is January and 2021.10 is October."""
    hundredths = _digits(some, some > 0, 100) % 100
    fits = (hundredths > 0) & ((hundredths % 10 == 0) | np.isin(hundredths, (11, 12)))
    if not 1000 <= some.min() <= some.max() <= 3000 or fits.mean() < _MOST:
        return None
    year, hundredths = np.divmod(_digits(values, known, 100), 100)
    places = _places(column)
    month = np.where(places == 1, hundredths // 10, hundredths)
    late = month[known & (places > 1)]
    if not len(late) or np.isin(late, (10, 11, 12)).mean() < 0.75 or len(late) == known.sum():
        return None
    if (first := known & (month == 1)).any() and 10 not in late:
        raise InputError(
            "invalid_time",
            f"{column.cite(first.argmax())} could be January, or October with its last zero "
            "lost. Write months as 2021-01, or give --time none to take the rows in order.",
            {"time": "none"},
        )
    return year, month, "yyyy.m"


def _refuse_short_years(column: Column, values: Floats, known: Flags, some: Floats) -> None:
    """03.21 may be a month and a year, or a day and a month, and neither sorts as a number."""
    if some.max() >= 32 or _is_whole(some).all() or not _is_whole(some * 100).all():
        return
    first, last = np.divmod(_digits(values, known, 100)[known], 100)
    if is_monotone(values[known]):
        return
    in_order = any(is_monotone((last + shift) % 100 * 100 + first) for shift in (0, 50))
    if in_order or role_of(column.name) in ("date", "month"):
        raise InputError(
            "invalid_time",
            f"{column.cite(known.argmax())} seems to be a date without its full year. Write "
            "dates as 2021-03 or 2021-03-31, or give --time none to take the rows in order.",
            {"time": "none"},
        )
