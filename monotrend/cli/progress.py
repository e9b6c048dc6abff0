"""Progress of long work, on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING

from ..progress import watching

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 2.0  # work that ends sooner shows nothing, and imports nothing to show it
_LOG_SECONDS = 10.0


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show a bar in a terminal, and a line now and then anywhere else."""
    display = _Display()
    try:
        with watching(display.show):
            yield
    finally:
        display.close()


class _Display:
    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        self._due = monotonic() + (_QUIET_SECONDS if self._is_terminal else _LOG_SECONDS / 2)
        self._bar: Progress | None = None
        self._stage = ""

    def show(self, stage: str, done: int, total: int) -> None:
        # A stage of one step cannot say how far it is, and must not hide one that can.
        if monotonic() < self._due or (total <= 1 and self._stage):
            return
        if not self._is_terminal:
            print(stage + (f": {done:,} of {total:,}" if total > 1 else ""), file=sys.stderr)
            self._due = monotonic() + _LOG_SECONDS
            return
        self._bar = bar = self._bar or _started_bar()
        task = bar.task_ids[0]
        if total > 1 and stage != self._stage:
            self._stage = stage
            bar.reset(task)
        bar.update(task, description=stage, completed=done, total=total if total > 1 else None)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.stop()


def _started_bar() -> "Progress":
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
    bar.add_task("", total=None)
    bar.start()
    return bar
