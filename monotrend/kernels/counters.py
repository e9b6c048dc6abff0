"""Sixteen 16-bit counters that live in one vector register.

LLVM splits the vector to suit the CPU, so this runs anywhere.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import models, register_model

from .compiler import instruction

_COUNT = ir.IntType(16)
_VECTOR = ir.VectorType(_COUNT, 16)
_POSITIONS = np.arange(16)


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


def _lanes(builder: Any, relation: str, index: Any) -> Any:
    """Which counters' positions stand in this relation to the index."""
    zeros = ir.Constant(ir.VectorType(ir.IntType(32), 16), None)
    first = ir.Constant(_VECTOR, None)
    first = builder.insert_element(first, builder.trunc(index, _COUNT), _COUNT(0))
    everywhere = builder.shuffle_vector(first, first, zeros)
    return builder.icmp_signed(relation, ir.Constant(_VECTOR, list(range(16))), everywhere)


def _raise_below(_context: Any, counters: Any, index: Any) -> Any:
    def emit(_c: Any, builder: Any, _s: Any, arguments: Any) -> Any:
        return builder.add(arguments[0], builder.zext(_lanes(builder, "<", arguments[1]), _VECTOR))

    return counters(counters, index), emit


def _add(_context: Any, sums: Any, counters: Any, index: Any) -> Any:
    def emit(_c: Any, builder: Any, _s: Any, arguments: Any) -> Any:
        mask = builder.sext(_lanes(builder, "==", arguments[2]), _VECTOR)
        return builder.add(arguments[0], builder.and_(arguments[1], mask))

    return sums(sums, counters, index), emit


#: Counters that all stand at 0.
zero_counters: Callable[[], Any] = instruction(_zero, lambda: np.zeros(16, np.uint16))
#: The counter at an index.
read_counter: Callable[[Any, Any], int] = instruction(_read, lambda counters, i: counters[i])
#: The counters with 1 added to each one below an index.
raise_counters_below: Callable[[Any, Any], Any] = instruction(
    _raise_below, lambda counters, i: counters + (i > _POSITIONS)
)
#: The sums with the counter at an index added to the sum there. It is faster than reading it.
add_counter: Callable[[Any, Any, Any], Any] = instruction(
    _add, lambda sums, counters, i: sums + counters * (i == _POSITIONS)
)
