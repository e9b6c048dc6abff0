"""Python's operators, made to follow numba's rules.

numba widens every integer to 64 bits before it computes, where NumPy keeps the narrow type and
Python has no limit. Here a signed result is an `int` and an unsigned one a `np.uint64`. Where the
compiled result could depend on a type that only the compiler knows, these functions raise.
"""

import ast
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

Operation = Callable[..., Any]

_FLAGS = frozenset({bool, np.bool_})
_UNSIGNED = frozenset(np.dtype(code).type for code in np.typecodes["UnsignedInteger"])
_SIGNED = frozenset({int, *(np.dtype(code).type for code in np.typecodes["Integer"])})
_SIGNED_OR_FLAG = _SIGNED | _FLAGS
_INTEGERS = _SIGNED_OR_FLAG | _UNSIGNED
_NUMBERS = _INTEGERS | {float, np.float64}
_SIMPLE = (operator.add, operator.sub, operator.mul)
_LOGICAL = (operator.and_, operator.or_, operator.xor)
_SHIFTS = (operator.lshift, operator.rshift)
_SIGN_BIT, _WORD = 2**63, 2**64 - 1
_UNSIGNED_ZERO = np.uint64(0)


def _binary(operation: Operation, on_arrays: Operation) -> Operation:
    divides, simple = operation is operator.truediv, operation in _SIMPLE

    def apply(a: Any, b: Any) -> Any:
        left, right = type(a), type(b)
        if simple and left is int and right in _SIGNED_OR_FLAG:  # most calls, so it comes first
            result = operation(a, bool(b) if right is np.bool_ else int(b))
            if -_SIGN_BIT <= result < _SIGN_BIT:
                return result
        if left in _INTEGERS and right in _INTEGERS and not divides:
            return _on_integers(operation, a, b)
        if left in _NUMBERS and right in _NUMBERS:
            # NumPy's floats give an infinity or a NaN where Python's raise.
            return operation(a if left is np.float64 else np.float64(a), b)
        return _on_arrays(on_arrays, a, b)

    return apply


def _on_integers(operation: Operation, a: Any, b: Any) -> Any:
    left, right, shifts = type(a), type(b), operation in _SHIFTS
    a, b = int(a), int(b)
    if shifts and b >= 64:
        raise ArithmeticError("The result of so long a shift depends on the CPU.")
    result = operation(a, b)
    if left in _UNSIGNED and (shifts or right in _UNSIGNED):
        if result >= 0:
            return _UNSIGNED_ZERO | (result & _WORD)  # several times faster than np.uint64(...)
    elif left in _FLAGS and right in _FLAGS and operation in _LOGICAL:
        return bool(result)
    elif type(result) is int and result >= -_SIGN_BIT and max(a, b, result) < _SIGN_BIT:
        return result
    raise ArithmeticError("The result depends on the integers' compiled types.")


def _on_arrays(operation: Operation, *operands: Any) -> Any:
    """NumPy and numba agree on flags and on 64-bit numbers."""
    result = operation(*(np.asarray(x)[()] if type(x) in _NUMBERS else x for x in operands))
    if result.dtype not in (np.bool_, np.int64, np.uint64, np.float64):
        raise ArithmeticError("numba may compute this in a wider type.")
    return result


def _negative(a: Any) -> Any:
    if type(a) in _INTEGERS and a and (type(a) not in _SIGNED or -a == a):
        raise ArithmeticError("The negative does not fit the integer's type.")
    return -a


def _invert(a: Any) -> Any:
    if type(a) in _UNSIGNED and a.itemsize < 8:
        raise ArithmeticError("The result depends on when the integer is widened.")
    return not a if type(a) in _FLAGS else ~a


def _refusing_nan(extreme: Operation) -> Operation:
    def apply(*values: Any) -> Any:
        for value in values if len(values) > 1 else values[0]:
            if value != value:
                raise ArithmeticError("Python and numba rank a NaN differently.")
        return extreme(*values)

    return apply


_NAMES = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "truediv",
    ast.FloorDiv: "floordiv",
    ast.Mod: "mod",
    ast.Pow: "pow",
    ast.LShift: "lshift",
    ast.RShift: "rshift",
    ast.BitAnd: "and",
    ast.BitOr: "or",
    ast.BitXor: "xor",
    ast.MatMult: "matmul",
}


def operator_name(node: ast.operator | ast.unaryop, in_place: bool = False) -> str:
    """The name in `OPERATORS` of the function that stands for an operator."""
    return f"<{type(node).__name__}{'=' * in_place}>"


def _operators() -> dict[str, Operation]:
    found: dict[str, Operation] = {"min": _refusing_nan(min), "max": _refusing_nan(max)}
    found |= {operator_name(ast.USub()): _negative, operator_name(ast.Invert()): _invert}
    for node, name in _NAMES.items():
        plain, in_place = getattr(operator, f"__{name}__"), getattr(operator, f"__i{name}__")
        found[operator_name(node())] = _binary(plain, plain)
        found[operator_name(node(), in_place=True)] = _binary(plain, in_place)
    return found


OPERATORS = _operators()
