"""The options that choose what to test, and what they make of a file's series."""

import numbers
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from .. import limits, progress
from ..arrays import Flags, Floats
from ..errors import Caution, InputError, pluralize, short_repr
from ..options import Option
from ..series import selection
from ..series.censoring import as_flags, read_flags
from ..series.selection import Plan, needs_dates
from ..series.selection.aggregation import period_name
from ..series.times import Times
from .file_series import FileSeries
from .text_option import TextOption


class _Spelled(TextOption):
    """Text that a program may as well give as a number, a date or a list of months."""

    def checked(self, value: Any) -> Any:
        if self.name == "months" and isinstance(value, list | tuple | range) and len(value) <= 12:
            value = ",".join(item if isinstance(item, str) else short_repr(item) for item in value)
        elif isinstance(value, date | np.datetime64) or _is_number(value):
            value = str(value)
        return super().checked(value)


class _Share(Option):
    """A number above 0 that may be 1."""

    def _allows(self, value: Any) -> bool:
        return _is_number(value) and bool(0 < value <= 1)

    def _wanted(self) -> str:
        return "a share above 0 and at most 1, such as 0.9"


def _is_number(value: Any) -> bool:
    real = isinstance(value, numbers.Real) and not isinstance(value, bool)
    return real and bool(-1e300 < value < 1e300)


SELECTION_OPTIONS: dict[str, Option] = {
    option.name: option
    for option in (
        Option(
            "rolling",
            int,
            None,
            "Replace each value by the mean of so many steps that end at it, if all are there.",
            low=1,
            high=limits.MAX_VALUES,
        ),
        _Spelled(
            "start",
            str,
            None,
            "The first time to keep, such as 1970, 1970-06 or 1970-06-15.",
            flag="from",
            metavar="TIME",
        ),
        _Spelled(
            "end",
            str,
            None,
            "The last time to keep. A year or a month means all of it.",
            flag="to",
            metavar="TIME",
        ),
        _Spelled(
            "months",
            str,
            None,
            "Keep these months, such as 6-8 or 12,1,2. A run across New Year belongs to the year "
            "it ends in.",
            metavar="M[,M...]",
        ),
        Option(
            "each",
            str,
            None,
            "Test one series for each calendar month, or for DJF, MAM, JJA and SON.",
            choices=("month", "season"),
        ),
        TextOption(
            "aggregate",
            str,
            None,
            "Test one value a year, water-year, season, quarter, month, week, day or hour: its "
            "mean (the default), median, min, max, sum or a percentile such as p95.",
            metavar="UNIT[:HOW]",
        ),
        _Share(
            "min_coverage",
            float,
            None,
            "Drop aggregated periods that have under this share of their steps, such as 0.9.",
            low=0,
            high=1,
        ),
    )
}


@dataclass(frozen=True)
class Selection(selection.Selection):
    """A selection that applies to the series of a file."""

    @classmethod
    def of(cls, options: Any) -> "Selection":
        """From checked options, as attributes or as the mapping that `described` gives."""
        given = options if isinstance(options, Mapping) else vars(options)
        return cls(**vars(cls.parse(**{name: given.get(name) for name in SELECTION_OPTIONS})))

    @property
    def key_names(self) -> tuple[str, ...]:
        return (self.each,) if self.each else ()

    def described(self) -> dict[str, Any]:
        return vars(self) | {
            "start": self.start and self.start.text,
            "end": self.end and self.end.text,
            "months": ",".join(map(str, self.months)) or None,
            "aggregate": self.aggregate and str(self.aggregate),
        }

    def applied(self, series: list[FileSeries]) -> list[FileSeries]:
        """What is selected of each series. It is an error if none of them has a value left."""
        if not self:
            return series
        parts = self.parts() if self.each else {"": self}
        if len(series) * len(parts) > limits.MAX_BATCH_SERIES:
            raise InputError(
                "too_many_series",
                f"--each makes {len(series) * len(parts):,} series, and the limit is "
                f"{limits.MAX_BATCH_SERIES:,}. Split the file.",
            )
        found: list[FileSeries] = []
        plans: dict[str, Plan | InputError] = {}
        planned_for = None
        for place, one in enumerate(series):
            progress.report("Choosing what to test", place, len(series))
            times = self._times(one)
            if not times.equals(planned_for):
                plans = {name: _plan(part, times) for name, part in parts.items()}
                planned_for = times
            usable = {name: plan for name, plan in plans.items() if isinstance(plan, Plan)}
            # A month that was never sampled is no series, but a site with nothing left is listed.
            for name, plan in usable.items():
                found.append(_renamed(_selected(one, plan), name))
            if not usable:
                found.append(_renamed(_emptied(one), next(iter(parts))))
        if not any((one.values == one.values).any() for one in found):
            raise self._nothing_left(series)
        return found

    def _times(self, series: FileSeries) -> Times:
        if series.times is not None:
            return series.times
        for name in ("aggregate", "each", "months"):
            if getattr(self, name):
                raise needs_dates(name)
        if bound := self.start or self.end:
            raise InputError(
                f"invalid_{bound.side}", "A span needs times. Name a column of them with --time."
            )
        return Times(np.arange(len(series.values), dtype=np.float64), unit="step")

    def _nothing_left(self, series: list[FileSeries]) -> InputError:
        """The first choice that leaves no value in any series."""
        times = [self._times(one).take(one.values == one.values) for one in series]
        clocks = [one.clock for one in times if one.clock is not None]
        instants: list[Any] = [one.instants for one in times]
        pooled = times[0]._replace(
            instants=np.concatenate(instants),
            clock=np.concatenate(clocks) if clocks else None,
        )
        span = replace(self, rolling=None, aggregate=None, min_coverage=None)
        if isinstance(error := _plan(span, pooled), InputError):
            return error
        if self.aggregate and self.min_coverage:
            replace(self, min_coverage=None).applied(series)  # raises if that is not the cause
            return InputError(
                "empty_selection",
                f"No {self.aggregate.unit} has values at {100 * self.min_coverage:g}% of its "
                "steps. Lower --min-coverage, or leave it out.",
                {"min_coverage": None},
            )
        return InputError(
            "empty_selection",
            f"No {self.rolling:,} steps in a row all have values. Shorten or drop --rolling.",
            {"rolling": None},
        )


