"""A column that says which values are non-detects."""

import re

import numpy as np

from ..arrays import Flags
from ..errors import InputError, shown
from ..result import Caution
from .number_forms import says_below_limit
from .table import Table, listed

_TRUE = {"1", "1.0", "true", "t", "yes", "y"}
_FALSE = {"0", "0.0", "false", "f", "no", "n"}
_COMMONEST = {"<", "<lod", "<dl", "u", "nd"}
_MEANS_DETECTED = re.compile(r"d_.*|(is.?)?detect(ed|ion)?(.?flag)?\??", re.IGNORECASE)
_MEANS_CENSORED = re.compile(r"(is.?)?(censored|non.?detect)", re.IGNORECASE)


def _is_qualifier(label: str) -> bool:
    return label.upper() in ("U", "UJ", "LT", "≤") or says_below_limit(label)


def read_flags(table: Table, index: int) -> tuple[Flags, list[Caution]]:
    name = table.names[index]
    found = table.column(index).labels(1_000)
    if found is None:
        raise InputError(
            "invalid_flag",
            f"Column {shown(name)} has too many different entries to hold flags. Give --flag a "
            "column that marks non-detects with <, ND, U, true or 1.",
        )
    codes, labels = found
    # A column named "detected" marks a non-detect with its no.
    marks = _FALSE if _MEANS_DETECTED.fullmatch(name) else _TRUE
    below = [label for label in labels if _is_qualifier(label) or label.lower() in marks]
    unknown = [s for s in labels if s and s not in below and s.lower() not in _TRUE | _FALSE]
    warnings = []
    if unknown or marks is _FALSE:
        others = [label for label in labels if label not in below]
        message = (
            f"In column {shown(name)}, {listed(below, 6) or 'nothing'} was read as a non-detect, "
            f"and {listed(others, 6) or 'nothing'} as detected."
        )
        warnings.append(Caution("flag_meanings", message))
    return np.array([label in below for label in labels], np.bool_).take(codes), warnings


def unused_flags(table: Table, used: set[int]) -> list[Caution]:
    """A warning where a column that was not asked for seems to mark non-detects."""
    for at, name in enumerate(table.names):
        labels = {text.lower() for text in table.samples[at]}
        if at in used or len(labels) > 8:
            continue
        is_named = _MEANS_CENSORED.fullmatch(name) and labels & _TRUE
        is_named = is_named or (_MEANS_DETECTED.fullmatch(name) and labels & _FALSE)
        if is_named or (table.kinds[at] != "number" and labels & _COMMONEST):
            message = (
                f"Column {shown(name)} seems to mark non-detects, but was not used. "
                "If it does, name it with --flag."
            )
            return [Caution("unused_flags", message)]
    return []
