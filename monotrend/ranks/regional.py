"""The regional index: at each time, the mean of the sites' ranks."""

import numpy as np

from ..arrays import Floats, Int32s, Ints
from .layout import Layout

# Means of different fractions can be equal, and rounding must not part them.
_TIED_WITHIN = 1e-12


def regional_index(scores: Int32s, layout: Layout, slots: Ints) -> Floats:
    """The mean of v over the values in each slot of time. `layout` parts the sites and seasons."""
    sizes = np.diff(layout.edges)
    means = np.bincount(slots, scores / np.repeat(sizes, sizes)) / np.bincount(slots)
    order = np.argsort(means)
    starts = np.diff(means[order], prepend=-np.inf) > _TIED_WITHIN
    means[order] = means[order][starts][np.cumsum(starts) - 1]
    return means
