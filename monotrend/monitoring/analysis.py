"""Classing every series of a file, by the textbook test and by the robust one."""

import hashlib
import re
from dataclasses import replace
from typing import Any

import numpy as np

from .. import progress
from ..engine.adjustment import adjusted
from ..engine.case import Case, case_of
from ..engine.cost import result_seconds
from ..engine.file import entries_in
from ..engine.single import Analysis
from ..errors import InputError, pluralize, short_repr
from ..null.request import NullRequest
from ..null.store import NullStore, default_store
from ..options import Options
from ..reading import FileSeries, Reading, read_file, read_frame
from ..results.warnings import warnings_of
from ..series.collection import require_within_limits
from ..series.covariate import AdjustedSeries
from ..series.record import Series
from .assessment import Assessment, Monitoring, Origin, Tested, Verdict
from .classes import FEWEST_VALUES, class_of, coefficient_of_variation, is_near_an_edge
from .options import ReportOptions
from .samples import Samples, samples_of
from .standards import levels_for


class MonitoringAnalysis:
    """A file that is read and ranked, so that its cost is known before the work is done."""

    def __init__(
        self,
        reading: Reading,
        origin: Origin,
        options: ReportOptions,
        nulls: NullStore | None = None,
    ) -> None:
        require_within_limits(entries_in(reading))
        self._store = nulls or default_store()
        self._tests: list[tuple[Assessment, Analysis, Analysis]] = []
        levels, assessments = levels_for(reading, options.standards), []
        errors: list[InputError] = []
        for done, place in enumerate(_in_order(reading)):
            progress.report("Ranking series", done, len(reading.series))
            one, sampled = reading.series[place], reading.sampled[place]
            selected = samples_of(one)
            samples = selected if sampled is one else samples_of(sampled)
            scale = options.scale
            if scale == "auto":
                scale = "log" if selected.spans_a_factor_of_ten else "linear"
            entry = Assessment(
                one.key, reading.label(place), one.unit, samples, selected, scale, levels.get(place)
            )
            entry.warnings += one.warnings
            assessments.append(entry)
            try:
                self._rank(entry, one, replace(options.test, scale=scale))
            except InputError as error:
                if error.code == "invalid_scale":
                    raise _in_series(entry, error) from None
                entry.reason = error.message
                errors += [_in_series(entry, error)] * (error.code != "too_few_values")
        if errors and not self._tests:  # an option is at fault, and not one series
            raise errors[0]
        self._found = Monitoring(
            assessments, reading.key_names, reading.input, reading.warnings, options, origin
        )

    def _rank(self, entry: Assessment, one: FileSeries, options: Options) -> None:
        if reason := _why_unclassed(entry.selected, entry.samples):
            entry.reason = reason
            return
        case = case_of(one.values, one.times, one.censored, one.covariate, options)
        if reason := _why_unclassed(_as_tested(case.series), entry.samples):
            entry.reason = reason
            entry.warnings += warnings_of(case.series, case.inputs(), options)
            return
        textbook = replace(case.options, method="classical", bandwidth=None, slope=False)
        tests = case, Case(case.series, textbook, case.ranks)
        robust, classical = (Analysis(test, self._store) for test in tests)
        self._tests.append((entry, robust, classical))

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        """The nulls that are still to be computed."""
        every = (request for _, *tests in self._tests for test in tests for request in test.pending)
        return tuple(dict.fromkeys(every))

    @property
    def seconds(self) -> float:
        """Roughly how long `run` will take on one core."""
        seconds = sum(result_seconds(test.case) for _, *tests in self._tests for test in tests)
        return seconds + sum(request.seconds for request in self.pending)

    def run(self) -> Monitoring:
        for done, (entry, robust, classical) in enumerate(self._tests):
            try:
                with progress.step("Testing series", done, len(self._tests)):
                    entry.tested = tested = self._tested(robust, classical)
            except InputError as error:
                entry.reason = error.message
                continue
            own = warnings_of(tested.series, tested.findings, robust.case.options)
            entry.warnings = list(dict.fromkeys([*entry.warnings, *own]))
        family = [entry.tested for entry, *_ in self._tests if entry.tested]
        p_values = np.array([tested.findings.p_value for tested in family], float)
        for tested, p in zip(family, adjusted(p_values, self._found.options.adjust), strict=True):
            tested.p_adjusted = float(p)
        return self._found

    def _tested(self, robust: Analysis, classical: Analysis) -> Tested:
        f, series = robust.findings(), robust.case.series
        direction = "increasing" if f.s > 0 else "decreasing"

        def confidence(test: Analysis, statistic: float) -> tuple[float, float]:
            """With its standard error."""
            tail = self._store.get(test.nulls.test).tail_with_error(statistic, direction)
            return 1 - tail.p_value, tail.standard_error

        usual = confidence(classical, classical.findings().statistic)
        allowing = min(usual, confidence(robust, f.statistic))
        _, values, below, _ = _as_tested(series)
        cov = coefficient_of_variation(values, below)
        first, second = (Verdict(c, class_of(f.s, c, cov)) for c, _ in (usual, allowing))
        is_borderline = is_near_an_edge(*usual) or is_near_an_edge(*allowing)
        return Tested(series, f, int(below.sum()), cov, first, second, is_borderline)


def read_source(source: Any, options: ReportOptions, name: str = "") -> tuple[Reading, Origin]:
    """From a file's bytes, or a data frame."""
    if isinstance(source, bytes):
        origin = Origin(name, hashlib.sha256(source).hexdigest(), True)
        return read_file(source, **options.file), origin
    reading, digest = read_frame(source, **options.file), hashlib.sha256()
    for one in reading.sampled:
        digest.update(ascii((one.key, one.unit, len(one.values))).encode())
        for column in (*samples_of(one), one.covariate):
            digest.update(b"" if column is None else column.tobytes())
    return reading, Origin("", digest.hexdigest(), False)


def _in_order(reading: Reading) -> list[int]:
    """By the columns that tell series apart, with MW-2 before MW-10. Months keep their order."""

    def rank(place: int) -> list[list[str]]:
        names = reading.series[place].key[: len(reading.input["by"])]
        pieces = (re.split("([0-9]+)", name.casefold()) for name in names)
        return [[p.zfill(30) if p.isdigit() else p for p in parts] for parts in pieces]

    return sorted(range(len(reading.series)), key=rank)


def _as_tested(series: Series) -> Samples:
    """One value a time, each at its own limit, and before any covariate is fitted."""
    values = series.unadjusted if isinstance(series, AdjustedSeries) else series.values
    values = values if series.measured is None else series.measured
    neither = np.zeros(len(values), np.bool_)
    below, above = (neither if f is None else f for f in (series.censored, series.exceeds))
    return Samples(series.times, values + series.value_origin, below, above)


def _why_unclassed(to_test: Samples, samples: Samples) -> str:
    count = len(to_test.values)
    if count and to_test.below.all():
        if samples.below.all():
            return "It was never detected."
        return "It was detected, but all the medians or other summaries to test are non-detects."
    if count < FEWEST_VALUES:
        return f"It has {pluralize(count, 'value')}, and a class needs {FEWEST_VALUES}."
    return ""


def _in_series(entry: Assessment, error: InputError) -> InputError:
    where = f"In {short_repr(entry.name)}: " if entry.key else ""
    return InputError(error.code, where + error.message, *error.cures)
