"""`monotrend report`: the classes and figures of every series in a monitoring file."""

from pathlib import Path
from typing import Any, BinaryIO

import click

from ..monitoring.options import REPORT_OPTIONS
from ..reading import FILE_OPTIONS, read_bounded
from ..reports.monitoring.formats import ReportJob, check_apart, format_to_save, save
from ..reports.monitoring.wording import overview
from ..reports.reading_line import reading_line
from ..reports.text import wrapped
from .flags import flags, only_one
from .output import write
from .progress import showing_progress


@click.command("report")
@click.argument("file", type=click.File("rb"))
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="OUT.html|xlsx|csv",
    required=True,
    multiple=True,
    callback=only_one,
    help="Where to save the report. Only HTML has the figures.",
)
@flags(REPORT_OPTIONS.values())
@flags(FILE_OPTIONS.values())
def command(file: BinaryIO, out: Path, **given: Any) -> None:
    """Class the trend of every series in FILE, and save a report.

    FILE is read as by `monotrend test`. Name the columns that tell its series apart with --by, as
    in --by well,constituent.
    """
    format, path = format_to_save(out), getattr(file, "name", "<stdin>")
    check_apart(path, out)
    with showing_progress():
        name = "" if path == "<stdin>" else Path(path).name
        found = ReportJob(read_bounded(file), given, format, name=name).analysis.run()
        save(found, out)
    warnings = (f"Warning: {caution.message}" for caution in found.warnings)
    paragraphs = reading_line(found.input), *warnings, overview(found), f"Saved {out}."
    write(["\n\n".join(map(wrapped, paragraphs)), "\n"])
