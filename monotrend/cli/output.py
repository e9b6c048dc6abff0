"""Writing a command's answer to standard output."""

import errno
import os
import sys
from collections.abc import Iterable

import click

from ..errors import InputError
from .flags import Command

_CLOSED_PIPE = 141  # the status that a shell gives to a program whose reader has gone


def output_flags(command: Command) -> Command:
    as_json = click.option(
        "--json", "as_json", is_flag=True, help="Print the whole result as JSON."
    )
    as_csv = click.option("--csv", "as_csv", is_flag=True, help="Print one CSV row a series.")
    return as_json(as_csv(command))


def check_one_form(as_json: bool, as_csv: bool) -> None:
    if as_json and as_csv:
        raise InputError("conflicting_options", "Give --json or --csv, not both.")


def write(chunks: Iterable[str], *, as_data: bool = False) -> None:
    """Data that goes to a file or a pipe is UTF-8, whatever the console's code page.

    Anything else is escaped where the encoding lacks it, so that a name cannot end the run.
    """
    stream = sys.stdout
    encoding = stream.encoding or "utf-8"
    binary = getattr(stream, "buffer", None) if as_data and not stream.isatty() else None
    try:
        for chunk in chunks:
            if binary is None:
                stream.write(chunk.encode(encoding, "backslashreplace").decode(encoding))
            else:
                binary.write(chunk.encode())
        stream.flush()
    except OSError as error:
        # What is left in the buffer would fail again, with a traceback, when Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if error.errno == errno.EPIPE or (os.name == "nt" and error.errno == errno.EINVAL):
            raise click.exceptions.Exit(_CLOSED_PIPE) from None
        raise click.ClickException(
            f"The output could not be written, and is incomplete: {error.strerror}. Make room, or "
            "send it somewhere else."
        ) from None
