"""How often each warning fires on plain noise, and on the fault that it is meant to catch."""

from collections import Counter
from typing import NamedTuple

import numpy as np

import monotrend

from ..noise import NOISES, generator_for
from ..rates import Rows

LENGTHS = (10, 30, 100, 1_000)
#: Each tells the reader that a trend which was found may not be one.
DOUBTS = {"strong_autocorrelation", "textbook_finds_none", "may_be_random_walk"}

_TESTS = {
    **{method: {"method": method} for method in ("robust", "romano-tirlea", "classical")},
    "robust, order 1": {"order": 1},
    "robust, order 3": {"order": 3},
}
_ADDED = {
    "": lambda n: 0,
    "a cycle as strong as the noise": lambda n: np.sqrt(2) * np.sin(np.arange(n) * np.pi / 6),
    "a rise of 3 sd": lambda n: np.linspace(0, 3, n),
    "a drift of 0.5 sd a step": lambda n: np.arange(n) / 2,
}


class Cell(NamedTuple):
    noise: str
    n: int
    period: None = None
    variant: str = ""
    method: str = "robust"

    @property
    def series(self) -> int:
        return 4_000 if self.n <= 100 else 1_000


def cells() -> list[Cell]:
    cases = [
        *(("independent", "", test) for test in _TESTS if test != "robust, order 1"),
        *((noise, "", "robust") for noise in ("AR(1) 0.6", "AR(1) 0.9", "random walk")),
        ("independent", "a cycle as strong as the noise", "robust"),
        *((noise, "a rise of 3 sd", "robust") for noise in ("independent", "AR(1) 0.6")),
        *(("random walk", added, "robust, order 1") for added in ("", "a drift of 0.5 sd a step")),
    ]
    return [Cell(noise, n, None, added, test) for noise, added, test in cases for n in LENGTHS]


def count(cell: Cell, series: int) -> Rows:
    """A row for each code, one for the trends found, and one for those with no doubt attached."""
    rows = NOISES[cell.noise].draw(generator_for("warnings", *cell), series, cell.n)
    rows += _ADDED[cell.variant](cell.n)
    batch = monotrend.trend_test_many(rows, slope=False, adjust="none", **_TESTS[cell.method])
    counts = Counter({"trend": 0, "trend without a warning": 0})
    for result in batch.results:
        codes = {warning.code for warning in result.warnings}
        counts.update(codes)
        counts["trend"] += result.trend != "none"
        counts["trend without a warning"] += result.trend != "none" and not codes & DOUBTS
    for event, times in sorted(counts.items()):
        yield cell._asdict() | {"event": event, "series": series, "rate": times / series}
