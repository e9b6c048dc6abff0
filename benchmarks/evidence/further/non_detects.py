"""The pairwise test of non-detects and its interval, on lognormal values under changing limits."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

import monotrend
from monotrend.methods.comparisons import textbook_scores
from monotrend.ranks.layout import regular_layout

from .. import peers
from ..noise import NOISES, generator_for
from ..rates import (
    LIVE_PERMUTATIONS,
    PValues,
    Rows,
    coverage,
    detectable_slope,
    ends_of,
    rejection_rates,
)

_NOISES = ("independent", "AR(1) 0.6")
_FALLING, _ONE_HIGH = "falling limits", "one high limit"
# A clean-up: the logarithm falls by six standard deviations, and ends well below the limits.
_STEEP = "mixed limits, steep fall"


class Cell(NamedTuple):
    noise: str
    n: int
    period: int | None = None
    variant: str = _FALLING

    @property
    def series(self) -> int:
        return 1_000


def cells() -> list[Cell]:
    layouts = (20, None), (40, None), (100, None), (40, 4)
    return [
        Cell(noise, *layout, variant)
        for variant in (_FALLING, _ONE_HIGH)
        for layout in layouts
        for noise in _NOISES
    ]


def interval_cells() -> list[Cell]:
    return [
        Cell(noise, n, None, variant)
        for variant in (_FALLING, _ONE_HIGH, _STEEP)
        for n in (20, 40, 100)
        for noise in _NOISES
    ]


def compare(cell: Cell, series: int) -> Rows:
    logs, limits, slope = _records(cell, series)
    layout = regular_layout(cell.n, cell.period)

    def tested(trend: np.ndarray | float) -> PValues:
        x, censored = _reported(logs + trend, limits)
        found = {
            name: np.array([r.p_value for r in _test(x, censored, cell, rule, slope=False)])
            for name, rule in (("robust", "pairwise"), ("recensor", "recensor"))
        }
        halved = layout.by_season(np.where(censored, x / 2, x))
        return found | {"half the limit": peers.p_values(textbook_scores(halved, layout).z)}

    return rejection_rates(cell, tested, {"linear": slope * _centred_steps(cell)})


def cover(cell: Cell, series: int) -> Rows:
    """Of the series that are given a slope. `withheld` is the share that are not."""
    logs, limits, slope = _records(cell, series)
    slope = -6 / cell.n if cell.variant == _STEEP else slope
    x, censored = _reported(logs + slope * _centred_steps(cell), limits)
    slopes = [r.slope for r in _test(x, censored, cell, "pairwise", scale="log") if r.slope]
    ends = ends_of(slopes)
    yield (
        cell._asdict()
        | {"method": "robust", "series": series}
        | coverage(ends, slope)
        | {"withheld": 1 - len(slopes) / series, "open": np.isinf(ends).any(axis=1).mean()}
    )


def _test(
    x: np.ndarray, censored: np.ndarray, cell: Cell, rule: str, **options: object
) -> list[monotrend.TrendResult]:
    options |= {"non_detects": rule, "period": cell.period, "permutations": LIVE_PERMUTATIONS}
    return [
        monotrend.trend_test(row, censored=flags, **options)
        for row, flags in zip(x, censored, strict=True)
    ]


def _centred_steps(cell: Cell) -> np.ndarray:
    return np.arange(cell.n) - (cell.n - 1) / 2


def _reported(logs: np.ndarray, limits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.exp(np.maximum(logs, limits)), logs < limits


def _records(cell: Cell, count: int) -> tuple[np.ndarray, np.ndarray, float]:
    """The logarithms of the values and of their limits, and a slope that is just detectable."""
    random = generator_for("non-detects", *cell)
    logs = NOISES[cell.noise].draw(random, count, cell.n)
    limits = np.vectorize(NormalDist().inv_cdf)(_shares_hidden(cell, random, count))
    return logs, limits, detectable_slope(logs)


def _shares_hidden(cell: Cell, random: Generator, count: int) -> np.ndarray:
    """Each sample's limit, as the share of the noise that lies under it."""
    if cell.variant == _FALLING:
        return np.array([0.6, 0.4, 0.2])[3 * np.arange(cell.n) // cell.n]
    if cell.variant == _STEEP:
        return random.choice([0.2, 0.4, 0.6], (count, cell.n))
    shares = np.full((count, cell.n), 0.2)
    shares[np.arange(count), random.integers(cell.n, size=count)] = 0.9  # a diluted sample
    return shares
