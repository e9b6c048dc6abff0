"""Non-detects with several limits. A non-detect holds its limit, and is flagged in `censored`."""

from bisect import bisect_left
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import naive


def surely_above(x, censored, i, j):
    return not censored[i] and (x[i] > x[j] or (x[i] == x[j] and bool(censored[j])))


def order(x, censored, i, j):
    return int(surely_above(x, censored, i, j)) - int(surely_above(x, censored, j, i))


def kendall_s(x, censored, seasons=None):
    return sum(order(x, censored, j, i) for i, j in naive.pairs(len(x), seasons))


def gehan_scores(x, censored, seasons=None):
    v = [None] * len(x)
    for places in naive.places_by_season(len(x), seasons):
        for i in places:
            v[i] = Fraction(sum(order(x, censored, i, j) for j in places), len(places))
    return v


def statistic(x, censored, method="robust", bandwidth=None, seasons=None):
    s = kendall_s(x, censored, seasons)
    if method == "classical":
        return naive.classical_statistic(s, len(x), seasons)
    b = bandwidth or naive.default_bandwidth(method, len(x))
    return naive.robust_statistic(s, gehan_scores(x, censored, seasons), b, seasons)


def over_orderings(measure, x, censored, seasons=None, **options):
    """`statistic` or `kendall_s` of every ordering. Each value moves with its flag."""
    counts = Counter(naive.orderings(list(zip(x, censored, strict=True)), seasons))
    return [
        draw
        for moved, count in counts.items()
        for draw in [measure(*zip(*moved, strict=True), seasons=seasons, **options)] * count
    ]


def zero_range(x, censored, t=None, seasons=None):
    """The slopes between which S of x − β·t is 0 or changes sign. A missing end is None."""
    x = [Fraction(value) for value in x]
    t = [Fraction(time) for time in (range(len(x)) if t is None else t)]
    # S falls as β rises, and only at the pairs' slopes. So one β between each two tells all.
    cuts = sorted({(x[j] - x[i]) / (t[j] - t[i]) for i, j in naive.pairs(len(x), seasons)})
    trials = [cuts[0] - 1, *((a + b) / 2 for a, b in pairwise(cuts)), cuts[-1] + 1]

    def s_at(slope):
        return kendall_s([a - slope * b for a, b in zip(x, t, strict=True)], censored, seasons)

    first_not_positive = bisect_left(trials, True, key=lambda slope: s_at(slope) <= 0)
    first_negative = bisect_left(trials, True, key=lambda slope: s_at(slope) < 0)
    ends = [None, *cuts, None]
    return ends[first_not_positive], ends[first_negative]
