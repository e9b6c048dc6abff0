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


def kernel_stamp(module_name: str, options: dict[str, object]) -> str:
    """Changes with the options, the module's source, and the kernels it imports, at any depth.

    Call it first while the module is being imported, after the module's own imports.
    """
    settled = {name: sorted(v) if isinstance(v, set) else v for name, v in options.items()}
    made_from = _stamp(sys.modules[module_name]) + repr(settled).encode()
    return blake2b(made_from, digest_size=4).hexdigest()


@cache
def module_source(module: ModuleType) -> str:
    """The source as it was on import, whatever has become of the file since."""
    return Path(module.__file__ or "").read_text(encoding="utf-8")


@cache
def _stamp(module: ModuleType) -> bytes:
    digest = blake2b(module_source(module).encode())
    for name, value in vars(module).items():
        if isinstance(value, Number) and not name.startswith("__"):
            digest.update(f"{name}={value!r}".encode())
        for part in vars(value).values() if _is_beside(value, module) else [value]:
            if _is_machine_code(part) and part.__module__ != module.__name__:
                digest.update(_stamp(sys.modules[part.__module__]))
    return digest.digest()


def _is_beside(value: object, module: ModuleType) -> bool:
    """Whether the value is a module of the same package."""
    package = module.__name__.partition(".")[0]
    return isinstance(value, ModuleType) and value.__name__.startswith(f"{package}.")


def _is_machine_code(value: object) -> bool:
    """Whether the value is a kernel or an intrinsic."""
    return bool(is_jitted(value)) or type(value).__module__ == "numba.core.extending"
