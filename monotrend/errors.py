"""The exception that bad input raises, the warning on a result, and their shared phrases."""

import reprlib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import SupportsIndex

_SHORT = reprlib.Repr()
_SHORT.maxstring = 60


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
