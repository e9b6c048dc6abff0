"""A column that says which values are non-detects."""

import re

import numpy as np

from monotrend.arrays import Flags
from monotrend.errors import Caution, InputError, short_repr

from ..cells.number_forms import says_below_limit
from ..table.advice import as_flags
from ..table.entries import Condition, matching
from ..table.table import Table, listed

_TRUE = {"1", "1.0", "true", "t", "yes", "y"}
_FALSE = {"0", "0.0", "false", "f", "no", "n"}
# Unlike "below dam" or "<5 m", these can hardly be anything else.
_SURELY_BELOW = re.compile(r"<|<[a-z ]+|uj?|[a-z. ]{2,6}|.*(detect|limit|nach).*")
_ABOVE = re.compile(r">=?|≥|gt|\*?(present )?(above|greater than) .*limit", re.IGNORECASE)
_EMPTY_ROWS_SEEN = 200
_MEANS_DETECTED = re.compile(r"d_.*|(is.?)?detect(ed|ion)?(.?flag)?\??", re.IGNORECASE)
_MEANS_CENSORED = re.compile(r"(is.?)?(censored|non.?detect)", re.IGNORECASE)


def _is_qualifier(label: str) -> bool:
    return label.upper() in ("U", "UJ", "LT", "≤") or says_below_limit(label)


def _entries(labels: list[str]) -> str:
    named = [listed([label for label in labels if label], 6), "an empty cell" * ("" in labels)]
    return " or ".join(filter(None, named)) or "nothing"


def read_flags(table: Table, flag: Condition) -> tuple[Flags, Flags, list[Caution]]:
    """The rows that are marked as non-detects, and those marked as above a ceiling."""
    name = table.names[flag.column]
    found = table.column(flag.column, table.found_rows).labels(1_000)
    if found is None:
        raise InputError(
            "invalid_flag",
            f"Column {short_repr(name)} has too many different entries to hold flags. Give --flag "
            "a column that marks non-detects with <, ND, U, true or 1.",
        )
    codes, labels = found
    if len(table.rows) < len(codes):
        codes = codes[table.found_rows.searchsorted(table.rows)]
    is_above = np.array([_ABOVE.fullmatch(label) is not None for label in labels], np.bool_)
    if flag.entries is not None:
        is_below = matching(table, flag, labels, "flag")
        return is_below.take(codes), (is_above & ~is_below).take(codes), []
    # A column named "detected" marks a non-detect with its no.
    marks = _FALSE if _MEANS_DETECTED.fullmatch(name) else _TRUE
    below = [label for label in labels if _is_qualifier(label) or label.lower() in marks]
    others = [s for s, high in zip(labels, is_above, strict=True) if s not in below and not high]
    warnings = []
    if marks is _FALSE or any(s and s.lower() not in _TRUE | _FALSE for s in others):
        message = (
            f"In column {short_repr(name)}, {_entries(below)} was read as a non-detect, and "
            f"{_entries(others)} as detected. To choose the codes of non-detects yourself, give "
            "--flag COL=CODE. To leave out rejected results, give --where COL!=CODE."
        )
        warnings.append(Caution("flag_meanings", message))
    is_below = np.array([label in below for label in labels], np.bool_)
    return is_below.take(codes), is_above.take(codes), warnings


def likely_flag(table: Table, used: set[int], empty: Flags) -> int | None:
    """The first column that seems to mark non-detects.

    The rows that are `empty` get a look of their own, since a laboratory may leave the value out.
    """
    rows = table.rows[empty]
    rows = rows[:: 1 + len(rows) // min(_EMPTY_ROWS_SEEN, len(table.sample_rows))]
    for at, name in enumerate(table.names):
        labels = {text.lower() for text in table.samples[at]}
        if at in used or len(labels) > 20:
            continue
        labels |= {text.lower() for text in table.column(at, rows).texts()}
        has_mark = ">" in labels or any(
            _is_qualifier(s) and _SURELY_BELOW.fullmatch(s) for s in labels
        )
        is_named = _MEANS_CENSORED.fullmatch(name) and labels & _TRUE
        is_named = is_named or (_MEANS_DETECTED.fullmatch(name) and labels & _FALSE)
        if is_named or (table.kinds[at] != "number" and has_mark):
            return at
    return None


def unused_flag(table: Table, index: int, is_usable: bool) -> Caution:
    cure = {"flag": table.reference(index)}
    how = f"give {as_flags(cure)}" if is_usable else "name it with --flag, for one value column"
    message = (
        f"Column {table.listed([index])} seems to mark non-detects, but was not used. "
        f"If it does, {how}."
    )
    return Caution("unused_flags", message, (cure,) * is_usable)
