"""Trend tests of many series at once, with false-discovery control."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import progress
from ..api.batch_result import BatchFailure, BatchItem, BatchResult, Outcome, Outcomes, Problem
from ..errors import InputError
from ..methods import method_named
from ..null.choice import Nulls, choose_nulls
from ..null.key import checked_test
from ..null.request import NullRequest
from ..null.store import NullStore, default_store
from ..options import ADJUST, Options, check_options
from ..results.trial import Tail, Trial, verdict
from ..series.collection import Entry, Matrix, entries_of, require_within_limits
from ..slope.fit import Slope
from .adjustment import adjusted
from .conclusion import conclude, slope_of
from .cost import result_seconds
from .grouping import Group, groups_of

__all__ = ["BatchAnalysis", "Entry", "trend_test_many"]


def trend_test_many(
    series: Any, times: Any = None, *, adjust: str = "bh", **options: Any
) -> BatchResult:
    """Test many series. One that cannot be tested gets an `error` and does not fail the rest.

    Parameters
    ----------
    series
        A mapping of id to values, a two-dimensional array with one series a row, or a DataFrame
        with one a column.
    times
        The times that all series share, or a mapping of id to times.
    adjust
        How p-values allow for the number of tests: "bh" (Benjamini-Hochberg), "by"
        (Benjamini-Yekutieli), "holm" or "none".
    **options
        Those of `trend_test`. `censored` takes the same form as `series`.

    Examples
    --------
    >>> batch = trend_test_many({"up": [1, 3, 2, 5, 6, 7, 9], "short": [4]})
    >>> batch.results[0].trend_adjusted, batch.results[1].error.code
    ('increasing', 'too_few_values')
    """
    censored = options.pop("censored", None)
    checked = check_options(options)
    return BatchAnalysis(entries_of(series, times, censored), checked, adjust).run()


class BatchAnalysis:
    """A batch that is checked and ranked, so that its cost is known before the work is done."""

    def __init__(
        self,
        entries: Sequence[Entry],
        options: Options,
        adjust: str,
        nulls: NullStore | None = None,
    ) -> None:
        self._adjust = ADJUST.checked(adjust)
        checked_test(options)
        require_within_limits(entries)
        self._options = options
        self._store = nulls or default_store()
        self._ids = entries.ids if isinstance(entries, Matrix) else [entry.id for entry in entries]
        self._problems: dict[int, Problem] = {}
        self._sharing: defaultdict[Nulls, list[int]] = defaultdict(list)
        self._groups = list(groups_of(entries, options, self._fail))
        for group in self._groups:
            self._choose_nulls(group)

    def _fail(self, place: int, error: InputError) -> None:
        self._problems[place] = Problem(error.code, error.message)

    def _choose_nulls(self, group: Group) -> None:
        untied: list[int] | None = None  # the places that share the tie-free null
        tied_pairs = group.ranks.tied_pairs.tolist()
        for row, place in enumerate(group.places):
            if untied is not None and not tied_pairs[row]:
                untied.append(place)
                continue
            ranks = group.ranks.row(row)
            try:
                nulls = choose_nulls(ranks, group.key, self._options, self._store.catalog)
            except InputError as error:
                self._fail(place, error)
                continue
            self._sharing[nulls].append(place)
            if not tied_pairs[row]:
                untied = self._sharing[nulls]

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        """The nulls that are not at hand."""
        needed = dict.fromkeys(r for nulls in self._sharing for r in (nulls.test, nulls.interval))
        return tuple(r for r in needed if r is not None and not self._store.has(r))

    @property
    def seconds(self) -> float:
        """Roughly how long one core takes to run the batch and write out its results."""
        results = sum(len(g.places) * result_seconds(g.key, self._options) for g in self._groups)
        return results + sum(request.seconds for request in self.pending)

    def run(self) -> BatchResult:
        options, count = self._options, len(self._ids)
        measured = _Measured(self._groups, count, options)
        statistics = measured.statistics.tolist()
        found: list[tuple[Nulls, Tail, Slope | None] | None] = [None] * count
        slopes, done = np.full(count, np.nan), 0
        for nulls, places in self._sharing.items():
            progress.report("Testing series", done, count)
            null = self._store.get(nulls.test)
            tails = Tail.of_each(null, measured.statistics[places], options.alternative)
            for place, tail in zip(places, tails, strict=True):
                slope = None
                if options.slope:
                    progress.report("Testing series", done, count)
                    try:
                        slope = slope_of(measured.trial(place, nulls), null, self._store)
                    except InputError as error:
                        self._fail(place, error)
                        continue
                    slopes[place] = slope.estimate if slope else np.nan
                found[place] = nulls, tail, slope
                done += 1
        progress.report("Testing series", count, count)

        p_values = np.array([np.nan if parts is None else parts[1].p_value for parts in found])
        p_array = adjusted(p_values, self._adjust)
        p_adjusted = p_array.tolist()
        trends = [
            verdict(statistic, p, options.alpha, options.alternative) if p == p else "error"
            for statistic, p in zip(statistics, p_adjusted, strict=True)
        ]

        def outcome(place: int) -> Outcome:
            parts = found[place]
            if parts is None:
                return BatchFailure(self._ids[place], self._problems[place])
            nulls, tail, slope = parts
            return BatchItem(
                **vars(conclude(measured.trial(place, nulls), tail, slope)),
                id=self._ids[place],
                p_adjusted=p_adjusted[place],
                trend_adjusted=trends[place],
            )

        tested = np.where(np.isnan(p_values), np.nan, measured.statistics)
        outcomes = Outcomes(count, outcome)
        return BatchResult(outcomes, self._adjust, tested, p_values, p_array, trends.copy(), slopes)


class _Measured:
    """Every series' statistic, by its place in the batch."""

    def __init__(self, groups: list[Group], count: int, options: Options) -> None:
        self._groups, self._options = groups, options
        self.statistics = np.full(count, np.nan)
        self._floored = np.zeros(count, np.bool_)
        self._group, self._row = np.zeros((2, count), np.int64)
        for number, group in enumerate(groups):
            progress.report("Computing statistics", number, len(groups))
            key, places = group.key, np.array(group.places)
            statistic = method_named(key.method).statistics[key.test]
            self.statistics[places], self._floored[places] = statistic(group.ranks, key)
            self._group[places], self._row[places] = number, np.arange(len(places))

    def trial(self, place: int, nulls: Nulls) -> Trial:
        group, row = self._groups[self._group[place]], self._row.item(place)
        measures = self.statistics.item(place), self._floored.item(place)
        series, ranks = group.series(row), group.ranks.row(row)
        return Trial(series, ranks, group.key, self._options, nulls, *measures)
