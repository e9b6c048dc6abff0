"""How often the default 95% interval holds a small true slope."""

from collections.abc import Iterator
from math import sqrt

from .evidence.intervals import Cell, cover
from .measure import Ratio

SERIES = 4_000

GOALS = {"AR(1) 0.6": 0.93, "Poisson counts": 0.92, "rounded": 0.92}
LAYOUTS = {"global": (100, None), "25 years of quarters": (100, 4), "10 years of months": (120, 12)}


def run() -> Iterator[Ratio]:
    for noise, goal in GOALS.items():
        for name, (n, period) in LAYOUTS.items():
            ours, sens = (row["rate"] for row in cover(Cell(noise, n, period), SERIES))
            detail = f"± {sqrt(ours * (1 - ours) / SERIES):.4f}; Sen's usual interval: {sens:.3f}"
            yield Ratio(f"{noise}, n = {n}, {name}", ours, detail, at_least=goal)
