"""The decorators that make a function a kernel.

A kernel that is in the cache is loaded from it. One that is not runs uncompiled until the process
has done enough work to repay compiling.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.core.registry import CPUDispatcher
from numba.extending import intrinsic

from .allowance import always_compile, may_run_uncompiled
from .cache import KernelCache
from .stamp import kernel_stamp
from .uncompiled import CompileInstead, run_uncompiled

__all__ = ["always_compile", "compiled_only", "instruction", "kernel", "summing_kernel"]

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile when it pays, with strict arithmetic and without the GIL."""
    return _kernel(function, False)


def summing_kernel(function: Function) -> Function:
    """As `kernel`, but sums may be reordered, which lets them use vector instructions."""
    return _kernel(function, {"reassoc", "contract", "nsz"})


def compiled_only(made: Function) -> Function:
    """Put above `@kernel`, so that neither it nor a call that reaches it runs uncompiled."""
    cast(_Kernel, made).py_func.compiled_only = True
    return made


def instruction(definition: Callable[..., Any], uncompiled: Callable[..., Any]) -> Any:
    """A numba intrinsic, with the function that stands for it in an uncompiled kernel."""
    made = intrinsic(definition)
    made.uncompiled = uncompiled
    return made


def _kernel(function: Function, fastmath: bool | set[str]) -> Function:
    options = {"nopython": True, "nogil": True, "error_model": "numpy", "fastmath": fastmath}
    function.__qualname__ += f"_{kernel_stamp(function.__module__, options)}"
    return cast(Function, _Kernel(function, {}, options))


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], *settings: Any) -> None:
        super().__init__(function, *settings)
        self._cache = KernelCache(function)

    def _compile_for_args(self, *arguments: Any) -> Any:
        """What to call with these arguments. numba asks only while it has no code for them."""
        if may_run_uncompiled():
            signature = tuple(map(self.typeof_pyval, arguments))
            if not self._cache.holds(signature, self.targetctx):
                return self._try_uncompiled
        return super()._compile_for_args(*arguments)

    def _try_uncompiled(self, *arguments: Any) -> Any:
        try:
            return run_uncompiled(self.py_func, arguments)
        except CompileInstead:
            pass
        return super()._compile_for_args(*arguments)(*arguments)
