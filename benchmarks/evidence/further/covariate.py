"""The test with a covariate, beside the partial Mann-Kendall test and no adjustment at all.

The covariate is like a river's flow. Its logarithm is AR(1) 0.3 noise that rises by two standard
deviations over the record, and the values are that logarithm plus the noise under study.
"""

from typing import NamedTuple

import numpy as np

import monotrend
from monotrend.methods.comparisons import partial_scores
from monotrend.ranks.layout import regular_layout

from .. import peers
from ..noise import NOISES, ar1, generator_for, with_zeros
from ..rates import (
    LIVE_PERMUTATIONS,
    PValues,
    Rows,
    coverage,
    detectable_slope,
    ends_of,
    rejection_rates,
)

_BASIC = ("independent", "AR(1) 0.6")
# What the values take from the covariate's logarithm. It has one more step, at its start.
_EFFECTS = {
    "strong effect": lambda logs: 3 * logs[:, 1:],
    "curved effect": lambda logs: np.exp(logs[:, 1:] / 2),
    "delayed effect": lambda logs: logs[:, :-1],
}
# Values that the covariate does not explain, of shapes that least squares fits badly.
_SHAPES = {
    "lognormal, no effect": lambda x: np.exp(2 * x),
    "80% zeros, no effect": lambda x: with_zeros(x, 0.8),
}


class Cell(NamedTuple):
    noise: str
    n: int
    period: int | None = None
    variant: str = ""

    @property
    def series(self) -> int:
        return 2_000


def cells() -> list[Cell]:
    return [
        *(Cell(noise, n) for n in (30, 100) for noise in NOISES),
        *(Cell(noise, 15) for noise in _BASIC),
        *(Cell(noise, *layout) for layout in ((40, 4), (120, 12)) for noise in _BASIC),
        *(
            Cell("independent", *layout, variant)
            for variant in ("steady covariate", *_EFFECTS, *_SHAPES)
            for layout in ((30, None), (100, None), (120, 12))
        ),
    ]


def interval_cells() -> list[Cell]:
    return [Cell(noise, *layout) for layout in ((30,), (100,), (120, 12)) for noise in _BASIC]


def compare(cell: Cell, series: int) -> Rows:
    rows, flows, slope = _records(cell, series)
    present, layout = ~np.isnan(rows), regular_layout(cell.n, cell.period)
    options = {"period": cell.period, "permutations": LIVE_PERMUTATIONS, "slope": False}
    null = monotrend.null_distribution(cell.n, period=cell.period)

    def tested(trend: np.ndarray | float) -> PValues:
        x = _SHAPES.get(cell.variant, NOISES[cell.noise].record)(rows + trend)
        pairs = zip(x, flows, strict=True)
        results = [monotrend.trend_test(row, covariate=w, **options) for row, w in pairs]
        complete = (layout.by_season(both[present].reshape(series, -1)) for both in (x, flows))
        return {
            "robust": np.array([result.p_value for result in results]),
            "plain κ": np.array([_with_plain_kappa(result, null) for result in results]),
            "partial": peers.p_values(partial_scores(*complete, layout).z),
            "no covariate": monotrend.trend_test_many(x, **options).p_values,
        }

    return rejection_rates(cell, tested, {"linear": slope * np.arange(rows.shape[1])})


def cover(cell: Cell, series: int) -> Rows:
    rows, flows, slope = _records(cell, series)
    pairs = zip(rows + slope * np.arange(cell.n), flows, strict=True)
    slopes = [monotrend.trend_test(x, covariate=w, period=cell.period).slope for x, w in pairs]
    ends = ends_of(slopes) / (cell.period or 1)
    yield cell._asdict() | {"method": "robust", "series": series} | coverage(ends, slope)


def _with_plain_kappa(result: monotrend.TrendResult, null: monotrend.NullDistribution) -> float:
    """The p-value if κ were √(1 − R²) on any noise, as it is on normal noise."""
    series = result._trial.series
    return null.p_value(result.statistic / series.kappa * np.sqrt(series.time_left))


def _records(cell: Cell, count: int) -> tuple[np.ndarray, np.ndarray, float]:
    """The values, their covariates, and a slope that is just detectable in the noise alone."""
    random = generator_for("covariate", *cell)
    noise = NOISES[cell.noise].draw(random, count, cell.n)
    steps = noise.shape[1] + 1
    logs = ar1(random, count, steps, 0.3)
    if cell.variant != "steady covariate":
        logs += np.linspace(-1, 1, steps)
    if cell.period:
        logs += 2 * np.sin(2 * np.pi * np.arange(steps) / cell.period)
    effect = _EFFECTS[cell.variant](logs) if cell.variant in _EFFECTS else logs[:, 1:]
    effect = 0 if cell.variant in _SHAPES else effect
    return noise + effect, np.exp(logs[:, 1:]), detectable_slope(noise)
