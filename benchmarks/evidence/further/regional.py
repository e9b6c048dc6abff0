"""The regional test and its interval, beside the regional Kendall test, on ten sites."""

from typing import NamedTuple

import numpy as np

import monotrend
from monotrend.methods.comparisons import hirsch_slack_scores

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

SITES = 10
CORRELATION = 0.6  # between any two sites, unless they are unrelated
_BASIC = ("independent", "AR(1) 0.6")


class Cell(NamedTuple):
    noise: str
    n: int
    period: int | None = None
    variant: str = ""

    @property
    def series(self) -> int:
        return 1_000


def cells() -> list[Cell]:
    return [
        *(Cell(noise, 30) for noise in NOISES),
        *(Cell(noise, 100) for noise in (*_BASIC, "AR(1) 0.8", "ARMA(0.8, -0.5)")),
        *(Cell(noise, 120, 12) for noise in _BASIC),
        *(
            Cell(noise, 30, None, variant)
            for variant in ("unrelated sites", "staggered records")
            for noise in _BASIC
        ),
    ]


def interval_cells() -> list[Cell]:
    noises = (*_BASIC, "AR(1) 0.8", "rounded, AR(1) 0.6")
    return [
        *(Cell(noise, 30) for noise in noises),
        Cell("independent", 30, None, "unrelated sites"),
        *(Cell(noise, 30, None, "staggered records") for noise in _BASIC),
        Cell("AR(1) 0.6", 100),
        Cell("AR(1) 0.6", 40, 4),
    ]


def compare(cell: Cell, series: int) -> Rows:
    regions, slope = _regions(cell, series)

    def tested(trend: np.ndarray | float) -> PValues:
        observed = NOISES[cell.noise].record(regions + trend)
        results = [_test(sites, cell, slope=False) for sites in observed]
        by_season = observed.reshape(series, SITES, -1, cell.period or 1).transpose(0, 1, 3, 2)
        tables = by_season.reshape(series, -1, by_season.shape[-1])
        return {
            "robust": np.array([result.p_value for result in results]),
            "regional Kendall": np.array([result.mann_kendall.p_value for result in results]),
            "with rkt's correction": peers.p_values(hirsch_slack_scores(tables).z),
        }

    return rejection_rates(cell, tested, {"linear": slope * np.arange(regions.shape[-1])})


def cover(cell: Cell, series: int) -> Rows:
    """Of the regions that are given an interval. `withheld` is the share that are not."""
    regions, slope = _regions(cell, series)
    observed = NOISES[cell.noise].record(regions + slope * np.arange(cell.n))
    results = [_test(sites, cell) for sites in observed]
    given = [r.slope for r in results if all(w.code != "uneven_sites" for w in r.warnings)]
    found = {"method": "robust", "series": series, "withheld": 1 - len(given) / series}
    yield cell._asdict() | found | coverage(ends_of(given) / (cell.period or 1), slope)


def _test(sites: np.ndarray, cell: Cell, **options: bool) -> monotrend.TrendResult:
    return monotrend.trend_test_regional(
        sites, period=cell.period, permutations=LIVE_PERMUTATIONS, **options
    )


def _regions(cell: Cell, count: int) -> tuple[np.ndarray, float]:
    """Noise by region, site and time, and a slope that is just detectable in the sites' mean."""
    random, draw = generator_for("regional", *cell), NOISES[cell.noise].draw
    shared = 0 if cell.variant == "unrelated sites" else CORRELATION
    own = draw(random, count * SITES, cell.n).reshape(count, SITES, -1)
    regions = np.sqrt(shared) * draw(random, count, cell.n)[:, None] + np.sqrt(1 - shared) * own
    present = np.isfinite(regions).sum(axis=1)
    means = np.nansum(regions, axis=1) / np.where(present, present, np.nan)
    if cell.variant == "staggered records":
        # Each site lacks up to a third of the record at each end.
        late, early = random.integers(0, cell.n // 3 + 1, (2, count, SITES, 1))
        steps = np.arange(cell.n)
        regions[(steps < late) | (steps >= cell.n - early)] = np.nan
    return regions, detectable_slope(means)
