"""Several rows at one time: the odd duplicate sample, or series that nothing names."""

import numpy as np

from monotrend.arrays import Floats, Ints
from monotrend.errors import Cure, InputError
from monotrend.series.times import Times

from ..file_series import FileSeries
from ..table.advice import as_flags
from .long_table import Key

Part = tuple[Key, Ints | slice]
_FEWEST_PAIRS = 5
_PLACES_COMPARED = 4


def _in_turn(instants: Floats | Ints) -> tuple[Ints, Ints]:
    """The rows in order of time, and how many rows of its time stand above each."""
    order = np.argsort(instants, kind="stable")
    in_order = instants[order]
    return order, np.arange(len(order)) - in_order.searchsorted(in_order)


def chosen_rows(parts: list[Part], times: Times, how: str) -> list[Part]:
    """Each series with only the first or last row of each time, or split by the rows' places."""
    chosen: list[Part] = []
    for key, cells in parts:
        rows = np.arange(len(times.instants)) if isinstance(cells, slice) else cells
        rows = rows[::-1] if how == "last" else rows
        order, places = _in_turn(times.instants[rows])
        if how != "separate":
            chosen.append((key, np.sort(rows[order[places == 0]])))
            continue
        by_place = rows[order[np.argsort(places, kind="stable")]]
        for place, its_rows in enumerate(np.split(by_place, np.bincount(places).cumsum()[:-1]), 1):
            chosen.append(((*key, str(place)), its_rows))
    return chosen


def levels_of_repeats(series: FileSeries) -> tuple[float, float] | None:
    """Two typical values, if most times have several rows and those plainly differ in level."""
    if series.times is None or len(instants := series.times.instants) < 2 * _FEWEST_PAIRS:
        return None
    if (instants[1:] > instants[:-1]).all() or (instants[1:] < instants[:-1]).all():
        return None
    order, places = _in_turn(instants)
    values, count = series.values[order], np.count_nonzero(places == 0)
    for place in range(1, _PLACES_COMPARED):
        (rows,) = (places == place).nonzero()
        pairs = np.stack([values[rows - place], values[rows]])
        first, later = pairs[:, ~np.isnan(pairs).any(axis=0)]
        if len(rows) < count / 2 or len(first) < _FEWEST_PAIRS:
            break
        with np.errstate(all="ignore"):
            agreement = abs(np.sign(later - first).sum())
            gap = np.median(np.abs(later - first))
            step = min(np.abs(np.diff(first)).mean(), np.abs(np.diff(later)).mean())
            # Duplicates differ either way, or by less than the values move from time to time.
            is_sure = agreement >= 3 * len(first) ** 0.5
            if agreement >= 0.8 * len(first) and gap > (0.5 if is_sure else 4) * step:
                return float(np.median(first)), float(np.median(later))
    return None


def several_levels(levels: tuple[float, float], by: Cure | None) -> InputError:
    cause = (
        "Most times have several rows, and these differ in level: the first lie near "
        f"{levels[0]:.4g} and later ones near {levels[1]:.4g}, so they seem not to be one series."
    )
    merge = "If they are repeated samples, give --repeats merge to test their medians."
    if by is not None:
        message = f"{cause} A column tells them apart: give {as_flags(by)}. {merge}"
        return InputError("ambiguous_by", message, by, {"repeats": "merge"})
    return InputError(
        "ambiguous_repeats",
        f"{cause} Only their order tells them apart, as with two tables in one file or two kinds "
        "of row. Give --repeats first or --repeats last to test one kind, or --repeats separate "
        f"to test each. {merge}",
        *({"repeats": how} for how in ("first", "last", "separate", "merge")),
    )
