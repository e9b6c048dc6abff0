"""Command-line flags made from option declarations."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from ..options import Option
from ..reading.file_options import TextOption

Command = TypeVar("Command", bound=Callable[..., Any])


def flags(options: Iterable[Option]) -> Callable[[Command], Command]:
    """Give a command one flag an option. Ranges are left to `Option.checked`."""
    declared = list(options)

    def decorate(command: Command) -> Command:
        for option in reversed(declared):
            command = _flag(option)(command)
        return command

    return decorate


def _flag(option: Option) -> Callable[[Command], Command]:
    name = option.name.replace("_", "-")
    if isinstance(option, TextOption):
        return click.option(
            f"--{name}", metavar=option.metavar, multiple=option.repeatable, help=option.help
        )
    if option.kind is bool:
        switch = f"--{name}/--no-{name}" if option.default else f"--{name}"
        return click.option(switch, is_flag=True, default=option.default, help=option.help)
    return click.option(
        f"--{name}",
        type=click.Choice(option.choices) if option.choices else option.kind,
        default=option.default,
        show_default=option.default is not None,
        help=option.help,
    )
