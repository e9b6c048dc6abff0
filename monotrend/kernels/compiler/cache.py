"""numba's cache of compiled code, made so that no fault in it can stop a run."""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, NullCache
from numba.core.compiler_lock import global_compiler_lock

logger = logging.getLogger("monotrend.kernels")

_COMPILING = "monotrend is compiling its code for this CPU, which can take a minute."
_KEPT = "The result is saved for later runs."
_NOT_KEPT = (
    "No cache folder is writable, so every run will compile again. "
    "To avoid that, set the environment variable NUMBA_CACHE_DIR to a folder that you can write to."
)
_announced = False

Signature = tuple[Any, ...]


class KernelCache(NullCache):  # type: ignore[misc]
    """One kernel's files. numba loads and saves while it holds its compiler's lock."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._looked_up: dict[Signature, Any] = {}

    @cached_property
    def _files(self) -> Any:
        # numba tries NUMBA_CACHE_DIR, then the package's folder, then the user's cache folder.
        try:
            return FunctionCache(self._function)
        except Exception:
            return NullCache()

    @property
    def cache_path(self) -> Any:
        return self._files.cache_path

    def holds(self, signature: Signature, context: Any) -> bool:
        """Whether `load_overload` will find code for these types of argument."""
        with global_compiler_lock:
            if signature not in self._looked_up:
                saved = self._has_files()
                self._looked_up[signature] = self._load(signature, context) if saved else None
            return self._looked_up[signature] is not None

    def load_overload(self, signature: Signature, context: Any) -> Any:
        """The saved code, or None, after which numba compiles."""
        code = self._looked_up.pop(signature, None) or self._load(signature, context)
        if code is None:
            _announce(kept=self.cache_path is not None)
        return code

    def save_overload(self, signature: Signature, code: Any) -> None:
        with suppress(Exception):
            self._files.save_overload(signature, code)

    def _has_files(self) -> bool:
        """A quick look. Before it loads, numba sets up its compiler, which is half a short run."""
        name = self._function.__qualname__.rpartition(".")[2]
        return self.cache_path is not None and any(Path(self.cache_path).glob(f"*{name}*"))

    def _load(self, signature: Signature, context: Any) -> Any:
        try:
            code = self._files.load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise almost anything
            with suppress(OSError):
                self._files.flush()  # or else the save would trip on the same index
            return None
        # Two processes that save at once can leave the index pointing at the other's code.
        return code if code is not None and code.signature.args == signature else None


def _announce(kept: bool) -> None:
    global _announced
    if not _announced:
        _announced = True
        # A warning is the lowest level that Python shows where logging has not been set up.
        logger.warning("%s %s", _COMPILING, _KEPT if kept else _NOT_KEPT)
