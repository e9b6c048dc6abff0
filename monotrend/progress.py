"""Lets a caller watch long work, and stop it by raising from the watcher."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[str, int, int], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Call `watcher(stage, done, total)` between the steps of work done in this context."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(stage: str, done: int, total: int) -> None:
    """Tell the watcher, if there is one, how far a stage has come."""
    watcher = _watcher.get()
    if watcher is not None:
        watcher(stage, done, total)


@contextmanager
def step(stage: str, done: int, total: int) -> Iterator[None]:
    """Report one step of several, and go on reporting it in place of the stages within it."""
    report(stage, done, total)
    watcher = _watcher.get()
    if watcher is None or total <= 1:
        yield
        return
    with watching(lambda *_: watcher(stage, done, total)):
        yield
