"""The methods. Each is one module that defines `METHOD`, and one line here."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .method import Method

MODULES = {
    "robust": "robust",
    "romano-tirlea": "romano_tirlea",
    "classical": "classical",
}


@cache
def method_named(name: str) -> "Method":
    """Load a method when it is first used, so that listing the names needs no compiler."""
    method: Method = import_module(f".{MODULES[name]}", __name__).METHOD
    return method
