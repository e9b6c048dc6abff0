"""`monotrend grid`: the trend in every cell of NetCDF files."""

import os
from pathlib import Path
from typing import Any

import click

from ..errors import InputError, short_repr
from ..grids.analysis import GRID_OPTIONS, GridAnalysis, GridOptions
from ..grids.netcdf import netcdf_bytes, read_field
from ..reports.escaping import printable
from ..reports.grid.text import grid_text
from ..reports.whole_file import check_writable, explaining, write_whole
from .figures import check_path, save_figure
from .flags import flags, only_one
from .output import write
from .progress import showing_progress

_FILE = click.Path(dir_okay=False, path_type=Path)
_ONCE: Any = {"multiple": True, "callback": only_one}


@click.command("grid")
@click.argument("files", nargs=-1, required=True, type=_FILE, metavar="FILE...")
@click.option("--variable", metavar="NAME", help="The variable, if there are several.", **_ONCE)
@click.option("--dim", metavar="NAME", help="The time dimension, if it is not plain.", **_ONCE)
@click.option("--out", type=_FILE, metavar="OUT.nc", required=True, help="The results.", **_ONCE)
@click.option(
    "--plot",
    type=_FILE,
    metavar="OUT.png|svg|pdf",
    help="Also save a map of the slopes, stippled where the adjusted test is significant.",
    **_ONCE,
)
@flags(GRID_OPTIONS.values())
@click.option("--scheduler", metavar="ADDRESS", help="Use this running Dask cluster.", **_ONCE)
def command(
    files: tuple[Path, ...],
    variable: str | None,
    dim: str | None,
    out: Path,
    plot: Path | None,
    scheduler: str | None,
    **given: Any,
) -> None:
    """Test every cell of a grid for a trend, and save the results as NetCDF.

    Each FILE is NetCDF-4 or classic NetCDF. Several are joined along time. The p-values are
    adjusted for the number of cells.
    """
    options = GridOptions(given)
    if options.workers is not None and scheduler is not None:
        raise InputError("conflicting_options", "Give --workers or --scheduler, not both.")
    _check_outputs(files, out, plot)
    with showing_progress():
        analysis = GridAnalysis(read_field(files, variable, dim), options)
        if plot is not None:
            _check_drawable(analysis)
        trends = analysis.run() if scheduler is None else _run_on_cluster(analysis, scheduler)
    if trends["p_value"].isnull().all():
        causes = " ".join(trends.attrs["untested"].splitlines())
        raise InputError("no_cell_tested", f"No cell could be tested. {causes}")
    with explaining(out, "results"):
        write_whole(out, [netcdf_bytes(trends)])
    text = grid_text(analysis.field, trends, len(files), options.selection.in_words())
    write([text, "\n", printable(f"Saved the results as {out}."), "\n"])
    if plot is not None:
        from ..reports.grid.figure import plot_trends

        save_figure(plot_trends(trends), plot)


def _check_outputs(files: tuple[Path, ...], out: Path, plot: Path | None) -> None:
    if out.suffix.lower() in (".csv", ".json", ".xlsx", ".png", ".svg", ".pdf", ".tif", ".zarr"):
        raise InputError(
            "invalid_out",
            f"The results are NetCDF, so {short_repr(out.name)} would mislead. End it in .nc.",
        )
    if any(os.path.realpath(file) == os.path.realpath(out) for file in files):
        raise InputError(
            "invalid_out",
            f"--out would replace {short_repr(str(out))}, which is an input. Choose another name.",
        )
    check_writable(out, "results")
    if plot is not None:
        check_path(plot)


def _check_drawable(analysis: GridAnalysis) -> None:
    from ..reports.grid.figure import no_slopes
    from ..reports.grid.layout import layout_of

    if not analysis.options.test.slope:
        raise no_slopes()
    layout_of(analysis.field.sizes, analysis.field.coords.coords)


def _run_on_cluster(analysis: GridAnalysis, address: str) -> Any:
    from ..clusters import ClusterError, remote_cluster

    try:
        with remote_cluster(address) as client:
            if not client.nthreads():
                click.echo("The cluster has no worker yet. Waiting for one to join.", err=True)
            return analysis.run(client)
    except ClusterError as error:
        raise click.ClickException(
            printable(f"The run stopped, and nothing was saved: {error}.")
        ) from error
