"""The first few coefficients of the orthonormal DCT-II."""

import numpy as np

from ..arrays import Floats
from .compiler import kernel, summing_kernel

# The cosines are made a tile at a time, so they stay in cache and cost O(n) memory.
_TILE = 256


def first_cosine(n: int) -> Floats:
    """cos(π(i − ½)/n) over the first half of the positions."""
    return np.cos(np.pi * (np.arange((n + 1) // 2) + 0.5) / n)


@kernel
def _aligned_zeros(rows: int, width: int) -> Floats:
    """Rows that start on a cache line, so that no vector load straddles two."""
    memory = np.zeros(rows * width + 8)
    skip = (8 - np.int64(memory.ctypes.data) // 8 % 8) % 8
    return memory[skip : skip + rows * width].reshape(rows, width)


@kernel
def _fill_cosines(cosine: Floats, tile: Floats) -> None:
    """Row k becomes cos(kθ), by Chebyshev's recurrence."""
    for i in range(len(cosine)):
        tile[0, i], tile[1, i] = 1.0, cosine[i]
    for k in range(2, len(tile)):
        row, last, before = tile[k], tile[k - 1], tile[k - 2]
        for i in range(len(cosine)):
            row[i] = 2 * cosine[i] * last[i] - before[i]


@kernel
def _fold(y: Floats, start: int, width: int, sums: Floats, differences: Floats) -> None:
    """Even cosines are symmetric about the middle and odd ones antisymmetric: half the work."""
    last = len(y) - 1 - start
    for i in range(width):
        left, right = y[np.uint64(start + i)], y[np.uint64(last - i)]
        sums[i], differences[i] = left + right, left - right
    if start + width - 1 == last - width + 1:  # the middle value is its own mirror image
        sums[width - 1] /= 2
    for i in range(width, len(sums)):
        sums[i] = differences[i] = 0.0


@summing_kernel
def _project_pair(folds: Floats, tile: Floats, first: int, out: Floats, r: int) -> None:
    """Add two folded rows' products with the tile to `out`, four cosines at a time."""
    near, far = first % 2, 1 - first % 2
    for j in range(0, out.shape[1], 4):
        k = np.uint64(first + j)
        k1, k2, k3 = k + np.uint64(1), k + np.uint64(2), k + np.uint64(3)
        a0 = a1 = a2 = a3 = b0 = b1 = b2 = b3 = 0.0
        for i in range(tile.shape[1]):
            a0 += folds[near, i] * tile[k, i]
            a1 += folds[far, i] * tile[k1, i]
            a2 += folds[near, i] * tile[k2, i]
            a3 += folds[far, i] * tile[k3, i]
            b0 += folds[2 + near, i] * tile[k, i]
            b1 += folds[2 + far, i] * tile[k1, i]
            b2 += folds[2 + near, i] * tile[k2, i]
            b3 += folds[2 + far, i] * tile[k3, i]
        for step, (a, b) in enumerate(((a0, b0), (a1, b1), (a2, b2), (a3, b3))):
            out[r, j + step] += a
            out[r + 1, j + step] += b


@kernel
def squared_coefficients(rows: Floats, cosine: Floats, first: int, terms: int) -> Floats:
    """cₖ(y)² of each row y, for `terms` values of k from `first`. `cosine` is `first_cosine`."""
    count, n = rows.shape
    half = len(cosine)
    tiles = (half + _TILE - 1) // _TILE
    width = ((half + tiles - 1) // tiles + 7) // 8 * 8
    out = np.zeros((count + count % 2, (terms + 3) // 4 * 4))
    tile, folds = _aligned_zeros(first + out.shape[1], width), _aligned_zeros(4, width)
    for start in range(0, half, width):
        used = min(width, half - start)
        _fill_cosines(cosine[start : start + used], tile)
        for r in range(0, count, 2):
            _fold(rows[r], start, used, folds[0], folds[1])
            _fold(rows[min(r + 1, count - 1)], start, used, folds[2], folds[3])
            _project_pair(folds, tile, first, out, r)
    squares = np.empty((count, terms))
    for r in range(count):
        for k in range(terms):
            squares[r, k] = out[r, k] ** 2 * (2 / n)
    return squares