def _plan(part: selection.Selection, times: Times) -> Plan | InputError:
    try:
        return part.plan(times)
    except InputError as error:
        if error.code != "empty_selection":
            raise
        return error


def _renamed(series: FileSeries, name: str) -> FileSeries:
    if not name:
        return series
    return replace(series, id=" / ".join(filter(None, (series.id, name))), key=(*series.key, name))


def _emptied(series: FileSeries) -> FileSeries:
    return replace(
        series,
        values=series.values[:0],
        times=series.times and series.times.take(slice(0)),
        censored=None,
        covariate=None if series.covariate is None else series.covariate[:0],
    )


def _selected(series: FileSeries, plan: Plan) -> FileSeries:
    values, covariate, warnings = series.values, series.covariate, list(series.warnings)
    if covariate is not None and (plan.windows or plan.periods):
        # The two summaries must describe the same rows.
        if lacking := int((np.isnan(covariate) & ~np.isnan(values)).sum()):
            message = (
                f"For want of a covariate, the summaries leave out {pluralize(lacking, 'value')}."
            )
            warnings.append(Caution("missing_covariate", message))
        paired = ~np.isnan(values) & ~np.isnan(covariate)
        values, covariate = np.where(paired, values, np.nan), np.where(paired, covariate, np.nan)
    flags = (None, None) if series.censored is None else read_flags(series.censored, len(values))
    values, below, above, coverage = plan.select(values, *flags)
    kept: Flags | slice = slice(None)
    if coverage is not None:
        warnings += _about_coverage(plan, coverage)
    if plan.periods or plan.windows:
        kept = ~np.isnan(values)
    censored = as_flags(below, above)
    return replace(
        series,
        values=values[kept],
        times=series.times and plan.times.take(kept),
        censored=None if censored is None else censored[kept],
        covariate=None if covariate is None else plan.apply(covariate)[kept],
        warnings=warnings,
    )


def _about_coverage(plan: Plan, coverage: Floats) -> Iterator[Caution]:
    aggregate, least = plan.aggregate, plan.min_coverage
    assert aggregate is not None
    share, short = plan.enough_coverage, plan.falls_short(coverage)
    if not short.any():
        return
    count = int(short.sum())
    dates = plan.times.dates
    assert dates is not None
    names = [period_name(date, aggregate.unit) for date in dates[short][:5]] + ["..."] * (count > 5)
    finding = (
        f"{pluralize(count, aggregate.unit_name)} of {np.count_nonzero(coverage):,} had under "
        f"{100 * share:g}% of the values that a full one has"
    )
    if least:
        verb = "was" if count == 1 else "were"
        yield Caution("dropped_periods", f"{finding}, and {verb} left out: {', '.join(names)}.")
    else:
        cure = max(share, 0.9)
        yield Caution(
            "sparse_periods",
            f"{finding}, which can bias the {aggregate.summary_name}: {', '.join(names)}. To "
            f"leave {'it' if count == 1 else 'them'} out, give --min-coverage {cure}.",
            ({"min_coverage": cure},),
        )
