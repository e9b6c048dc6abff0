"""pyMannKendall's tests and Sen's usual interval, for many series at once.

pyMannKendall is too slow for millions of series. tests/evidence/test_peers.py shows that these give
its p-values, and SciPy's interval. Its quirks are kept: gaps are closed up, and a negative variance
gives NaN.
"""

import numba
import numpy as np
from scipy import fft
from scipy.stats import norm, rankdata

_Z = norm.ppf(0.975)


def global_z(rows: np.ndarray) -> dict[str, np.ndarray]:
    """Each test's z for each row. The rows all have the same number of missing values."""
    x = rows[~np.isnan(rows)].reshape(len(rows), -1)
    n = x.shape[1]
    line = np.arange(1, n + 1) * sens_slopes(rows)[:, None]
    detrended, left = x - line, n - np.arange(1.0, n)
    s, variance = _score(x), _variance(x)
    with np.errstate(invalid="ignore", divide="ignore"):
        of_ranks, of_values = _correlations(rankdata(detrended, axis=1)), _correlations(detrended)
        of_ranks[np.abs(of_ranks) <= _Z / np.sqrt(n)] = 0
        hamed_rao = 1 + 2 * of_ranks @ (left * (left - 1) * (left - 2)) / (n * (n - 1) * (n - 2))
        whitened = _whitened(x), _whitened(detrended) + line[:, :-1]
        plain, trend_free = (_z(_score(y), _variance(y)) for y in whitened)
        return {
            "original": _z(s, variance),
            "Hamed-Rao": _z(s, variance * hamed_rao),
            "Yue-Wang": _z(s, variance * (1 + 2 * of_values @ (left / n))),
            "prewhitening": plain,
            "trend-free prewhitening": trend_free,
        }


def seasonal_z(rows: np.ndarray, period: int) -> dict[str, np.ndarray]:
    """The same for `seasonal_test` and `correlated_seasonal_test`, on whole cycles."""
    cycles = rows.reshape(len(rows), -1, period)
    s, variance = _seasonal_sums(cycles, _score), _seasonal_sums(cycles, _variance)
    with np.errstate(invalid="ignore", divide="ignore"):
        whole_s, covariance = _hirsch_slack(cycles)
        return {"seasonal": _z(s, variance), "correlated seasonal": whole_s / np.sqrt(covariance)}


def p_values(z: np.ndarray) -> np.ndarray:
    """Two-sided. Those that would underflow keep their order, which equal-level power needs."""
    return np.maximum(2 * norm.sf(np.abs(z)), 1e-290 / (1 + np.abs(z)))


def sens_slopes(rows: np.ndarray) -> np.ndarray:
    return np.array([_median(_pair_slopes(row, 1)) for row in rows])


def sens_intervals(rows: np.ndarray, period: int = 1) -> np.ndarray:
    """Sen's 95% interval of the slope per step, as rows of (low, high). It assumes independence."""
    reach = _Z * np.sqrt(_seasonal_sums(rows.reshape(len(rows), -1, period), _variance))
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


def _z(s: np.ndarray, variance: np.ndarray) -> np.ndarray:
    return np.where(s == 0, 0.0, (s - np.sign(s)) / np.sqrt(variance))


def _correlations(rows: np.ndarray) -> np.ndarray:
    """At lags 1 to n − 1."""
    n = rows.shape[1]
    size = fft.next_fast_len(2 * n, real=True)
    spectrum = fft.rfft(rows - rows.mean(axis=1, keepdims=True), size)
    sums = fft.irfft(spectrum.real**2 + spectrum.imag**2, size)
    return sums[:, 1:n] / sums[:, :1]


def _whitened(rows: np.ndarray) -> np.ndarray:
    y = rows - rows.mean(axis=1, keepdims=True)
    lag1 = (y[:, 1:] * y[:, :-1]).sum(axis=1) / (y * y).sum(axis=1)
    return rows[:, 1:] - rows[:, :-1] * lag1[:, None]


def _seasonal_sums(cycles: np.ndarray, of_rows) -> np.ndarray:
    seasons = np.ascontiguousarray(cycles.transpose(0, 2, 1)).reshape(-1, cycles.shape[1])
    return of_rows(seasons).reshape(len(cycles), -1).sum(axis=1)


def _variance(rows: np.ndarray) -> np.ndarray:
    """Of S. The k-th value of a group adds 6(k² − 1) to its t(t − 1)(2t + 5)."""
    ordered, places = np.sort(rows), np.arange(rows.shape[1])
    starts = np.where(np.diff(ordered, prepend=np.nan) == 0, 0, places)
    k = places - np.maximum.accumulate(starts, axis=1) + 1
    n = np.isfinite(rows).sum(axis=1)
    return (n * (n - 1) * (2 * n + 5) - 6 * (k * k - 1).sum(axis=1)) / 18


@numba.njit
def _score(rows: np.ndarray) -> np.ndarray:
    scores = np.zeros(len(rows))
    for place in range(len(rows)):
        total = 0
        for i in range(rows.shape[1]):
            value, later = rows[place, i], rows[place, i + 1 :]
            for j in range(len(later)):
                total += np.int64(later[j] > value) - np.int64(later[j] < value)
        scores[place] = total
    return scores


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


def _hirsch_slack(cycles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """S, and its variance with the seasons' covariances. A cycle with a gap is left out whole."""
    s, variance = np.empty((2, len(cycles)))
    for place, table in enumerate(cycles):
        whole = table[~np.isnan(table).any(axis=1)]
        signs = np.sign(whole[:, None] - whole).sum(axis=2)  # of each pair of cycles
        s[place] = np.tril(signs).sum()
        variance[place] = ((signs**2).sum() / 2 + (signs.sum(axis=1) ** 2).sum()) / 3
    return s, variance
