"""Sen's slope of many series at once.

The inversions of x − β·t count the slopes below β. A few such counts bracket the median, and
sorting from the order at one end to the order at the other meets just the slopes between them.
"""

import numpy as np

from ... import progress
from ...arrays import Flags, Floats, Int32s, Ints
from ...kernels.compiler import kernel, summing_kernel
from ...kernels.lanes import level_scores, tilted_scores
from ...ranks.layout import Layout
from ..sen import _LISTED, sen_slope
from .medians import midpoint, of_ranks

_ROUNDS = 40

# The columns of a row's bracket: its ends, the slopes below each, and the next β to try.
_LOW, _HIGH, _BELOW_LOW, _BELOW_HIGH, _TRIAL, _SPACING = range(6)


def sen_slopes(x: Floats, t: Floats, layout: Layout, maybe_tied: Flags) -> Floats:
    """`sen_slope` of each row. `maybe_tied` only saves time, where ties make the slope 0."""
    slopes = np.full(len(x), np.nan)
    rows = maybe_tied.nonzero()[0]
    if len(rows):
        _, s, tied_pairs = level_scores(x, rows, layout.edges)
        slopes[rows[np.abs(s) < tied_pairs]] = 0.0
    rows = np.isnan(slopes).nonzero()[0]
    brackets = _first_brackets(x, t, rows, layout.edges)
    low_scores, trials = np.empty(x.shape, np.int32), brackets[rows, _TRIAL]
    for turn in range(_ROUNDS):
        if not len(rows):
            break
        progress.report("Selecting the slope", 0, 1)
        counted = tilted_scores(x, t, rows, trials, layout.edges)
        # Many equal slopes never leave a bracket, so each round settles for a fuller one.
        enough = min(int(layout.n * 1.5**turn), 8 * layout.n + 2**16)
        rows, trials, ready = _narrow(brackets, low_scores, rows, *counted, layout.pairs, enough)
        _select(x, t, ready, brackets, low_scores, layout.edges, layout.pairs, slopes)
    for row in np.isnan(slopes).nonzero()[0]:
        slopes[row] = sen_slope(x[row], t[min(row, len(t) - 1)], layout)
    return slopes


@summing_kernel
def _first_brackets(x: Floats, t: Floats, rows: Ints, edges: Ints) -> Floats:
    """Start from least squares, with the spacing that Gaussian noise would give the slopes."""
    brackets, n = np.empty((len(x), 6)), x.shape[1]
    dx, dt = np.empty(n), np.empty(n)
    for row in rows:
        times, variance_of_s = min(row, len(t) - 1), 0.0
        for season in range(len(edges) - 1):
            start, stop = np.uint64(edges[season]), np.uint64(edges[season + 1])
            m, sum_x, sum_t = float(stop - start), 0.0, 0.0
            for i in range(start, stop):
                sum_x += x[row, i]
                sum_t += t[times, i]
            for i in range(start, stop):
                dx[i], dt[i] = (x[row, i] - sum_x / m) / n, t[times, i] - sum_t / m
            variance_of_s += m * (m - 1) * (2 * m + 5) / 18
        products = squares = deviation = 0.0
        for j in range(n):
            products += dx[j] * dt[j]
            squares += dt[j] * dt[j]
        slope = products / squares
        for j in range(n):
            deviation += abs(dx[j] - slope * dt[j])
        spacing = 2.5 * deviation / np.sqrt(squares * variance_of_s)
        brackets[row, _LOW], brackets[row, _HIGH] = -np.inf, np.inf
        # Rounded data often have pairs with exactly the least-squares slope, so start beside it.
        brackets[row, _TRIAL], brackets[row, _SPACING] = n * slope + spacing / np.pi, spacing
    return brackets


