"""The two CPU instructions that kernels ask for by name."""

from collections.abc import Callable
from typing import Any

from numba.extending import intrinsic


def _popcount(_context: Any, word: Any) -> Any:
    return word(word), lambda _c, builder, _s, arguments: builder.ctpop(*arguments)


def _fma(_context: Any, a: Any, b: Any, c: Any) -> Any:
    return a(a, b, c), lambda _c, builder, _s, arguments: builder.fma(*arguments)


# LLVM supplies both in software on a CPU that lacks them.
popcount: Callable[[Any], Any] = intrinsic(_popcount)
fused_multiply_add: Callable[[float, float, float], float] = intrinsic(_fma)
