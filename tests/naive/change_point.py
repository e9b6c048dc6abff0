"""The change-point test, written from its formulas in fractions and plain loops."""

from math import cos, exp, isqrt, pi, sqrt
from statistics import median

import naive


def split(x):
    """K and C_K."""
    v = naive.centred_ranks(x)
    sums = [-sum(v[:k]) for k in range(1, len(x))]
    sizes = [abs(c) for c in sums]
    first = sizes.index(max(sizes))
    return first + 1, sums[first]


def residuals(x):
    v, k = naive.centred_ranks(x), split(x)[0]
    return [float(a - sum(side) / len(side)) for side in (v[:k], v[k:]) for a in side]


def statistic(x, method="robust", bandwidth=None):
    n, peak = len(x), split(x)[1]
    if method == "classical":
        return peak / sqrt(n)
    b = bandwidth or max(1, min(64, isqrt(n), n - 2))
    e = residuals(x)
    squares = sum(a * a for a in e)
    rho = sum(e[i] * e[i - 1] for i in range(1, n)) / squares if squares > 1e-12 else 0
    r = min(max(rho + (4 + 10 * rho) / n, 0), 1 - 1 / n)
    terms = []
    for k in range(2, b + 2):
        c = sqrt(2 / n) * sum(e[i - 1] * cos(pi * k * (i - 0.5) / n) for i in range(1, n + 1))
        terms.append(c**2 * (1 + 2 * r * (1 - cos(pi * k / n)) / (1 - r) ** 2))
    return peak / sqrt(n * max(sum(terms) / b, 1e-12))


def shift(x):
    k = split(x)[0]
    return median(after - before for after in x[k:] for before in x[:k])


def better_fit(x):
    step, steady = (sum(a * a for a in e) for e in (residuals(x), naive.detrended_ranks(x)))
    return "step" if step <= 0.9 * steady else "steady" if steady <= 0.9 * step else "unclear"


def pettitt(x):
    """U and its approximate p, from the signs of the pairs that each k parts."""
    n = len(x)
    u = max(abs(sum(int(a > b) - int(a < b) for a in x[k:] for b in x[:k])) for k in range(1, n))
    return u, min(1, 2 * exp(-6 * u**2 / (n**3 + n**2)))
