"""One series that is checked and ranked, with all that its test needs to know of it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..errors import Caution, InputError
from ..kernels.diagnostics import lag1_and_cycle
from ..methods.key import NullKey
from ..null.key import key_for
from ..options import Options
from ..ranks.layout import layout_of
from ..ranks.orderings import Orderings, rank
from ..ranks.pairwise import rank_pairwise
from ..results.findings import Findings
from ..results.input_warnings import input_bits
from ..results.warnings import CYCLE_SCORE
from ..series.covariate import AdjustedSeries, adjusted
from ..series.preparation import prepare
from ..series.record import Series
from ..series.seasons import cycle_steps, season_name, yearly_period
from ..slope.censored import has_slope
from ..slope.estimators import AkritasTheilSen, Sen
from ..slope.fit import MOST_CENSORED

NO_STEPS = np.zeros((1, 0), np.int64)


class Part(NamedTuple):
    """A season or a site: the blocks from `first` up to `stop`."""

    name: str
    first: int
    stop: int
    withheld: bool = False


class Case:
    """Values are compared within blocks: the whole series, or each of its seasons.

    Arrays that run block by block are in the order of `blocks.layout`.
    """

    __slots__ = ("blocks", "key", "options", "ranks", "series")

    def __init__(self, series: Series, options: Options, ranks: Orderings | None = None) -> None:
        self.series, self.options = series, options
        self.key = key_for(len(series.values), options)
        #: The ranks that the statistic is computed from.
        self.ranks = ranks or self._ranked()
        #: The ranks behind the textbook figures and the slope. They differ only in a region.
        self.blocks = self.ranks

    def _ranked(self) -> Orderings:
        layout = layout_of(self.series, self.options.period)
        if not is_pairwise(self.series, self.options):
            return rank(layout.by_season(self.series.ranked_values)[None], layout)
        values, below = _own_limits(self.series, np.inf)
        return rank_pairwise(layout.by_season(values), layout.by_season(below), layout)

    @property
    def kappa(self) -> float:
        """What the statistic is multiplied by, for the part of time that a covariate took."""
        return self.series.kappa if isinstance(self.series, AdjustedSeries) else 1.0

    def inputs(self) -> Findings:
        found = inputs_of(self.series, self.key)
        if is_pairwise(self.series, self.options):
            found.censored_slope, found.approximate = True, self.series.above_limit is not None
            found.withheld = not has_slope(self.below(), self.blocks.layout.edges)
            found.withheld |= censored_share(self.series.above_limit) > MOST_CENSORED
        return found

    def notes(self) -> list[Caution]:
        """Warnings that belong to no one series."""
        return []

    def values(self) -> Floats:
        """Block by block, on the slope's scale."""
        series = self.series
        pairwise = is_pairwise(series, self.options)
        values = _own_limits(series, series.ceiling)[0] if pairwise else series.values
        return self.blocks.layout.by_season(on_scale(values, series.value_origin, self.options))

    def times(self) -> Floats:
        return self.blocks.layout.by_season(self.series.times)

    def steps(self) -> Ints:
        assert self.series.steps is not None
        return self.blocks.layout.by_season(self.series.steps)

    def below(self) -> Flags:
        """The non-detects of a series that is compared pairwise."""
        assert self.series.censored is not None
        return self.blocks.layout.by_season(self.series.censored)

    def as_given(self) -> Floats:
        """The values whose median a slope is a percentage of, less the series' origin."""
        series = self.series
        values = series.unadjusted if isinstance(series, AdjustedSeries) else series.values
        if is_pairwise(series, self.options):
            values = _own_limits(series, series.ceiling)[0]
        return values

    def estimator(self) -> Sen:
        if is_pairwise(self.series, self.options):
            return AkritasTheilSen(self.blocks, self.key, self.options.seed, self.below())
        return Sen(self.blocks, self.key, self.options.seed)

    def parts(self) -> Iterator[Part]:
        """The seasons, in the order of the cycle."""
        period = self.options.period or 1
        seasons = self.steps()[self.blocks.layout.edges[:-1]] % period
        for block in np.argsort(seasons).tolist():
            yield Part(season_name(self.series, period, seasons.item(block)), block, block + 1)

    def by_part(self) -> tuple[Ints, Floats]:
        """S and its variance in each season, as one row."""
        return self.blocks.by_season()


