"""The levels that series are judged against, and which series each belongs to."""

import re
from collections.abc import Iterable, Sequence
from math import isfinite
from typing import NamedTuple

from ..errors import InputError, short_repr
from ..reading import Reading
from ..reading.table.table import listed
from ..reading.values.units import converted

# A unit cannot start with a digit or a comma, so 1,000 is refused and not read as 1.
_LEVEL = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*((?:[^\d,.\s].*)?)")
_RANGE = re.compile(r"(?:[-–]|to)\s*[0-9.]")
_KEEPS = re.compile(r"[^=]*[^!=]==?(.+)")


class Standard(NamedTuple):
    name: str
    level: float
    unit: str  # empty for that of the series


def read_standards(texts: Iterable[str]) -> list[Standard]:
    standards = []
    for text in texts:
        name, _, level = (part.strip() for part in text.rpartition("="))
        match = _LEVEL.fullmatch(level)
        if not name or match is None or not isfinite(float(match[1])):
            raise _invalid(
                "A standard is a name and a number, such as benzene=5 or 'benzene=0.005 mg/l', "
                f"not {short_repr(text)}."
            )
        if _RANGE.match(match[2]):
            raise _invalid(
                f"A standard is one upper level, and {short_repr(text)} is a range. Give its upper "
                "end alone, or leave it out."
            )
        standards.append(Standard(name, float(match[1]), match[2]))
    return standards


def levels_for(reading: Reading, standards: Sequence[Standard]) -> dict[int, float]:
    """The standard of each series that has one, by its place and in its own unit."""
    places: dict[str, list[int]] = {}
    spellings: dict[str, str] = {}
    whole = reading.input["values"] if len(reading.input["values"]) == 1 else []
    # After --where constituent=benzene, every series is of benzene.
    whole = [*whole, *(m[1].strip() for m in map(_KEEPS.fullmatch, reading.input["where"]) if m)]
    for place, one in enumerate(reading.series if standards else ()):
        for name in (*reversed(one.key), *whole):
            places.setdefault(name.casefold(), []).append(place)
            spellings.setdefault(name.casefold(), name)

    levels: dict[int, float] = {}
    for standard in standards:
        if standard.name.casefold() not in places:
            names = sorted(spellings, key=lambda name: -len(places[name]))
            raise _invalid(
                f"The standard for {short_repr(standard.name)} matches no series. The names are "
                f"{listed([spellings[name] for name in names], 12)}."
            )
        matched = places[standard.name.casefold()]
        in_unit = _in_each_unit(standard, [reading.series[place].unit for place in matched])
        for place in matched:
            level = in_unit[reading.series[place].unit]
            if levels.setdefault(place, level) != level:
                name = short_repr(reading.series[place].id or standard.name)
                raise _invalid(
                    f"Two standards apply to {name}, {levels[place]:g} and {level:g}. Give one."
                )
    return levels


def _in_each_unit(standard: Standard, units: list[str | None]) -> dict[str | None, float]:
    """A series that states no unit is taken to be in the standard's."""
    name, level, unit = standard
    levels: dict[str | None, float] = {None: level}
    stated = list(dict.fromkeys(filter(None, units)))
    for other in stated:
        found = converted(level, unit or stated[0], other)
        if not unit and found != level:
            raise _invalid(
                f"The series of {short_repr(name)} are in different units ({listed(stated, 5)}). "
                f"Give the standard's own, as in {short_repr(f'{name}={level:g} {stated[0]}')}."
            )
        if found is None:
            raise _invalid(
                f"The standard for {short_repr(name)} is in {short_repr(unit)}, which cannot be "
                f"converted to the series' {short_repr(other)}. Give it in that unit."
            )
        levels[other] = found
    return levels


def _invalid(message: str) -> InputError:
    return InputError("invalid_standard", message)
