"""How much work a process may do uncompiled.

Work is counted in steps, a step being one node of a kernel's syntax tree. Unlike a clock, the
count gives one script the same course on every run.
"""

import os
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from operator import length_hint
from typing import TypeVar

Item = TypeVar("Item")

_PROCESS_STEPS = 25_000_000  # about twice the time of a short run whose kernels are cached
_BIG_LOOP_STEPS = 3_000_000  # only a batch, a sample of shuffles or a long series has such a loop
_CALL_OVERHEAD = 5_000
_TRIAL_PASSES = 4  # a loop's whole cost is forecast from this many passes

_lock = threading.Lock()
# Tests and benchmarks set the variable, which reaches the processes that they start.
_steps_left = 0 if os.environ.get("_MONOTREND_COMPILE") else _PROCESS_STEPS


class _Call(threading.local):
    steps = 0


_call = _Call()


class _TooMuchWork(Exception):
    pass


def may_run_uncompiled() -> bool:
    """Whether any of the allowance is left."""
    return _steps_left > 0


def always_compile() -> None:
    """End the allowance, so that this process runs compiled kernels only."""
    global _steps_left
    with _lock:
        _steps_left = 0


@contextmanager
def metered_call() -> Iterator[None]:
    """Count the steps of one call from outside the kernels against the allowance."""
    global _steps_left
    outer, _call.steps = _call.steps, _CALL_OVERHEAD
    try:
        yield
    finally:
        with _lock:
            _steps_left -= _call.steps
        _call.steps = outer


def spend(steps: int) -> bool:
    """Count steps that are about to be taken. Returns True, to fit in a loop's condition."""
    _call.steps += steps
    if _call.steps > _steps_left:
        _give_up()
    return True


def expect(steps: float) -> None:
    """Give up before a loop that shows the job to be a big one."""
    if steps > _BIG_LOOP_STEPS:
        _give_up()


def metered(items: Iterable[Item], steps: int) -> Iterator[Item]:
    """The items of a loop whose body takes this many steps, besides its own loops and calls."""
    passes, start = length_hint(items), _call.steps
    expect(steps * passes)
    spend(steps * passes)
    for done, item in enumerate(items):
        if done >= passes:
            spend(steps)
        elif done == _TRIAL_PASSES:
            inner = _call.steps - start - steps * passes
            expect((steps + inner / done) * passes)
        yield item


def _give_up() -> None:
    """The job's other kernels will repay compiling too."""
    always_compile()
    raise _TooMuchWork
