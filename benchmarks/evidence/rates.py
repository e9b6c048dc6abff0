"""The rows that the studies save, from p-values or from intervals."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from . import peers
from .equal_level import ALPHA, contributions

# A trend's slope is this many standard deviations of Sen's slope on the noise alone, so a test
# that knew the noise would find a linear one about 80% of the time.
SIGNAL = 2.8
# For ties that no table serves, each pattern of which has a null of its own.
LIVE_PERMUTATIONS = 499

Rows = Iterator[dict[str, object]]
PValues = dict[str, np.ndarray]


def detectable_slope(noise: np.ndarray) -> float:
    return SIGNAL * peers.sens_slopes(noise).std()


def rejection_rates(
    cell: Any, tested: Callable[[np.ndarray | float], PValues], trends: dict[str, np.ndarray]
) -> Rows:
    """A row for each trend and test. With no trend, `rate` is the false-alarm rate.

    `tested` gives each test's p-values once a trend is added. A NaN counts as no trend found.
    """

    def p_values(trend: np.ndarray | float) -> PValues:
        return {name: np.nan_to_num(p, nan=1.0) for name, p in tested(trend).items()}

    def row(trend: str, method: str, p: np.ndarray) -> dict[str, object]:
        found = {"trend": trend, "method": method, "series": len(p), "rate": np.mean(p <= ALPHA)}
        return cell._asdict() | found

    quiet = p_values(0.0)
    yield from (row("none", method, p) for method, p in quiet.items())
    for shape, trend in trends.items():
        trending = p_values(trend)
        terms = {method: contributions(quiet[method], trending[method]) for method in quiet}
        for method, p in trending.items():
            yield row(shape, method, p) | {
                "equal_level": terms[method].mean(),
                "gap_error": (terms[method] - terms["robust"]).std() / np.sqrt(len(p)),
            }


def ends_of(slopes: list[Any]) -> np.ndarray:
    """Rows of (low, high). An open end is infinite."""
    ends = np.array([(slope.low, slope.high) for slope in slopes], float)
    return np.where(np.isnan(ends), [-np.inf, np.inf], ends)


def coverage(ends: np.ndarray, slope: float) -> dict[str, object]:
    """The share of intervals that hold the true slope, and their median width."""
    low, high = ends.T
    return {"rate": np.mean((low <= slope) & (high >= slope)), "width": np.median(high - low)}
