"""The older variants of the test, pair by pair. Each gives its score and that score's variance."""

import math
from statistics import NormalDist, fmean

import naive


def z(s, variance):
    return (s - naive.sign(s)) / math.sqrt(variance)


def signs(x):
    """aᵢⱼ, which is 0 where either value is NaN."""
    return [[(later > earlier) - (later < earlier) for later in x] for earlier in x]


def covariance(x, w):
    """Of the two series' S. With itself, a series has the variance that allows for ties."""
    a, b = signs(x), signs(w)
    concordance = sum(a[i][j] * b[i][j] for i, j in naive.pairs(len(x)))
    return (concordance + sum(sum(p) * sum(q) for p, q in zip(a, b, strict=True))) / 3


def plain(x):
    return naive.kendall_s(x), covariance(x, x)


def autocorrelation(x, lag):
    centred = [value - fmean(x) for value in x]
    return naive.lagged_sum(centred, lag) / naive.lagged_sum(centred, 0)


def detrended(x):
    slope = float(naive.sens_slope(x))
    return [value - slope * t for t, value in enumerate(x, 1)]


def hamed_rao(x):
    n, ranks = len(x), [float(v) for v in naive.centred_ranks(detrended(x))]
    significant = NormalDist().inv_cdf(0.975) / math.sqrt(n)
    lags = [k for k in range(1, n) if abs(autocorrelation(ranks, k)) > significant]
    total = sum(math.perm(n - k, 3) * autocorrelation(ranks, k) for k in lags)
    return naive.kendall_s(x), covariance(x, x) * (1 + 2 * total / math.perm(n, 3))


def yue_wang(x):
    n, d = len(x), detrended(x)
    total = sum((1 - k / n) * autocorrelation(d, k) for k in range(1, n))
    return naive.kendall_s(x), covariance(x, x) * (1 + 2 * total)


def whitened(x):
    return [x[t] - autocorrelation(x, 1) * x[t - 1] for t in range(1, len(x))]


def prewhitening(x):
    return plain(whitened(x))


def trend_free_prewhitening(x):
    slope = float(naive.sens_slope(x))
    return plain([value + slope * t for t, value in enumerate(whitened(detrended(x)), 1)])


def hirsch_slack(blocks):
    return sum(map(naive.kendall_s, blocks)), sum(covariance(g, h) for g in blocks for h in blocks)


def partial(blocks):
    """Each block is a pair of lists: the values and their covariate."""
    c, of_x, of_w = (
        sum(covariance(block[i], block[j]) for block in blocks) for i, j in ((0, 1), (0, 0), (1, 1))
    )
    s = sum(naive.kendall_s(x) - c / of_w * naive.kendall_s(w) for x, w in blocks)
    return s, of_x - c * c / of_w
