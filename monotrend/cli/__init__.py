"""The `monotrend` command. Each subcommand is imported only when it is called."""

from importlib import import_module
from typing import Any

import click

from .. import __version__
from ..errors import InputError

# Each subcommand's module, and its line in the help, which would otherwise import them all.
_COMMANDS = {
    "test": ("monotrend.cli.test", "Test the series in a file for a trend."),
    "report": ("monotrend.cli.report", "Class every series in a file, and save a report."),
    "change": ("monotrend.cli.change", "Test whether the level shifted, and find when."),
    "grid": ("monotrend.cli.grid", "Test every cell of NetCDF files, and map the trends."),
    "power": ("monotrend.cli.power", "Plan a study: the chance of detecting a slope."),
    "serve": ("monotrend.service.command", "Run the HTTP service and its web page."),
    "tables": ("monotrend.tablegen.command", "Build, list and verify tables of nulls."),
}


class _BadInput(click.ClickException):
    exit_code = 2


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(_COMMANDS[cmd_name][0]).command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, line) for name, (_, line) in _COMMANDS.items()])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _BadInput(error.message) from error
        except MemoryError:
            raise click.ClickException(
                "There is not enough memory for this job. Split the input, or give it more memory."
            ) from None


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="monotrend")
def main() -> None:
    """Trend tests that stay honest when data are autocorrelated."""
