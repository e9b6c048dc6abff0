"""Sixteen 16-bit counters that live in one vector register.

LLVM splits the vector to suit the CPU, so this runs anywhere.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

_COUNT = ir.IntType(16)
_VECTOR = ir.VectorType(_COUNT, 16)


class _CountersType(types.Type):  # type: ignore[misc]
    pass


_COUNTERS = _CountersType("monotrend.Counters")
register_model(_CountersType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _zero(_context: Any) -> Any:
    return _COUNTERS(), lambda *_: ir.Constant(_VECTOR, None)


def _read(_context: Any, counters: Any, index: Any) -> Any:
    def emit(_c: Any, builder: Any, _s: Any, arguments: Any) -> Any:
        return builder.extract_element(*arguments)

    return types.uint16(counters, index), emit


def _raise_below(_context: Any, counters: Any, index: Any) -> Any:
    def emit(_c: Any, builder: Any, _s: Any, arguments: Any) -> Any:
        zeros = ir.Constant(ir.VectorType(ir.IntType(32), 16), None)
        first = ir.Constant(_VECTOR, None)
        first = builder.insert_element(first, builder.trunc(arguments[1], _COUNT), _COUNT(0))
        limit = builder.shuffle_vector(first, first, zeros)
        below = builder.icmp_signed("<", ir.Constant(_VECTOR, list(range(16))), limit)
        return builder.add(arguments[0], builder.zext(below, _VECTOR))

    return counters(counters, index), emit


#: Counters that all stand at 0.
zero_counters: Callable[[], Any] = intrinsic(_zero)
#: The counter at an index.
read_counter: Callable[[Any, Any], int] = intrinsic(_read)
#: The counters with 1 added to each one below an index.
raise_counters_below: Callable[[Any, Any], Any] = intrinsic(_raise_below)
