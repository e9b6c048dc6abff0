"""The change-point test beside Pettitt's, for a step at the middle of the record."""

from typing import NamedTuple

import numpy as np

import monotrend

from ..noise import NOISES, generator_for
from ..rates import LIVE_PERMUTATIONS, PValues, Rows, detectable_slope, rejection_rates
from ..trends import trend_with_slope


class Cell(NamedTuple):
    noise: str
    n: int
    period: None = None

    @property
    def series(self) -> int:
        return 4_000

    @property
    def permutations(self) -> int:
        """Series with zeros share a few nulls, whose errors would not average out."""
        return 9_999 if "zeros" in self.noise else LIVE_PERMUTATIONS


def cells() -> list[Cell]:
    return [Cell(noise, n) for n in (30, 100) for noise in NOISES]


def compare(cell: Cell, series: int) -> Rows:
    noise = NOISES[cell.noise]
    rows = noise.draw(generator_for("change point", *cell), series, cell.n)
    slope = detectable_slope(rows)

    def tested(trend: np.ndarray | float) -> PValues:
        results = [
            monotrend.change_point_test(x, permutations=cell.permutations)
            for x in noise.record(rows + trend)
        ]
        return {
            "robust": np.array([result.p_value for result in results]),
            "Pettitt": np.array([result.pettitt.p_value for result in results]),
        }

    shapes = ("step", "linear") if cell.noise == "independent" else ("step",)
    trends = {shape: trend_with_slope(shape, rows.shape[1], slope) for shape in shapes}
    return rejection_rates(cell, tested, trends)
