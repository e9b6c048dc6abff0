"""Turns the text of a query or a form into the values that options take."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from monotrend.errors import InputError, check_names
from monotrend.options import Option

_TRUTH = {"true": True, "1": True, "on": True, "false": False, "0": False, "off": False}


def typed_fields(
    pairs: Iterable[tuple[str, str]], declared: Mapping[str, Option]
) -> dict[str, Any]:
    """The fields that were given, unchecked. An empty one, as forms send, is not given."""
    pairs = list(pairs)
    check_names(dict(pairs), declared, "field")
    fields: dict[str, Any] = {}
    for name, text in pairs:
        if not text:
            continue
        if getattr(declared[name], "repeatable", False):
            fields.setdefault(name, []).append(text)
        elif name in fields:
            raise InputError(f"invalid_{name}", f"{name} is given twice. Give it once.")
        else:
            fields[name] = _typed(text, declared[name].kind)
    return fields


def _typed(text: str, kind: type) -> Any:
    """Text that is not of its kind stays text, for the option's own check to refuse."""
    if kind is bool:
        return _TRUTH.get(text.lower(), text)
    if kind is not str:
        for number in (kind, float):
            with suppress(ValueError):
                return number(text)
    return text
