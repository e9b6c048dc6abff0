"""The slope's interval: the slopes β for which y − β·t shows no trend."""

from hashlib import blake2b
from math import inf, sqrt

import numpy as np

from . import progress
from .arrays import Floats
from .kernels.shuffle import uniforms
from .layout import Layout
from .methods import method_named
from .null.key import NullKey
from .null.sampling import stream_for
from .ranks import Orderings, rank

_DOUBLINGS = 60
_BISECTIONS = 10


def spread_ties(x: Floats, ranks: Orderings, seed: int | None) -> Floats:
    """Move each tied value at random, by up to half its distance to the nearest other value.

    Any β but 0 would turn a group of ties into a perfect run, and the interval of rounded data
    would collapse to [0, 0]. The draws depend on the ranks alone: one series, one answer.
    """
    ordered = np.sort(x)
    if (ordered[1:] > ordered[:-1]).all() or ordered[0] == ordered[-1]:
        return x
    levels, level, sizes = np.unique(x, return_inverse=True, return_counts=True)
    gaps = np.concatenate([[inf], levels[1:] - levels[:-1], [inf]])
    widths = np.minimum(gaps[:-1], gaps[1:]) * (sizes > 1)
    stream = stream_for("spread", seed, blake2b(ranks.scores.data).hexdigest())
    spread: Floats = x + widths[level] * (uniforms(stream, len(x)) - 0.5)
    return spread


def search_interval(
    y: Floats, t: Floats, centre: float, key: NullKey, layout: Layout, critical: float
) -> tuple[float, float]:
    """Step out from `centre` to a rejection on each side, then bisect. An open end is infinite.

    The accepted slopes can have holes, so this order of search defines the answer.
    """
    if critical == inf:
        return -inf, inf
    t = t - t[0]
    residuals = y - centre * t
    reach, span = float(residuals.max() - residuals.min()), float(t.max()) * sqrt(key.n)
    if reach <= 1e-9 * float(y.max() - y.min()):
        return centre, centre
    statistic = method_named(key.method).statistics[key.test]
    # Both sides go through the kernels together. Each holds distances from the centre.
    sides = _Side(reach / span), _Side(reach / span)
    tilts, finest = np.array([t, -t]), None
    distances = np.empty((2, 1))
    while not all(side.done for side in sides):
        progress.report("Searching for the interval", 0, 1)
        distances[0, 0], distances[1, 0] = sides[0].trial, sides[1].trial
        values = statistic(rank(residuals + distances * tilts, layout), key)[0].tolist()
        for side, value in zip(sides, values, strict=True):
            if not side.done:
                side.advance(rejected=abs(value) >= critical)
            if side.done and side.is_coarse:
                # An outlier makes the first step far too long. Go on to the scale of the rest.
                finest = finest or _central_range(residuals) / span / 2**_BISECTIONS
                side.done = not 0 < finest < side.rejected - side.accepted
    return centre - sides[0].end, centre + sides[1].end


class _Side:
    """The search on one side of the centre."""

    __slots__ = ("_steps_left", "accepted", "done", "rejected", "trial")

    def __init__(self, first_step: float) -> None:
        self.accepted, self.rejected, self.trial = 0.0, inf, first_step
        self.done = False
        self._steps_left = _DOUBLINGS + 1

    def advance(self, *, rejected: bool) -> None:
        self._steps_left -= 1
        if not rejected:
            self.accepted = self.trial
        else:
            if self.rejected == inf:
                self._steps_left = _BISECTIONS
            self.rejected = self.trial
        self.trial = 2 * self.accepted if self.rejected == inf else self.end
        self.done = self._steps_left <= 0

    @property
    def end(self) -> float:
        return (self.accepted + self.rejected) / 2

    @property
    def is_coarse(self) -> bool:
        return self.accepted / 100 < self.rejected - self.accepted < inf


def _central_range(residuals: Floats) -> float:
    low, high = np.quantile(residuals, [0.25, 0.75])
    return float(high - low)


def reconcile(low: float, high: float, estimate: float, direction: int) -> tuple[float, float]:
    """Make the interval hold the estimate and agree with the two-sided verdict (+1, −1 or 0)."""
    low, high = min(low, estimate), max(high, estimate)
    if direction > 0:
        return max(low, 0.0), high
    if direction < 0:
        return low, min(high, 0.0)
    return min(low, 0.0), max(high, 0.0)
