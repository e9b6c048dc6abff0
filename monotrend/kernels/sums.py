"""Sums of products along a series."""

import numpy as np

from ..arrays import Floats, Int32s
from .compiler import kernel, summing_kernel


@summing_kernel
def total(y: Floats | Int32s) -> float:
    """Σ yᵢ."""
    result = 0.0
    for i in range(len(y)):
        result += y[i]
    return result


@summing_kernel
def dot(x: Floats, y: Floats) -> float:
    """Σ xᵢ·yᵢ."""
    result = 0.0
    for i in range(len(x)):
        result += x[i] * y[i]
    return result


@summing_kernel
def lag1_correlation(e: Floats) -> float:
    """Σ eᵢ·eᵢ₋₁ / Σ eᵢ², or 0 where e is all but 0."""
    products, squares = 0.0, e[-1] * e[-1]
    for i in range(len(e) - 1):
        products += e[i] * e[i + 1]
        squares += e[i] * e[i]
    return products / squares if squares > 1e-12 else 0.0


@kernel
def fill_windows(y: Int32s, lags: int, windows: Int32s) -> None:
    """At each position, the sum of up to `lags` values before it."""
    window = 0
    for i in range(lags):
        windows[i] = window
        window += y[i]
    for i in range(len(y) - lags):
        windows[np.uint64(i + lags)] = window
        window += y[np.uint64(i + lags)] - y[i]


@summing_kernel
def lag_products(y: Int32s, centre: float, lags: int, windows: Int32s) -> tuple[float, float]:
    """Σ dᵢ² and Σₖ Σᵢ dᵢ·dᵢ₊ₖ over k = 1…lags, for d = y − centre. `windows` is scratch space.

    Each dᵢ multiplies the running sum of the `lags` values before it, so the cost is O(n).
    """
    fill_windows(y, lags, windows)
    squares = products = 0.0
    for i in range(len(y)):
        d = y[i] - centre
        squares += d * d
        products += d * (windows[i] - centre * np.int32(min(i, lags)))
    return squares, products
