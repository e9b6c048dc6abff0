"""False alarms and power of our methods and of pyMannKendall's, on the same series."""

from typing import NamedTuple

import numpy as np

import monotrend

from . import peers
from .noise import NOISES, generator_for
from .rates import LIVE_PERMUTATIONS, PValues, Rows, detectable_slope, rejection_rates
from .trends import TRENDS, trend_with_slope

LENGTHS = (10, 20, 30, 60, 100, 300, 1_000)
SEASONAL_LAYOUTS = ((40, 4), (60, 12), (120, 12), (240, 12))  # n and period

_WITH_EVERY_TREND = ("independent", "AR(1) 0.6")
_GAPS = "gaps, AR(1) 0.6"


class Cell(NamedTuple):
    noise: str
    n: int
    period: int | None = None

    @property
    def series(self) -> int:
        """Fewer where each costs more."""
        if NOISES[self.noise].has_ties or (self.period and self.noise == _GAPS):
            return 1_000 if self.n > 120 else 2_000 if self.period else 4_000
        if self.period:
            return 5_000
        return 10_000 if self.n <= 100 else 4_000 if self.n <= 300 else 2_000

    @property
    def permutations(self) -> int:
        """Short series with zeros share a few nulls, whose errors would not average out."""
        shared = "zeros" in self.noise and self.n <= 100 and not self.period
        return 9_999 if shared else LIVE_PERMUTATIONS

    @property
    def trends(self) -> tuple[str, ...]:
        return tuple(TRENDS) if self.noise in _WITH_EVERY_TREND else ("linear",)


def global_cells() -> list[Cell]:
    return [Cell(noise, n) for n in LENGTHS for noise in NOISES]


def seasonal_cells() -> list[Cell]:
    """No seasonal means are added: tests that rank within seasons cannot see them."""
    return [Cell(noise, *layout) for layout in SEASONAL_LAYOUTS for noise in NOISES]


def compare(cell: Cell, series: int) -> Rows:
    noise = NOISES[cell.noise]
    rows = noise.draw(generator_for("comparison", *cell), series, cell.n)
    if cell.period:
        rows = rows[:, : cell.n]  # gaps leave fewer values in the same cycles
    steps = rows.shape[1]
    slope = detectable_slope(rows[: series // 5])

    def tested(trend: np.ndarray | float) -> PValues:
        return p_values(noise.record(rows + trend), cell.period, cell.permutations)

    trends = {shape: trend_with_slope(shape, steps, slope) for shape in cell.trends}
    return rejection_rates(cell, tested, trends)


def p_values(rows: np.ndarray, period: int | None, permutations: int) -> PValues:
    """Each test's two-sided p-values."""
    found = {}
    for method in ("robust", "classical") if period else ("robust", "romano-tirlea", "classical"):
        batch = monotrend.trend_test_many(
            rows,
            method=method,
            period=period,
            permutations=permutations,
            adjust="none",
            slope=False,
        )
        # Among equal p-values, as at the end of a table, the larger statistic is the stronger.
        found[method] = batch.p_values * (1 - 1e-9 * np.arctan(np.abs(batch.statistics)))
    for name, z in (peers.seasonal_z(rows, period) if period else peers.global_z(rows)).items():
        found[name] = peers.p_values(z)
    return found
