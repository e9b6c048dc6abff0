"""The shape of a null distribution, found from its p-values alone, for drawing."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .distribution import NullDistribution
from .table import RELATIVE_EXCESS

_CELLS = 1_000  # on each side of 0
_MOST_ATOMS = 70  # more are drawn as a histogram
_INVISIBLE = 5e-4  # a tail too thin to see


@dataclass(frozen=True)
class Outline:
    """A histogram's edges and densities, or, where `discrete`, values and their chances."""

    places: Floats
    heights: Floats
    discrete: bool
    reach: float  # show the statistic from -reach to reach
    beyond: float  # the chance of a value outside that


def outline_of(null: NullDistribution, marks: Iterable[float] = ()) -> Outline:
    """The null's body, and as far as each mark that would not squeeze the body out of sight."""
    # The variance floor puts atoms near 1e6, so the scale comes from the median of |T|.
    median = null.critical_value(0.5)
    body = 6 * median if 1e-6 < median < np.inf else 4.0
    farthest = max((abs(mark) for mark in marks if abs(mark) <= 2.5 * body), default=0.0)
    step = max(body, 1.1 * farthest) / _CELLS
    edges = (np.arange(_CELLS) + 0.5) * step
    above = np.array([_tail(null, edge, "increasing") for edge in edges])
    below = np.array([_tail(null, -edge, "decreasing") for edge in edges])
    outside = above + below

    visible = edges[np.count_nonzero(outside > outside[-1] + _INVISIBLE)]
    shown = 1.1 * max(visible, farthest, body / 6)
    beyond = _tail(null, shown, "increasing") + _tail(null, -shown, "decreasing")

    places = np.arange(1 - _CELLS, _CELLS, dtype=np.float64) * step
    up_to = np.concatenate([below[::-1], 1 - above])
    chances = np.diff(up_to)
    held = chances > 1e-12
    if np.count_nonzero(held & (np.abs(places) <= shown)) <= _MOST_ATOMS:
        return Outline(places[held], chances[held], True, shown, beyond)

    # Joining the steps' midpoints keeps a lattice of values from beating against the bins.
    middle = up_to[1:] - chances / 2
    if null.source == "table":
        # A table has moved each draw outward to a knot, so its small steps are complete there.
        moved = chances <= 1.05 * RELATIVE_EXCESS * np.minimum(middle, 1 - middle)
        middle += np.where(moved, np.sign(places) * chances / 2, 0)
    side = int(np.clip(np.sqrt(null.permutations or np.inf) / 2, 8, 22))
    width = min(visible, body) / side
    count = int(shown / width) + 1
    bins = (np.arange(-count, count + 2) - 0.5) * width
    masses = np.diff(np.interp(bins, places[held], middle[held], up_to[0], up_to[-1]))
    return Outline(bins, masses / width, False, shown, beyond)


def _tail(null: NullDistribution, statistic: float, alternative: str) -> float:
    p_value, is_bound = null.tail(float(statistic), alternative)
    return 0.0 if is_bound else p_value
