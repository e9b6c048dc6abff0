"""Which null serves each series of a batch, and the p-values that they give."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from .. import progress
from ..arrays import Flags, Floats, Int32s, Ints
from ..errors import InputError
from ..methods.key import NullKey
from ..null import inversion_counts
from ..null.choice import (
    Nulls,
    choose_null,
    choose_nulls,
    counted_request,
    have_counted_nulls,
    share_a_table,
)
from ..null.distribution import Tail
from ..null.request import NullRequest
from ..null.store import NullStore
from ..options import Options
from ..ranks.layout import Layout
from ..results.findings import Findings, verdict
from .case import Case
from .group import Group

_UNNUMBERED = -1  # of a series that has failed, is tested alone, or has ties with a counted null


class Requests(NamedTuple):
    """The null of each series in a group. It holds no store, so a result can keep it."""

    numbers: Int32s
    tests: list[NullRequest | None]

    def of(self, place: int, case: Case) -> NullRequest:
        number = self.numbers.item(place)
        request = None if number == _UNNUMBERED else self.tests[number]
        return request or counted_request(case.key, case.ranks)


class BatchNulls:
    """Series that are alike share one null, which is chosen and looked up once."""

    def __init__(self, count: int, options: Options, store: NullStore) -> None:
        self._options, self._store = options, store
        self._chosen: list[Nulls | InputError] = []
        self._numbers = np.full(count, _UNNUMBERED, np.int32)  # by place, into `_chosen`
        self._by_ties: defaultdict[tuple[NullKey, Layout], dict[bytes, int]] = defaultdict(dict)
        self._intervals: dict[tuple[NullKey, Layout], NullRequest | None] = {}
        # Tied counts have thousands of patterns, whose nulls are quicker to compute than to keep.
        self._counted: defaultdict[int, list[tuple[Group, Flags]]] = defaultdict(list)

    def choose(self, group: Group) -> dict[int, InputError]:
        """Choose each row's nulls. Returns the errors of the rows that can have none."""
        ranks, key, options = group.ranks, group.key, group.options
        tied, numbers = ranks.tied_pairs > 0, np.full(len(group.places), _UNNUMBERED)
        kinds = {b"none": ~tied}
        if tied.any():
            counted = tied & have_counted_nulls(ranks, key, options)
            tabled = tied & share_a_table(ranks, key, options, self._store.catalog)
            kinds[b"negligible"] = tabled
            own = np.flatnonzero(tied & ~tabled & ~counted).tolist()
            numbers[own] = [self._number(group, row, ranks.rising[row].tobytes()) for row in own]
            if counted.any():
                self._counted[key.n].append((group, counted))
                if options.slope and options.interval:
                    request, _ = choose_null(key, ranks.layout, None, options, self._store.catalog)
                    self._intervals[key, ranks.layout] = request
        for kind, rows in kinds.items():
            if rows.any():
                numbers[rows] = self._number(group, int(rows.argmax()), kind)
        self._numbers[group.places] = numbers
        if options.source != "table":
            return {}
        outcomes = enumerate(self._chosen[number] for number in numbers.tolist())
        return {row: error for row, error in outcomes if isinstance(error, InputError)}

    def _number(self, group: Group, row: int, ties: bytes) -> int:
        """The number of this row's nulls, which all rows with such ties share."""
        kind = group.key, group.ranks.layout
        known = self._by_ties[kind]
        number = known.get(ties)
        if number is None:
            number = known[ties] = len(self._chosen)
            try:
                ranks = group.ranks.row(row)
                nulls = choose_nulls(ranks, group.key, group.options, self._store.catalog)
            except InputError as error:
                self._chosen.append(error.with_traceback(None))
            else:
                self._chosen.append(nulls)
                self._intervals[kind] = nulls.interval
        return number

    @property
    def requests(self) -> list[NullRequest | None]:
        """The nulls that will be asked of the store."""
        tests = [nulls.test for nulls in self._chosen if isinstance(nulls, Nulls)]
        return [*tests, *self._intervals.values()]

    @property
    def seconds(self) -> float:
        """Roughly the most that one core takes over the nulls that are not asked of the store."""
        return sum(
            int(rows.sum()) * inversion_counts.null_seconds(n)
            for n, parts in self._counted.items()
            for _, rows in parts
        )

    def critical(self, group: Group) -> float | None:
        """The two-sided critical value for a group's intervals, if it is to have them."""
        request = self._intervals.get((group.key, group.ranks.layout))
        if request is None:
            return None
        return self._store.get(request).critical_at(self._options.alpha, "two-sided")

    def requests_by_place(self) -> Requests:
        tests = [nulls.test if isinstance(nulls, Nulls) else None for nulls in self._chosen]
        return Requests(self._numbers, tests)

    def look_up(self, f: Findings) -> Ints:
        """Fill in what follows from the statistics. Returns each series' two-sided verdict."""
        options, two_sided = self._options, np.ones(len(self._numbers))
        self._look_up_shared(f, two_sided)
        for n, parts in self._counted.items():
            places = np.concatenate([group.places[rows] for group, rows in parts])
            rising = np.concatenate([group.ranks.rising[rows] for group, rows in parts])
            s = np.concatenate([group.ranks.s[rows] for group, rows in parts])
            tails = inversion_counts.tails_of_rows(rising, s, options.alternative)
            f.p_value[places], f.p_is_bound[places], f.smallest_p[places], two_sided[places] = tails
            f.source[places], f.ties[places] = inversion_counts.InversionNull.source, "conditioned"
            f.standard_error[places] = 0.0
            f.permutations[places] = inversion_counts.orderings_of(n) or 0
        f.direction[:] = verdict(f.statistic, f.p_value, options.alpha, options.alternative)
        directions: Ints = verdict(f.statistic, two_sided, options.alpha, "two-sided")
        return directions

    def _look_up_shared(self, f: Findings, two_sided: Floats) -> None:
        alternative = self._options.alternative
        is_served = np.array([*(isinstance(nulls, Nulls) for nulls in self._chosen), False])
        places = np.flatnonzero(is_served[self._numbers])
        if not len(places):
            return
        places = places[np.argsort(self._numbers[places], kind="stable")]
        counts = np.bincount(self._numbers[places])
        statistics, stop = f.statistic[places], 0
        tails, other_side, facts = list[Tail](), [], []
        for nulls, count in zip(self._chosen, counts.tolist(), strict=False):
            if not isinstance(nulls, Nulls):
                continue
            progress.report("Finding p-values", stop, len(places))
            null, its, stop = (
                self._store.get(nulls.test),
                statistics[stop : stop + count],
                stop + count,
            )
            tails.append(null.tails(its, alternative))
            both = tails[-1] if alternative == "two-sided" else null.tails(its, "two-sided")
            other_side.append(both.p_value)
            facts.append(
                (null.source, nulls.ties, null.permutations or 0, null.smallest_p(alternative))
            )
        columns = map(np.concatenate, zip(*tails, strict=True))
        f.p_value[places], f.p_is_bound[places], f.standard_error[places] = columns
        two_sided[places] = np.concatenate(other_side)
        wholes = f.source, f.ties, f.permutations, f.smallest_p
        for whole, each in zip(wholes, zip(*facts, strict=True), strict=True):
            whole[places] = np.repeat(np.array(each, whole.dtype), counts[counts > 0])
