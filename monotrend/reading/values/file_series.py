"""One series out of a file, with an account of the cells that were not plain numbers."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from monotrend.arrays import Flags, Floats
from monotrend.errors import Caution, pluralize, short_repr
from monotrend.series.times import Times

from .numerals import Note, NoteKind
from .sentinels import find_sentinels


@dataclass(frozen=True)
class FileSeries:
    id: str
    values: Floats  # NaN where missing
    times: Times | None
    censored: Flags | None
    warnings: list[Caution]
    key: tuple[str, ...] = ()  # one part for each of `Reading.key_names`
    unit: str | None = None  # of the values
    covariate: Floats | None = None


def settle_values(
    values: Floats,
    codes: NDArray[np.uint8],
    notes: list[Note],
    below: Flags | None,
    find_markers: bool,
) -> list[Caution]:
    """Blank the sentinels and give bare non-detects a limit, in place, and say what was done."""
    warnings = _blank_sentinels(values) if find_markers else []
    if not codes.any() and below is None:
        return warnings
    tally = np.bincount(codes, minlength=len(notes))
    if below is not None and (limitless := below & np.isnan(values)).any():
        tally = np.bincount(codes[~limitless], minlength=len(notes))
        warnings += _give_limits(values, below, limitless)
    total, texts = _counts(notes, tally.tolist(), "missing")
    if total:
        message = f"{pluralize(total, 'cell')} had no value and counted as missing: {texts}."
        warnings.append(Caution("missing_markers", message))
    total, texts = _counts(notes, tally.tolist(), "flag")
    if total:
        message = f"{pluralize(total, 'value')} had a flag or unit, which was ignored: {texts}."
        warnings.append(Caution("flagged_values", message))
    return warnings


def _counts(notes: list[Note], tally: list[int], kind: NoteKind) -> tuple[int, str]:
    found = [
        (n, note.text) for note, n in zip(notes, tally, strict=True) if n and note.kind == kind
    ]
    found.sort(key=lambda pair: (-pair[0], pair[1]))
    texts = [f"{short_repr(text) if text else 'empty'} ({count:,})" for count, text in found[:10]]
    return sum(count for count, _ in found), ", ".join(texts + ["others"] * (len(found) > 10))


def _blank_sentinels(values: Floats) -> list[Caution]:
    sure, doubtful = find_sentinels(values)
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
        warnings.append(Caution("numeric_markers", message))
    for value in doubtful:
        message = (
            f"{value:.10g} ({(values == value).sum():,}) was tested as a value, but looks like a "
            f"missing-value marker. If it is one, give --missing={value:.10g}."
        )
        warnings.append(Caution("possible_marker", message))
    return warnings


def _give_limits(values: Floats, below: Flags, limitless: Flags) -> list[Caution]:
    stated, detected = values[below & ~limitless], values[~below & ~np.isnan(values)]
    if len(stated):
        limit, what = stated.max(), "the highest stated limit"
    else:
        limit, what = detected.min() if len(detected) else 0.0, "the lowest detected value"
    values[limitless] = limit
    message = (
        f"{pluralize(limitless.sum(), 'non-detect')} had no limit and counted as below {what}, "
        f"{limit:g}. If ND means no data here, give --missing ND."
    )
    return [Caution("assumed_limit", message)]
