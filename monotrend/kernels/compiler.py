"""How kernels are compiled and cached, and the two CPU instructions they ask for by name."""

from collections.abc import Callable
from hashlib import blake2b
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

# numba's cache notices edits to a kernel's own file only, not to the kernels that it calls.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_STAMP = blake2b(_SOURCES, digest_size=4).hexdigest()


def _compile(function: Function, fastmath: bool | set[str]) -> Function:
    function.__qualname__ += f"_{_STAMP}"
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


def _popcount(_context: Any, word: Any) -> Any:
    return word(word), lambda _c, builder, _s, arguments: builder.ctpop(*arguments)


def _fma(_context: Any, a: Any, b: Any, c: Any) -> Any:
    return a(a, b, c), lambda _c, builder, _s, arguments: builder.fma(*arguments)


# LLVM supplies both in software on a CPU that lacks them.
popcount: Callable[[Any], Any] = intrinsic(_popcount)
fused_multiply_add: Callable[[float, float, float], float] = intrinsic(_fma)
