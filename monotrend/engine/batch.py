"""Trend tests of many series at once, with false-discovery control."""

from collections.abc import Sequence

import numpy as np

from .. import progress
from ..errors import InputError
from ..methods.comparisons import Comparison
from ..null.key import checked_test
from ..null.request import NullRequest
from ..null.store import NullStore, default_store
from ..options import ADJUST, Options
from ..results.columns import Columns
from ..results.fields import Problem, Trial
from ..results.findings import Findings, verdict
from ..series.collection import Entry, Matrix, require_within_limits
from ..series.record import Series
from .adjustment import adjusted
from .batch_nulls import BatchNulls, Requests
from .case import Case
from .cost import result_seconds, row_seconds
from .details import comparisons_of, trial_of
from .group import Group
from .grouping import Grouping
from .measures import slope_overflow
from .single import Analysis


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
        grouping = Grouping(entries, options, self._fail)
        self._findings = grouping.findings
        self._nulls = BatchNulls(len(entries), options, self._store)
        self._groups = [served for group in grouping.groups if (served := self._with_nulls(group))]
        self._singles: dict[int, Analysis] = {}
        for place, case in grouping.cases.items():
            try:
                self._singles[place] = Analysis(case, self._store)
            except InputError as error:
                self._fail(place, error)

    def _fail(self, place: int, error: InputError) -> None:
        self._problems[place] = Problem(error.code, error.message)

    def _with_nulls(self, group: Group) -> Group | None:
        """The rows of a group that a null can serve."""
        errors = self._nulls.choose(group)
        if not errors:
            return group
        for row, error in errors.items():
            self._fail(group.places.item(row), error)
        served = np.delete(np.arange(len(group.places)), list(errors))
        return group.take(served) if len(served) else None

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        """The nulls that are still to be computed."""
        alone = (r for one in self._singles.values() for r in (one.nulls.test, one.nulls.interval))
        needed = dict.fromkeys([*self._nulls.requests, *alone])
        return tuple(r for r in needed if r is not None and not self._store.has(r))

    @property
    def seconds(self) -> float:
        """Roughly how long one core takes to run the batch and write out its results."""
        seconds = sum(len(g.places) * row_seconds(g.key, g.options) for g in self._groups)
        seconds += sum(result_seconds(single.case) for single in self._singles.values())
        return seconds + self._nulls.seconds + sum(request.seconds for request in self.pending)

    def run(self) -> Columns:
        f, count, options = self._findings, len(self._ids), self._options
        sources = _Sources(count, self._nulls.requests_by_place())
        for number, group in enumerate(self._groups):
            progress.report("Computing statistics", number, len(self._groups))
            f.statistic[group.places], f.floored[group.places] = group.statistics()
            sources.add_group(group)
        two_sided = self._nulls.look_up(f)
        done = 0
        for group in self._groups:
            progress.report("Testing series", done, count)
            part, critical = f.take_tested(group.places), self._nulls.critical(group)
            for place in group.conclude(part, critical, two_sided[group.places]).tolist():
                self._fail(place, slope_overflow())
            f.put_conclusions(group.places, part)
            done += len(group.places)
        for place, single in self._singles.items():
            progress.report("Testing series", done := done + 1, count)
            try:
                f.put(place, single.findings())
                sources.singles[place] = single.case, single.nulls.test
            except InputError as error:
                self._fail(place, error)
        progress.report("Testing series", count, count)

        f.put(np.array(list(self._problems), np.int64), Findings())
        p_adjusted = adjusted(f.p_value, self._adjust)
        directions = verdict(f.statistic, p_adjusted, options.alpha, options.alternative)
        return Columns(
            self._ids, f, options, self._adjust, p_adjusted, directions, self._problems, sources
        )


class _Sources:
    """Finds a series of the batch again, when its whole result is asked for."""

    def __init__(self, count: int, requests: Requests) -> None:
        self.singles: dict[int, tuple[Case, NullRequest]] = {}
        self._groups: list[Group] = []
        self._group, self._row = np.zeros((2, count), np.int32)
        self._requests = requests

    def add_group(self, group: Group) -> None:
        self._group[group.places] = len(self._groups)
        self._row[group.places] = np.arange(len(group.places))
        self._groups.append(group)

    def _case(self, place: int) -> Case:
        if place in self.singles:
            return self.singles[place][0]
        return self._groups[self._group.item(place)].case(self._row.item(place))

    def series(self, place: int) -> Series:
        if place in self.singles:
            return self.singles[place][0].series
        return self._groups[self._group.item(place)].series(place)

    def trial(self, place: int, findings: Findings) -> Trial:
        if place in self.singles:
            return trial_of(*self.singles[place], findings)
        case = self._case(place)
        return trial_of(case, self._requests.of(place, case), findings)

    def comparisons(self, place: int, findings: Findings) -> dict[str, Comparison]:
        return comparisons_of(self._case(place), findings)
