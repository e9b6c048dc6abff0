"""One uncompiled call of a kernel, which either finishes or leaves no trace."""

from types import FunctionType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .allowance import expect, metered_call
from .translation import translated

_STEPS_FOR_A_VALUE = 40  # what a kernel will probably spend on each value that it is given


class CompileInstead(Exception):
    """The call is too big, or Python cannot be trusted with it. The arguments are untouched."""


def run_uncompiled(function: FunctionType, arguments: tuple[Any, ...]) -> Any:
    """Return what the compiled kernel would, and make the same changes to the arguments.

    Any error means compiling instead. If the error is real, the compiled kernel raises it again.
    """
    try:
        with metered_call(), np.errstate(all="ignore"):
            drafts: list[_Draft] = []
            result = translated(function)(*_drafted(arguments, drafts))
            result = _as_returned(result, drafts)
            changed = [draft for draft in drafts if draft.changes().any()]
            for draft in changed:
                if sum(np.may_share_memory(draft.original, other.original) for other in drafts) > 1:
                    raise ValueError("Copies of overlapping arrays miss each other's changes.")
    except Exception as error:
        raise CompileInstead from error
    for draft in changed:
        # Only what changed is written, since another thread may be filling the rest.
        np.copyto(draft.original, draft.copy, where=draft.changes())
    return result


class _Draft:
    """A copy of an array, for a call that may be given up halfway."""

    def __init__(self, original: NDArray[Any]) -> None:
        self.original, self._before = original, original.copy("K")
        self.copy = self._before.copy("K")

    def changes(self) -> Any:
        raw = f"V{self.copy.itemsize}"  # compared as bytes, so that a NaN equals itself
        return self.copy.view(raw) != self._before.view(raw)


def _drafted(value: Any, drafts: list[_Draft]) -> Any:
    if type(value) is tuple:
        return tuple(_drafted(item, drafts) for item in value)
    if isinstance(value, np.ndarray):
        expect(_STEPS_FOR_A_VALUE * value.size)
        drafts.append(_Draft(np.asarray(value)))
        return drafts[-1].copy
    if value is None or isinstance(value, int | float | np.generic):
        return value
    raise TypeError(f"Changes to a {type(value).__name__} could not be undone.")


def _as_returned(value: Any, drafts: list[_Draft]) -> Any:
    """A compiled kernel returns Python's numbers, not NumPy's."""
    if type(value) is tuple:
        return tuple(_as_returned(item, drafts) for item in value)
    if isinstance(value, np.ndarray) and any(np.may_share_memory(value, d.copy) for d in drafts):
        raise ValueError("The result should be a view of an argument, not of its copy.")
    return value.item() if isinstance(value, np.generic) else value
