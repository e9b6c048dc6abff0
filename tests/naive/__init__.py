"""A slow, obvious oracle: every formula as it is written down, sharing no code with the product.

Sums are exact fractions until a square root or a cosine is needed. A series is a list of numbers
in time order, and `seasons` gives each value's season.
"""

import itertools
import math
from collections import Counter
from fractions import Fraction
from statistics import median


def sign(number):
    return (number > 0) - (number < 0)


def places_by_season(n, seasons=None):
    seasons = [0] * n if seasons is None else list(seasons)
    return [[i for i in range(n) if seasons[i] == season] for season in sorted(set(seasons))]


def pairs(n, seasons=None):
    for places in places_by_season(n, seasons):
        yield from itertools.combinations(places, 2)


def kendall_s(x, seasons=None):
    return sum((x[j] > x[i]) - (x[j] < x[i]) for i, j in pairs(len(x), seasons))


def centred_ranks(x, seasons=None):
    v = [None] * len(x)
    for places in places_by_season(len(x), seasons):
        n = len(places)
        for i in places:
            below = sum(x[j] < x[i] for j in places)
            equal = sum(x[j] == x[i] for j in places)
            rank = below + Fraction(equal + 1, 2)
            v[i] = (2 * rank - n - 1) / n
    return v


def tie_share(x):
    n = len(x)
    return Fraction(sum(t**3 - t for t in Counter(x).values()), n**3 - n)


def cosine_coefficient(y, k):
    n = len(y)
    terms = (float(y[i - 1]) * math.cos(math.pi * k * (i - 0.5) / n) for i in range(1, n + 1))
    return math.sqrt(2 / n) * math.fsum(terms)


def lagged_sum(y, lag):
    return sum(y[i] * y[i + lag] for i in range(len(y) - lag))


def default_bandwidth(method, n):
    if method == "romano-tirlea":
        return max(b for b in range(1, n + 1) if b**3 <= n)
    return max(1, min(64, math.isqrt(n), n - 2))


def detrended(v, s, seasons=None):
    """Scores v, whose Kendall's S is s, less their share of a perfect trend."""
    q = [None] * len(v)
    for places in places_by_season(len(v), seasons):
        for i, value in zip(places, sorted((v[i] for i in places), reverse=s < 0), strict=True):
            q[i] = value
    if not any(q):
        return v
    share = sum(a * b for a, b in zip(v, q, strict=True)) / lagged_sum(q, 0)
    return [a - b * share for a, b in zip(v, q, strict=True)]


def detrended_ranks(x, seasons=None):
    return detrended(centred_ranks(x, seasons), kendall_s(x, seasons), seasons)


def lag1(e):
    return float(lagged_sum(e, 1) / lagged_sum(e, 0)) if lagged_sum(e, 0) > 1e-12 else 0.0


def lag1_autocorrelation(x, seasons=None):
    return lag1(detrended_ranks(x, seasons))


def paper_variance(x, b):
    n = len(x)
    w = [v + Fraction(1, n) for v in centred_ranks(x)]
    lagged = sum(lagged_sum(w, k) for k in range(1, b + 1))
    return Fraction(4, 9) * (1 - tie_share(x)) + Fraction(8, 3 * n) * lagged


def classical_statistic(s, n, seasons=None):
    return math.sqrt(n) * s / len(list(pairs(n, seasons)))


def robust_statistic(s, v, b, seasons=None):
    n, e = len(v), detrended(v, s, seasons)
    rho = lag1(e)
    r = min(max(rho + (2 + 5 * rho) / n, 0), 1 - 1 / n)
    level = sum(
        cosine_coefficient(e, k) ** 2 * (1 + 2 * r * (1 - math.cos(math.pi * k / n)) / (1 - r) ** 2)
        for k in range(2, b + 2)
    )
    return classical_statistic(s, n, seasons) / math.sqrt(max(4 * level / b / 3, 1e-12))


def global_statistic(x, method, b, seasons=None):
    s = kendall_s(x, seasons)
    if method == "robust":
        return robust_statistic(s, centred_ranks(x, seasons), b, seasons)
    top = classical_statistic(s, len(x), seasons)
    return top if method == "classical" else top / math.sqrt(max(paper_variance(x, b), 0.001))


def runs_ending_at(i, order, run_length):
    for earlier in itertools.combinations(range(max(0, i - order), i), run_length - 1):
        yield (*earlier, i)


def run_score(values):
    steps = list(itertools.pairwise(values))
    return all(a < b for a, b in steps) - all(a > b for a, b in steps)


def linear_part(ranks):
    last = len(ranks) - 1
    total = 0
    for j, v in enumerate(ranks):
        u = (1 + v) / 2
        difference = u**j * (1 - u) ** (last - j) - (1 - u) ** j * u ** (last - j)
        total += difference / (math.factorial(j) * math.factorial(last - j))
    return total


def run_scores(x, order, run_length=2):
    return [
        sum(run_score([x[j] for j in run]) for run in runs_ending_at(i, order, run_length))
        for i in range(len(x))
    ]


