"""A digest of all that a module's kernels are compiled from.

numba's cache notices edits to a kernel's own file only, not to the kernels that it calls or to
the constants that it imports.
"""

import sys
from functools import cache
from hashlib import blake2b
from numbers import Number
from pathlib import Path
from types import ModuleType

from numba.extending import is_jitted


def source_stamp(module_name: str) -> str:
    """Changes with the module's source, and with that of any kernel it imports, at any depth.

    Call it first while the module is being imported, after the module's own imports.
    """
    return _stamp(sys.modules[module_name])


@cache
def _stamp(module: ModuleType) -> str:
    digest = blake2b(Path(module.__file__ or "").read_bytes(), digest_size=4)
    for name, value in vars(module).items():
        if isinstance(value, Number) and not name.startswith("__"):
            digest.update(f"{name}={value!r}".encode())
        for part in vars(value).values() if _is_beside(value, module) else [value]:
            if _is_machine_code(part) and part.__module__ != module.__name__:
                digest.update(source_stamp(part.__module__).encode())
    return digest.hexdigest()


def _is_beside(value: object, module: ModuleType) -> bool:
    """Whether the value is a module of the same package."""
    package = module.__name__.partition(".")[0]
    return isinstance(value, ModuleType) and value.__name__.startswith(f"{package}.")


def _is_machine_code(value: object) -> bool:
    """Whether the value is a kernel or an intrinsic."""
    return bool(is_jitted(value)) or type(value).__module__ == "numba.core.extending"
