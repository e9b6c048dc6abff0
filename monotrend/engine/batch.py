"""Trend tests of many series at once, with false-discovery control."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from .. import progress
from ..arrays import Ints
from ..errors import InputError
from ..methods.comparisons import Comparison
from ..null.choice import Nulls, choose_nulls, share_a_table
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
from .case import Case
from .cost import result_seconds, row_seconds
from .details import comparisons_of, trial_of
from .group import Group
from .grouping import Grouping
from .measures import note_tail, slope_overflow
from .single import Analysis

_TAIL = (
    "p_value",
    "p_is_bound",
    "standard_error",
    "source",
    "permutations",
    "ties",
    "smallest_p",
    "direction",
)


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
        self._sharing: defaultdict[Nulls, list[Ints]] = defaultdict(list)
        self._groups = [served for group in grouping.groups if (served := self._with_nulls(group))]
        self._singles: dict[int, Analysis] = {}
        for place, case in grouping.cases.items():
            try:
                self._singles[place] = Analysis(case, self._store)
            except InputError as error:
                self._fail(place, error)

    def _fail(self, place: int, error: InputError) -> None:
        self._problems[place] = Problem(error.code, error.message)

    def _with_nulls(self, group: Group) -> tuple[Group, NullRequest | None] | None:
        """Choose each row's nulls. Returns the rows that have them, and their interval's null."""
        ranks, catalog, interval = group.ranks, self._store.catalog, None
        tied = ranks.tied_pairs > 0
        tabled = tied & share_a_table(ranks, group.key, group.options, catalog)
        alike = [np.flatnonzero(~tied), np.flatnonzero(tabled)]
        patterns: defaultdict[bytes, list[int]] = defaultdict(list)
        for row in np.flatnonzero(tied & ~tabled).tolist():
            patterns[ranks.rising[row].tobytes()].append(row)
        served = np.ones(len(tied), np.bool_)
        for rows in filter(len, [*alike, *map(np.array, patterns.values())]):
            try:
                nulls = choose_nulls(ranks.row(rows[0]), group.key, group.options, catalog)
            except InputError as error:
                served[rows] = False
                for place in group.places[rows].tolist():
                    self._fail(place, error)
                continue
            self._sharing[nulls].append(group.places[rows])
            interval = nulls.interval
        if not served.any():
            return None
        return group if served.all() else group.take(np.flatnonzero(served)), interval

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        """The nulls that are still to be computed."""
        every = (*self._sharing, *(single.nulls for single in self._singles.values()))
        needed = dict.fromkeys(r for nulls in every for r in (nulls.test, nulls.interval))
        return tuple(r for r in needed if r is not None and not self._store.has(r))

    @property
    def seconds(self) -> float:
        """Roughly how long one core takes to run the batch and write out its results."""
        seconds = sum(len(g.places) * row_seconds(g.key, g.options) for g, _ in self._groups)
        seconds += sum(result_seconds(single.case) for single in self._singles.values())
        return seconds + sum(request.seconds for request in self.pending)

    def run(self) -> Columns:
        f, count, options = self._findings, len(self._ids), self._options
        sources = _Sources(count)
        for number, (group, _) in enumerate(self._groups):
            progress.report("Computing statistics", number, len(self._groups))
            f.statistic[group.places], f.floored[group.places] = group.statistics()
            sources.add_group(group)
        two_sided = self._look_up_tails(sources)
        done = 0
        for group, interval in self._groups:
            progress.report("Testing series", done, count)
            null = interval and self._store.get(interval)
            critical = null.critical_at(options.alpha, "two-sided") if null else None
            part = f.take(group.places)
            for place in group.conclude(part, critical, two_sided[group.places]).tolist():
                self._fail(place, slope_overflow())
            f.put(group.places, part)
            done += len(group.places)
        for place, single in self._singles.items():
            progress.report("Testing series", done := done + 1, count)
            try:
                f.put(place, single.findings())
                sources.add_single(place, single)
            except InputError as error:
                self._fail(place, error)
        progress.report("Testing series", count, count)

        f.put(np.array(list(self._problems), np.int64), Findings())
        p_adjusted = adjusted(f.p_value, self._adjust)
        directions = verdict(f.statistic, p_adjusted, options.alpha, options.alternative)
        return Columns(
            self._ids, f, options, self._adjust, p_adjusted, directions, self._problems, sources
        )

    def _look_up_tails(self, sources: "_Sources") -> Ints:
        """Fill in the p-values, one null at a time. Returns each series' two-sided verdict."""
        f, options = self._findings, self._options
        two_sided = np.zeros(len(self._ids), np.int64)
        for number, (nulls, parts) in enumerate(self._sharing.items()):
            progress.report("Finding p-values", number, len(self._sharing))
            places, null = np.concatenate(parts), self._store.get(nulls.test)
            part = Findings(statistic=f.statistic[places])
            note_tail(
                part, null.tails(part.statistic, options.alternative), null, nulls.ties, options
            )
            for name in _TAIL:
                getattr(f, name)[places] = getattr(part, name)
            if nulls.interval is not None and options.alternative != "two-sided":
                p_values = null.tails(part.statistic, "two-sided").p_value
                part.direction = verdict(part.statistic, p_values, options.alpha, "two-sided")
            two_sided[places] = part.direction
            sources.add_request(places, nulls.test)
        return two_sided


class _Sources:
    """Finds a series of the batch again, when its whole result is asked for."""

    def __init__(self, count: int) -> None:
        self._groups: list[Group] = []
        self._requests: list[NullRequest] = []
        self._singles: dict[int, Case] = {}
        self._group, self._row, self._request = np.zeros((3, count), np.int32)

    def add_group(self, group: Group) -> None:
        self._group[group.places] = len(self._groups)
        self._row[group.places] = np.arange(len(group.places))
        self._groups.append(group)

    def add_request(self, places: Ints | int, request: NullRequest) -> None:
        self._request[places] = len(self._requests)
        self._requests.append(request)

    def add_single(self, place: int, single: Analysis) -> None:
        self._singles[place] = single.case
        self.add_request(place, single.nulls.test)

    def _case(self, place: int) -> Case:
        if place in self._singles:
            return self._singles[place]
        return self._groups[self._group.item(place)].case(self._row.item(place))

    def series(self, place: int) -> Series:
        if place in self._singles:
            return self._singles[place].series
        return self._groups[self._group.item(place)].series(place)

    def trial(self, place: int, findings: Findings) -> Trial:
        return trial_of(self._case(place), self._requests[self._request[place]], findings)

    def comparisons(self, place: int, findings: Findings) -> dict[str, Comparison]:
        return comparisons_of(self._case(place), findings)
