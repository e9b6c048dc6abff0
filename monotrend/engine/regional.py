"""The regional test: rank within sites, then test the mean rank at each time."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..errors import Caution, InputError, pluralize, short_repr
from ..options import Options
from ..ranks.layout import Layout
from ..ranks.orderings import rank
from ..ranks.regional import regional_index
from ..results.findings import Findings
from ..results.input_warnings import input_bits, input_warnings
from ..series.collection import Entry, require_within_limits
from ..series.record import Series
from ..series.region import region_of
from ..slope.estimators import PooledSen, Sen
from ..slope.fit import MOST_CENSORED
from .case import Case, Part, censored_share, is_pairwise, period_found, require_positive

_NAMED = 5  # sites in one warning


class RegionalCase(Case):
    """The series is the regional index. A block is a site, or one season of a site."""

    def __init__(self, entries: Sequence[Entry], options: Options) -> None:
        self._region = region = region_of(entries, options.period, options.per)
        self._sites = sites = region.sites
        for site in sites:
            _check_site(site.name, site.series, options)
        sizes = [len(site.slots) for site in sites]
        self._site_edges = np.cumsum([0, *sizes])
        slots = np.concatenate([site.slots for site in sites])
        labels = np.repeat(np.arange(len(sites)), sizes)
        if options.period and region.steps is not None:
            labels = labels * options.period + region.steps[slots] % options.period
        self._layout = layout = Layout(len(slots), labels)
        if not layout.pairs:
            raise InputError(
                "too_few_values",
                "No site has two values in one season, so there is nothing to compare. Give "
                "longer records or a shorter period.",
            )
        self._slots = layout.by_season(slots)
        blocks = rank(self._pooled(lambda series: series.ranked_values)[None], layout)
        region.values = regional_index(blocks.scores[0], layout, self._slots)
        super().__init__(region, options)
        self.blocks = blocks
        self._first_blocks = np.searchsorted(layout.edges, self._site_edges)

    def _pooled(self, of_series: Callable[[Series], Floats]) -> Floats:
        return self._layout.by_season(np.concatenate([of_series(s.series) for s in self._sites]))

    def _censored_shares(self) -> list[float]:
        return [censored_share(s.series.below_limit, s.series.above_limit) for s in self._sites]

    def inputs(self) -> Findings:
        found = super().inputs()
        share = np.average(self._censored_shares(), weights=np.diff(self._site_edges)).item()
        found.test, found.sites = "regional", len(self._sites)
        found.withheld, found.approximate = share > MOST_CENSORED, share > 0
        return found

    def notes(self) -> list[Caution]:
        each = [
            (name, input_warnings(series, input_bits(series, None), self.options, 0, False))
            for name, series, _ in self._sites
        ]
        notes = gathered_by_code(each)
        if left_out := self._region.left_out:
            message = (
                f"The test leaves out {pluralize(len(left_out), 'site')} with under three values: "
                f"{_listed(left_out)}."
            )
            notes.append(Caution("sites_left_out", message))
        return notes

    def values(self) -> Floats:
        values = self.as_given()
        return np.log(values) if self.options.scale == "log" else values

    def times(self) -> Floats:
        return self.series.times[self._slots]

    def steps(self) -> Ints:
        return (
            self._slots
            if not self.options.period or self.series.steps is None
            else self.series.steps[self._slots]
        )

    def as_given(self) -> Floats:
        return self._pooled(lambda series: series.values + series.value_origin)

    def estimator(self) -> Sen:
        seed, tested = self.options.seed, self.ranks.layout
        return PooledSen(self.blocks, self.key, seed, self._site_edges, self._slots, tested)

    def parts(self) -> Iterator[Part]:
        edges, shares = self._first_blocks.tolist(), self._censored_shares()
        for place, site in enumerate(self._sites):
            yield Part(site.name, edges[place], edges[place + 1], shares[place] > MOST_CENSORED)

    def by_part(self) -> tuple[Ints, Floats]:
        s, variance = (np.add.reduceat(a, self._first_blocks[:-1], 1) for a in super().by_part())
        return s, variance


def regional_case(entries: Sequence[Entry], options: Options) -> RegionalCase:
    """Check and rank the sites, finding their period if that was asked for."""
    require_within_limits(entries)
    if options.order is not None:
        raise InputError(
            "conflicting_options", "The regional test has no local form. Leave order out."
        )
    if any(entry.covariate is not None for entry in entries):
        raise InputError(
            "conflicting_options", "The regional test takes no covariate. Leave it out."
        )
    case = RegionalCase(entries, options)
    if period := options.finds_period and period_found(case):
        return RegionalCase(entries, options.with_period(period))
    return case


def gathered_by_code(each: Sequence[tuple[Any, Sequence[Caution]]]) -> list[Caution]:
    """One warning of each code, from those of several sites."""
    by_code: defaultdict[str, list[tuple[Any, Caution]]] = defaultdict(list)
    for name, cautions in each:
        for caution in cautions:
            by_code[caution.code].append((name, caution))
    gathered = []
    for (name, caution), *others in by_code.values():
        where = f"At site {short_repr(name)}"
        if others:
            where += f", and likewise at {pluralize(len(others), 'other')}"
        gathered.append(replace(caution, message=f"{where}: {caution.message}"))
    return gathered


def _listed(names: list[str]) -> str:
    return ", ".join([*map(short_repr, names[:_NAMED]), *["and others"] * (len(names) > _NAMED)])


def _check_site(name: str, series: Series, options: Options) -> None:
    if is_pairwise(series, options):
        raise InputError(
            "conflicting_options",
            "The regional test cannot compare non-detects pairwise. Set non_detects to 'recensor'.",
            {"non_detects": "recensor"},
        )
    try:
        if options.scale == "log":
            require_positive(series)
    except InputError as error:
        raise InputError(error.code, f"Site {short_repr(name)}: {error}", *error.cures) from None
