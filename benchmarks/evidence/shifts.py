"""How often each test finds an abrupt shift in independent noise."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .comparison import p_values
from .equal_level import ALPHA
from .noise import generator_for


class Cell(NamedTuple):
    shift: float  # in standard deviations of the noise
    after: float  # this share of the record
    n: int

    @property
    def series(self) -> int:
        return 4_000


def shift_cells() -> list[Cell]:
    shifts = 1, 2, 3, 6
    return [
        Cell(shift, after, n) for n in (30, 60) for after in (0.5, 0.7, 0.8) for shift in shifts
    ]


def detect(cell: Cell, series: int) -> Iterator[dict[str, object]]:
    rows = generator_for("shift", cell.n).standard_normal((series, cell.n))
    rows[:, round(cell.after * cell.n) :] += cell.shift
    for method, p in p_values(rows, None, 9_999).items():
        yield cell._asdict() | {"method": method, "series": series, "rate": np.mean(p <= ALPHA)}
