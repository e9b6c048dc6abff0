"""Whether the seasons or sites of a test share one trend, by van Belle and Hughes' test."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from ..arrays import Floats, Ints
from ..limits import SMALLEST_P


@dataclass(frozen=True)
class Homogeneity:
    """A small p says that the groups' trends differ. It assumes independent values."""

    chi_square: float
    df: int
    p_value: float


def homogeneity_figures(s: Ints, variance: Floats, alpha: float) -> Floats:
    """From S and its variance, as series by groups, to a row for each series.

    The row has χ² = Σ(Z − mean Z)², its degrees of freedom, p, and 1 if the groups differ so far
    that one rises and another falls at the level alpha. Groups that cannot vary are left out, and
    with under two others the first three are NaN.
    """
    from scipy.special import chdtrc  # slow to import

    varies = variance > 0
    z = s / np.sqrt(np.where(varies, variance, 1))
    count = np.where(varies.sum(axis=1) > 1, varies.sum(axis=1), np.nan)
    chi_square = (varies * (z - (z.sum(axis=1) / count)[:, None]) ** 2).sum(axis=1)
    p_value = np.maximum(chdtrc(count - 1, chi_square), SMALLEST_P)
    far = -NormalDist().inv_cdf(max(alpha / 2, SMALLEST_P))
    opposed = (p_value <= alpha) & (z.max(axis=1) > far) & (z.min(axis=1) < -far)
    return np.stack([chi_square, count - 1, p_value, opposed], axis=1)
