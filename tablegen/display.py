"""Shows the progress of a build or a check, on a terminal or in a log."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from time import monotonic

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from monotrend.progress import watching

_SECONDS_BETWEEN_LINES = 30


def say(message: str) -> None:
    click.echo(message, err=True)


def status(done: int, total: int, seconds: float) -> str:
    """The share done, and the time left at the pace so far."""
    if done == 0:
        return "starting"
    elapsed, left = (timedelta(seconds=round(s)) for s in (seconds, seconds * (total / done - 1)))
    return f"{100 * done // total}% in {elapsed}, about {left} left"


@contextmanager
def showing_time_left() -> Iterator[None]:
    """Draw a bar on a terminal. Elsewhere, write a line now and then."""
    console = Console(stderr=True)
    columns = TextColumn("{task.description}"), BarColumn(), TextColumn("{task.fields[status]}")
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task("", total=None, status="")
    started = monotonic()
    next_line = started + 2

    def show(stage: str, done: int, total: int) -> None:
        nonlocal next_line
        now = monotonic()
        text = status(done, total, now - started)
        bar.update(task, description=stage, completed=done, total=total, status=text)
        if bar.disable and done and now >= next_line:
            say(f"{stage}: {text}")
            next_line = now + _SECONDS_BETWEEN_LINES

    with bar, watching(show):
        yield
