"""The change-point test of one series, of many, and of those in a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import isfinite, log2
from typing import Any, TypeVar

import numpy as np

from .. import progress
from ..errors import Caution, InputError, check_names
from ..kernels.sums import lag1_correlation
from ..methods import method_named
from ..methods.change_point import TEST, better_fit, pettitt_figures, splits, step_residuals
from ..null.choice import choose_null
from ..null.key import checked_test, key_for
from ..null.request import NullRequest, statistic_seconds
from ..null.store import NullStore, default_store
from ..options import ADJUST, OPTIONS, Options, check_options
from ..ranks.layout import layout_of
from ..ranks.orderings import rank
from ..reading import Reading, read_file
from ..results.change_point import (
    CHANGES,
    ChangeBatch,
    ChangeItem,
    ChangeRecord,
    ChangeTrial,
    item_of,
    summary_of,
    time_at,
    warnings_of,
)
from ..results.fields import BatchFailure, Problem
from ..results.findings import verdict
from ..results.input_warnings import input_warnings
from ..series.collection import require_within_limits
from ..slope.shift import fit_step
from .adjustment import adjusted
from .case import autocorrelation_and_cycle, inputs_of, on_scale, series_of, steps_of_cycle
from .file import entries_in, explained

Record = TypeVar("Record", bound=ChangeRecord)

#: The options that the change-point test takes, with the help that suits it.
CHANGE_OPTIONS = {
    "method": replace(
        OPTIONS["method"],
        help="The statistic: robust allows for autocorrelation, and classical is Pettitt's.",
        choices=("robust", "classical"),
    ),
    "alternative": replace(OPTIONS["alternative"], help="The direction of shift to test for."),
    "alpha": replace(OPTIONS["alpha"], help="The significance level."),
    "scale": replace(OPTIONS["scale"], help="With log, the shift is that of ln x, in percent."),
    **{name: OPTIONS[name] for name in ("bandwidth", "source", "permutations", "seed")},
}

_WHY_NOT = {
    "period": "has no seasonal form. Aggregate the values to years, or test each season alone",
    "order": "has no local form",
    "run_length": "has no local form",
    "non_detects": "always ties the values under the highest detection limit",
    "covariate": "takes no covariate",
    "compare": "always gives Pettitt's textbook figures, and has no others to compare with",
}


def check_change_options(given: Mapping[str, Any]) -> Options:
    """As `check_options`. An option of the trend tests alone may only be at its default."""
    defaults = {"covariate": None} | {name: option.default for name, option in OPTIONS.items()}
    check_names((name for name in given if name not in defaults), CHANGE_OPTIONS, "option")
    for name, value in given.items():
        is_default = type(value) is type(defaults[name]) and value == defaults[name]
        if name not in CHANGE_OPTIONS and not is_default:
            why = _WHY_NOT.get(name, "estimates a shift, and no slope")
            raise InputError(
                "conflicting_options", f"The change-point test {why}. Leave {name} out."
            )
    options = check_options({name: given[name] for name in CHANGE_OPTIONS if name in given})
    checked_test(options, TEST)
    return options


class ChangeAnalysis:
    """A test that is checked and ranked, so that its cost is known before the work is done."""

    def __init__(
        self,
        values: Any,
        times: Any,
        censored: Any,
        options: Options,
        nulls: NullStore | None = None,
    ) -> None:
        self._options, self._store = options, nulls or default_store()
        self._series = series = series_of(values, times, censored, None, options)
        self._key = key_for(len(series.values), options, TEST)
        layout = layout_of(series, None)
        self._ranks = ranks = rank(series.ranked_values[None], layout)
        ties = ranks if ranks.tied_pairs.item() else None
        self._request, self._ties = choose_null(
            self._key, layout, ties, options, self._store.catalog
        )

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        """The nulls that are still to be computed."""
        return () if self._store.has(self._request) else (self._request,)

    @property
    def seconds(self) -> float:
        """Roughly how long `run` will take on one core."""
        return self.result_seconds + sum(request.seconds for request in self.pending)

    @property
    def result_seconds(self) -> float:
        """The same, once the null is computed."""
        return 5e-4 + 4 * statistic_seconds(self._key) + 2e-8 * self._key.n * log2(self._key.n)

    def run(
        self,
        kind: type[Record] = ChangeRecord,  # type: ignore[assignment]
        notes: Sequence[Caution] = (),
    ) -> Record:
        """The result as a `kind`, with any `notes` before its own warnings."""
        series, ranks, key, options = self._series, self._ranks, self._key, self._options
        statistic = method_named(key.method).statistics[TEST](ranks, key)[0].item()
        null = self._store.get(self._request)
        p_value = null.p_value(statistic, options.alternative)
        n_before, peak = splits(ranks.scores)
        k, residuals = n_before.item(), step_residuals(ranks.scores, n_before, peak)
        inputs = inputs_of(series, key)
        shift, level_before, level_after = [None] * 3 if inputs.withheld else self._step(k)
        cycle_score = autocorrelation_and_cycle(ranks, *steps_of_cycle(series, key)).item(0, 1)
        smallest_p = null.smallest_p(options.alternative)
        record = kind(
            change=CHANGES[verdict(statistic, p_value, options.alpha, options.alternative)],
            p_value=p_value,
            statistic=statistic,
            test=TEST,
            method=key.method,
            alternative=options.alternative,
            alpha=options.alpha,
            bandwidth=key.bandwidth,
            n=key.n,
            n_missing=series.n_missing,
            n_before=k,
            last_before=time_at(series, k - 1),
            first_after=time_at(series, k),
            shift=shift,
            level_before=level_before,
            level_after=level_after,
            scale=options.scale,
            approximate=inputs.approximate,
            better_fit=better_fit(ranks, residuals),
            lag1_autocorrelation=float(lag1_correlation(residuals[0])),
            pettitt=pettitt_figures(ranks),
            null=replace(null.report(statistic, options.alternative), ties=self._ties),
            warnings=[],
            summary="",
            _trial=ChangeTrial(series, self._request, smallest_p, cycle_score, inputs.withheld),
        )
        about_input = input_warnings(series, inputs.warnings, options, 0, has_pairwise_form=False)
        warnings = [*notes, *about_input, *warnings_of(record)]
        return replace(record, warnings=warnings, summary=summary_of(record))

    def _step(self, n_before: int) -> list[float | None]:
        """The shift on its scale, and the two levels in the values' own units."""
        origin = self._series.value_origin
        shift, *levels = fit_step(on_scale(self._series.values, origin, self._options), n_before)
        with np.errstate(over="ignore"):
            is_log = self._options.scale == "log"
            step = [shift, *(float(np.exp(v) if is_log else v + origin) for v in levels)]
        if not all(map(isfinite, step)):
            raise InputError(
                "shift_overflow", "The shift is too large for a float. Rescale the values."
            )
        return [*step]


