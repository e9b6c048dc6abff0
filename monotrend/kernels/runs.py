"""The scores of the local test's runs, and their linear parts."""

import numpy as np

from ..arrays import Floats, Int32s
from .compiler import kernel
from .sums import fill_windows


@kernel
def pair_sums(scores: Int32s, order: int) -> Int32s:
    """Y for runs of two points: Yᵢ = Σₖ sign(xᵢ − xᵢ₋ₖ), over k = 1…order."""
    count, n = scores.shape
    sums = np.zeros((count, n), np.int32)
    # The rows are taken as one long one, so that short series fill the vector registers too.
    x, y = scores.reshape(-1), sums.reshape(-1)
    for lag in range(1, order + 1):
        now, out = x[lag:], y[lag:]
        for i in range(len(now)):
            out[i] += np.int32(now[i] > x[i]) - np.int32(now[i] < x[i])
    # Only each row's first sums reached back into the row before.
    for r in range(1, count):
        for i in range(order):
            total = 0
            for j in range(i):
                total += int(scores[r, i] > scores[r, j]) - int(scores[r, i] < scores[r, j])
            sums[r, i] = total
    return sums


@kernel
def pair_sums_less_linear(scores: Int32s, sums: Int32s, order: int) -> Floats:
    """Z for runs of two points: Zᵢ = Yᵢ − Σₖ (vᵢ − vᵢ₋ₖ), in integers until the last step."""
    count, n = scores.shape
    z = np.empty((count, n))
    windows = np.empty(n, np.int32)
    for r in range(count):
        x, y, out = scores[r], sums[r], z[r]
        fill_windows(x, order, windows)
        for i in range(n):
            out[i] = (y[i] * n - (min(i, order) * x[i] - windows[i])) * (1 / n)
    return z


@kernel
def _monotone_runs(x: Int32s, direction: int, run_length: int, chains: Int32s) -> int:
    """The strictly monotone runs in the window x that end at its last value."""
    width = len(x) - 1
    for p in range(width):
        chains[p] = direction * (x[width] - x[p]) > 0
    # chains[p] counts the runs that start at p, and each pass makes them one point longer.
    for _ in range(run_length - 2):
        for p in range(width):
            longer = 0
            for later in range(p + 1, width):
                longer += chains[later] * (direction * (x[later] - x[p]) > 0)
            chains[p] = longer
    runs = 0
    for p in range(width):
        runs += chains[p]
    return runs


@kernel
def run_sums(scores: Int32s, order: int, run_length: int) -> Int32s:
    """Y for runs of any length: the rising runs that end at each position, less the falling."""
    sums = np.empty(scores.shape, np.int32)
    chains = np.empty(order, np.int32)
    for r in range(len(scores)):
        for i in range(scores.shape[1]):
            window = scores[r, max(0, i - order) : i + 1]
            sums[r, i] = 0
            for direction in (1, -1):
                sums[r, i] += direction * _monotone_runs(window, direction, run_length, chains)
    return sums


@kernel
def _binomials(top: int, bottom: int) -> Floats:
    table = np.zeros((top + 1, bottom + 1))
    for i in range(top + 1):
        table[i, 0] = 1.0
        for j in range(1, min(i, bottom) + 1):
            table[i, j] = table[i - 1, j - 1] + table[i - 1, j]
    return table


@kernel
def run_sums_less_linear(scores: Int32s, sums: Int32s, order: int, run_length: int) -> Floats:
    """Z for runs of any length: each gⱼ(u) counts once for every run that has u in place j."""
    count, n = scores.shape
    last = run_length - 1
    choose = _binomials(order, last)
    factorial = 1.0
    for j in range(2, last + 1):
        factorial *= j
    z, g = np.empty((count, n)), np.empty((n, run_length))
    for r in range(count):
        for i in range(n):
            u = (1 + scores[r, i] / n) / 2
            for j in range(run_length):
                rises, falls = u**j * (1 - u) ** (last - j), (1 - u) ** j * u ** (last - j)
                g[i, j] = (rises - falls) * choose[last, j] / factorial
            start = max(0, i - order)
            linear = choose[i - start, last] * g[i, last]
            for p in range(start, i):
                for j in range(last):
                    linear += choose[p - start, j] * choose[i - 1 - p, last - 1 - j] * g[p, j]
            z[r, i] = sums[r, i] - linear
    return z
