"""The robust method's variance estimate, from the low frequencies of a fit's residuals."""

from math import cos, pi

import numpy as np

from ..arrays import Floats
from ..kernels.compiler import kernel
from ..kernels.cosines import squared_coefficients
from ..kernels.sums import lag1_correlation

FLOOR = 1e-12


@kernel
def long_run_variances(e: Floats, cosine: Floats, b: int, bias: float, scale: float) -> Floats:
    """scale·L of each row, with L the mean over k = 2…b+1 of cₖ(e)², corrected for an AR(1).

    The fit biases the residuals' ρ downward, so the AR(1) has r = ρ + bias·(2 + 5ρ)/n.
    """
    count, n = e.shape
    squares = squared_coefficients(e, cosine, 2, b)
    fall = np.empty(b)
    for k in range(2, b + 2):
        fall[k - 2] = 1 - cos(pi * k / n)
    variances = np.empty(count)
    for row in range(count):
        rho = lag1_correlation(e[row])
        r = min(max(rho + bias * (2 + 5 * rho) / n, 0.0), 1 - 1 / n)
        gain = 2 * r / (1 - r) ** 2
        terms = 0.0
        for k in range(b):
            terms += squares[row, k] * (1 + gain * fall[k])
        variances[row] = scale * terms / b
    return variances