def case_of(values: Any, times: Any, censored: Any, covariate: Any, options: Options) -> Case:
    """Check and rank a series, finding its period if that was asked for."""
    case = Case(series_of(values, times, censored, covariate, options), options)
    if period := options.finds_period and period_found(case):
        return case_of(values, times, censored, covariate, options.with_period(period))
    return case


def series_of(values: Any, times: Any, censored: Any, covariate: Any, options: Options) -> Series:
    period = options.period
    series = prepare(values, times, censored, period=period, per=options.per, covariate=covariate)
    if options.scale == "log":
        require_positive(series)
    if covariate is None:
        return series
    if options.order is not None:
        raise InputError(
            "conflicting_options", "The local test (order) takes no covariate. Give one of the two."
        )
    if series.measured is not None:
        raise InputError(
            "conflicting_options",
            "A covariate cannot be fitted to non-detects, whose values are not known. Leave the "
            "covariate out.",
        )
    return adjusted(series, period, options.scale == "log")


def require_positive(series: Series) -> None:
    values = (series.values if series.measured is None else series.measured) + series.value_origin
    if (count := int((values <= 0).sum())) > 0:
        raise InputError(
            "invalid_scale",
            f"The log scale needs positive values, but {count:,} of the {len(values):,} "
            f"{'is' if count == 1 else 'are'} zero or negative, down to {values.min():g}. Use the "
            "linear scale or, if a zero stands for a non-detect, give its detection limit.",
            {"scale": "linear"},
        )


def period_found(case: Case) -> int | None:
    """The period of a yearly cycle in a series that was ranked without one."""
    if not case.options.can_be_seasonal:
        return None
    score = autocorrelation_and_cycle(case.ranks, *steps_of_cycle(case.series, case.key))[0, 1]
    return yearly_period(case.series) if score > CYCLE_SCORE else None


def steps_of_cycle(series: Series, key: NullKey) -> tuple[Ints, int]:
    """Where to look for a cycle, as a row of steps and their period. A seasonal test has none."""
    if key.period:
        return NO_STEPS, 0
    steps, period, _ = cycle_steps(series)
    return steps[None], period


def autocorrelation_and_cycle(ranks: Orderings, steps: Ints, period: int) -> Floats:
    edges, places = ranks.layout.edges, ranks.layout.places
    return lag1_and_cycle(ranks.scores, ranks.rising, ranks.s, edges, places, steps, period)


def inputs_of(series: Series, key: NullKey) -> Findings:
    """The findings that need no test."""
    found = Findings(
        key.test,
        key.n,
        series.n_missing,
        key.bandwidth or 0,
        key.period or 0,
        cycle_days=series.cycle_days or 0.0,
        has_covariate=series.covariate is not None,
        per=series.per,
        unit=series.unit,
        warnings=input_bits(series, key.period),
    )
    if series.measured is not None:
        share = censored_share(series.below_limit, series.above_limit)
        found.withheld, found.approximate = share > MOST_CENSORED, share > 0
    return found


def censored_share(*flags: Flags | None) -> float:
    given = [each for each in flags if each is not None]
    return sum(int(each.sum()) for each in given) / len(given[0]) if given else 0.0


def is_pairwise(series: Series, options: Options) -> bool:
    if series.censored is None or options.non_detects != "pairwise":
        return False
    return bool(series.censored.any())


def on_scale(values: Floats, origin: Any, options: Options) -> Floats:
    return np.log(values + origin) if options.scale == "log" else values


def _own_limits(series: Series, ceiling: float) -> tuple[Floats, Flags]:
    """Non-detects at their own limits, and the values that tie at the top at `ceiling`."""
    assert series.measured is not None
    assert series.censored is not None
    if series.above_limit is None:
        return series.measured, series.censored
    return np.where(series.above_limit, ceiling, series.measured), series.censored
