"""When a trend that was found is doubted. `direction` is the verdict: −1, 0 or 1."""

import math
from functools import cache
from itertools import pairwise
from statistics import linear_regression

import numpy as np

import naive


def textbook_finds_none(x, direction, alpha=0.05, seasons=None):
    return direction != 0 and naive.textbook(x, seasons)["p_value"] > 4 * alpha


def roughness(x, t=None):
    """n times the Durbin-Watson ratio of the residuals from the least-squares line."""
    t = range(len(x)) if t is None else t
    slope, intercept = linear_regression(t, x)
    d = [value - intercept - slope * time for value, time in zip(x, t, strict=True)]
    return len(x) * sum((b - a) ** 2 for a, b in pairwise(d)) / naive.lagged_sum(d, 0)


@cache
def roughness_of_walks(n, count=40_000):
    """Its 95% point for Gaussian random walks, simulated to about half a percent."""
    walks, t = np.random.default_rng(n).normal(size=(n, count)).cumsum(axis=0), np.arange(n)
    slopes, intercepts = np.polyfit(t, walks, 1)
    d = walks - intercepts - np.outer(t, slopes)
    return np.quantile(n * (np.diff(d, axis=0) ** 2).sum(axis=0) / (d**2).sum(axis=0), 0.95)


def may_be_random_walk(x, direction, t=None):
    n = len(x)
    if direction == 0 or n < 20:
        return False
    surplus = direction * sum(naive.sign(b - a) for a, b in pairwise(x))
    return roughness(x, t) < roughness_of_walks(n) and surplus <= 1.96 * math.sqrt(n - 1)
