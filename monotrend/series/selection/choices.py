"""The choices of what to test: read from text, put into words, and worked out for some times."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from monotrend.arrays import Flags
from monotrend.errors import InputError, short_repr

from ..calendars import MONTH_NAMES, SEASONS
from ..spacing import calendar_months, typical_gap_days
from ..times import Times
from .aggregation import Aggregation
from .plan import Plan, Windows
from .span import Bound
from .steps import run_starts, steps_of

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

    @property
    def summarises(self) -> bool:
        """Whether what is tested is made from the values, and is not some of them."""
        return bool(self.rolling or self.aggregate)

    @property
    def leaves_out_times(self) -> bool:
        return bool(self.start or self.end or self.months)

    def parts(self) -> dict[str, "Selection"]:
        """A selection for each month or season that `each` asks for, by its name."""
        assert self.each is not None
        kept = {
            name: tuple(month for month in months if month in (self.months or months))
            for name, months in _EACH[self.each].items()
        }
        return {name: replace(self, months=months) for name, months in kept.items() if months}

    def plan(self, times: Times) -> Plan:
        """Work out from the times alone, which may be in any order, what is done to the values."""
        if (missing := times.missing).any():
            raise InputError("invalid_times", f"times[{missing.argmax()}] is missing. Correct it.")
        if not len(times.instants):
            raise InputError("empty_selection", "There are no times to choose from.")
        rows = times.instants.argsort(kind="stable")
        times = times.take(rows)
        self._require_calendar(times)
        steps = steps_of(times) if self.summarises else None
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
            windows = Windows(rows, firsts, steps.numbers, self.rolling)
        kept = self._kept(times)
        chosen = np.flatnonzero(kept)
        if self.aggregate and steps:
            periods = self.aggregate.periods(times, kept, steps, self.months)
            chosen, times = chosen[periods.order], periods.times
        else:
            periods, times = None, times.take(chosen)
        needed = np.arange(len(rows)) if windows else np.sort(rows[chosen])
        chosen = chosen if windows else rows[chosen]
        return Plan(times, needed, windows, chosen, periods, self.aggregate, self.min_coverage)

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

    def in_words(self) -> str:
        """What is tested, such as "each year's minimum, from 1970". Empty if nothing is chosen."""
        how, coverage = self.aggregate, self.min_coverage
        what = f"the {self.rolling:,}-step means" if self.rolling else "the values"
        if how:
            what = f"each {how.unit_name}'s {how.summary_name}" + f" of {what}" * bool(self.rolling)
        phrases = [what, " ".join(self._span())]
        if self.months:
            phrases.append(f"in {_named(self.months, 'and')}")
        if how and coverage:
            partly = f"in {how.unit_name}s that are at least {100 * coverage:g}% complete"
            phrases.append(partly if coverage < 1 else f"in complete {how.unit_name}s")
        if self.each:
            phrases.append(f"as one series for each {self.each}")
        return ", ".join(filter(None, phrases)) if self else ""

    def label(self, name: str) -> str:
        """What the values of the column `name` have become, for the axis of a figure."""
        if self.rolling:
            name = f"{self.rolling}-step mean {name}"
        if self.months:
            name += f" in {_named(self.months, 'and', letters=3)}"
        how = self.aggregate
        return f"Each {how.unit_name}'s {how.summary_name} of {name}" if how else name


def needs_dates(option: str) -> InputError:
    return InputError(
        f"invalid_{option}",
        f"This use of --{option} needs dates. Name a column of them with --time.",
    )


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
