"""The exception that bad input raises, the warning on a result, and their shared phrases."""

import reprlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import SupportsIndex

#: Set while the caller's values came as JSON or a form, so that messages do not quote Python.
QUOTING_JSON = ContextVar("quoting_json", default=False)

_SHORT = reprlib.Repr()
_SHORT.maxstring = 60
_JSON_WORDS = {
    "None": "null",
    "True": "true",
    "False": "false",
    "nan": "NaN",
    "inf": "Infinity",
    "-inf": "-Infinity",
}

# Options that a message suggests, such as {"by": "site"}, so that the page can offer to apply them.
Cure = Mapping[str, object]


class InputError(ValueError):
    """Input that cannot be tested. `code` is stable; the message names the cause and the cure."""

    def __init__(self, code: str, message: str, *cures: Cure) -> None:
        super().__init__(code, message)
        self.cures = cures
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Caution:
    """A warning about a result. `code` is stable."""

    code: str
    message: str
    cures: tuple[Cure, ...] = field(default=(), repr=False, compare=False)

    def to_dict(self) -> dict[str, str]:
        return {"code": self.code, "message": self.message}


def short_repr(value: object) -> str:
    """A user's value as it may appear in a message: short, with control characters escaped."""
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge integer"
    if type(value).__module__ == "numpy" and getattr(value, "ndim", None) == 0:
        value = value.item()  # type: ignore[attr-defined]
    if QUOTING_JSON.get() and not isinstance(value, str):
        if isinstance(value, Mapping | Sequence):
            return "an object" if isinstance(value, Mapping) else "a list"
        if word := _JSON_WORDS.get(repr(value)):
            return word
    try:
        text = _SHORT.repr(value)
    except ValueError:  # a container that holds an integer too long to print
        return f"a {type(value).__name__}"
    return text if len(text) <= 60 else text[:57] + "..."


def pluralize(count: SupportsIndex, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def check_names(given: Iterable[str], known: Collection[str], noun: str, where: str = "") -> None:
    """Refuse the first name that is not known, and list those that are."""
    for name in given:
        if name not in known:
            raise InputError(
                "unknown_field",
                f"There is no {noun} {short_repr(name)}{where}. The {noun}s are "
                f"{', '.join(known)}.",
            )
