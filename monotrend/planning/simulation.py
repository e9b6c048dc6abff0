"""How often the test finds a trend in simulated series."""

from math import hypot, log2, sqrt

import numpy as np

from .. import progress
from ..arrays import Floats
from ..kernels.compiler import kernel
from ..methods import method_named
from ..methods.key import NullKey
from ..null.request import statistic_seconds
from ..null.sampling import stream_for
from ..null.store import NullStore
from ..ranks.layout import regular_layout
from ..ranks.orderings import rank
from .question import Question

# A slope of this many standard deviations a step leaves the noise no say in the ranks.
OVERWHELMING_EFFECT = 100.0


@kernel
def _trending_rows(shocks: Floats, rho: float, effect: float) -> Floats:
    """A line plus stationary AR(1) noise of variance 1: a row for each column of shocks."""
    n, count = shocks.shape
    rows, fresh = np.empty((count, n)), sqrt(1 - rho * rho)
    for row in range(count):
        noise = rows[row, 0] = shocks[0, row]
        for i in range(1, n):
            noise = rho * noise + fresh * shocks[i, row]
            rows[row, i] = noise + effect * i
    return rows


def simulation_seconds(key: NullKey, simulations: int) -> float:
    """Roughly how long one core takes over a `Simulation`, once its null is at hand."""
    return 1e-3 + simulations * (statistic_seconds(key) + key.n * (2e-8 + 3e-9 * log2(key.n)))


class Simulation:
    """The test on series of n values with one slope.

    Every simulation of a study meets the same noise, so power changes smoothly with n and slope.
    """

    def __init__(self, question: Question, n: int, effect: float, nulls: NullStore) -> None:
        request = nulls.request(n, question.options)
        self.key, self.null = request.key, nulls.get(request)
        self._options = question.options
        effect = min(max(effect, -OVERWHELMING_EFFECT), OVERWHELMING_EFFECT)
        self._statistics = _statistics(question, self.key, effect)

    @property
    def rate(self) -> float:
        """The share of series in which a trend is found."""
        return self._rate_at(self._options.alpha)

    @property
    def standard_error(self) -> float:
        """Of `rate`: from the series, and from a sampled null, whose error they all share."""
        alpha, rate, draws = self._options.alpha, self.rate, self.null.permutations
        from_series = sqrt(rate * (1 - rate) / len(self._statistics))
        if draws is None or self.null.report().standard_error == 0:
            return from_series
        error = min(sqrt(alpha * (1 - alpha) / draws), alpha / 2, (1 - alpha) / 2)
        return hypot(from_series, (self._rate_at(alpha + error) - self._rate_at(alpha - error)) / 2)

    def _rate_at(self, alpha: float) -> float:
        alternative, t = self._options.alternative, self._statistics
        critical = self.null.critical_at(alpha, alternative)
        if alternative == "decreasing":
            t, critical = -t, -critical
        elif alternative == "two-sided":
            t = np.abs(t)
        return float(np.mean((t >= critical) & (t > 0)))


def _statistics(question: Question, key: NullKey, effect: float) -> Floats:
    layout, count = regular_layout(key.n, key.period), question.simulations
    statistic = method_named(key.method).statistics[key.test]
    step = 200 if key.n <= 2_000 else 2
    found = np.empty(count)
    for first in range(0, count, step):
        progress.report("Simulating", first, count)
        random = np.random.default_rng(stream_for("power", question.options.seed, first))
        # Drawn step by step, so that a longer series begins with the shorter one.
        shocks = random.standard_normal((key.n, min(step, count - first)))
        rows = layout.by_season(_trending_rows(shocks, question.rho, effect))
        found[first : first + step] = statistic(rank(rows, layout), key)[0]
    progress.report("Simulating", count, count)
    return found
