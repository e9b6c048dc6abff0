"""The slope's interval: the slopes β for which y − β·t shows no trend."""

from collections.abc import Callable
from hashlib import blake2b
from math import inf, sqrt

import numpy as np

from .. import progress
from ..arrays import Floats, extremes
from ..kernels.ranking import tie_widths
from ..kernels.shuffle import uniforms
from ..null.sampling import stream_for
from ..ranks.orderings import Orderings

# From y, t, down and up to the test's statistics of y + down·t and of y − up·t.
Tilted = Callable[[Floats, Floats, float, float], Floats]

DOUBLINGS = 60
BISECTIONS = 10
# Bisection stops early once an end is within half this share of its distance from the centre.
PRECISION = 0.008


def spread_ties(x: Floats, ranks: Orderings, seed: int | None) -> Floats:
    """Move each tied value at random, by up to half its distance to the nearest other value.

    Any β but 0 would turn a group of ties into a perfect run, and the interval of rounded data
    would collapse to [0, 0]. The draws depend on the ranks alone: one series, one answer.
    """
    widths, any_tied = tie_widths(x)
    return spread_by(x, widths, ranks, seed) if any_tied else x


def spread_by(x: Floats, widths: Floats, ranks: Orderings, seed: int | None) -> Floats:
    stream = stream_for("spread", seed, blake2b(ranks.scores.data).hexdigest())
    spread: Floats = x + widths * (uniforms(stream, len(x)) - 0.5)
    return spread


def search_interval(
    y: Floats, t: Floats, centre: float, statistics: Tilted, critical: float
) -> tuple[float, float]:
    """Step out from `centre` to a rejection on each side, then bisect. An open end is infinite.

    The accepted slopes can have holes, so this order of search defines the answer.
    """
    if critical == inf:
        return -inf, inf
    t = t - t[0]
    residuals = y - centre * t
    reach, span = _range(residuals), extremes(t)[1] * sqrt(len(y))
    if reach <= 1e-9 * _range(y):
        return centre, centre
    finest = None
    # Both sides go through the kernels together. Each holds distances from the centre.
    down, up = _Side(reach / span), _Side(reach / span)
    while not (down.done and up.done):
        progress.report("Searching for the interval", 0, 1)
        below, above = statistics(
            residuals, t, 0.0 if down.done else down.trial, 0.0 if up.done else up.trial
        ).tolist()
        for side, value in ((down, below), (up, above)):
            if side.done:
                continue
            side.advance(abs(value) >= critical)
            if side.bisections >= BISECTIONS and not side.done:
                # An outlier makes the first step far too long. Go on to the scale of the rest.
                finest = finest or _central_range(residuals) / span / 2**BISECTIONS
                side.done = not 0 < finest < side.rejected - side.accepted
    return centre - down.trial, centre + up.trial


class _Side:
    """The search on one side of the centre. When it is done, `trial` is the answer."""

    __slots__ = ("accepted", "bisections", "done", "doublings", "rejected", "trial")

    def __init__(self, first_step: float) -> None:
        self.accepted, self.rejected, self.trial = 0.0, inf, first_step
        self.doublings = self.bisections = 0
        self.done = False

    def advance(self, rejected: bool) -> None:
        self.bisections += self.rejected < inf
        if rejected:
            self.rejected = self.trial
        else:
            self.accepted = self.trial
        if self.rejected < inf:
            self.trial = (self.accepted + self.rejected) / 2
            self.done = self.rejected - self.accepted <= PRECISION * self.accepted
        elif self.doublings < DOUBLINGS:
            self.trial, self.doublings = 2 * self.trial, self.doublings + 1
        else:
            self.trial, self.done = inf, True


def _range(values: Floats) -> float:
    least, greatest = extremes(values)
    return greatest - least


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
