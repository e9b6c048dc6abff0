"""How often the 95% interval holds the true slope, beside Sen's usual interval."""

from typing import NamedTuple

import numpy as np

import monotrend

from . import peers
from .noise import NOISES, Noise, generator_for
from .rates import LIVE_PERMUTATIONS, Rows, coverage, ends_of

TRUE_SLOPE = 0.005  # a step

_KINDS = {
    name: NOISES[name]
    for name in (
        "independent",
        "AR(1) -0.6",
        "AR(1) 0.3",
        "AR(1) 0.6",
        "AR(1) 0.8",
        "AR(1) 0.9",
        "ARMA(0.8, -0.5)",
        "heavy tails, AR(1) 0.6",
        "changing variance",
        "long memory, H = 0.8",
        "random walk",
    )
} | {
    "rounded": Noise(NOISES["independent"].draw, np.round),
    "coarsely rounded": Noise(lambda random, *size: random.normal(0, 0.4, size), np.round),
}
_COUNTS = "Poisson counts"
# The hard case for rounding: the whole trend, from −0.3 to 0.3, lies within one rounding step.
_HIDDEN = "coarsely rounded, within a step"


class Cell(NamedTuple):
    noise: str
    n: int
    period: int | None = None

    @property
    def series(self) -> int:
        return 2_000


def interval_cells() -> list[Cell]:
    layouts = (30, None), (100, None), (300, None), (120, 12)
    return [Cell(noise, *layout) for layout in layouts for noise in (*_KINDS, _HIDDEN, _COUNTS)]


def cover(cell: Cell, series: int) -> Rows:
    """A row for each interval: the share that hold the true slope, and their median width."""
    random, steps = generator_for("interval", *cell), np.arange(cell.n)
    slope = 0.6 / cell.n if cell.noise == _HIDDEN else TRUE_SLOPE
    if cell.noise == _COUNTS:
        rows = random.poisson(3 + slope * steps, (series, cell.n)).astype(float)
    elif cell.noise == _HIDDEN:
        rows = np.round(random.normal(slope * steps - 0.3, 0.4, (series, cell.n)))
    else:
        noise = _KINDS[cell.noise]
        rows = noise.record(noise.draw(random, series, cell.n) + slope * steps)
    intervals = {
        "robust": _our_intervals(rows, cell.period),
        "Sen": peers.sens_intervals(rows, cell.period or 1),
    }
    for method, ends in intervals.items():
        yield cell._asdict() | {"method": method, "series": series} | coverage(ends, slope)


def _our_intervals(rows: np.ndarray, period: int | None) -> np.ndarray:
    # The interval's critical value comes from a table where there is one, or else from these draws.
    batch = monotrend.trend_test_many(rows, period=period, permutations=LIVE_PERMUTATIONS)
    return ends_of([result.slope for result in batch.results]) / (period or 1)
