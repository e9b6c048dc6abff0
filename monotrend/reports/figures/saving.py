"""A figure as a PNG, SVG or PDF file."""

import threading
from io import BytesIO
from os import PathLike
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from ...errors import InputError, short_repr
from ..whole_file import write_whole
from .fonts import add_fallback_fonts, excuse_missing_glyphs

FORMATS = ("png", "svg", "pdf")

# Fonts are chosen by process-wide settings, which one thread must not undo for another.
_saving = threading.Lock()


class NotebookFigure(Figure):
    """A notebook shows a plain Figure only once pyplot has been used."""

    def _repr_png_(self) -> bytes:
        return rendered(self, "png", dpi=100)


def format_of(path: str | PathLike[str]) -> str:
    """The format that a file's name asks for."""
    kind = Path(path).suffix[1:].lower()
    if kind not in FORMATS:
        raise InputError(
            "invalid_plot",
            f"A plot's name must end in .png, .svg or .pdf, and {short_repr(Path(path).name)} does "
            "not.",
        )
    return kind


def rendered(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    """A file whose text can be edited, and whose fonts publishers accept."""
    file = BytesIO()
    with _saving, matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}):
        if not add_fallback_fonts(figure):
            excuse_missing_glyphs(kind)
        figure.savefig(file, format=kind, dpi=dpi)
    return file.getvalue()


def save(figure: Figure, path: str | PathLike[str]) -> None:
    write_whole(path, [rendered(figure, format_of(path))])
