"""Choosing what to test: moving means, a span, some months, and one value a period."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..errors import InputError, short_repr
from .aggregation import Aggregation, Periods, censored_name, rolling_means
from .calendars import MONTH_NAMES, SEASONS
from .quantiles import group_quantiles
from .spacing import calendar_months, typical_gap_days
from .span import Bound
from .steps import run_starts, steps_of
from .times import Times

_EACH: dict[str, Mapping[str, tuple[int, ...]]] = {
    "month": {name: (at + 1,) for at, name in enumerate(MONTH_NAMES)},
    "season": SEASONS,
}
_MONTH_NUMBERS = {
    text: at + 1
    for at, name in enumerate(MONTH_NAMES)
    for text in (str(at + 1), f"{at + 1:02}", name.lower(), name[:3].lower())
}
_MOST_YEARS = 100_000  # as for dates


@dataclass(frozen=True)
class Selection:
    """The choices, in the order that they apply. Make one with `parse`."""

    rolling: int | None = None
    start: Bound | None = None
    end: Bound | None = None
    months: tuple[int, ...] = ()
    each: str | None = None
    aggregate: Aggregation | None = None
    min_coverage: float | None = None

    @classmethod
    def parse(
        cls,
        *,
        rolling: int | None = None,
        start: str | None = None,
        end: str | None = None,
        months: str | None = None,
        each: str | None = None,
        aggregate: str | None = None,
        min_coverage: float | None = None,
    ) -> "Selection":
        """From options whose types and ranges are checked."""
        if min_coverage is not None and not aggregate:
            raise InputError(
                "conflicting_options",
                "--min-coverage drops the periods of --aggregate that have too few values. Give "
                "both, or neither.",
                {"min_coverage": None},
            )
        return cls(
            rolling,
            Bound.parse("start", start) if start else None,
            Bound.parse("end", end) if end else None,
            _parse_months(months) if months else (),
            each,
            Aggregation.parse(aggregate) if aggregate else None,
            min_coverage,
        )

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def parts(self) -> dict[str, "Selection"]:
        """A selection for each month or season that `each` asks for, by its name."""
        assert self.each is not None
        kept = {
            name: tuple(month for month in months if month in (self.months or months))
            for name, months in _EACH[self.each].items()
        }
        return {name: replace(self, months=months) for name, months in kept.items() if months}

    def plan(self, times: Times) -> "Plan":
        """Work out from the times alone, which may be in any order, what is done to the values."""
        if (missing := times.missing).any():
            raise InputError("invalid_times", f"times[{missing.argmax()}] is missing. Correct it.")
        if not len(times.instants):
            raise InputError("empty_selection", "There are no times to choose from.")
        rows = times.instants.argsort(kind="stable")
        times = times.take(rows)
        self._require_calendar(times)
        steps = steps_of(times) if self.rolling or self.aggregate else None
        windows = None
        if self.rolling and steps:
            if not steps.is_regular:
                raise InputError(
                    "irregular_times",
                    "The times lie on no regular grid, so --rolling has no steps to count. Leave "
                    "it out.",
                    {"rolling": None},
                )
            firsts = run_starts(steps.numbers)
            times, steps = times.take(firsts), steps._replace(numbers=steps.numbers[firsts])
            windows = _Windows(rows, firsts, steps.numbers)
        kept = self._kept(times)
        chosen = np.flatnonzero(kept)
        if self.aggregate and steps:
            periods = self.aggregate.periods(times, kept, steps, self.months)
            chosen, times = chosen[periods.order], periods.times
        else:
            periods, times = None, times.take(chosen)
        if windows:
            return Plan(self, times, np.arange(len(rows)), windows, chosen, periods)
        return Plan(self, times, np.sort(rows[chosen]), None, rows[chosen], periods)

    def _require_calendar(self, times: Times) -> None:
        if times.clock is not None:
            return
        in_years = times.may_be_years and np.abs(times.instants + times.origin).max() <= _MOST_YEARS
        if self.aggregate and not (in_years and self.aggregate.counts_months):
            raise needs_dates("aggregate")
        if self.months and not (in_years and (times.instants % 1 != times.instants[0] % 1).any()):
            raise needs_dates("each" if self.each else "months")

    def _kept(self, times: Times) -> Flags:
        kept = np.ones(len(times.instants), np.bool_)
        bounds = [bound for bound in (self.start, self.end) if bound]
        for bound in bounds:
            kept &= bound.keeps(times)
        if not kept.any():
            raise InputError(
                "empty_selection",
                f"No time lies in the span {' '.join(self._span())}. The record runs from "
                f"{_shown(times, 0)} to {_shown(times, -1)}.",
                {bound.side: None for bound in bounds},
            )
        if self.months:
            months = calendar_months(times) % 12 + 1
            there = tuple(sorted(set(months[kept].tolist())))
            kept &= np.isin(months, self.months)
            if not kept.any():
                raise InputError(
                    "empty_selection",
                    f"No time lies in {_named(self.months, 'or')}. The "
                    f"{'span' if bounds else 'record'} has only {_named(there, 'and')}.",
                    {"months": None},
                )
        return kept

    def _span(self) -> list[str]:
        start = [f"from {self.start.text}"] if self.start else []
        return start + ([f"{'to' if start else 'up to'} {self.end.text}"] if self.end else [])

    def phrases(self) -> list[str]:
        """Each choice in words, in order."""
        how = self.aggregate
        phrases = (
            self.rolling and f"means of {self.rolling:,} steps",
            " ".join(self._span()),
            self.months and f"in {_named(self.months, 'and')}",
            self.each and f"one series for each {self.each}",
            how and f"each {how.unit}'s {how.summary_name}",
            self.min_coverage and f"where at least {100 * self.min_coverage:g}% of it has values",
        )
        return [phrase for phrase in phrases if isinstance(phrase, str) and phrase]

    def label(self, name: str) -> str:
        """What the values of the column `name` have become, for the axis of a figure."""
        if self.rolling:
            name = f"{self.rolling}-step mean {name}"
        if self.months:
            name += f" in {_named(self.months, 'and', letters=3)}"
        how = self.aggregate
        return f"Each {how.unit}'s {how.summary_name} of {name}" if how else name


class _Windows(NamedTuple):
    rows: Ints  # in time order
    firsts: Ints  # of each step among those
    steps: Ints


class Selected(NamedTuple):
    values: Floats  # NaN where there is none, or its period has too little coverage
    below: Flags | None
    above: Flags | None
    coverage: Floats | None  # of each period


@dataclass(frozen=True)
class Plan:
    """A selection, worked out for one list of times. It serves every series that has them."""

    selection: Selection
    times: Times  # of what is selected, sorted
    needed: Ints  # the places of the given times whose values are used, sorted
    windows: _Windows | None
    chosen: Ints  # among the windows, or else among the given times
    periods: Periods | None

    def apply(self, block: Floats, only_needed: bool = False) -> Floats:
        """Select along the last axis, which has all the given times or only those `needed`."""
        plan = self
        if only_needed and not self.windows:
            plan = replace(self, chosen=self.needed.searchsorted(self.chosen))
        return plan.select(block, with_coverage=bool(self.selection.min_coverage)).values

    def select(
        self,
        values: Floats,
        below: Flags | None = None,
        above: Flags | None = None,
        with_coverage: bool = True,
    ) -> Selected:
        """As `apply`, for values some of which may be non-detects or above a ceiling."""
        selection = self.selection
        if self.windows and selection.rolling:
            below, above = (_if_any(flags, values) for flags in (below, above))
            if below is not None or above is not None:
                raise InputError(
                    "invalid_rolling",
                    f"{censored_name(below)} have no mean. Leave out --rolling.",
                    {"rolling": None},
                )
            rows, firsts, steps = self.windows
            values = values.take(rows, axis=-1)
            if len(firsts) < len(rows):
                values = group_quantiles(values, firsts).values
            values = rolling_means(values, steps, selection.rolling)
        values = values.take(self.chosen, axis=-1)
        below, above = (
            None if flags is None else _if_any(flags.take(self.chosen, axis=-1), values)
            for flags in (below, above)
        )
        if self.periods is None or selection.aggregate is None:
            return Selected(values, below, above, None)
        coverage = self.periods.coverage(values) if with_coverage else None
        values, below, above = selection.aggregate.summarised(
            values, self.periods.starts, below, above
        )
        if coverage is not None and selection.min_coverage:
            values[coverage < selection.min_coverage - 1e-9] = np.nan
        return Selected(values, below, above, coverage)


def needs_dates(option: str) -> InputError:
    return InputError(
        f"invalid_{option}",
        f"This use of --{option} needs dates. Name a column of them with --time.",
    )


def _if_any(flags: Flags | None, values: Floats) -> Flags | None:
    return flags if flags is not None and (flags & (values == values)).any() else None


def _parse_months(text: str) -> tuple[int, ...]:
    months: list[int] = []
    for part in re.split(r"[,\s]+", re.sub(r"\s*-\s*", "-", text.strip().lower())):
        ends = [_MONTH_NUMBERS.get(end, 0) for end in part.split("-", 1)]
        if part.upper() in SEASONS:
            months += SEASONS[part.upper()]
        elif all(ends):
            months += [(ends[0] + k - 1) % 12 + 1 for k in range((ends[-1] - ends[0]) % 12 + 1)]
        else:
            raise InputError(
                "invalid_months",
                "--months takes months from 1 to 12, or their names, as a list such as 12,1,2 or "
                f"a range such as 6-8; not {short_repr(text)}.",
            )
    return tuple(dict.fromkeys(months))


def _named(months: tuple[int, ...], joiner: str, letters: int | None = None) -> str:
    *others, last = (MONTH_NAMES[month - 1][:letters] for month in months)
    if len(others) > 1 and (np.diff(months) % 12 == 1).all():
        return f"{others[0]} to {last}"
    return f"{', '.join(others)} {joiner} {last}" if others else last


def _shown(times: Times, place: int) -> str:
    if times.dates is None:
        return f"{times.instants[place] + times.origin:.10g}"
    return str(
        times.dates[place].astype("M8[D]" if (typical_gap_days(times) or 1) > 0.75 else "M8[m]")
    )
