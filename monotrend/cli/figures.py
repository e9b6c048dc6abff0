"""The files that `--plot` writes: one figure a series."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from .. import progress
from ..errors import InputError
from ..reading import Reading
from ..reports.escaping import printable
from ..reports.whole_file import check_writable, explaining
from .flags import Command, only_one
from .progress import showing_progress

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_FIGURES = 200


def plot_flag(fit: str) -> Callable[[Command], Command]:
    return click.option(
        "--plot",
        type=click.Path(dir_okay=False, path_type=Path),
        metavar="OUT.png|svg|pdf",
        multiple=True,
        callback=only_one,
        help=f"Also save a figure of the series, its {fit} and the null distribution. "
        "A batch gives one for each series, as OUT-NAME.png.",
    )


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


def save_figure(figure: "Figure", path: Path) -> None:
    from ..reports.figures.saving import save

    with explaining(path, "plot", "invalid_plot"):
        save(figure, path)


def save_each(reading: Reading, path: Path, draw: Callable[[int], "Figure | None"]) -> None:
    """Save a figure of each series of a batch that has one, named after `path` and the series."""
    saved, count = [], len(reading.series)
    with showing_progress():
        for place, its_path in enumerate(_paths(path, [one.id for one in reading.series])):
            progress.report("Drawing figures", place, count)
            if (figure := draw(place)) is not None:
                save_figure(figure, its_path)
                saved.append(its_path)
    like = f", starting with {saved[0]}" if saved else ""
    click.echo(printable(f"Saved figures of {len(saved)} of {count} series{like}."), err=True)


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
