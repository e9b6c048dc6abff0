"""A column of values with its flags, limits and units, and an account of what was not plain."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from monotrend.arrays import Flags, Floats, Ints
from monotrend.errors import Caution, InputError, pluralize, short_repr
from monotrend.series.censoring import as_flags as censored_from
from monotrend.series.markers import find_markers

from ..cells.column import Column
from ..file_options import FileOptions
from ..table.advice import as_flags
from ..table.table import Table
from .numerals import Note, NoteKind, Numbers, read_numbers
from .units import Units, settle_unit


class Settled(NamedTuple):
    values: Floats
    censored: NDArray[Any] | None
    unit: str | None
    warnings: list[Caution]


@dataclass
class Measurements:
    numbers: Numbers
    below: Flags
    above: Flags
    units: Units | None = None
    finds_markers: bool = True

    @classmethod
    def read(
        cls, column: Column, table: Table, options: FileOptions, option: str = "value"
    ) -> "Measurements":
        numbers = read_numbers(column, table, options)
        if (unreadable := numbers.where("unreadable")).any():
            cure = {"missing": [text := column.text(int(unreadable.argmax()))]}
            is_a_token = text.isprintable() and len(text) <= 40
            how = f"give {as_flags(cure)}" if is_a_token else "empty it"
            raise InputError(
                f"invalid_{option}",
                f"{column.cite(unreadable.argmax())} is not a finite number. Correct it, {how} if "
                f"it marks a missing value, or choose another column with --{option}.",
                *[cure] * is_a_token,
            )
        below, above = numbers.where("below", "limitless"), numbers.where("above")
        return cls(numbers, below, above, finds_markers="none" not in options.missing)

    @cached_property
    def _present(self) -> tuple[bool, bool, Flags | None]:
        """Whether any cell is a non-detect or above a ceiling, and the cells that say "trace"."""
        traces = self.numbers.where("trace")
        return bool(self.below.any()), bool(self.above.any()), traces if traces.any() else None

    def settled(self, cells: Ints | slice) -> Settled:
        """One series' values: without markers, in one unit, and with a limit for each flag."""
        values, codes = self.numbers.values[cells], self.numbers.codes[cells]
        has_below, has_above, traces = self._present
        below = self.below[cells] if has_below else None
        above = self.above[cells] if has_above else None
        warnings = _blank_markers(values) if self.finds_markers else []
        unit = None
        if self.units is not None:
            its_units = self.units._replace(codes=self.units.codes[cells])
            unit, converted = settle_unit(values, its_units)
            warnings += converted
        if codes.any() or below is not None or above is not None:
            notes, is_noted = list(self.numbers.notes), np.ones(len(values), np.bool_)
            for flags, give in ((below, _give_limits), (above, _give_ceilings)):
                if flags is not None and (bare := flags & np.isnan(values)).any():
                    warnings.append(give(values, flags, bare, notes[codes[bare.argmax()]]))
                if flags is not None:
                    is_noted &= ~flags
            if traces is not None:
                values[traces[cells] & is_noted] = 0
            warnings += _noted(notes, np.bincount(codes[is_noted], minlength=len(notes)).tolist())
        return Settled(values, censored_from(below, above), unit, warnings)


def _noted(notes: list[Note], tally: list[int]) -> list[Caution]:
    def counted(kind: NoteKind) -> tuple[int, str, list[str]]:
        pairs = zip(tally, notes, strict=True)
        found = sorted((-n, note.text) for n, note in pairs if n and note.kind == kind)
        texts = [f"{short_repr(text) if text else 'empty'} ({-n:,})" for n, text in found[:10]]
        shown = ", ".join(texts + ["others"] * (len(found) > 10))
        return -sum(n for n, _ in found), shown, [text for _, text in found]

    warnings = []
    total, shown, _ = counted("missing")
    if total:
        message = f"{pluralize(total, 'cell')} had no value and counted as missing: {shown}."
        warnings.append(Caution("missing_markers", message))
    total, shown, _ = counted("flag")
    if total:
        message = f"{pluralize(total, 'value')} had a flag or unit, which was ignored: {shown}."
        warnings.append(Caution("flagged_values", message))
    total, shown, words = counted("trace")
    if total:
        cure = {"missing": words}
        message = (
            f"{pluralize(total, 'cell')} had a trace, as of rain, and counted as 0: {shown}. "
            f"If that means no value here, give {as_flags(cure)}."
        )
        warnings.append(Caution("trace_values", message, (cure,)))
    return warnings


def _blank_markers(values: Floats) -> list[Caution]:
    sure, doubtful = find_markers(values)
    warnings = []
    if sure:
        texts = ", ".join(f"{value:.10g} ({(values == value).sum():,})" for value in sure)
        values[np.isin(values, sure)] = np.nan
        others = values[~np.isnan(values)]
        span = f" The others run from {others.min():g} to {others.max():g}." if len(others) else ""
        message = (
            f"Numbers that often mark a missing value were read as missing: {texts}.{span} "
            "If the markers are real values, give --missing none."
        )
        warnings.append(Caution("numeric_markers", message, ({"missing": ["none"]},)))
    for value in doubtful:
        cure = {"missing": [repr(value).removesuffix(".0")]}
        message = (
            f"{value:.10g} ({(values == value).sum():,}) was tested as a value, but looks like a "
            f"missing-value marker. If it is one, give {as_flags(cure)}."
        )
        warnings.append(Caution("possible_marker", message, (cure,)))
    return warnings


def _give_limits(values: Floats, below: Flags, bare: Flags, first: Note) -> Caution:
    stated, detected = values[below & ~bare], values[~below & ~np.isnan(values)]
    if len(stated):
        limit, what = stated.max(), "the highest stated limit"
    else:
        limit, what = detected.min() if len(detected) else 0.0, "the lowest detected value"
    values[bare] = limit
    message = (
        f"{pluralize(bare.sum(), 'non-detect')} had no limit and counted as below {what}, "
        f"{limit:g}. If a column holds the limits, name it with --limit."
    )
    if first.kind != "limitless":
        return Caution("assumed_limit", message)
    cure = {"missing": [first.text]}
    advice = f" If {short_repr(first.text)} means no data here, give {as_flags(cure)}."
    return Caution("assumed_limit", message + advice, (cure,))


def _give_ceilings(values: Floats, above: Flags, bare: Flags, _: Note) -> Caution:
    stated, known = values[above & ~bare], values[~np.isnan(values)]
    values[bare] = ceiling = stated.min() if len(stated) else known.max(initial=0.0)
    message = (
        f"{pluralize(bare.sum(), 'value')} marked as too high to measure had no ceiling and "
        f"counted as above {ceiling:g}. If a column holds the ceilings, name it with --limit."
    )
    return Caution("assumed_limit", message)
