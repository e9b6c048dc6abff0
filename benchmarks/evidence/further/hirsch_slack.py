"""False alarms of the seasonal Hirsch-Slack test as `compare=True` gives it, which keeps gaps."""

from typing import NamedTuple

import numpy as np

from monotrend.methods.comparisons import hirsch_slack_scores

from .. import peers
from ..noise import NOISES, generator_for
from ..rates import PValues, Rows, rejection_rates


class Cell(NamedTuple):
    noise: str
    n: int
    period: int

    @property
    def series(self) -> int:
        return 4_000


def cells() -> list[Cell]:
    return [Cell(noise, *layout) for layout in ((40, 4), (120, 12), (240, 12)) for noise in NOISES]


def compare(cell: Cell, series: int) -> Rows:
    noise = NOISES[cell.noise]
    rows = noise.draw(generator_for("Hirsch-Slack", *cell), series, cell.n)[:, : cell.n]

    def tested(trend: np.ndarray | float) -> PValues:
        tables = noise.record(rows + trend).reshape(series, -1, cell.period).transpose(0, 2, 1)
        return {"Hirsch-Slack": peers.p_values(hirsch_slack_scores(tables).z)}

    return rejection_rates(cell, tested, {})
