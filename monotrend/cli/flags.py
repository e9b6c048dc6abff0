"""Command-line flags made from option declarations."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from ..errors import InputError, short_repr
from ..options import Option
from ..reading.text_option import TextOption

Command = TypeVar("Command", bound=Callable[..., Any])


def flags(options: Iterable[Option]) -> Callable[[Command], Command]:
    """Give a command one flag an option. Ranges are left to `Option.checked`."""
    declared = list(options)

    def decorate(command: Command) -> Command:
        for option in reversed(declared):
            command = _flag(option)(command)
        return command

    return decorate


def only_one(_: click.Context, flag: click.Parameter, given: tuple[Any, ...]) -> Any:
    """The value of a flag that takes one. Left to itself, click would keep the last of several."""
    if len(set(given)) > 1:
        raise InputError(
            "conflicting_options",
            f"{flag.opts[0]} takes one value, but was given "
            f"{' and '.join(short_repr(str(value)) for value in given)}. Give it once.",
        )
    return given[0] if given else None


def _joined(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> str | None:
    return ",".join(filter(None, given)) or None


class _NumberOrWord(click.ParamType):  # type: ignore[type-arg]
    def __init__(self, option: Option) -> None:
        self.name = "|".join(["integer", *option.words])
        self._words = option.words

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return value if value in self._words else click.INT.convert(value, param, ctx)


def _type_of(option: Option) -> Any:
    if option.words:
        return _NumberOrWord(option)
    return click.Choice(option.choices) if option.choices else option.kind


def _flag(option: Option) -> Callable[[Command], Command]:
    name = option.flag or option.name.replace("_", "-")
    if isinstance(option, TextOption):
        settle = None if option.repeatable else _joined if option.takes_columns else only_one
        return click.option(
            f"--{name}",
            option.name,
            metavar=option.metavar,
            multiple=True,
            callback=settle,
            help=option.help,
        )
    if option.kind is bool:
        switch = f"--{name}/--no-{name}" if option.default else f"--{name}"
        return click.option(switch, is_flag=True, default=option.default, help=option.help)
    return click.option(
        f"--{name}",
        option.name,
        type=_type_of(option),
        multiple=True,
        callback=only_one,
        default=() if option.default is None else (option.default,),
        show_default=option.default is not None,
        help=option.help,
    )
