"""The unit of a series' values, and converting between metric prefixes where it has several."""

import re
from typing import NamedTuple

import numpy as np

from monotrend.arrays import Flags, Floats, Int32s
from monotrend.errors import Caution, pluralize, short_repr

from ..cells.column_names import claim_on_units, is_unit, role_of, unit_in
from ..cells.month_names import folded
from ..table.table import Table, listed
from .numerals import Numbers

_POWERS = {"p": -12, "n": -9, "u": -6, "μ": -6, "mc": -6, "m": -3, "c": -2, "d": -1, "": 0, "k": 3}
_PREFIX = f"({'|'.join(_POWERS)})"
_METRIC = re.compile(rf"{_PREFIX}(g|m|s|mol|eq)(?: ?/ ?{_PREFIX}(l|g|m)\b)?((?:[ /].*|3)?)")
_PARTS_PER = {"ppm": -6, "ppb": -9}


class Units(NamedTuple):
    """Each cell's unit, as a place in `labels`, where "" is none."""

    codes: Int32s
    labels: list[str]


def unit_column(table: Table, index: int) -> int | None:
    """The column that gives the units of another: by its name, or else by standing next to it."""
    claims = [
        (claim, -abs(at - index - 0.25), at)
        for at, name in enumerate(table.header)
        if role_of(name) == "unit" and table.kinds[at] in ("text", "empty")
        if (claim := claim_on_units(table.header[index], name)) >= 0 or at == index + 1
    ]
    return max(claims)[2] if claims else None


def read_units(table: Table, index: int) -> Units | None:
    at = unit_column(table, index)
    if at is not None and (found := table.column(at).labels(1_000)):
        return Units(*found)
    under = (table.grid.cells(row) for row in table.under_header)
    cells = (cells[index].strip("()[]") for cells in under if len(cells) == len(table.header))
    unit = unit_in(table.header[index]) or next(filter(is_unit, cells), None)
    return Units(np.zeros(len(table.rows), np.int32), [unit]) if unit else None


def merged_units(units: Units | None, others: Units, where: Flags) -> Units:
    """The units of some cells replaced by others, where those are given."""
    if units is None:
        units = Units(np.zeros_like(others.codes), [""])
    labels = list(dict.fromkeys([*units.labels, *others.labels]))
    codes = np.array([labels.index(label) for label in others.labels], np.int32).take(others.codes)
    is_given = np.array([bool(label) for label in labels]).take(codes)
    return Units(np.where(where & is_given, codes, units.codes), labels)


def with_units_in_cells(units: Units | None, numbers: Numbers) -> Units | None:
    """The units that are written beside the numbers, as in "12 mg/l", outrank a column's."""
    texts = [note.text if note.kind in ("flag", "below", "above") else "" for note in numbers.notes]
    labels = [text if len(text) > 1 and is_unit(text) else "" for text in texts]
    if not any(labels):
        return units
    in_cells = Units(numbers.codes.astype(np.int32), labels)
    return merged_units(units, in_cells, np.ones(len(numbers.codes), np.bool_))


def settle_unit(values: Floats, units: Units) -> tuple[str | None, list[Caution]]:
    """A series' unit. Values with another metric prefix are converted to it, in place."""
    if len(units.labels) == 1:
        return units.labels[0] or None, []
    counts = np.bincount(units.codes[~np.isnan(values)], minlength=len(units.labels))
    present = [code for code in np.flatnonzero(counts).tolist() if units.labels[code]]
    if not present:
        return None, []
    usual = units.labels[max(present, key=counts.__getitem__)]
    others = [code for code in present if folded(units.labels[code]) != folded(usual)]
    if not others:
        return usual, []
    kind, power = _measure(usual)
    names = [units.labels[code] for code in others]
    if any(_measure(name)[0] != kind for name in names):
        message = (
            f"The values are in different units ({listed([usual, *names], 5)}), not converted."
        )
        return None, [Caution("mixed_units", message)]
    for code, name in zip(others, names, strict=True):
        # Rounding keeps 37.1 ug/l tied with 0.0371 mg/l.
        rows = (units.codes == code) & ~np.isnan(values)
        factor = 10.0 ** (_measure(name)[1] - power)
        values[rows] = [float(f"{value * factor:.15g}") for value in values[rows].tolist()]
    message = (
        f"Converted {pluralize(counts[others].sum(), 'value')} from {listed(names, 5)} to "
        f"{short_repr(usual)}."
    )
    return usual, [Caution("mixed_units", message)]


def converted(value: float, unit: str, wanted: str) -> float | None:
    """A value in another unit, or None if the two differ by more than their prefixes."""
    (kind, power), (wanted_kind, wanted_power) = _measure(unit), _measure(wanted)
    return float(f"{value * 10.0 ** (power - wanted_power):.15g}") if kind == wanted_kind else None


def _measure(unit: str) -> tuple[tuple[str | None, ...], int]:
    """A unit without its prefixes, and the power of ten that they come to."""
    text = folded(unit)
    if text in _PARTS_PER:
        return ("parts",), _PARTS_PER[text]
    match = _METRIC.fullmatch(text)
    # Mg may be a tonne or a mistyped milligram, and a prefix on a cubic metre is cubed.
    if match is None or unit.startswith("Mg") or (match[5] == "3" and (match[3] or not match[4])):
        return (text,), 0
    return (match[2], match[4], match[5]), _POWERS[match[1]] - _POWERS[match[3] or ""]
