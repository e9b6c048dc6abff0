"""A change-point result as text, as a notebook's table, as JSON and as CSV."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from ..engine.change_point import ChangeFileResult
from ..limits import SMALLEST_P
from ..results.change_point import (
    FITS,
    ChangeBatch,
    ChangeItem,
    ChangeRecord,
    shift_words,
    time_words,
)
from ..results.fields import BatchFailure, Problem
from ..results.summary import number, p_phrase
from .csv import csv_rows
from .json import batch_chunks
from .notebook import card_html
from .reading_line import reading_line
from .rows import adjustment_words, null_source, values_used
from .text import Footnotes, aligned, card_text, wrapped

_HEADINGS = ["series", "n", "adjusted change", "p", "adjusted p", "after", "shift", "better fit"]


def change_file_text(found: ChangeFileResult) -> str:
    return f"{wrapped(reading_line(found.input))}\n\n{change_text(found.result)}"


def change_beside_csv(found: ChangeFileResult) -> str:
    """What a row of CSV has no room for: what was read, and one series' warnings in words."""
    warnings = [] if isinstance(found.result, ChangeBatch) else found.result.warnings
    lines = [wrapped(f"Warning: {caution.message}", "  ") for caution in warnings]
    return "\n".join([wrapped(reading_line(found.input)), *lines])


def change_json(
    result: ChangeRecord | ChangeBatch, *, indent: int | None = None, **after: Any
) -> Iterator[str]:
    """The result's dictionary in pieces, with the fields `after` at its end."""
    if isinstance(result, ChangeRecord):
        return iter([json.dumps(result.to_dict() | after, indent=indent, allow_nan=False)])
    dicts = (item.to_dict() for item in result.results)
    return batch_chunks({"adjust": result.adjust}, dicts, after, indent)


def change_text(result: ChangeRecord | ChangeBatch) -> str:
    if isinstance(result, ChangeBatch):
        return _batch_text(result)
    return card_text(result.summary, _facts(result), result.warnings)


def change_html(result: ChangeRecord) -> str:
    return card_html(result.summary, _facts(result), result.warnings)


def _facts(result: ChangeRecord) -> Iterator[tuple[str, str]]:
    pettitt = result.pettitt
    yield "statistic", f"{result.statistic:.6g}"
    yield "p-value from", null_source(result.null)
    yield "values", values_used(result.n, result.n_missing, result.null)
    if pettitt.u:
        last, first = (time_words(result, t) for t in (result.last_before, result.first_after))
        counts = f"{result.n_before:,} before and {result.n - result.n_before:,} after"
        yield "likeliest shift", f"between {last} and {first}, with {counts}"
        if result.level_before is not None and result.level_after is not None:
            levels = _levels(result.level_before, result.level_after)
            yield "level", f"{levels}, a shift of {shift_words(result)}"
        if result.change == "none":
            yield "shape", FITS[result.better_fit].lower()
        yield "autocorrelation", f"{result.lag1_autocorrelation:z.2f} at lag 1, without the step"
    p_value = p_phrase(pettitt.p_value, pettitt.p_value <= SMALLEST_P, result.alpha)
    sides = "" if result.alternative == "two-sided" else "two-sided "
    yield "Pettitt's test", f"U = {pettitt.u}, {sides}{p_value}"


def _levels(before: float, after: float) -> str:
    """With enough digits to show two of the shift's."""
    digits = 3
    while digits < 15 and 0 < abs(after - before) < abs(before) * 10.0 ** (2 - digits):
        digits += 1
    return f"from {number(before, digits)} to {number(after, digits)}"


def _batch_text(batch: ChangeBatch) -> str:
    """A table, with each kind of warning or error spelled out once below it."""
    notes, rows = Footnotes(), [[*_HEADINGS, "notes"]]
    for item in batch.results:
        marks = notes.add(item.id, item.error if isinstance(item, BatchFailure) else item.warnings)
        rows.append([item.id, *_figures(item), marks])
    counts = Counter(row[2] for row in rows[1:])
    caption = (
        f"{len(batch.results):,} series ({adjustment_words(batch.adjust)}): {counts['rise']:,} "
        f"with a rise, {counts['fall']:,} with a fall, {counts['none']:,} with no shift detected, "
        f"{counts['not tested']:,} not tested. Shifts are judged by the adjusted p. Where none is "
        "detected, the time and size are only those of the likeliest one."
    )
    return "\n".join([*aligned(rows), "", wrapped(caption), *notes.lines()])


def _figures(item: ChangeItem | BatchFailure) -> list[str]:
    if isinstance(item, BatchFailure):
        return ["", "not tested", "", "", "", "", ""]
    bound = "<=" if item.null.p_is_bound else ""
    step = [time_words(item, item.last_before), shift_words(item), item.better_fit]
    p_values = (f"{bound}{p:.3g}" for p in (item.p_value, item.p_adjusted))
    return [f"{item.n:,}", item.change_adjusted, *p_values, *(step if item.pettitt.u else [""] * 3)]


def change_csv(result: ChangeRecord | ChangeBatch) -> Iterator[str]:
    """One row a series, under a header. `pettitt.u` becomes `pettitt_u`."""
    if isinstance(result, ChangeRecord):
        row = _flat(result.to_dict())
        yield csv_rows([row.keys(), row.values()])
        return
    tested = next((item for item in result.results if isinstance(item, ChangeItem)), None)
    names = [*(_flat(tested.to_dict()) if tested else ["id"])]
    names += [f"error_{part.name}" for part in fields(Problem)]
    yield csv_rows([names])
    for item in result.results:
        yield csv_rows([map(_flat(item.to_dict()).get, names)])


def _flat(plain: dict[str, Any]) -> dict[str, Any]:
    row = {}
    for name, value in plain.items():
        if isinstance(value, dict):
            row.update({f"{name}_{part}": item for part, item in value.items()})
        else:
            row[name] = " ".join(c["code"] for c in value) if name == "warnings" else value
    return row
