"""Trend tests that stay honest when data are autocorrelated.

The names in `__all__` are the public interface. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import InputError

if TYPE_CHECKING:
    from .api.batch import trend_test_many, trend_test_regional
    from .api.batch_result import BatchResult
    from .api.change_point import ChangePointResult, change_point_test
    from .api.file import trend_test_file
    from .api.grid import plot_trend_map, trend_test_grid
    from .api.reading import read_series
    from .api.report import Report, report
    from .api.result import TrendResult
    from .api.trend import trend_test
    from .null.distribution import NullDistribution
    from .null.store import null_distribution
    from .planning import PowerResult, power

__version__ = "0.1.0"
__all__ = [
    "BatchResult",
    "ChangePointResult",
    "InputError",
    "NullDistribution",
    "PowerResult",
    "Report",
    "TrendResult",
    "change_point_test",
    "null_distribution",
    "plot_trend_map",
    "power",
    "read_series",
    "report",
    "trend_test",
    "trend_test_file",
    "trend_test_grid",
    "trend_test_many",
    "trend_test_regional",
]

# Loaded on first use, so that importing the package does not import numba.
_HOMES = {
    "BatchResult": "api.batch_result",
    "ChangePointResult": "api.change_point",
    "NullDistribution": "null.distribution",
    "PowerResult": "planning",
    "Report": "api.report",
    "TrendResult": "api.result",
    "change_point_test": "api.change_point",
    "null_distribution": "null.store",
    "plot_trend_map": "api.grid",
    "power": "planning",
    "read_series": "api.reading",
    "report": "api.report",
    "trend_test": "api.trend",
    "trend_test_file": "api.file",
    "trend_test_grid": "api.grid",
    "trend_test_many": "api.batch",
    "trend_test_regional": "api.batch",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'monotrend' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(f".{_HOMES[name]}", __name__), name)
        return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
