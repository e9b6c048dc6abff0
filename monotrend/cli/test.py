"""`monotrend test`: the trend in a file."""

import json
import sys
from pathlib import Path
from typing import Any, BinaryIO

import click

from ..errors import InputError, shown
from ..file_analysis import FileAnalysis, FileResult, read_bounded
from ..options import ADJUST, OPTIONS, check_options
from ..reading import FILE_OPTIONS
from ..result import TrendResult
from ..result_csv import csv_text
from .flags import flags
from .progress import showing_progress
from .report import beside_csv, report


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
    help="Also save a figure of the series, its slope and the null distribution.",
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
        _check_plot(plot, file_options["by"])
    with showing_progress():
        found = FileAnalysis(read_bounded(file), file_options, options, adjust).run()
    if as_json:
        _print(json.dumps(found.to_dict(), indent=2, allow_nan=False) + "\n")
    else:
        _print(csv_text(found.result) if as_csv else report(found) + "\n")
    if as_csv:
        click.echo(beside_csv(found), err=True)
    if plot is not None:
        _save_plot(found, plot)


def _print(text: str) -> None:
    """Escape what the terminal's encoding lacks, so that a station's name cannot end the run."""
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, "backslashreplace").decode(encoding), nl=False)


def _check_plot(path: Path, by: str | None) -> None:
    from ..plot import format_of

    format_of(path)
    if by and by.lower() != "none":
        raise _one_series_only()
    if not path.parent.is_dir():
        raise InputError(
            "invalid_plot", f"There is no folder {shown(str(path.parent))} to save the plot in."
        )


def _one_series_only() -> InputError:
    return InputError("invalid_plot", "--plot draws one series. Leave out --by, or --plot.")


def _save_plot(found: FileResult, path: Path) -> None:
    from ..plot import plot_result

    if not isinstance(found.result, TrendResult):
        raise _one_series_only()
    label, times = found.input["value"], ", ".join(found.input["time"])
    try:
        plot_result(found.result, path, label=label, time_label=times)
    except OSError as error:
        raise InputError(
            "invalid_plot", f"The plot could not be saved as {shown(str(path))}: {error.strerror}."
        ) from None
