"""`monotrend test`: the trend in a file."""

import json
import sys
from pathlib import Path
from typing import Any, BinaryIO

import click

from ..engine.file import FileAnalysis, read_bounded
from ..errors import InputError
from ..options import ADJUST, OPTIONS, check_options
from ..reading import FILE_OPTIONS
from ..reports.csv import csv_text, printable
from ..reports.text import beside_csv, report
from .figures import check_count, check_path, save_figures
from .flags import flags, only_one
from .progress import showing_progress


@click.command("test")
@click.argument("file", type=click.File("rb"))
@flags(FILE_OPTIONS.values())
@flags([*OPTIONS.values(), ADJUST])
@click.option("--json", "as_json", is_flag=True, help="Print the whole result as JSON.")
@click.option("--csv", "as_csv", is_flag=True, help="Print one CSV row a series.")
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
    file: BinaryIO, as_json: bool, as_csv: bool, plot: Path | None, adjust: str, **given: Any
) -> None:
    """Test the series in FILE for a trend.

    FILE is CSV, TSV, space-aligned text, USGS RDB, xlsx or JSON; give - for standard input.
    Where the time and value columns are plain to see, no option is needed.
    """
    if as_json and as_csv:
        raise InputError("conflicting_options", "Give --json or --csv, not both.")
    file_options = {name: given.pop(name) for name in FILE_OPTIONS}
    options = check_options(given)
    if plot is not None:
        check_path(plot)
    with showing_progress():
        analysis = FileAnalysis(read_bounded(file), file_options, options, adjust)
        if plot is not None:
            check_count(analysis.reading)
        found = analysis.run()
    if as_json:
        _print(json.dumps(found.to_dict(), indent=2, allow_nan=False) + "\n")
    else:
        _print(csv_text(found.result) if as_csv else report(found) + "\n")
    if as_csv:
        click.echo(beside_csv(found), err=True)
    if plot is not None:
        with showing_progress():
            saved = save_figures(found, analysis.reading, plot)
        if analysis.reading.is_batch:
            like = f", starting with {saved[0]}" if saved else ""
            count = f"{len(saved)} of {len(analysis.reading.series)} series"
            click.echo(printable(f"Saved figures of {count}{like}."), err=True)


def _print(text: str) -> None:
    """Escape what the terminal's encoding lacks, so that a station's name cannot end the run."""
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, "backslashreplace").decode(encoding), nl=False)
