"""The older variants of the Mann-Kendall test that reviewers ask for. They never set the verdict.

Each is a score with a variance, judged against the normal law with a continuity correction. The
functions whose names end in `_scores` take many series at once, for the simulations.

References
----------
Hamed and Rao (1998), Journal of Hydrology 204, 182-196.
Yue and Wang (2004), Water Resources Management 18, 201-218.
von Storch (1995), in Analysis of Climate Variability, 11-26 (prewhitening).
Yue, Pilon, Phinney and Cavadias (2002), Hydrological Processes 16, 1807-1829 (trend-free).
Hirsch and Slack (1984), Water Resources Research 20, 727-732.
Libiseller and Grimvall (2002), Environmetrics 13, 71-84 (the partial test).
"""

from dataclasses import dataclass
from math import erfc, frexp, isnan, ldexp, sqrt
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..limits import SMALLEST_P
from ..ranks.layout import Layout, regular_layout
from ..ranks.orderings import Orderings, rank

CORRECTIONS = ("hamed-rao", "yue-wang", "prewhitening", "trend-free-prewhitening")
#: Hirsch-Slack compares every two cycles in every block. This many take about a second.
MOST_COMPARED = 10**9
# Hirsch and Slack found the normal law poor for shorter records, and rkt withholds the result.
_FEWEST_CYCLES = 10
_Z_975 = 1.959963984540054
# A difference this small, as a share of the numbers subtracted, is rounding error.
_ROUNDING = 1e-14


@dataclass(frozen=True)
class Comparison:
    """Another test's z, two-sided p-value and variance of S, or the reason that it has none."""

    z: float | None
    p_value: float | None
    variance: float | None
    reason: str | None = None


class Scores(NamedTuple):
    """A test's S and its variance, for each of several series."""

    s: Floats
    variance: Floats

    @property
    def z(self) -> Floats:
        """With the continuity correction. It is 0 where S is, even if the variance is unusable."""
        with np.errstate(invalid="ignore", divide="ignore"):
            return np.where(self.s == 0, 0.0, (self.s - np.sign(self.s)) / np.sqrt(self.variance))


def corrections(x: Floats, slope_per_step: float) -> dict[str, Comparison]:
    """The four corrections for autocorrelation, of values in time order with gaps closed up."""
    if len(x) < 3:
        return dict.fromkeys(CORRECTIONS, undefined("The test needs at least three values."))
    if not (np.isfinite(x).all() and np.isfinite(slope_per_step)):
        return dict.fromkeys(CORRECTIONS, undefined("The test needs finite values and slope."))
    # Scaling by a power of two changes no digit, and keeps the squares from overflowing.
    _, exponent = frexp(np.abs(x).max())
    slopes = np.array([ldexp(slope_per_step, -exponent)])
    found = correction_scores(np.ldexp(x, -exponent)[None], slopes)
    return {name: _judged(scores) for name, scores in found.items()}


def hirsch_slack(table: Floats) -> Comparison:
    """The seasonal or regional test with the covariances between its blocks, as R's rkt has it.

    The table has a row for each block (a season, a site or a site's season), a column for each
    cycle, and NaN for gaps.
    """
    table = table[:, ~np.isnan(table).all(axis=0)]
    blocks, cycles = table.shape
    if cycles < _FEWEST_CYCLES:
        return undefined(
            f"The test needs at least {_FEWEST_CYCLES} years or other cycles to estimate its "
            f"covariances, and this record has {cycles}."
        )
    if blocks * cycles * (cycles - 1) // 2 > MOST_COMPARED:
        return undefined(
            f"The test compares every two years or other cycles, which would take too long for "
            f"{cycles:,} of them. Aggregate the record to fewer."
        )
    return _judged(hirsch_slack_scores(table[None]))


def partial(x: Floats, w: Floats, edges: Ints) -> Comparison:
    """The partial test of x given the covariate w, as R's rkt has it without `correct`.

    Both are complete, and run block by block: block i is the slice from edges[i] to edges[i + 1].
    """
    sizes = np.diff(edges)
    layout = Layout(len(x), np.repeat(np.arange(len(sizes)), sizes))
    if not layout.pairs:
        return undefined("No season has two values to compare.")
    scores = partial_scores(x[None], w[None], layout)
    if not scores.variance[0] > 0:
        return undefined(
            "The values or the covariate are constant, or the covariate's ranks explain the "
            "values' ranks entirely, so nothing is left to test."
        )
    return _judged(scores)


def undefined(reason: str) -> Comparison:
    return Comparison(None, None, None, reason)


def _judged(scores: Scores) -> Comparison:
    variance = scores.variance.item()
    if isnan(variance):
        return undefined(
            "The values are constant or lie on a straight line, so their autocorrelation is "
            "undefined."
        )
    if variance <= 0:
        size = "negative" if variance else "zero"
        return undefined(f"The test's estimate of the variance of S is {size} for these values.")
    z = scores.z.item()
    return Comparison(z, max(erfc(abs(z) / sqrt(2)), SMALLEST_P), variance)


def textbook_scores(rows: Floats, layout: Layout) -> Scores:
    """S and its variance for independent values. The rows run block by block."""
    ranks = _ranked(rows, layout)
    return Scores(ranks.s.astype(float), _variance(ranks))


