"""`monotrend change`: a shift in level in a file."""

from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import click

from ..engine.change_point import (
    CHANGE_OPTIONS,
    ChangeFileAnalysis,
    ChangeFileResult,
    check_change_options,
)
from ..options import ADJUST, OPTIONS
from ..reading import FILE_OPTIONS, Reading, read_bounded
from ..reports.change_point import change_beside_csv, change_csv, change_file_text, change_json
from ..reports.figures.labels import value_label
from ..results.change_point import ChangeBatch, ChangeItem
from .figures import check_count, check_path, plot_flag, save_each, save_figure
from .flags import Command, flags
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
@plot_flag("step")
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
        _save_figures(found, analysis.reading, plot)


def _save_figures(found: ChangeFileResult, reading: Reading, path: Path) -> None:
    from matplotlib.figure import Figure

    from ..reports.figures.change import plot_change

    result, plot = found.result, partial(plot_change, time_label=", ".join(found.input["time"]))
    if not isinstance(result, ChangeBatch):
        save_figure(plot(result, label=value_label(reading)), path)
        return

    def draw(place: int) -> Figure | None:
        if not isinstance(item := result.results[place], ChangeItem):
            return None
        return plot(item, label=value_label(reading, place))

    save_each(reading, path, draw)
