"""The files that `--plot` writes: one figure a series."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from .. import progress
from ..engine.file import FileResult
from ..errors import InputError
from ..reading import Reading
from ..reports.figures.labels import value_label
from ..reports.whole_file import check_writable, explaining
from ..results.columns import Columns
from ..results.fields import ItemRecord

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_FIGURES = 200


def check_path(path: Path) -> None:
    from ..reports.figures.saving import format_of

    format_of(path)
    check_writable(path, "plot", "invalid_plot")


def check_count(reading: Reading) -> None:
    if len(reading.series) > MAX_FIGURES:
        raise InputError(
            "invalid_plot",
            f"--plot draws at most {MAX_FIGURES} series, and the file has {len(reading.series):,}. "
            "Keep only the rows of those you want drawn, or leave out --plot.",
        )


def save_figures(found: FileResult, reading: Reading, path: Path) -> list[Path]:
    """Draw each series that was tested, and return the files."""
    from ..reports.figures.trend import plot_result

    result, times = found.result, ", ".join(found.input["time"])
    plot = partial(plot_result, time_label=times, covariate_label=found.input["covariate"] or "")
    if not isinstance(result, Columns):
        save_figure(plot(result, label=value_label(reading)), path)
        return [path]

    def draw(place: int) -> "Figure | None":
        if not isinstance(item := result.outcome(place), ItemRecord):
            return None
        return plot(item, label=value_label(reading, place))

    return save_each(reading, path, draw)


def save_each(reading: Reading, path: Path, draw: Callable[[int], "Figure | None"]) -> list[Path]:
    """Save a figure of each series of a batch that has one, named after `path` and the series."""
    saved: list[Path] = []
    for place, its_path in enumerate(_paths(path, [one.id for one in reading.series])):
        progress.report("Drawing figures", place, len(reading.series))
        if (figure := draw(place)) is not None:
            save_figure(figure, its_path)
            saved.append(its_path)
    return saved


def save_figure(figure: "Figure", path: Path) -> None:
    from ..reports.figures.saving import save

    with explaining(path, "plot", "invalid_plot"):
        save(figure, path)


def _paths(path: Path, names: list[str]) -> Iterator[Path]:
    """Files beside `path` that differ even where case is ignored."""
    taken = set()
    for name in names:
        word = re.sub(r"[^\w-]+", "_", name).strip("_")[:40] or "series"
        unique, copy = word, 1
        while unique.casefold() in taken:
            copy += 1
            unique = f"{word}-{copy}"
        taken.add(unique.casefold())
        yield path.with_stem(f"{path.stem}-{unique}")
