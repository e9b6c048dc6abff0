"""A kernel's own source as a Python function, with numba's arithmetic and metered loops."""

import ast
import inspect
import sys
from collections.abc import Callable
from functools import cache
from textwrap import dedent
from types import FunctionType
from typing import Any

from numba.extending import is_jitted

from .allowance import metered, spend
from .arithmetic import OPERATORS, operator_name
from .stamp import module_source


@cache
def translated(function: FunctionType) -> Callable[..., Any]:
    """The function that runs in a kernel's place. Raises if there can be none."""
    draws = "random" in function.__code__.co_names  # numba's random state is not NumPy's
    if hasattr(function, "compiled_only") or function.__closure__ or draws:
        raise NotImplementedError(f"{function.__name__} only runs compiled.")
    definition = _definition(function)
    used = {node.id for node in ast.walk(definition) if isinstance(node, ast.Name)}
    names: dict[str, Any] = {**OPERATORS, "<metered>": metered, "<spend>": spend}
    for name in used & function.__globals__.keys():
        names[name] = _stand_in(function.__globals__[name])
    entry = ast.Expr(_call("<spend>", _steps(definition.body)))
    definition.body = [entry, *_Rewriter().visit(definition).body]
    module = ast.fix_missing_locations(ast.Module([definition], []))
    made: dict[str, Callable[..., Any]] = {}
    exec(compile(module, function.__code__.co_filename, "exec"), names, made)
    return made[definition.name]


def _definition(function: FunctionType) -> ast.FunctionDef:
    """The function's syntax tree, without its decorators and annotations."""
    lines = module_source(sys.modules[function.__module__]).splitlines(keepends=True)
    skipped = function.__code__.co_firstlineno - 1
    text = dedent("".join(inspect.getblock(lines[skipped:])))
    definition = ast.parse("\n" * skipped + text).body[0]
    assert isinstance(definition, ast.FunctionDef)
    definition.decorator_list, definition.returns = [], None
    for argument in definition.args.args:
        argument.annotation = None
    return definition


def _stand_in(value: Any) -> Any:
    if is_jitted(value):
        # Translated when it is called, since a short series never reaches some kernels.
        return lambda *arguments, **named: translated(value.py_func)(*arguments, **named)
    return getattr(value, "uncompiled", value)


def _steps(nodes: list[Any]) -> ast.Constant:
    """The number of nodes in one pass, leaving out inner loops, which count their own."""
    count, waiting = 0, list(nodes)
    while waiting:
        node = waiting.pop()
        count += isinstance(node, ast.expr | ast.stmt)
        if not isinstance(node, ast.For | ast.While):
            waiting.extend(ast.iter_child_nodes(node))
    return ast.Constant(count)


def _call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


class _Rewriter(ast.NodeTransformer):
    """The names that it brings in are not identifiers, so none can clash with a kernel's."""

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        return _call(operator_name(node.op), self.visit(node.left), self.visit(node.right))

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.expr:
        self.generic_visit(node)
        name = operator_name(node.op)
        return _call(name, node.operand) if name in OPERATORS else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt:
        self.generic_visit(node)
        read: ast.expr
        if isinstance(node.target, ast.Subscript):
            # The array and the index are worked out once, as they are in `a[i] += b`.
            array = ast.NamedExpr(ast.Name("<array>", ast.Store()), node.target.value)
            index = ast.NamedExpr(ast.Name("<index>", ast.Store()), node.target.slice)
            read = ast.Subscript(array, index, ast.Load())
            node.target.value = ast.Name("<array>", ast.Load())
            node.target.slice = ast.Name("<index>", ast.Load())
        else:
            assert isinstance(node.target, ast.Name)
            read = ast.Name(node.target.id, ast.Load())
        operation = operator_name(node.op, in_place=True)
        return ast.Assign([node.target], _call(operation, read, node.value))

    def visit_For(self, node: ast.For) -> ast.stmt:
        steps = _steps([node.target, *node.body])
        self.generic_visit(node)
        node.iter = _call("<metered>", node.iter, steps)
        return node

    def visit_While(self, node: ast.While) -> ast.stmt:
        steps = _steps([node.test, *node.body])
        self.generic_visit(node)
        node.test = ast.BoolOp(ast.And(), [_call("<spend>", steps), node.test])
        return node

    def visit_comprehension(self, node: ast.comprehension) -> ast.comprehension:
        self.generic_visit(node)
        node.iter = _call("<metered>", node.iter, ast.Constant(10))
        return node
