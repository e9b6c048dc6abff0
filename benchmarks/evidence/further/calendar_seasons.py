"""False alarms of the seasonal test on weekly values with a yearly cycle and no trend.

52 weeks are not a year, so seasons that are counted off slip through the cycle, which then looks
like a trend. Dated values take their seasons from the calendar instead.
"""

from typing import NamedTuple

import numpy as np

import monotrend

from ..noise import NOISES, generator_for
from ..rates import PValues, Rows, rejection_rates

_YEAR = 365.2425  # days
_CYCLES = {
    "no cycle": lambda phases: 0 * phases,
    "a sine of 3 sd": lambda phases: 3 * np.sin(2 * np.pi * phases),
    # As snowmelt does, it rises in a tenth of the year and takes the rest to fall.
    "a sudden rise of 6 sd": lambda phases: np.interp(phases, [0, 0.1, 1], [0, 6, 0]),
}


class Cell(NamedTuple):
    noise: str
    n: int
    period: int
    variant: str

    @property
    def series(self) -> int:
        return 2_000


def cells() -> list[Cell]:
    return [
        Cell(noise, 52 * years, 52, variant)
        for noise in ("independent", "AR(1) 0.6")
        for years in (10, 30)
        for variant in _CYCLES
    ]


def compare(cell: Cell, series: int) -> Rows:
    random, days = generator_for("calendar seasons", *cell), 7 * np.arange(cell.n)
    phases = (random.uniform(size=(series, 1)) + days / _YEAR) % 1
    rows = NOISES[cell.noise].draw(random, series, cell.n) + _CYCLES[cell.variant](phases)
    # All the series of a cell share one null, so it needs many permutations.
    options = {"period": cell.period, "permutations": 9_999, "slope": False}

    def tested(trend: np.ndarray | float) -> PValues:
        dates = np.datetime64("1990-01-03") + days
        return {
            name: monotrend.trend_test_many(rows + trend, times, **options).p_values
            for name, times in (("by the calendar", dates), ("counted off", None))
        }

    return rejection_rates(cell, tested, {})
