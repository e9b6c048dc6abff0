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
from .robust import robust_in_lanes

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
    tilted, finest = _Tilted(residuals, t, key, layout, critical), np.full(len(y), np.nan)
    while len(sides):
        progress.report("Searching for the interval", 0, 1)
        statistics = tilted.statistics(*_trials(searches, sides))
        sides, lingering = _advance(searches, sides, statistics, critical)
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


class _Tilted:
    """The test's statistic of y[row] − slope·t, to be compared with a critical value."""

    def __init__(self, y: Floats, t: Floats, key: NullKey, layout: Layout, critical: float) -> None:
        self._y, self._t, self._key, self._layout, self._critical = y, t, key, layout, critical
        self._statistic = method_named(key.method).statistics[key.test]
        self._untied = untied(layout)

    def statistics(self, rows: Ints, slopes: Floats) -> Floats:
        key, layout = self._key, self._layout
        if key.method != "robust" or not lanes.suits_lanes(len(rows), layout.edges):
            return self._by_the_method(rows, slopes)
        found = robust_in_lanes(self._y, self._t, rows, slopes, layout, key)
        # The method itself decides where there are ties, or where rounding could matter.
        doubtful = _doubtful(found, self._critical)
        if len(doubtful):
            found[doubtful] = self._by_the_method(rows[doubtful], slopes[doubtful])
        return found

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
def _doubtful(statistics: Floats, critical: float) -> Ints:
    places, count = np.empty(len(statistics), np.int64), 0
    for k, statistic in enumerate(statistics):
        if not abs(abs(statistic) - critical) > 1e-7 * critical:
            places[count], count = k, count + 1
    return places[:count]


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
