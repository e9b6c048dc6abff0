"""The files that `--plot` writes: one figure a series."""

import re
from collections.abc import Iterator
from pathlib import Path

from .. import progress
from ..engine.file import FileResult
from ..errors import InputError, short_repr
from ..reading import Reading
from ..reports.escaping import printable
from ..results.columns import Columns
from ..results.fields import ItemRecord, TrendRecord

MAX_FIGURES = 200


def check_path(path: Path) -> None:
    from ..reports.figure import format_of

    format_of(path)
    if not path.parent.is_dir():
        raise InputError(
            "invalid_plot",
            f"There is no folder {short_repr(str(path.parent))} to save the plot in.",
        )


def check_count(reading: Reading) -> None:
    if len(reading.series) > MAX_FIGURES:
        raise InputError(
            "invalid_plot",
            f"--plot draws at most {MAX_FIGURES} series, and the file has {len(reading.series):,}. "
            "Keep only the rows of those you want drawn, or leave out --plot.",
        )


def save_figures(found: FileResult, reading: Reading, path: Path) -> list[Path]:
    """Draw each series that was tested, and return the files."""
    times = ", ".join(found.input["time"])
    if not isinstance(found.result, Columns):
        _save(found.result, path, reading.label(0), times)
        return [path]
    items = found.result
    saved: list[Path] = []
    for place, its_path in enumerate(_paths(path, [one.id for one in reading.series])):
        progress.report("Drawing figures", place, len(items))
        if isinstance(item := items.outcome(place), ItemRecord):
            _save(item, its_path, reading.label(place), times)
            saved.append(its_path)
    return saved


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


def _save(result: TrendRecord, path: Path, label: str, time_label: str) -> None:
    from ..reports.figure import format_of, plot_result, rendered

    figure = plot_result(result, label=label, time_label=time_label)
    if isinstance(result, ItemRecord):
        bound = "≤" if result.null.p_is_bound else "="
        title = f"{printable(result.id)[:80]} (adjusted p {bound} {result.p_adjusted:.3g})"
        figure.suptitle(title, parse_math=False, usetex=False)
    try:
        path.write_bytes(rendered(figure, format_of(path)))
    except OSError as error:
        raise InputError(
            "invalid_plot",
            f"The plot could not be saved as {short_repr(str(path))}: {error.strerror}.",
        ) from None
