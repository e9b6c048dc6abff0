"""Years that start in autumn, beside a column of months, quarters or days."""

from calendar import month_name

import numpy as np

from monotrend.arrays import Flags, Int32s, Ints
from monotrend.errors import Caution, short_repr
from monotrend.series.times import DAY

from ..cells.column_names import water_year_start
from .timing import midnights


def dates_from_parts(name: str, parts: dict[str, Int32s]) -> tuple[Ints, Flags, list[Caution]]:
    """Each row's midnight, whether it exists, and what was assumed of the years in `name`."""
    year, start = parts["year"], water_year_start(name)
    ones = np.ones_like(year)
    if "month" in parts:
        month = parts["month"]
        seen = _start_in_rows(year, month, start or 1)
        if start is None:
            warnings = [_unnamed(name, seen)] if seen > 1 else []
        else:
            start = seen if seen > 1 else start
            year, warnings = year - (month >= start), [shifted(name, start)]
        return *midnights(year, month, parts.get("day", ones)), warnings

    role = next(role for role in ("quarter", "day", "day of year") if role in parts)
    count = parts[role]
    first, warnings = 1, []
    if start is not None:
        # Only the rows' order tells whether the count starts in January or with the water year.
        early = 3 * count - 2 >= start if role == "quarter" else _is_early(year, count, start)
        as_written, from_january = _turns(year, count), _turns(year, count - 1_000 * early)
        wraps, runs_on = 2 * from_january < as_written, 2 * as_written < from_january
        if wraps or (role == "day of year" and not runs_on):
            year, warnings = year - early, [shifted(name, start)]
        else:
            year, first = year - 1, start
            warnings = [_counted_from(name, start, role.split()[0])]
    if role == "quarter":
        later, month = np.divmod(3 * count + first - 4, 12)
        ticks, valid = midnights(year + later, month + 1, ones)
        return ticks, valid & (count >= 1) & (count <= 4), warnings
    ticks, valid = midnights(year, first * ones, ones)
    ticks += (count - 1).astype(np.int64) * DAY
    valid &= (count >= 1) & (ticks < midnights(year + 1, first * ones, ones)[0])
    return ticks, valid, warnings


def _turns(year: Int32s, place: Int32s) -> int:
    """How often neighbouring rows of one year go against the usual direction."""
    steps = np.diff(place)[np.diff(year) == 0]
    return int(min((steps < 0).sum(), (steps > 0).sum()))


def _start_in_rows(year: Int32s, month: Int32s, usual: int) -> int:
    """The month that each year's rows start in, where they clearly do not start in the usual."""
    year, month = year[:5_000], month[:5_000]
    turns = {start: _turns(year, (month - start) % 12) for start in (usual, 1, 10, *range(2, 13))}
    best = min(turns, key=turns.__getitem__)
    return best if turns[usual] >= 2 + 10 * turns[best] else usual


def _is_early(year: Int32s, day: Int32s, start: int) -> Flags:
    """Whether a day of the calendar year falls before the water year's January."""
    ones = np.ones_like(year)
    opens, closes = (
        (midnights(y, start * ones, ones)[0] - midnights(y, ones, ones)[0]) // DAY
        for y in (year - 1, year)
    )
    early: Flags = day > opens
    # In a leap year the first and last days share a number, so each goes with its neighbour.
    shared = early & (day <= closes)
    if shared.any() and len(others := np.flatnonzero(~shared)):
        rows = np.flatnonzero(shared)
        before, after = (others.take(others.searchsorted(rows) - k, mode="clip") for k in (1, 0))
        early[rows] = early[np.where(year[before] == year[rows], before, after)]
    return early


def shifted(name: str, start: int) -> Caution:
    return Caution(
        "water_years",
        f"Column {short_repr(name)} was read as water years that start in {month_name[start]} and "
        "are "
        f"named for the year they end in, so dates from {month_name[start]} on went to the year "
        "before. If that is wrong, give calendar years or full dates.",
    )


def _counted_from(name: str, start: int, unit: str) -> Caution:
    return Caution(
        "water_years",
        f"Column {short_repr(name)} was read as water years that are named for the year they end "
        "in, "
        f"with {unit} 1 at the start of {month_name[start]}. If that is wrong, give full dates.",
    )


def _unnamed(name: str, start: int) -> Caution:
    return Caution(
        "water_years",
        f"Column {short_repr(name)} was read as calendar years, but each year's rows start in "
        f"{month_name[start]}. If they are water years, name the column water_year.",
    )