@kernel
def _narrow(
    brackets: Floats,
    low_scores: Int32s,
    rows: Ints,
    scores: Int32s,
    s: Ints,
    tied_pairs: Ints,
    pairs: int,
    enough: int,
) -> tuple[Ints, Floats, Ints]:
    """Take in each row's count. Returns the rows that go on, their trials, and the rows ready.

    A row whose trial gave a tie, or is no number, is in neither list.
    """
    n, middle = scores.shape[1], (pairs - 1) / 2
    going, trials, ready = np.empty_like(rows), np.empty(len(rows)), np.empty_like(rows)
    n_going = n_ready = 0
    for k in range(len(rows)):
        row, below = rows[k], (pairs - s[k]) // 2
        trial = brackets[row, _TRIAL]
        if tied_pairs[k] or not np.isfinite(trial):
            continue
        if below <= (pairs - 1) // 2:
            brackets[row, _LOW], brackets[row, _BELOW_LOW] = trial, below
            for i in range(n):
                low_scores[row, i] = scores[k, i]
        elif below > pairs // 2:
            brackets[row, _HIGH], brackets[row, _BELOW_HIGH] = trial, below
        low, high = brackets[row, _LOW], brackets[row, _HIGH]
        if np.isfinite(high - low):
            short, over = middle - brackets[row, _BELOW_LOW], brackets[row, _BELOW_HIGH] - middle
            if short + over <= enough:
                ready[n_ready], n_ready = row, n_ready + 1
                continue
            # Aim a little to the side of the farther end, so that it is the one to move.
            aim = short - n / 4 if short > over else short + n / 4
            trial = low + (high - low) * min(max(aim / (short + over), 0.0937), 0.9063)
        else:
            step = (1.25 * abs(middle - below) + n / 6) * brackets[row, _SPACING]
            trial += step if np.isfinite(low) else -step
            brackets[row, _SPACING] *= 2
        brackets[row, _TRIAL] = trials[n_going] = trial
        going[n_going], n_going = row, n_going + 1
    return going[:n_going], trials[:n_going], ready[:n_ready]


@kernel
def _select(
    x: Floats,
    t: Floats,
    rows: Ints,
    brackets: Floats,
    low_scores: Int32s,
    edges: Ints,
    pairs: int,
    slopes: Floats,
) -> None:
    """Set each row's median, unless rounding could have put a slope on the wrong side of it."""
    n, most, one = x.shape[1], 0, np.uint64(1)
    for row in rows:
        most = max(most, int(brackets[row, _BELOW_HIGH] - brackets[row, _BELOW_LOW]))
    inside, scratch = np.empty(most), np.empty(most)
    order, residuals = np.empty(n, np.uint64), np.empty(n)
    for row in rows:
        times, low, high = min(row, len(t) - 1), brackets[row, _LOW], brackets[row, _HIGH]
        found, largest_x, largest_t = 0, 0.0, 0.0
        for season in range(len(edges) - 1):
            start, stop = np.uint64(edges[season]), np.uint64(edges[season + 1])
            for i in range(start, stop):
                place = start + np.uint64((low_scores[row, i] + np.int64(stop - start)) >> 1)
                order[place], residuals[place] = i, x[row, i] - high * t[times, i]
                largest_x = max(largest_x, abs(x[row, i]))
            largest_t = max(largest_t, abs(t[times, start]), abs(t[times, stop - one]))
            for i in range(start + one, stop):
                a, residual, j = order[i], residuals[i], np.uint64(i)
                while j > start and residuals[j - one] > residual and found < most:
                    b = order[j - one]
                    inside[found] = (x[row, a] - x[row, b]) / (t[times, a] - t[times, b])
                    order[j], residuals[j] = b, residuals[j - one]
                    found, j = found + 1, j - one
                order[j], residuals[j] = a, residual
        below = int(brackets[row, _BELOW_LOW])
        size = largest_x + max(abs(low), abs(high)) * largest_t
        if below + found != brackets[row, _BELOW_HIGH] or not size < 2.0**1022:
            continue
        for k in range(found):
            scratch[k] = inside[k]
        lower, upper = of_ranks(scratch, found, (pairs - 1) // 2 - below, pairs // 2 - below)
        rounding = size * 2.0**-48  # no gap in t is under 1
        is_sure = low + rounding < lower and upper < high - rounding
        # `sen_slope` of a long series may take any of several slopes that differ in the last bits.
        for k in range(found if pairs > _LISTED else 0):
            for middle in (lower, upper):
                is_sure &= not 0 < abs(inside[k] - middle) < abs(middle) * 2.0**-47
        if is_sure:
            slopes[row] = midpoint(lower, upper)
