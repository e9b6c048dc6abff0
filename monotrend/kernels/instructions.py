"""The two CPU instructions that kernels ask for by name."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from .compiler import instruction


def _popcount(_context: Any, word: Any) -> Any:
    return word(word), lambda _c, builder, _s, arguments: builder.ctpop(*arguments)


def _fma(_context: Any, a: Any, b: Any, c: Any) -> Any:
    return a(a, b, c), lambda _c, builder, _s, arguments: builder.fma(*arguments)


def _uncompiled_popcount(word: np.integer[Any] | int) -> Any:
    return type(word)(int(np.uint64(word)).bit_count())


def _uncompiled_fma(a: float, b: float, c: float) -> float:
    return float(Fraction(a) * Fraction(b) + Fraction(c))


# LLVM supplies both in software on a CPU that lacks them.
popcount: Callable[[Any], Any] = instruction(_popcount, _uncompiled_popcount)
fused_multiply_add: Callable[[float, float, float], float] = instruction(_fma, _uncompiled_fma)
