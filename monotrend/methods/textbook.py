"""The Mann-Kendall figures that reports ask for and other packages print."""

from dataclasses import dataclass
from math import copysign, erfc, nan, sqrt

import numpy as np

from ..arrays import Floats, Int32s, Ints
from ..kernels.compiler import kernel
from ..kernels.sure_pairs import variance_of_s
from ..limits import SMALLEST_P
from ..ranks.orderings import Orderings


@dataclass(frozen=True)
class MannKendall:
    """The textbook figures, which assume independent values."""

    s: int
    variance: float
    z: float
    p_value: float
    tau_a: float
    tau_b: float | None


def textbook_figures(ranks: Orderings) -> Floats:
    """A row for each series, of the fields of `MannKendall`. An undefined tau_b is NaN."""
    return _rows(ranks.scores, ranks.s, ranks.tied_pairs, ranks.layout.pairs, SMALLEST_P)


@kernel
def _rows(scores: Int32s, s: Ints, tied_pairs: Ints, pairs: int, smallest_p: float) -> Floats:
    """The variance is corrected for ties, and z for continuity."""
    figures = np.empty((len(s), 6))
    for r in range(len(s)):
        untied_pairs = pairs - tied_pairs[r]
        variance = variance_of_s(scores[r], untied_pairs)
        z = (s[r] - copysign(1, s[r])) / sqrt(variance) if s[r] else 0.0
        row = figures[r]
        row[0], row[1], row[2], row[3] = s[r], variance, z, max(erfc(abs(z) / sqrt(2)), smallest_p)
        row[4] = s[r] / pairs
        row[5] = s[r] / sqrt(float(pairs) * untied_pairs) if untied_pairs else nan
    return figures
