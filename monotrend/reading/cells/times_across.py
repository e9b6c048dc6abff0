"""Column names that are times, such as 2001, Y2001, 2001-05-14 or the days 1 to 31."""

import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from .cell_kinds import kind_of

_YEAR = re.compile(r"(\D{0,40}?)[ _.]*((?:1[6-9]|2[01])[0-9]{2}(?:[01][0-9])?)(?: ?\[.*])?")
_COUNT = re.compile(r"(\D{0,12}?)[ _.]*([0-9]{1,2})")
_FEWEST = 4


class Across(NamedTuple):
    role: str  # year, date, day, hour or clock
    times: dict[int, str]  # by column
    prefixes: list[str]  # what stands before each time, such as the name of what was measured


def times_across(names: list[str]) -> Across | None:
    """The columns that are named for times, apart from months."""
    for kind in ("date", "clock"):
        times = {at: name for at, name in enumerate(names) if kind_of(name) == kind}
        if len(times) >= _FEWEST:
            return Across(kind, times, [""] * len(times))
    years = {
        at: (prefix, year)
        for prefix, run in _runs(names, _YEAR).items()
        if len(run) >= _FEWEST and len({int(a) < int(b) for a, b in pairwise(run.values())}) == 1
        for at, year in run.items()
    }
    if years:
        role = "year" if all(len(year) == 4 for _, year in years.values()) else "date"
        order = sorted(years)
        return Across(role, {at: years[at][1] for at in order}, [years[at][0] for at in order])
    for run in _runs(names, _COUNT).values():
        counts = [int(number) for number in run.values()]
        for role, full in (("day", range(1, 32)), ("hour", range(24)), ("hour", range(1, 25))):
            if counts == list(full):
                return Across(role, run, [""] * len(run))
    return None


def _runs(names: list[str], pattern: re.Pattern[str]) -> dict[str, dict[int, str]]:
    """The numbers in the names, by what stands before them and then by column."""
    runs: dict[str, dict[int, str]] = defaultdict(dict)
    for at, name in enumerate(names):
        if match := pattern.fullmatch(name):
            runs[match[1]][at] = match[2]
    return runs


def heads_times(cells: list[str]) -> bool:
    """Whether a row is mostly times, and so names the columns although it looks like data."""
    across = times_across(cells)
    if across is None or 0 in across.times:
        return False
    others = [cell for at, cell in enumerate(cells) if at not in across.times]
    if any(kind_of(cell) in ("number", "date") for cell in others):
        return False
    if across.role != "year" or any(across.prefixes):
        return True
    steps = [int(b) - int(a) for a, b in pairwise(across.times.values())]
    return 2 * max(map(steps.count, steps)) > len(steps)  # measurements are not evenly spaced
