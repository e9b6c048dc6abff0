"""Finding fonts for characters that the default font lacks."""

import logging
import warnings
from collections.abc import Iterator
from functools import cache, lru_cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

_RAW_WARNINGS = r"Glyph \d+ .*missing from|Matplotlib currently does not support \w+ natively"


def add_fallback_fonts(figure: Figure) -> bool:
    """Give each text the installed fonts that it needs. Returns whether they have every glyph."""
    complete = True
    for text in figure.findobj(Text):
        if text.get_text().isascii():
            continue
        families = text.get_fontfamily()
        first = font_manager.findfont(text.get_fontproperties())
        fallbacks, covered = _fallbacks(str(first), frozenset(text.get_text()) - {"\n"})
        text.set_fontfamily([*families, *(name for name in fallbacks if name not in families)])
        complete &= covered
    return complete


def excuse_missing_glyphs(kind: str) -> None:
    """Say so in our own words: matplotlib's come once a character, and quote the user's text."""
    # This filter lasts, since one that was taken away again would be taken from other threads.
    warnings.filterwarnings("ignore", _RAW_WARNINGS, module=r"monotrend\.reports\.figures\.")
    if kind != "svg":  # whose text is drawn by the viewer, in the viewer's fonts
        _say_once()


@cache
def _say_once() -> None:
    logging.getLogger("monotrend").warning(
        "Some characters in a figure are drawn as boxes, because no installed font has them. "
        "Install a font that does, such as Noto Sans, or save the figure as SVG."
    )


@lru_cache(256)
def _fallbacks(first: str, characters: frozenset[str]) -> tuple[tuple[str, ...], bool]:
    lacking, families = _lacking(first, characters), []
    for family, file in _installed() if lacking else ():
        if (left := _lacking(file, lacking)) != lacking:
            families.append(family)
            lacking = left
        if not lacking:
            break
    return tuple(families), not lacking


def _installed() -> Iterator[tuple[str, str]]:
    """Each family's regular face, sans-serif first. Last Resort has only boxes."""
    regular = {
        font.name: font.fname
        for font in font_manager.fontManager.ttflist
        if (font.style, font.weight, font.stretch) == ("normal", 400, "normal")
        and not font.name.lstrip(".").replace(" ", "").startswith("LastResort")
    }
    return iter(sorted(regular.items(), key=lambda font: ("Sans" not in font[0], font[0])))


def _lacking(file: str, characters: frozenset[str]) -> frozenset[str]:
    try:
        font = FT2Font(file)
    except (OSError, RuntimeError):  # removed or damaged since matplotlib listed it
        return characters
    return frozenset(c for c in characters if not font.get_char_index(ord(c)))
