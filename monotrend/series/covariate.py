"""Taking out of a series what a covariate, such as flow or rainfall, explains."""

from dataclasses import dataclass, field, fields
from math import ceil, sqrt
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from ..kernels.ranking import score
from .record import Series

_ROUNDING = 1e-11
# Gaussian residuals often reach this inefficiency by chance, so only what is beyond it counts.
_CHANCE_INEFFICIENCY = 1.2
_QN_OF_A_NORMAL = 0.4506  # the lower quartile of the gap between two standard normal values
_MOST_PAIRED = 200  # evenly spaced quantiles stand for a longer record
_MOST_SEASONS = 52  # and evenly spaced seasons for more than these


@dataclass(slots=True)
class AdjustedSeries(Series):
    """`values` are what the covariate leaves, at the level and in the units of those given."""

    unadjusted: Floats = field(kw_only=True)
    fitted: Floats = field(kw_only=True)  # the mean level plus the covariate's part
    time_left: float = field(kw_only=True)  # 1 − R² of time on the covariate
    inefficiency: float = field(kw_only=True)  # of least squares beside ranks; 1 for normal noise
    explained: float = field(kw_only=True)  # of the variance about the trend

    @property
    def kappa(self) -> float:
        """What the statistic is multiplied by. For normal noise it is √(1 − R²).

        The fit's error leaks some of the covariate's trend into the values. That adds to the
        statistic's variance, and the more so the worse least squares suits the noise.
        """
        excess = max(1.0, self.inefficiency / _CHANCE_INEFFICIENCY)
        return 1 / sqrt(1 + excess * max(1 / self.time_left - 1, 0.0))


def adjusted(series: Series, period: int | None, log: bool) -> AdjustedSeries:
    """Fit the values on a polynomial in the covariate's normal scores and on time together."""
    w, n = series.covariate, len(series.values)
    assert w is not None
    seasons = np.zeros(n, np.int64)
    if period and series.steps is not None:
        seasons = np.unique(series.steps % period, return_inverse=True)[1]
    basis = _basis(w)
    _check(w, seasons, basis.shape[1])

    x = np.log(series.values + series.value_origin) if log else series.values
    unit = float(np.abs(x).max()) or 1.0
    # Taking each season's mean out of every column is the same as fitting those means.
    level = _less_means(x / unit - x[0] / unit, seasons)
    time = _less_means((series.times - series.times[0]) / np.ptp(series.times), seasons)
    within = np.column_stack([_less_means(column, seasons) for column in basis.T])
    time_left = _left(time, within) / float(time @ time)
    if time_left < 1e-12:
        raise _function_of_time()
    design = np.column_stack([within, time])
    fit = np.linalg.lstsq(design, level)[0]
    coefficients, residuals = fit[:-1], level - design @ fit
    part = basis @ coefficients * unit
    y = x - part
    if np.ptp(level - within @ coefficients) <= _ROUNDING * np.ptp(level):
        y = (np.bincount(seasons, y) / np.bincount(seasons))[seasons]  # or rounding would be ranked
    about_trend = _left(level, time[:, None])
    explained = (
        1 - float(residuals @ residuals) / about_trend if about_trend > _ROUNDING**2 else 0.0
    )

    fitted = part + (x / n).sum()
    if log:
        y, fitted = np.exp(y) - series.value_origin, np.exp(fitted) - series.value_origin
    if not np.isfinite(y).all():
        raise InputError("invalid_covariate", "The adjusted values overflow. Rescale the values.")
    copied: dict[str, Any] = {f.name: getattr(series, f.name) for f in fields(series)}
    copied["values"] = y
    return AdjustedSeries(
        **copied,
        unadjusted=series.values,
        fitted=fitted,
        time_left=time_left,
        inefficiency=_inefficiency(residuals, seasons),
        explained=max(explained, 0.0),
    )


def _basis(w: Floats) -> Floats:
    """z, …, z^d, centred, where z = Φ⁻¹(rank/(n + 1))."""
    from scipy.special import ndtri  # slow to import

    n = len(w)
    z = ndtri((score(w[None], np.array([0, n]))[0] + n + 1) / 2 / (n + 1))
    degree = min(1 if n < 20 else 2 if n < 60 else 3, len(np.unique(w)) - 1)
    powers: Floats = z[:, None] ** np.arange(1, degree + 1)
    centred: Floats = powers - powers.mean(axis=0)
    return centred


def _inefficiency(residuals: Floats, seasons: Ints) -> float:
    """The variance of a least-squares slope over that of a rank-based one, on noise like this.

    It is estimated by the square of the standard deviation over Rousseeuw and Croux's Qn. Skewness,
    outliers and ties all make it large. The residuals are shares of the largest value.
    """
    sizes = np.bincount(seasons)
    deviation = float(residuals.std(ddof=len(sizes)))
    if deviation < 1e-14:  # a perfect fit, but for rounding
        return 1.0
    # Pairs are within seasons, as in the test. Across them, the seasons' means would hide ties.
    paired = np.flatnonzero(sizes > 1)
    paired = paired[:: ceil(len(paired) / _MOST_SEASONS)]
    gaps = np.concatenate([_gaps(residuals[seasons == season]) for season in paired])
    qn = float(np.partition(gaps, len(gaps) // 4)[len(gaps) // 4]) / _QN_OF_A_NORMAL
    return (deviation / max(qn, _ROUNDING * deviation)) ** 2


def _gaps(values: Floats) -> Floats:
    n, kept = len(values), min(len(values), _MOST_PAIRED)
    ordered = np.sort(values)[(2 * np.arange(kept) + 1) * n // (2 * kept)]
    gaps: Floats = (ordered[:, None] - ordered)[np.tri(kept, k=-1, dtype=bool)]
    return gaps


def _check(w: Floats, seasons: Ints, degree: int) -> None:
    order = np.argsort(seasons, kind="stable")
    later, earlier = w[order[1:]], w[order[:-1]]
    same_season = np.diff(seasons[order]) == 0
    rises, falls = (later > earlier)[same_season], (later < earlier)[same_season]
    needed = seasons.max() + 1 + degree + 3
    if degree and len(w) < needed:
        raise InputError(
            "too_few_values",
            f"Fitting this covariate needs at least {needed} values, and there are {len(w)}. "
            "Give a longer record, or leave the covariate out.",
        )
    if not (rises.any() or falls.any()):
        where = " within each season" if degree else ""
        raise InputError(
            "invalid_covariate",
            f"The covariate is constant{where}, so it explains nothing. Leave it out.",
        )
    # A single step, such as a change of instrument, can still be told from a trend.
    if not (rises.any() and falls.any()) and len(np.unique(w)) > 2:
        raise _function_of_time()


def _function_of_time() -> InputError:
    return InputError(
        "invalid_covariate",
        "The covariate is a function of time: it moves only one way, so its effect cannot be told "
        "from a trend. Choose one that also varies from time to time, or leave it out.",
    )


def _less_means(column: Floats, seasons: Ints) -> Floats:
    centred: Floats = column - (np.bincount(seasons, column) / np.bincount(seasons))[seasons]
    return centred


def _left(y: Floats, columns: Floats) -> float:
    """The sum of squares that a least-squares fit leaves."""
    residuals = y - columns @ np.linalg.lstsq(columns, y)[0]
    return float(residuals @ residuals)