def local_statistic(x, method, b, order, run_length):
    n = len(x)
    runs = math.comb(order, run_length - 1)
    y = run_scores(x, order, run_length)
    if method == "classical":
        return sum(y) / math.sqrt(n * runs)
    if method == "romano-tirlea":
        d = [score - Fraction(sum(y), n) for score in y]
        variance = lagged_sum(d, 0) + 2 * sum(lagged_sum(d, k) for k in range(1, b + 1))
        return sum(y) / math.sqrt(n * runs) / math.sqrt(max(variance / (n * runs), 0.001))
    v = centred_ranks(x)
    z = [
        y[i] - sum(linear_part([v[j] for j in run]) for run in runs_ending_at(i, order, run_length))
        for i in range(n)
    ]
    level = sum(cosine_coefficient(z, k) ** 2 for k in range(1, b + 1)) / b
    return sum(z) / math.sqrt(n) / math.sqrt(max(level, 1e-12))


def statistic(x, method="robust", order=None, run_length=2, bandwidth=None, seasons=None):
    b = bandwidth or default_bandwidth(method, len(x))
    if order is None:
        return global_statistic(x, method, b, seasons)
    return local_statistic(x, method, b, order, run_length)


def orderings(x, seasons=None):
    """Every rearrangement within seasons. Those that only swap equal values count apart."""
    groups = places_by_season(len(x), seasons)
    for choice in itertools.product(*(itertools.permutations(places) for places in groups)):
        moved = list(x)
        for places, sources in zip(groups, choice, strict=True):
            for place, source in zip(places, sources, strict=True):
                moved[place] = x[source]
        yield tuple(moved)


def null_draws(x, seasons=None, **options):
    """The statistic of every ordering."""
    counts = Counter(orderings(x, seasons))
    return [
        draw
        for moved, count in counts.items()
        for draw in [statistic(moved, seasons=seasons, **options)] * count
    ]


def hits(draws, observed, alternative="two-sided"):
    slack = 1e-9 * max(1, abs(observed))
    if alternative == "increasing":
        return sum(draw >= observed - slack for draw in draws)
    if alternative == "decreasing":
        return sum(draw <= observed + slack for draw in draws)
    return sum(abs(draw) >= abs(observed) - slack for draw in draws)


def inversion_counts(n):
    """How many orderings of n values have 0, 1, 2, ... inversions."""
    counts = [1]
    for size in range(2, n + 1):
        counts = [sum(counts[max(0, k - size + 1) : k + 1]) for k in range(len(counts) + size - 1)]
    return counts


def textbook(x, seasons=None):
    s = kendall_s(x, seasons)
    variance = Fraction(0)
    for places in places_by_season(len(x), seasons):
        n = len(places)
        ties = sum(t * (t - 1) * (2 * t + 5) for t in Counter(x[i] for i in places).values())
        variance += Fraction(n * (n - 1) * (2 * n + 5) - ties, 18)
    z = (s - sign(s)) / math.sqrt(variance) if variance else 0.0
    every = list(pairs(len(x), seasons))
    untied = sum(x[i] != x[j] for i, j in every)
    return {
        "s": s,
        "variance": float(variance),
        "z": z,
        "p_value": math.erfc(abs(z) / math.sqrt(2)),
        "tau_a": s / len(every),
        "tau_b": s / math.sqrt(len(every) * untied) if untied else None,
    }


def sens_slope(x, t=None, seasons=None):
    """The exact median of the pairs' slopes, as a fraction."""
    x = [Fraction(value) for value in x]
    t = [Fraction(time) for time in (range(len(x)) if t is None else t)]
    slopes = [(x[j] - x[i]) / (t[j] - t[i]) for i, j in pairs(len(x), seasons)]
    # Rounding keeps order, so floats settle nearly every comparison, and far sooner.
    slopes.sort(key=lambda slope: (float(max(min(slope, 1e308), -1e308)), slope))
    return (slopes[(len(slopes) - 1) // 2] + slopes[len(slopes) // 2]) / 2


def intercept(x, t, slope):
    return median(map(Fraction, x)) - Fraction(slope) * median(map(Fraction, t))


def searched_interval(y, t, rejects, seasons=None):
    """The last (accepted, rejected) slopes on each side, for a series y without ties.

    `rejects` says whether a list of residuals shows a trend. A side that stays open is None.
    """
    centre = float(sens_slope(y, t, seasons))

    def residuals(slope):
        return [value - slope * time for value, time in zip(y, t, strict=True)]

    spread = max(residuals(centre)) - min(residuals(centre))
    if spread < 1e-9 * (max(y) - min(y)):
        return (centre, centre), (centre, centre)

    def bracket(step):
        accepted = centre
        for _ in range(61):
            if rejects(residuals(centre + step)):
                break
            accepted = centre + step
            step *= 2
        else:
            return None
        rejected = centre + step
        for _ in range(10):
            middle = (accepted + rejected) / 2
            if rejects(residuals(middle)):
                rejected = middle
            else:
                accepted = middle
        return accepted, rejected

    first_step = spread / ((max(t) - min(t)) * math.sqrt(len(y)))
    return bracket(-first_step), bracket(first_step)


def splitmix64(state):
    """The outputs of Steele, Lea and Flood's generator."""
    while True:
        state = (state + 0x9E3779B97F4A7C15) % 2**64
        z = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        yield z ^ z >> 31
