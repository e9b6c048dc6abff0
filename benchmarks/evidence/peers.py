"""pyMannKendall's tests and Sen's usual interval, for many series at once.

pyMannKendall is too slow for millions of series, so these call the code behind `compare=True`.
tests/evidence/test_peers.py shows that they give its p-values, and SciPy's interval. Its quirks are
kept: gaps are closed up after the slope is taken, and a negative variance gives NaN.
"""

import numba
import numpy as np
from scipy.stats import norm

from monotrend.methods.comparisons import (
    Scores,
    correction_scores,
    hirsch_slack_scores,
    textbook_scores,
)
from monotrend.ranks.layout import Layout, regular_layout

_Z = norm.ppf(0.975)
LABELS = {
    "hamed-rao": "Hamed-Rao",
    "yue-wang": "Yue-Wang",
    "prewhitening": "prewhitening",
    "trend-free-prewhitening": "trend-free prewhitening",
}


def global_z(rows: np.ndarray) -> dict[str, np.ndarray]:
    """Each test's z for each row. The rows all have the same number of missing values."""
    x = rows[~np.isnan(rows)].reshape(len(rows), -1)
    found = {"original": textbook_scores(x, regular_layout(x.shape[1], None)).z}
    corrected = correction_scores(x, sens_slopes(rows))
    return found | {LABELS[name]: scores.z for name, scores in corrected.items()}


def seasonal_z(rows: np.ndarray, period: int) -> dict[str, np.ndarray]:
    """The same for `seasonal_test` and `correlated_seasonal_test`, on whole cycles."""
    tables = rows.reshape(len(rows), -1, period).transpose(0, 2, 1)
    # pyMannKendall leaves out a whole cycle for one gap, and makes no continuity correction.
    whole = np.where(np.isnan(tables).any(axis=1, keepdims=True), np.nan, tables)
    s, variance = hirsch_slack_scores(whole)
    with np.errstate(invalid="ignore", divide="ignore"):
        correlated = s / np.sqrt(variance)
    return {"seasonal": block_scores(tables).z, "correlated seasonal": correlated}


def block_scores(tables: np.ndarray) -> Scores:
    """The seasonal or regional Kendall test of each table of blocks by cycles."""
    present = ~np.isnan(tables)
    if (present == present[0]).all():
        blocks, _ = np.nonzero(present[0])
        return textbook_scores(tables[:, present[0]], Layout(len(blocks), blocks))
    return Scores(*np.hstack([block_scores(table[None]) for table in tables]))


def p_values(z: np.ndarray) -> np.ndarray:
    """Two-sided. Those that would underflow keep their order, which equal-level power needs."""
    return np.maximum(2 * norm.sf(np.abs(z)), 1e-290 / (1 + np.abs(z)))


def sens_slopes(rows: np.ndarray) -> np.ndarray:
    return np.array([_median(_pair_slopes(row, 1)) for row in rows])


def sens_intervals(rows: np.ndarray, period: int = 1) -> np.ndarray:
    """Sen's 95% interval of the slope per step, as rows of (low, high). It assumes independence."""
    tables = rows.reshape(len(rows), -1, period).transpose(0, 2, 1)
    reach = _Z * np.sqrt(block_scores(tables).variance)
    ends = np.empty((len(rows), 2))
    for place, row in enumerate(rows):
        slopes = np.sort(_pair_slopes(row, period))
        pairs = len(slopes)
        low, high = round((pairs - reach[place]) / 2) - 1, round((pairs + reach[place]) / 2)
        ends[place] = slopes[max(low, 0)], slopes[min(high, pairs - 1)]
    return ends


def _median(values: np.ndarray) -> float:
    """Exact. A sample brackets the middle, so that few of the values need to be put in order."""
    count = len(values)
    middle = np.array([(count - 1) // 2, count // 2])
    if count > 3_000:
        sample = np.sort(values[:: int(count ** (1 / 3))])
        half, margin = len(sample) // 2, int(2 * len(sample) ** 0.5)
        below = values < sample[half - margin]
        inside = values[~below & (values <= sample[half + margin])]
        places = middle - np.count_nonzero(below)
        if places[0] >= 0 and places[1] < len(inside):
            values, middle = inside, places
    lower, upper = np.partition(values, middle)[middle]
    return (lower + upper) / 2


def _pair_slopes(row: np.ndarray, period: int) -> np.ndarray:
    slopes = np.empty(len(row) * len(row) // (2 * period) + len(row))
    slopes = slopes[: _fill_slopes(row, period, slopes)]
    return slopes[~np.isnan(slopes)] if np.isnan(row).any() else slopes


@numba.njit(error_model="numpy")
def _fill_slopes(row: np.ndarray, period: int, slopes: np.ndarray) -> int:
    filled = 0
    for lag in range(period, len(row), period):
        later, part = row[lag:], slopes[filled:]
        for i in range(len(later)):
            part[i] = (later[i] - row[i]) / lag
        filled += len(later)
    return filled
