"""The search of `slope.interval`, with the trials of many series taken together."""

from math import inf, sqrt

import numpy as np

from ... import progress
from ...arrays import Floats, Ints
from ...kernels import lanes
from ...kernels.compiler import kernel
from ...methods import method_named
from ...methods.key import NullKey
from ...ranks.layout import Layout
from ...ranks.orderings import Orderings, untied
from ..interval import BISECTIONS, DOUBLINGS, PRECISION
from .robust import Constants, constants_for, robust_in_lanes

# The columns of a side's search. Row r searches downward in side 2r and upward in side 2r + 1.
_ACCEPTED, _REJECTED, _TRIAL, _DOUBLED, _BISECTED = range(5)


def search_intervals(
    y: Floats, t: Floats, centres: Floats, key: NullKey, layout: Layout, critical: float
) -> tuple[Floats, Floats]:
    """`search_interval` of each row."""
    if critical == inf:
        return np.full(len(y), -inf), np.full(len(y), inf)
    t = t - t[:, :1]
    residuals = lanes.tilted(y, t, np.arange(len(y)), centres)
    spans = np.broadcast_to(t.max(axis=1) * sqrt(key.n), len(y))
    searches, sides = _first_steps(y, residuals, spans.copy())
    search = _Search(residuals, t, key, layout, critical, searches)
    finest = np.full(len(y), np.nan)
    while len(sides):
        progress.report("Searching for the interval", 0, 1)
        sides, lingering = search.advance(sides)
        if len(lingering):
            # An outlier makes the first step far too long. Go on to the scale of the rest.
            rows = lingering // 2
            new = rows[np.isnan(finest[rows])]
            if len(new):
                low, high = np.quantile(residuals[new], [0.25, 0.75], axis=1)
                finest[new] = (high - low) / spans[new] / 2**BISECTIONS
            widths = searches[lingering, _REJECTED] - searches[lingering, _ACCEPTED]
            sides = np.append(sides, lingering[(finest[rows] > 0) & (finest[rows] < widths)])
    return centres - searches[::2, _TRIAL], centres + searches[1::2, _TRIAL]


class _Search:
    """Judges trials by the test's statistic of y[row] − slope·t, and moves the searches on."""

    def __init__(
        self, y: Floats, t: Floats, key: NullKey, layout: Layout, critical: float, searches: Floats
    ) -> None:
        self._y, self._t, self._key, self._layout = y, t, key, layout
        self._critical, self._searches = critical, searches
        self._statistic = method_named(key.method).statistics[key.test]
        self._untied = untied(layout)
        in_lanes = key.method == "robust" and lanes.suits_lanes(len(searches), layout.edges)
        self._constants = constants_for(layout, key.bandwidth) if in_lanes else None

    def advance(self, sides: Ints) -> tuple[Ints, Ints]:
        """`_advance` each side at least once."""
        searches, critical, lingering = self._searches, self._critical, sides[:0]
        if self._constants is not None:
            sides, lingering = _advance_in_lanes(
                searches, sides, critical, self._y, self._t, self._constants
            )
        if not len(sides):
            return sides, lingering
        statistics = self._by_the_method(*_trials(searches, sides))
        sides, more = _advance(searches, sides, statistics, critical)
        return sides, np.append(lingering, more)

    def _by_the_method(self, rows: Ints, slopes: Floats) -> Floats:
        layout = self._layout
        scores, s, tied_pairs = lanes.tilted_scores(self._y, self._t, rows, slopes, layout.edges)
        if tied_pairs.any():
            ranks = Orderings.of_scores(layout, scores, s)
        else:
            shared = self._untied
            ranks = Orderings(layout, scores, shared.rising, shared.tied_pairs, shared.tie_share, s)
        return self._statistic(ranks, self._key)[0]


@kernel
def _range(values: Floats, row: int) -> float:
    least = greatest = values[row, 0]
    for i in range(values.shape[1]):
        least, greatest = min(least, values[row, i]), max(greatest, values[row, i])
    return float(greatest - least)


@kernel
def _first_steps(y: Floats, residuals: Floats, spans: Floats) -> tuple[Floats, Ints]:
    """Every side's search, and the sides that need one: those of rows not on a straight line."""
    searches, sides, count = np.zeros((2 * len(y), 5)), np.empty(2 * len(y), np.int64), 0
    for row in range(len(y)):
        reach = _range(residuals, row)
        if reach > 1e-9 * _range(y, row):
            for side in (2 * row, 2 * row + 1):
                searches[side, _REJECTED], searches[side, _TRIAL] = np.inf, reach / spans[row]
                sides[count], count = side, count + 1
    return searches, sides[:count]


@kernel
def _trials(searches: Floats, sides: Ints) -> tuple[Ints, Floats]:
    """Each side's row, and the slope that it tries next."""
    rows, slopes = np.empty_like(sides), np.empty(len(sides))
    for k, side in enumerate(sides):
        rows[k], slopes[k] = side // 2, searches[side, _TRIAL] * (2 * (side % 2) - 1)
    return rows, slopes


@kernel
def _advance(
    searches: Floats, sides: Ints, statistics: Floats, critical: float
) -> tuple[Ints, Ints]:
    """Returns the sides that go on, and apart from them those that have used their bisections."""
    going, lingering = np.empty_like(sides), np.empty_like(sides)
    n_going = n_lingering = 0
    for k, side in enumerate(sides):
        searches[side, _BISECTED] += searches[side, _REJECTED] < np.inf
        outcome = _REJECTED if abs(statistics[k]) >= critical else _ACCEPTED
        searches[side, outcome] = searches[side, _TRIAL]
        accepted, rejected = searches[side, _ACCEPTED], searches[side, _REJECTED]
        if rejected < np.inf:
            searches[side, _TRIAL] = (accepted + rejected) / 2
            if rejected - accepted <= PRECISION * accepted:
                continue
        elif searches[side, _DOUBLED] < DOUBLINGS:
            searches[side, _TRIAL] *= 2
            searches[side, _DOUBLED] += 1
        else:
            searches[side, _TRIAL] = np.inf
            continue
        if searches[side, _BISECTED] < BISECTIONS:
            going[n_going], n_going = side, n_going + 1
        else:
            lingering[n_lingering], n_lingering = side, n_lingering + 1
    return going[:n_going], lingering[:n_lingering]


@kernel
def _advance_in_lanes(
    searches: Floats, sides: Ints, critical: float, y: Floats, t: Floats, constants: Constants
) -> tuple[Ints, Ints]:
    """`_advance` again and again. A side stops at a trial that the method itself must decide,
    because it has ties or because rounding could matter."""
    doubtful, lingering = np.empty_like(sides), np.empty_like(sides)
    n_doubtful = n_lingering = 0
    while len(sides):
        rows, slopes = _trials(searches, sides)
        statistics = robust_in_lanes(y, t, rows, slopes, constants)
        sure, n_sure = np.empty_like(sides), 0
        for k, side in enumerate(sides):
            if abs(abs(statistics[k]) - critical) > 1e-7 * critical:
                sure[n_sure], statistics[n_sure], n_sure = side, statistics[k], n_sure + 1
            else:
                doubtful[n_doubtful], n_doubtful = side, n_doubtful + 1
        sides, more = _advance(searches, sure[:n_sure], statistics, critical)
        for side in more:
            lingering[n_lingering], n_lingering = side, n_lingering + 1
    return doubtful[:n_doubtful], lingering[:n_lingering]
