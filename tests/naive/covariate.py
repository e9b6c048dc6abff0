"""The test of what a covariate w leaves. Rows are complete, and the fits are in exact fractions."""

import math
from fractions import Fraction
from statistics import NormalDist

import naive


def dot(a, b):
    return sum(p * q for p, q in zip(a, b, strict=True))


def least_squares(y, columns):
    """The coefficients, by elimination in the normal equations."""
    rows = [[dot(a, b) for b in (*columns, y)] for a in columns]
    for k in range(len(rows)):
        pivot = [entry / rows[k][k] for entry in rows[k]]
        rows = [[a - row[k] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[k] = pivot
    return [row[-1] for row in rows]


def less(y, coefficients, columns):
    return [value - dot(coefficients, row) for value, *row in zip(y, *columns, strict=True)]


def residuals(y, columns):
    return less(y, least_squares(y, columns), columns)


def unexplained(y, columns):
    return naive.lagged_sum(residuals(y, columns), 0)


def basis(w):
    n = len(w)
    ranks = [(n * v + n + 1) / 2 for v in naive.centred_ranks(w)]
    z = [Fraction(NormalDist().inv_cdf(float(rank / (n + 1)))) for rank in ranks]
    degree = min(1 if n < 20 else 2 if n < 60 else 3, len(set(w)) - 1)
    powers = [[score**power for score in z] for power in range(1, degree + 1)]
    return [[entry - sum(column) / n for entry in column] for column in powers]


def season_means(n, seasons=None):
    groups = naive.places_by_season(n, seasons)
    return [[Fraction(i in places) for i in range(n)] for places in groups]


def exact_times(n, t=None):
    return [Fraction(time) for time in (range(n) if t is None else t)]


def adjusted(x, w, t=None, seasons=None):
    """y: x less the basis' part of its fit on the basis, time and the seasons' means."""
    x, powers = [Fraction(value) for value in x], basis(w)
    others = [exact_times(len(x), t), *season_means(len(x), seasons)]
    return less(x, least_squares(x, [*powers, *others])[: len(powers)], powers)


def inefficiency(errors, seasons=None):
    """The square of the errors' standard deviation over their Qn, both within seasons."""
    n = len(errors)
    variance = naive.lagged_sum(errors, 0) / (n - len(naive.places_by_season(n, seasons)))
    gaps = sorted(abs(float(errors[i] - errors[j])) for i, j in naive.pairs(n, seasons))
    return float(variance) / (gaps[len(gaps) // 4] / 0.4506) ** 2


def kappa(x, w, t=None, seasons=None):
    """R² is that of time on the basis, within seasons. For Gaussian noise κ is √(1 − R²)."""
    t, means = exact_times(len(w), t), season_means(len(w), seasons)
    r_squared = 1 - unexplained(t, [*basis(w), *means]) / unexplained(t, means)
    errors = residuals([Fraction(value) for value in x], [*basis(w), t, *means])
    excess = inefficiency(errors, seasons) / 1.2
    return 1 / math.sqrt(1 + max(1, excess) * r_squared / (1 - r_squared))


def statistic(x, w, t=None, seasons=None, **options):
    y = adjusted(x, w, t, seasons)
    return kappa(x, w, t, seasons) * naive.statistic(y, seasons=seasons, **options)


def slope(x, w, t=None, seasons=None):
    return naive.sens_slope(adjusted(x, w, t, seasons), t, seasons)
