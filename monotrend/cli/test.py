"""`monotrend test`: the trend in a file."""

from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import click

from ..engine.file import FileAnalysis, FileResult
from ..options import ADJUST, OPTIONS, REGIONAL, check_options
from ..reading import FILE_OPTIONS, Reading, read_bounded
from ..reports.csv import csv_chunks
from ..reports.figures.labels import value_label
from ..reports.json import json_chunks
from ..reports.text import beside_csv, file_text
from ..results.columns import Columns
from ..results.fields import ItemRecord
from .figures import check_count, check_path, plot_flag, save_each, save_figure
from .flags import flags
from .output import check_one_form, output_flags, write
from .progress import showing_progress


@click.command("test")
@click.argument("file", type=click.File("rb"))
@flags(FILE_OPTIONS.values())
@flags([*OPTIONS.values(), ADJUST, REGIONAL])
@output_flags
@plot_flag("slope")
def command(
    file: BinaryIO,
    as_json: bool,
    as_csv: bool,
    plot: Path | None,
    adjust: str,
    regional: bool,
    **given: Any,
) -> None:
    """Test the series in FILE for a trend.

    FILE is CSV, TSV, space-aligned text, USGS RDB, xlsx, JSON or Parquet, or a zip or gzip of one;
    give - for standard input. Where the time and value columns are plain to see, no option is
    needed.
    """
    check_one_form(as_json, as_csv)
    file_options = {name: given.pop(name) for name in FILE_OPTIONS}
    options = check_options(given)
    if plot is not None:
        check_path(plot)
    with showing_progress():
        analysis = FileAnalysis(read_bounded(file), file_options, options, adjust, None, regional)
        if plot is not None and not regional:
            check_count(analysis.reading)
        found = analysis.run()
    if as_json:
        write(chain(json_chunks(found.result, indent=2, input=found.input), "\n"), as_data=True)
    elif as_csv:
        write(csv_chunks(found.result), as_data=True)
        click.echo(beside_csv(found), err=True)
    else:
        write([file_text(found), "\n"])
    if plot is not None:
        _save_figures(found, analysis.reading, plot)


def _save_figures(found: FileResult, reading: Reading, path: Path) -> None:
    from matplotlib.figure import Figure

    from ..reports.figures.trend import plot_result

    result, times = found.result, ", ".join(found.input["time"])
    plot = partial(plot_result, time_label=times, covariate_label=found.input["covariate"] or "")
    if not isinstance(result, Columns):
        save_figure(plot(result, label=value_label(reading)), path)
        return

    def draw(place: int) -> Figure | None:
        if not isinstance(item := result.outcome(place), ItemRecord):
            return None
        return plot(item, label=value_label(reading, place))

    save_each(reading, path, draw)
