"""Slopes and intervals of many series that share a key and a layout."""

import numpy as np

from .. import progress
from ..arrays import Floats, Ints
from ..methods.key import NullKey
from ..ranks.orderings import Orderings
from .estimators import Sen
from .fit import fit_line


def fit_lines(
    values: Floats,
    times: Floats,
    ranks: Orderings,
    key: NullKey,
    critical: float | None,
    directions: Ints,
    seed: int | None,
) -> Floats:
    """The five fields of each row's `Line`. `times` has one row, or one for each series."""
    lines, by_season = np.empty((5, len(values))), ranks.layout.by_season
    for row, (x, t) in enumerate(zip(values, np.broadcast_to(times, values.shape), strict=True)):
        progress.report("Fitting slopes", 0, 1)
        estimator = Sen(ranks.row(row), key, seed)
        lines[:, row] = fit_line(
            by_season(x), by_season(t), t, estimator, critical, directions[row]
        )
    return lines