def correction_scores(rows: Floats, slopes: Floats) -> dict[str, Scores]:
    """The four corrections of each row, given its slope. An undefined variance is NaN."""
    n = rows.shape[1]
    layout, pairs_at_lag = regular_layout(n, None), n - np.arange(1.0, n)
    s, variance = textbook_scores(rows, layout)
    line = np.arange(1, n + 1) * slopes[:, None]
    detrended = rows - line
    straight = np.ptp(detrended, axis=1) <= _ROUNDING * np.abs(rows).max(axis=1)
    detrended[straight] = 0

    of_ranks = _autocorrelations(_ranked(detrended, layout).scores.astype(float))
    of_ranks[np.abs(of_ranks) <= _Z_975 / sqrt(n)] = 0
    weights = pairs_at_lag * (pairs_at_lag - 1) * (pairs_at_lag - 2) / (n * (n - 1) * (n - 2))
    hamed_rao = 1 + 2 * of_ranks @ weights
    yue_wang = 1 + 2 * _autocorrelations(detrended) @ (pairs_at_lag / n)
    found = (
        Scores(s, variance * hamed_rao),
        Scores(s, variance * yue_wang),
        _whitened_scores(rows, np.zeros((1, 1))),
        _whitened_scores(detrended, line[:, :-1]),
    )
    return dict(zip(CORRECTIONS, found, strict=True))


def hirsch_slack_scores(tables: Floats) -> Scores:
    """Of each table of blocks by cycles.

    With Aᵢⱼ the sum over blocks of sign(xⱼ − xᵢ), the covariances of all the blocks add up to
    [Σ Aᵢⱼ² over i < j, plus Σⱼ(Σᵢ Aᵢⱼ)²]/3. That is gathered lag by lag, so no pair is stored.
    """
    count, _, cycles = tables.shape
    s, squares = np.zeros((2, count))
    totals = np.zeros((count, cycles))
    for lag in range(1, cycles):
        later, earlier = tables[..., lag:], tables[..., :-lag]
        signs = (later > earlier).view(np.int8) - (later < earlier).view(np.int8)
        sums = signs.sum(axis=1, dtype=np.int32).astype(float)
        s += sums.sum(axis=1)
        squares += np.einsum("ij,ij->i", sums, sums)
        totals[:, lag:] += sums
        totals[:, :-lag] -= sums
    return Scores(s, (squares + (totals**2).sum(axis=1)) / 3)


def partial_scores(x: Floats, w: Floats, layout: Layout) -> Scores:
    """Each row's S less its regression on the S of the same row of w, and the variance left."""
    of_x, of_w = _ranked(x, layout), _ranked(w, layout)
    covariance, variance = _covariance(of_x, of_w), _variance(of_x)
    with np.errstate(invalid="ignore", divide="ignore"):
        coefficient = covariance / _variance(of_w)
    s, left = of_x.s - coefficient * of_w.s, variance - coefficient * covariance
    return Scores(s, np.where(left > _ROUNDING * variance, left, 0.0))


def _ranked(rows: Floats, layout: Layout) -> Orderings:
    return rank(np.ascontiguousarray(rows, float), layout)


def _variance(ranks: Orderings) -> Floats:
    """Of S, allowing for ties. It is the covariance of S with itself."""
    squares: Floats = (ranks.scores.astype(float) ** 2).sum(axis=1)
    return (ranks.layout.pairs - ranks.tied_pairs + squares) / 3


def _covariance(x: Orderings, w: Orderings) -> Floats:
    """Of the two S, when the pairs (x, w) are permuted together within blocks."""
    layout = x.layout
    # These keys sort by block, then by w, then by x. Scores lie between −n and n.
    middles = np.repeat(layout.edges[:-1] + layout.edges[1:], layout.sizes)
    keys = (middles + w.scores) * (2 * layout.n) + x.scores
    by_w = Orderings.of_scores(layout, np.take_along_axis(x.scores, keys.argsort(), axis=1))
    # In that order, pairs that tie in w alone count as rising, though they say nothing.
    tied_in_w_alone = w.tied_pairs - _ranked(keys.astype(float), layout).tied_pairs
    products: Floats = (x.scores.astype(float) * w.scores).sum(axis=1)
    return (by_w.s - tied_in_w_alone + products) / 3


def _autocorrelations(rows: Floats) -> Floats:
    """At lags 1 to n − 1, or NaN for a constant row."""
    n = rows.shape[1]
    size = 1 << (2 * n - 1).bit_length()
    spectrum = np.fft.rfft(rows - rows.mean(axis=1, keepdims=True), size)
    sums = np.fft.irfft(spectrum.real**2 + spectrum.imag**2, size)
    with np.errstate(invalid="ignore"):
        return sums[:, 1:n] / sums[:, :1]


def _whitened_scores(rows: Floats, line: Floats) -> Scores:
    """The textbook test of each row less its lag-1 autoregression, plus a line."""
    constant = np.ptp(rows, axis=1) == 0
    centred = rows - rows.mean(axis=1, keepdims=True)
    squares = np.where(constant, 1.0, (centred * centred).sum(axis=1))
    lag1 = (centred[:, 1:] * centred[:, :-1]).sum(axis=1) / squares
    whitened = rows[:, 1:] - rows[:, :-1] * lag1[:, None] + line
    s, variance = textbook_scores(whitened, regular_layout(whitened.shape[1], None))
    return Scores(s, np.where(constant, np.nan, variance))
