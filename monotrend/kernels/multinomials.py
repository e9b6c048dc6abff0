"""The chances of each number of inversions, in a random ordering of groups of equal values.

They are the coefficients of the q-multinomial [n]! / Π [tᵢ]!, where [k] = (1 − qᵏ)/(1 − q).
"""

import numpy as np

from ..arrays import Floats, Int32s
from .compiler import kernel

# Chances are held times this, so that those which still matter never underflow.
_SCALE = 1e250


@kernel
def _add_value(before: Floats, after: Floats, m: int, k: int, count: int) -> None:
    """The m-th value, as the k-th of its group, multiplies the chances by (k/m)·[m]/[k]."""
    share, lag, period = k / m, np.uint64(m), np.uint64(k)
    for i in range(min(m, count)):
        after[i] = before[i] * share
    for j in range(lag, np.uint64(count)):
        after[j] = (before[j] - before[j - lag]) * share
    if k == 1:
        running = 0.0
        for i in range(count):
            running += after[i]
            after[i] = running
    else:
        for j in range(period, np.uint64(count)):
            after[j] += after[j - period]


@kernel
def lower_half(sizes: Int32s) -> Floats:
    """P(at most k inversions), for k up to half the untied pairs. `sizes` must not rise.

    Only the rising half is worked out, where a running sum loses least, and then mirrored. Errors
    still grow fast with the second size: two groups of 300 would keep only two digits.
    """
    n = squares = 0
    for size in sizes:
        n, squares = n + size, squares + size * size
    half = (n * n - squares) // 4
    chances, following = np.zeros(half + 1), np.zeros(half + 1)
    chances[0], m, pairs = _SCALE, int(sizes[0]), 0
    for size in sizes[1:]:
        for k in range(1, size + 1):
            count = (pairs + m) // 2 + 1
            for i in range(pairs // 2 + 1, min(pairs + 1, count)):
                chances[np.uint64(i)] = chances[np.uint64(pairs - i)]
            _add_value(chances, following, m + k, k, count)
            chances, following, pairs = following, chances, pairs + m
        m += size
    running = 0.0
    for i in range(half + 1):
        running += chances[i]
        chances[i] = running / _SCALE
    return chances


@kernel
def arrangements(sizes: Int32s, most: int) -> int:
    """How many orderings can be told apart, or 0 if that is over `most`."""
    count, m = 1, 0
    for size in sizes:
        for k in range(1, size + 1):
            m += 1
            count = count * m // k
            if count > most:
                return 0
    return count


@kernel
def group_sizes(rising: Int32s) -> Int32s:
    """The sizes of each sorted row's groups of equal values, largest first and then zeros."""
    count, n = rising.shape
    sizes = np.zeros((count, n), np.int32)
    for row in range(count):
        start = groups = 0
        while start < n:
            size = rising[row, start] + n - 2 * start  # a score is start + stop − n
            place = groups
            while place and sizes[row, place - 1] < size:
                sizes[row, place] = sizes[row, place - 1]
                place -= 1
            sizes[row, place], start, groups = size, start + size, groups + 1
    return sizes
