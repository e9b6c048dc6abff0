"""How often each warning fires. `make evidence ARGS=warnings` saves the same figures."""

from collections.abc import Iterator

from .evidence.further.warnings import cells, count
from .measure import Ratio


def run() -> Iterator[Ratio]:
    for cell in cells():
        series = " with ".join(filter(None, [cell.noise, cell.variant]))
        for row in count(cell, cell.series):
            yield Ratio(f"{cell.method}, {series}, n = {cell.n:,}: {row['event']}", row["rate"])
