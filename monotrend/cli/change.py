"""`monotrend change`: a shift in level in a file."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import click

from .. import progress
from ..engine.change_point import (
    CHANGE_OPTIONS,
    ChangeFileAnalysis,
    ChangeFileResult,
    check_change_options,
)
from ..errors import InputError, short_repr
from ..options import ADJUST, OPTIONS
from ..reading import FILE_OPTIONS, Reading, read_bounded
from ..reports.change_point import change_beside_csv, change_csv, change_file_text, change_json
from ..reports.escaping import printable
from ..reports.figures.labels import value_label
from ..results.change_point import ChangeBatch, ChangeItem, ChangeRecord
from .figures import _paths, check_count, check_path
from .flags import Command, flags, only_one
from .output import check_one_form, output_flags, write
from .progress import showing_progress

_REFUSED = [
    name for name, o in OPTIONS.items() if name not in CHANGE_OPTIONS and o.kind is not bool
]


def _refused_flags(command: Command) -> Command:
    """The trend tests' flags, hidden, so that giving one is answered with the reason."""
    for name in _REFUSED:
        command = click.option(f"--{name.replace('_', '-')}", hidden=True)(command)
    return command


@click.command("change")
@click.argument("file", type=click.File("rb"))
@flags(option for name, option in FILE_OPTIONS.items() if name != "covariate")
@flags([*CHANGE_OPTIONS.values(), ADJUST])
@click.option("--covariate", hidden=True)
@_refused_flags
@output_flags
@click.option(
    "--plot",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="OUT.png|svg|pdf",
    multiple=True,
    callback=only_one,
    help="Also save a figure of the series, its step and the null distribution. "
    "A batch gives one for each series, as OUT-NAME.png.",
)
def command(
    file: BinaryIO, as_json: bool, as_csv: bool, plot: Path | None, adjust: str, **given: Any
) -> None:
    """Test whether the level of the series in FILE shifted, and find when.

    FILE is read as by `monotrend test`; give - for standard input. With --by, each series gets
    its own answer, and the p-values are adjusted for their number.
    """
    check_one_form(as_json, as_csv)
    file_options = {name: given.pop(name) for name in FILE_OPTIONS}
    options = check_change_options({name: v for name, v in given.items() if v is not None})
    if plot is not None:
        check_path(plot)
    with showing_progress():
        analysis = ChangeFileAnalysis(read_bounded(file), file_options, options, adjust)
        if plot is not None:
            check_count(analysis.reading)
        found = analysis.run()
    if as_json:
        write(chain(change_json(found.result, indent=2, input=found.input), "\n"), as_data=True)
    elif as_csv:
        write(change_csv(found.result), as_data=True)
        click.echo(change_beside_csv(found), err=True)
    else:
        write([change_file_text(found), "\n"])
    if plot is not None:
        with showing_progress():
            saved = list(_save_figures(found, analysis.reading, plot))
        if isinstance(found.result, ChangeBatch):
            like = f", starting with {saved[0]}" if saved else ""
            count = f"{len(saved)} of {len(found.result.results)} series"
            click.echo(printable(f"Saved figures of {count}{like}."), err=True)


def _save_figures(found: ChangeFileResult, reading: Reading, path: Path) -> Iterator[Path]:
    from ..reports.figures.change import plot_change
    from ..reports.figures.saving import format_of, rendered

    results = found.result.results if isinstance(found.result, ChangeBatch) else [found.result]
    paths = _paths(path, [one.id for one in reading.series]) if reading.is_batch else [path]
    for place, (result, its_path) in enumerate(zip(results, paths, strict=True)):
        progress.report("Drawing figures", place, len(results))
        if isinstance(result, ChangeRecord):
            times = ", ".join(found.input["time"])
            figure = plot_change(result, label=value_label(reading, place), time_label=times)
            if isinstance(result, ChangeItem):
                title = f"{printable(result.id)[:80]} (adjusted p = {result.p_adjusted:.3g})"
                figure.suptitle(title, parse_math=False, usetex=False)
            try:
                its_path.write_bytes(rendered(figure, format_of(path)))
            except OSError as error:
                cause = f"{short_repr(str(its_path))}: {error.strerror}"
                raise InputError(
                    "invalid_plot", f"The plot could not be saved as {cause}."
                ) from None
            yield its_path
