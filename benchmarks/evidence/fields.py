"""How often a map with no trend anywhere has a significant cell, once p-values are adjusted."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import xarray as xr
from numpy.random import Generator
from scipy.ndimage import gaussian_filter

import monotrend
from monotrend.engine.adjustment import adjusted
from monotrend.methods.comparisons import textbook_scores
from monotrend.ranks.layout import regular_layout

from .equal_level import ALPHA
from .noise import ar1, generator_for
from .peers import p_values

SIDE = 32


class Cell(NamedTuple):
    rho: float  # from one year to the next
    reach: int  # the distance, in cells, at which the correlation has fallen to 1/e
    n: int

    @property
    def series(self) -> int:
        """The number of fields."""
        return 1_000


def cells() -> list[Cell]:
    main = [Cell(rho, reach, 40) for reach in (2, 8) for rho in (0, 0.3, 0.6, 0.8)]
    return main + [Cell(rho, 8, 100) for rho in (0, 0.3, 0.6, 0.8)]


def field(random: Generator, cell: Cell) -> np.ndarray:
    """AR(1) series on a torus, smoothed over it. Each cell stays AR(1), with the same rho."""
    noise = ar1(random, SIDE**2, cell.n, cell.rho).reshape(SIDE, SIDE, cell.n)
    return gaussian_filter(noise, cell.reach / 2, mode="wrap", axes=(0, 1))


def discover(cell: Cell, series: int) -> Iterator[dict[str, object]]:
    random, with_any, found = generator_for("field", *cell), Counter(), Counter()
    for _ in range(series):
        values = field(random, cell)
        data = xr.DataArray(values, dims=("y", "x", "time"))
        trends = monotrend.trend_test_grid(data, alpha=ALPHA, slope=False)
        z = textbook_scores(values.reshape(-1, cell.n), regular_layout(cell.n, None)).z
        for method, p in {
            "robust": trends.p_adjusted.values,
            "robust, by": adjusted(trends.p_value.values.ravel(), "by"),
            "textbook": adjusted(p_values(z), "bh"),
        }.items():
            with_any[method] += bool((p <= ALPHA).any())
            found[method] += np.mean(p <= ALPHA)
    for method in with_any:
        shares = {"rate": with_any[method] / series, "share_of_cells": found[method] / series}
        yield cell._asdict() | {"method": method, "series": series} | shares
