"""Checking and ranking a batch's series, and gathering those that are alike into groups."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from .. import limits, progress
from ..arrays import Flags, Floats, Ints
from ..errors import InputError
from ..null.key import key_for
from ..options import Options
from ..ranks.layout import Layout, layout_of, regular_layout
from ..ranks.orderings import rank
from ..results.findings import Findings
from ..results.input_warnings import bits_of_rows
from ..results.warnings import CYCLE_SCORE
from ..series.collection import Entry, Matrix
from ..series.preparation import prepare
from ..series.record import Series
from ..series.seasons import yearly_period
from .case import (
    Case,
    autocorrelation_and_cycle,
    case_of,
    inputs_of,
    is_pairwise,
    series_of,
    steps_of_cycle,
)
from .group import Group

# With more gaps than this, a row's spacing may no longer be that of the times it shares.
_MOST_MISSING = 1 / 3
# Enough to leave the interpreter a small share of the time, and few enough for the CPU's cache.
_GROUP_VALUES = 2**18


class Grouping:
    """Sorts series into `groups`, and `cases` that must be tested one by one.

    What needs no test is put in `findings`. `fail` hears of each series that cannot be tested.
    """

    def __init__(
        self, entries: Sequence[Entry], options: Options, fail: Callable[[int, InputError], None]
    ) -> None:
        self._entries, self._fail = entries, fail
        self.findings = Findings.blank(len(entries))
        self.cases: dict[int, Case] = {}
        self.groups = list(self._groups(np.arange(len(entries)), options))
        if options.finds_period and options.can_be_seasonal:
            self._regroup_cyclic(options)

    def _regroup_cyclic(self, options: Options) -> None:
        groups, self.groups = self.groups, []
        seasonal: defaultdict[int, list[int]] = defaultdict(list)
        for group in groups:
            cycle = group.cycle_steps, group.cycle_period
            stays = autocorrelation_and_cycle(group.ranks, *cycle)[:, 1] <= CYCLE_SCORE
            for row in np.flatnonzero(~stays).tolist():
                place = group.places.item(row)
                if period := yearly_period(group.series(place)):
                    seasonal[period].append(place)
                stays[row] = not period
            if stays.any():
                self.groups.append(group.take(np.flatnonzero(stays)))
        for period, places in seasonal.items():
            self.groups += self._groups(np.array(places), options.with_period(period))

    def _groups(self, places: Ints, options: Options) -> Iterator[Group]:
        remaining = np.zeros(len(self._entries), np.bool_)
        remaining[places] = True
        if isinstance(self._entries, Matrix):
            for group in self._rows(self._entries, remaining.copy(), options):
                remaining[group.places] = False
                yield group
        yield from self._one_by_one(np.flatnonzero(remaining).tolist(), options)

    def _one_by_one(self, places: list[int], options: Options) -> Iterator[Group]:
        waiting: defaultdict[tuple[Layout, int], list[tuple[int, Series, Ints]]] = defaultdict(list)
        for done, place in enumerate(places):
            progress.report("Reading series", done, len(places))
            entry = self._entries[place]
            given = entry.values, entry.times, entry.censored, entry.covariate, options
            try:
                series = series_of(*given)
                if series.covariate is not None or is_pairwise(series, options):
                    self.cases[place] = (
                        case_of(*given) if options.finds_period else Case(series, options)
                    )
                    continue
                steps, cycle_period = steps_of_cycle(series, key_for(len(series.values), options))
                kind = layout_of(series, options.period), cycle_period
            except InputError as error:
                self._fail(place, error)
                continue
            waiting[kind].append((place, series, steps[0]))
            if len(waiting[kind]) == _rows_a_group(len(series.values)):
                yield self._of_members(waiting.pop(kind), *kind, options)
        for kind, members in waiting.items():
            yield self._of_members(members, *kind, options)

    def _of_members(
        self,
        members: list[tuple[int, Series, Ints]],
        layout: Layout,
        cycle_period: int,
        options: Options,
    ) -> Group:
        key, series = key_for(layout.n, options), {place: one for place, one, _ in members}
        places, each = np.array(list(series)), list(series.values())
        self.findings.put_inputs(places, Findings.of_inputs([inputs_of(one, key) for one in each]))
        ranks = rank(layout.by_season(np.array([one.ranked_values for one in each])), layout)
        values, times = (
            np.array([one.values for one in each]),
            np.array([one.times for one in each]),
        )
        for one, its_values, its_times in zip(each, values, times, strict=True):
            one.values, one.times = its_values, its_times  # so that they are held once
        origins = np.array([(one.value_origin, one.time_origin) for one in each])
        steps = np.array([its_steps for _, _, its_steps in members])
        if (steps == steps[0]).all():
            steps = steps[:1].copy()
        return Group(
            key,
            options,
            places,
            ranks,
            values,
            times,
            origins,
            steps,
            cycle_period,
            series.__getitem__,
        )

    def _rows(self, matrix: Matrix, wanted: Flags, options: Options) -> Iterator[Group]:
        """Rows that share their times are put in order alike, so that is worked out once."""
        try:
            shared = _SharedTimes(matrix, options)
        except InputError:
            return  # each row will meet its own error
        n = shared.key.n
        if shared.series.n_merged:
            return
        counts = np.isfinite(matrix.rows).sum(axis=1)
        gappy = np.flatnonzero(counts < n)
        wanted[gappy] &= ~np.isinf(matrix.rows[gappy]).any(axis=1)
        if options.scale == "log":
            wanted &= ~(matrix.rows <= 0).any(axis=1)
        # Gaps give each row its own seasons. Without seasons, only their number matters.
        fewest = n if options.period else max(limits.MIN_VALUES, (1 - _MOST_MISSING) * n)
        for count in np.unique(counts[wanted & (counts >= fewest)]).tolist():
            try:
                key_for(count, options)
            except InputError:
                continue
            places, step = np.flatnonzero(wanted & (counts == count)), _rows_a_group(count)
            for start in range(0, len(places), step):
                progress.report("Ranking series", start, len(places))
                group, inputs = shared.group(places[start : start + step], count)
                self.findings.put_inputs(group.places, inputs)
                yield group


class _SharedTimes:
    """The order, spacing and seasons of a matrix's columns."""

    def __init__(self, matrix: Matrix, options: Options) -> None:
        self._matrix, self._options = matrix, options
        self.series = self._prepared(np.arange(matrix.rows.shape[1]))
        self.key = key_for(len(self.series.values), options)
        self._layout = layout_of(self.series, options.period)
        self._order = self.series.values.astype(np.int64)
        self._cycle_steps, self._cycle_period = steps_of_cycle(self.series, self.key)
        self._from: dict[int, Series] = {0: self.series}

    def _prepared(self, values: Floats | Ints) -> Series:
        options = self._options
        return prepare(values, self._matrix.times, None, period=options.period, per=options.per)

    def _series(self, place: int) -> Series:
        values = self._matrix.rows[place]
        if np.isnan(values).any():
            return self._prepared(values)
        return replace(self.series, values=values[self._order])

    def group(self, places: Ints, count: int) -> tuple[Group, Findings]:
        """Of the rows at these places, which each have `count` values."""
        values = self._matrix.rows[places].take(self._order, axis=1)
        key, layout, steps = key_for(count, self._options), self._layout, self._cycle_steps
        times, origins = self.series.times[None], np.array([[0.0, self.series.time_origin]])
        if count < self.key.n:
            present = values == values
            values = values[present].reshape(-1, count)
            columns = present.nonzero()[1].reshape(-1, count)
            layout, (times, origins) = regular_layout(count, None), self._times_at(columns)
            steps = steps[0][columns] if self._cycle_period else steps
        inputs = inputs_of(self.series, key)
        inputs.n_missing, inputs.warnings = (
            self.key.n - count,
            bits_of_rows(values, inputs.warnings),
        )
        ranks = rank(layout.by_season(values), layout)
        cycle = steps, self._cycle_period
        return Group(
            key, self._options, places, ranks, values, times, origins, *cycle, self._series
        ), inputs

    def _times_at(self, columns: Ints) -> tuple[Floats, Floats]:
        """Times count from a row's first value, exactly as they do when it is tested alone."""
        times, origins = np.empty(columns.shape), np.zeros((len(columns), 2))
        for first in np.unique(columns[:, 0]).tolist():
            if first not in self._from:
                later = np.zeros(self.key.n)
                later[self._order[:first]] = np.nan
                self._from[first] = self._prepared(later)
            rows, series = columns[:, 0] == first, self._from[first]
            times[rows], origins[rows, 1] = series.times[columns[rows] - first], series.time_origin
        return times, origins


def _rows_a_group(n: int) -> int:
    return max(1, _GROUP_VALUES // n)
