"""`monotrend serve`."""

from pathlib import Path

import click


@click.command("serve")
@click.option("--host", help="The address to listen on.  [default: 127.0.0.1]")
@click.option("--port", type=int, help="The port to listen on.  [default: 8000]")
@click.option("--workers", type=int, help="The number of worker processes.  [default: 1]")
@click.option(
    "--tables",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    multiple=True,
    metavar="DIR",
    help="A folder of tables to use beside the shipped ones and those in MONOTREND_TABLES.",
)
def command(tables: tuple[Path, ...], **flags: object) -> None:
    """Run the HTTP service and its web page.

    Settings also come from MONOTREND_* variables, which these flags override.
    """
    from .server import serve

    serve({name: value for name, value in flags.items() if value is not None}, tables)
