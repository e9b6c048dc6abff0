"""Rerun the 200 simulation cells of Romano and Tirlea's "Permutation Testing for Monotone Trend".

python -m benchmarks.evidence.reproduce [--series N]
"""

import csv
from collections.abc import Iterable, Iterator
from itertools import groupby
from math import sqrt
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

import monotrend

from . import noise

ALPHA = 0.05
ORDER = 5  # of the paper's local tests
PAPER_SERIES = 1_000
MARKED_BEYOND = 3  # standard errors of the difference

_PROCESSES = {
    "product": lambda random, count, n, m: noise.product(random, count, n, int(m)),
    "ar1": noise.ar1,
    "ar_lag2": noise.ar_lag2,
}
_BATCH_VALUES = 1_000_000


class Cell(NamedTuple):
    table: int
    test: str
    process: str
    parameter: float
    n: int
    method: str
    paper: float


class Rerun(NamedTuple):
    cell: Cell
    series: int
    rate: float
    source: str  # of the null
    readings: dict[str, float]  # the rate under other readings of the paper's procedure

    def errors(self, rate: float) -> float:
        """How many standard errors of the difference `rate` lies above the paper's."""
        paper, count = self.cell.paper, self.series
        pooled = (paper * PAPER_SERIES + rate * count) / (PAPER_SERIES + count)
        error = sqrt(pooled * (1 - pooled) * (1 / PAPER_SERIES + 1 / count))
        return (rate - paper) / error if error else 0.0

    @property
    def marked(self) -> bool:
        return abs(self.errors(self.rate)) > MARKED_BEYOND


def paper_cells() -> list[Cell]:
    """The paper's cells, with those that can share their series next to each other."""
    with Path(__file__).with_name("paper-rejection-rates.csv").open(newline="") as stream:
        return sorted(
            Cell(int(table), test, process, float(parameter), int(n), method, float(rate))
            for table, test, process, parameter, method, n, rate in list(csv.reader(stream))[1:]
        )


def rerun(cells: Iterable[Cell], series: int) -> Iterator[Rerun]:
    for (table, _, process, parameter, n), sharing in groupby(cells, lambda cell: cell[:5]):
        random, step = noise.generator_for("paper", table, parameter, n), _BATCH_VALUES // n
        batches = [
            _PROCESSES[process](random, min(step, series - first), n, parameter)
            for first in range(0, series, step)
        ]
        for cell in sharing:
            yield _rerun(cell, batches)


def _rerun(cell: Cell, batches: list[np.ndarray]) -> Rerun:
    options = {"method": cell.method, "order": ORDER if cell.test == "local" else None}

    def test(**more: int) -> list[monotrend.BatchResult]:
        return [
            monotrend.trend_test_many(
                rows, alternative="increasing", adjust="none", slope=False, **options, **more
            )
            for rows in batches
        ]

    tested, null = test(), monotrend.null_distribution(cell.n, **options)
    readings = {}
    if cell.method == "classical":
        # Rejecting at the 95% quantile, not beyond it, rejects the whole atom that sits there.
        statistics = np.concatenate([batch.statistics for batch in tested])
        quantile = null.critical_value(ALPHA, "increasing") - 1e-6
        readings["atom rejected"] = float(np.mean(statistics >= quantile))
    elif cell.n == 1_000:
        # In floating point, the cube root of 1,000 is just under 10.
        readings["bandwidth 9"] = _rate(test(bandwidth=9, permutations=99_999))
    return Rerun(cell, sum(map(len, batches)), _rate(tested), null.source, readings)


def _rate(tested: list[monotrend.BatchResult]) -> float:
    trends = [trend for batch in tested for trend in batch.trends_adjusted]
    return trends.count("increasing") / len(trends)


def _line(found: Rerun) -> str:
    cell = found.cell
    readings = ", ".join(
        f"{name}: {rate:.4f} ({found.errors(rate):+.1f})" for name, rate in found.readings.items()
    )
    return (
        f"{cell.table:<6}{cell.test:<7}{cell.process:<8}{cell.parameter:>5g}{cell.n:>6}  "
        f"{cell.method:<14}{found.source:<11}{cell.paper:.3f}  {found.rate:.4f}"
        f"{found.errors(found.rate):>+6.1f} {'*' if found.marked else ' '}  {readings}"
    ).rstrip()


@click.command(help="Rerun the paper's tables, and mark each cell that differs from it.")
@click.option("--series", type=click.IntRange(100), default=10_000, help="Series a cell.")
def main(series: int) -> None:
    click.echo(
        "table test   process param     n  method        null       paper  ours       z    "
        "another reading (z)"
    )
    reruns = []
    for found in rerun(paper_cells(), series):
        click.echo(_line(found))
        reruns.append(found)
    marked = [found for found in reruns if found.marked]
    click.echo(
        f"\n{len(reruns) - len(marked)} of {len(reruns)} cells are within {MARKED_BEYOND} standard "
        f"errors of the paper's, at {series:,} series a cell. The others:"
    )
    for found in marked:
        click.echo(_line(found))


if __name__ == "__main__":
    main()
