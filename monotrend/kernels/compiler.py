"""How kernels are compiled and cached."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from .stamp import source_stamp

Function = TypeVar("Function", bound=Callable[..., Any])


def _compile(function: Function, fastmath: bool | set[str]) -> Function:
    function.__qualname__ += f"_{source_stamp(function.__module__)}"
    settings: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": fastmath}
    try:
        return cast(Function, numba.njit(cache=True, **settings)(function))
    except RuntimeError:  # no folder is writable, so compile in each process
        return cast(Function, numba.njit(**settings)(function))


def kernel(function: Function) -> Function:
    """Compile on first use, with strict arithmetic and without the GIL."""
    return _compile(function, False)


def summing_kernel(function: Function) -> Function:
    """As `kernel`, but sums may be reordered, which lets them use vector instructions."""
    return _compile(function, {"reassoc", "contract", "nsz"})
