"""False alarms and power of our methods and of pyMannKendall's, on the same series."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import monotrend

from . import peers
from .equal_level import ALPHA, contributions
from .noise import NOISES, generator_for
from .trends import TRENDS, trend_with_slope

LENGTHS = (10, 20, 30, 60, 100, 300, 1_000)
SEASONAL_LAYOUTS = ((40, 4), (60, 12), (120, 12), (240, 12))  # n and period

# A trend's slope is this many standard deviations of Sen's slope on the noise alone, so a test
# that knew the noise would find a linear one about 80% of the time.
SIGNAL = 2.8
# For ties that no table serves, each pattern of which has a null of its own.
LIVE_PERMUTATIONS = 499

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


def compare(cell: Cell, series: int) -> Iterator[dict[str, object]]:
    """A row for each trend and test. With no trend, `rate` is the false-alarm rate."""
    noise = NOISES[cell.noise]
    rows = noise.draw(generator_for("comparison", *cell), series, cell.n)
    if cell.period:
        rows = rows[:, : cell.n]  # gaps leave fewer values in the same cycles
    steps = rows.shape[1]
    slope = SIGNAL * peers.sens_slopes(rows[: series // 5]).std()

    def tested(trend: np.ndarray | float) -> dict[str, np.ndarray]:
        return p_values(noise.record(rows + trend), cell.period, cell.permutations)

    def row(trend: str, method: str, p: np.ndarray) -> dict[str, object]:
        found = {"trend": trend, "method": method, "series": series, "rate": np.mean(p <= ALPHA)}
        return cell._asdict() | found

    quiet = tested(0.0)
    yield from (row("none", method, p) for method, p in quiet.items())
    for shape in cell.trends:
        trending = tested(trend_with_slope(shape, steps, slope))
        terms = {method: contributions(quiet[method], trending[method]) for method in quiet}
        for method, p in trending.items():
            yield row(shape, method, p) | {
                "equal_level": terms[method].mean(),
                "gap_error": (terms[method] - terms["robust"]).std() / np.sqrt(series),
            }


def p_values(rows: np.ndarray, period: int | None, permutations: int) -> dict[str, np.ndarray]:
    """Each test's two-sided p-values. Where a test gives none, it has found no trend."""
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
    return {name: np.nan_to_num(p, nan=1.0) for name, p in found.items()}