@dataclass(frozen=True)
class ChangeFileResult:
    result: ChangeRecord | ChangeBatch
    input: dict[str, Any]  # the columns and rows that were used

    def to_dict(self) -> dict[str, Any]:
        return {**self.result.to_dict(), "input": self.input}


class ChangeFileAnalysis:
    """A file that is read and ranked, so that its cost is known before the work is done."""

    def __init__(
        self,
        source: bytes | Reading,
        file_options: Mapping[str, Any],
        options: Options,
        adjust: str = "bh",
        nulls: NullStore | None = None,
    ) -> None:
        """`source` is the file's bytes, or what has been read from them already."""
        self._adjust = ADJUST.checked(adjust)
        check_change_options({"covariate": file_options.get("covariate")})
        reading = source if isinstance(source, Reading) else read_file(source, **file_options)
        self.reading = reading
        require_within_limits(entries_in(reading))
        self._analyses: dict[int, ChangeAnalysis] = {}
        self._failures: dict[int, BatchFailure] = {}
        for place, one in enumerate(reading.series):
            progress.report("Ranking series", place, len(reading.series))
            try:
                analysis = ChangeAnalysis(one.values, one.times, one.censored, options, nulls)
                self._analyses[place] = analysis
            except InputError as error:
                self._fail(place, error)

    def _fail(self, place: int, error: InputError) -> None:
        """In a batch, a series that cannot be tested does not fail the rest."""
        message = explained(error, self.reading, place)
        if not self.reading.is_batch:
            raise InputError(error.code, message, *error.cures) from None
        name = self.reading.series[place].id
        self._failures[place] = BatchFailure(name, Problem(error.code, message))

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        """The nulls that are still to be computed."""
        return tuple(dict.fromkeys(r for one in self._analyses.values() for r in one.pending))

    @property
    def seconds(self) -> float:
        """Roughly how long `run` will take on one core."""
        results = sum(analysis.result_seconds for analysis in self._analyses.values())
        return results + sum(request.seconds for request in self.pending)

    def run(self) -> ChangeFileResult:
        """The reader's warnings are in the result."""
        reading = self.reading
        records: dict[int, ChangeRecord] = {}
        for place, analysis in self._analyses.items():
            if reading.is_batch:
                progress.report("Testing series", place, len(reading.series))
            notes = [*reading.warnings, *reading.series[place].warnings]
            try:
                records[place] = analysis.run(ChangeRecord, notes)
            except InputError as error:
                self._fail(place, error)
        if not reading.is_batch:
            return ChangeFileResult(records[0], reading.input)
        p_values = np.array([record.p_value for record in records.values()])
        outcomes: dict[int, ChangeItem | BatchFailure] = dict(self._failures)
        for place, p in zip(records, adjusted(p_values, self._adjust).tolist(), strict=True):
            outcomes[place] = item_of(records[place], reading.series[place].id, p)
        batch = ChangeBatch([outcomes[place] for place in sorted(outcomes)], self._adjust)
        return ChangeFileResult(batch, reading.input)
