"""The trend test of one series: series → ranks → statistic → null → result."""

from collections.abc import Sequence
from math import nan
from typing import Any

import numpy as np

from ..arrays import extremes
from ..errors import Caution
from ..kernels.diagnostics import like_random_walks
from ..methods import method_named
from ..null.choice import choose_nulls
from ..null.distribution import NullDistribution
from ..null.request import NullRequest
from ..null.store import NullStore, default_store
from ..options import Options
from ..ranks.orderings import untied
from ..results.fields import Record, TrendRecord, record_of
from ..results.findings import Findings, verdict
from ..results.warnings import warning_bits
from ..slope.fit import fit_line
from ..slope.sen import median
from .case import Case, case_of, steps_of_cycle
from .cost import result_seconds
from .details import trial_of
from .measures import (
    describe_parts,
    describe_ranks,
    looks_for_walks,
    note_line,
    note_tail,
    one,
    slope_overflow,
)


class Analysis:
    """A test that is checked and ranked, so that its cost is known before the work is done."""

    def __init__(self, case: Case, nulls: NullStore | None = None) -> None:
        self.case = case
        self._store = nulls or default_store()
        # A covariate's fit breaks ties by chance, so those that it leaves say nothing of the null.
        ranks = case.ranks if case.series.covariate is None else untied(case.ranks.layout)
        self.nulls = choose_nulls(ranks, case.key, case.options, self._store.catalog)

    @classmethod
    def of(
        cls,
        values: Any,
        times: Any,
        censored: Any,
        options: Options,
        nulls: NullStore | None = None,
        covariate: Any = None,
    ) -> "Analysis":
        return cls(case_of(values, times, censored, covariate, options), nulls)

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        """The nulls that are still to be computed."""
        test, _, interval = self.nulls
        needed = (test,) if interval is None or interval is test else (test, interval)
        return tuple(request for request in needed if not self._store.has(request))

    @property
    def seconds(self) -> float:
        """Roughly how long `run` will take on one core."""
        return sum(request.seconds for request in self.pending) + result_seconds(self.case)

    def run(
        self,
        kind: type[Record] = TrendRecord,  # type: ignore[assignment]
        notes: Sequence[Caution] = (),
    ) -> Record:
        """The result as a `kind`, with any `notes` before its own warnings."""
        trial = trial_of(self.case, self.nulls.test, self.findings())
        return record_of(trial, kind, [*notes, *self.case.notes()])

    def findings(self) -> Findings:
        case = self.case
        key, options, series = case.key, case.options, case.series
        f = case.inputs()
        statistic, floored = method_named(key.method).statistics[key.test](case.ranks, key)
        f.statistic, f.floored = statistic.item() * case.kappa, floored.item()
        null = self._store.get(self.nulls.test)
        tail = null.tail_with_error(f.statistic, options.alternative)
        note_tail(f, tail, null, self.nulls.ties, options)
        describe_ranks(f, case.ranks, case.blocks, key, steps_of_cycle(series, key), one)
        if f.period or f.sites:
            describe_parts(f, case.by_part(), options.alpha, one)
        if f.direction and looks_for_walks(key):
            # A regional index is a mean of ranks, which has no other scale.
            values = series.values if f.sites else case.values()
            f.wanders = like_random_walks(
                values[None], series.times[None], np.array([f.direction])
            ).item()
        if options.slope and not f.withheld:
            self._fit(f, null)
        f.warnings |= warning_bits(f, key, options)
        return f

    def _fit(self, f: Findings, null: NullDistribution) -> None:
        case, (test, _, interval) = self.case, self.nulls
        options, series = case.options, case.series
        critical, direction = None, 0
        if interval is not None:
            tie_free = null if interval is test else self._store.get(interval)
            critical = tie_free.critical_at(options.alpha, "two-sided") / case.kappa
            direction = f.direction
            if options.alternative != "two-sided":
                p_value = null.tail(f.statistic, "two-sided")[0]
                direction = verdict(f.statistic, p_value, options.alpha, "two-sided")
        times, given, estimator = case.times(), case.as_given(), case.estimator()
        line = fit_line(case.values(), times, series.times, estimator, critical, direction)
        if critical and (direction * line.estimate < 0 or not estimator.is_borne_out(critical)):
            line = line._replace(low=nan, high=nan)
        is_a_limit = f.censored_slope and case.below().mean() >= 0.5
        has_level = not is_a_limit and extremes(given)[0] + series.value_origin > 0
        level = median(given.copy()) + series.value_origin if has_level else nan
        origins = series.value_origin, series.time_origin
        if note_line(f, line, origins, median(times.copy()), level, options):
            raise slope_overflow()
        f.intercept_joint, f.half_life = float(f.intercept_joint), float(f.half_life)
