"""`monotrend test`: the trend in a file."""

from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import click

from ..engine.file import FileAnalysis
from ..options import ADJUST, OPTIONS, REGIONAL, check_options
from ..reading import FILE_OPTIONS, read_bounded
from ..reports.csv import csv_chunks
from ..reports.escaping import printable
from ..reports.json import json_chunks
from ..reports.text import beside_csv, file_text
from ..results.columns import Columns
from .figures import check_count, check_path, save_figures
from .flags import flags, only_one
from .output import check_one_form, output_flags, write
from .progress import showing_progress


@click.command("test")
@click.argument("file", type=click.File("rb"))
@flags(FILE_OPTIONS.values())
@flags([*OPTIONS.values(), ADJUST, REGIONAL])
@output_flags
@click.option(
    "--plot",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="OUT.png|svg|pdf",
    multiple=True,
    callback=only_one,
    help="Also save a figure of the series, its slope and the null distribution. "
    "A batch gives one a series, as OUT-NAME.png.",
)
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
        with showing_progress():
            saved = save_figures(found, analysis.reading, plot)
        if isinstance(found.result, Columns):
            like = f", starting with {saved[0]}" if saved else ""
            count = f"{len(saved)} of {len(found.result)} series"
            click.echo(printable(f"Saved figures of {count}{like}."), err=True)
