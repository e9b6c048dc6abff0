"""The colours and the lettering that all figures share."""

from typing import Any

# From Okabe and Ito's palette for the colour-blind, with greys.
BLUE, ORANGE, GREEN = "#0072b2", "#d55e00", "#009e73"
INK, GREY, PALE_GREY, GRID = "#1b2630", "#566472", "#ccd4db", "#e8ecef"

# For a user's text, which matplotlib would otherwise read as mathematics between dollar signs.
AS_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}


def plain(text: object, longest: int = 70) -> str:
    """One short line. A control character would spoil an SVG file."""
    line = " ".join("".join(c if c.isprintable() else " " for c in str(text)).split())
    return line if len(line) <= longest else line[: longest - 1] + "…"


def typeset(text: str) -> str:
    """Our own numbers, with a real minus sign."""
    return text.replace("-", "−").replace("<=", "≤")
