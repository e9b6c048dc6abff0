"""Tables with one row a year and one column a month."""

import re

import numpy as np

from monotrend.errors import Caution, InputError

from ..cells.column import Column
from ..cells.column_names import water_year_start
from ..cells.month_names import month_number
from ..table.table import Table
from ..times.timing import Timing, as_dates, midnights
from ..times.water_years import shifted


def month_columns(table: Table, by: list[int]) -> dict[int, int]:
    """The month, from 1, that each month column holds."""
    named = {at: month for at, name in enumerate(table.header) if (month := _month(name))}
    if len(named) > 1 and len(set(named.values())) == len(named):
        return named
    if "jfmamjjasond" in (
        initials := "".join(n if len(n) == 1 else " " for n in table.header).lower()
    ):
        return {initials.index("jfmamjjasond") + k: k + 1 for k in range(12)}
    numeric = [at for at, kind in enumerate(table.kinds) if kind != "text" and at not in by]
    if not any(table.header) and len(numeric) in (13, 14):  # the last may be the year's mean
        return {at: month for month, at in enumerate(numeric[1:13], 1)}
    raise InputError(
        "invalid_wide",
        "--wide needs columns that are named for times, such as Jan to Dec, years or dates, but "
        f"the columns are {table.listed(range(len(table.names)))}. Leave it out.",
        {"wide": False},
    )


def no_value_with_wide() -> InputError:
    return InputError(
        "invalid_wide",
        "--wide reads every column that is a time. Leave out --value.",
        {"value": None},
    )


def _month(name: str) -> int | None:
    number = re.fullmatch(r"(?:m|month ?)?(0?[1-9]|1[0-2])", name, re.IGNORECASE)
    return int(number[1]) if number else month_number(re.sub(r"\s*[(\[].*", "", name))


def unstacked(table: Table, columns: list[int]) -> Column:
    """The month columns' cells, row by row."""
    parts = [table.column(at) for at in columns]
    starts = np.stack([part.starts for part in parts], axis=1).ravel()
    stops = np.stack([part.stops for part in parts], axis=1).ravel()
    return Column(f"{parts[0].name} to {parts[-1].name}", table.grid.source, starts, stops)


def monthly_timing(yearly: Timing | None, months: list[int], name: str) -> Timing:
    """A time for each cell of `unstacked`. `name` is that of the column of years."""
    if yearly is not None and yearly.format == "split years" and yearly.times.dates is not None:
        years = yearly.times.dates.astype("M8[Y]").view(np.int64) + 1970.0
    elif yearly is not None and yearly.format == "years":
        years = np.asarray(yearly.times.instants, np.float64)
    else:
        raise InputError("invalid_time", "--wide needs a column of years. Name it with --time.")
    month = np.array(months, np.int32)
    year = np.clip(years, 0, 10_000).astype(np.int32)[:, None] + np.zeros_like(month)
    warnings = list(yearly.warnings)
    # Columns from October to September span two years.
    if (np.diff(month) < 0).sum() == 1 and month[-1] < month[0]:
        year += (month < month[0]).astype(np.int32) - (yearly.format != "split years")
        if yearly.format != "split years":
            message = (
                f"The columns start at month {month[0]}, so each row was read as a water year "
                "that is named for the year it ends in."
            )
            warnings.append(Caution("water_years", message))
    elif (start := water_year_start(name)) and yearly.format == "years":
        year -= month >= start
        warnings.append(shifted(name, start))
    every_month = np.tile(month, len(years))
    ticks, valid = midnights(year.ravel(), every_month, np.ones_like(every_month))
    if not valid.all() or (years != np.floor(years)).any():
        raise InputError("invalid_time", "--wide needs whole years. Name their column with --time.")
    return Timing(as_dates(ticks), "years and month columns", ~valid, ~valid, warnings)
