"""False alarms of `period="auto"`, which chooses its test from the data, on monthly records."""

from typing import NamedTuple

import numpy as np

import monotrend

from ..equal_level import ALPHA
from ..noise import NOISES, generator_for
from ..rates import Rows


class Cell(NamedTuple):
    noise: str
    n: int
    period: int
    amplitude: float  # of a yearly sine, in standard deviations of the noise

    @property
    def series(self) -> int:
        return 2_000


def cells() -> list[Cell]:
    return [
        Cell(noise, n, 12, amplitude)
        for noise in ("independent", "AR(1) 0.6")
        for n in (48, 120)
        for amplitude in (0, 0.5, 1, 3)
    ]


def compare(cell: Cell, series: int) -> Rows:
    """`seasonal` is the share of series that were given the seasonal test."""
    random = generator_for("auto", *cell)
    angles = random.uniform(0, 2 * np.pi, (series, 1)) + np.arange(cell.n) * np.pi / 6
    rows = NOISES[cell.noise].draw(random, series, cell.n) + cell.amplitude * np.sin(angles)
    months = np.datetime64("2000-01") + np.arange(cell.n)
    for method, period in ("auto", "auto"), ("global", None), ("seasonal", 12):
        batch = monotrend.trend_test_many(rows, months, period=period, slope=False)
        found = {"method": method, "series": series, "rate": np.mean(batch.p_values <= ALPHA)}
        if period == "auto":
            found["seasonal"] = np.mean([result.period == 12 for result in batch.results])
        yield cell._asdict() | found
