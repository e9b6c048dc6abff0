"""Run kernels uncompiled, though this process has compiled them."""

from contextlib import contextmanager
from math import inf

import pytest

from monotrend.kernels import compiler
from monotrend.kernels.compiler import allowance
from monotrend.kernels.compiler.uncompiled import run_uncompiled


@contextmanager
def uncompiled():
    """Yields the names of the kernels called. One that cannot run raises `CompileInstead`."""
    called = set()

    def call(kernel, *arguments):
        called.add(kernel.__name__)
        return run_uncompiled(kernel.py_func, arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiler._Kernel, "__call__", call, raising=False)
        patch.setattr(allowance, "_steps_left", inf)
        patch.setattr(allowance, "_BIG_LOOP_STEPS", inf)
        yield called
