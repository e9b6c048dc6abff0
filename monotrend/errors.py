"""The one exception that bad input raises."""

import reprlib

_SHORT = reprlib.Repr()
_SHORT.maxstring = 60


class InputError(ValueError):
    """Input that cannot be tested. `code` is stable; the message names the cause and the cure."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


def shown(value: object) -> str:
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
