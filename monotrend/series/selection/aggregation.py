"""One value a year, month or other period, and the means of moving windows."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from monotrend.arrays import Flags, Floats, Ints
from monotrend.errors import InputError, short_repr

from ..calendars import DAY, SEASONS, month_starts, months_of
from ..quantiles import Quantiles, group_quantiles
from ..spacing import clock_of
from ..times import Times
from .steps import Steps, run_starts


class _Unit(NamedTuple):
    ticks: int | None  # what it counts, where that is not months
    length: int
    lead: int = 0  # how long before the date that names it a period starts


_UNITS = {
    "year": _Unit(None, 12),
    "water-year": _Unit(None, 12, 3),
    "season": _Unit(None, 3, 1),
    "quarter": _Unit(None, 3),
    "month": _Unit(None, 1),
    "week": _Unit(DAY, 7),
    "day": _Unit(DAY, 1),
    "hour": _Unit(DAY // 24, 1),
}
_FIRST_MONDAY = 4  # of 1970, in days
_QUANTILES = {"median": 0.5, "min": 0.0, "max": 1.0}
_SUMMARIES = ("mean", *_QUANTILES, "sum")
_PERCENTILE = re.compile(r"p(100|[0-9]{1,2}(\.[0-9]{1,6})?)")


@dataclass(frozen=True)
class Periods:
    """Times grouped by the periods that they lie in."""

    order: Ints  # of the times, period by period
    starts: Ints  # of each period in that order
    times: Times  # that name the periods
    steps: Ints  # where each step starts in that order
    full: Floats  # the steps that each period would have with no gap

    def coverage(self, values: Floats) -> Floats:
        """The share of each period's steps that have a value. `values` are in `order`."""
        filled = values == values
        if len(self.steps) < len(self.order):
            filled = np.logical_or.reduceat(filled, self.steps, axis=-1)
        firsts = self.steps.searchsorted(self.starts)
        shares: Floats = np.add.reduceat(filled, firsts, axis=-1, dtype=np.int64) / self.full
        return shares


def period_name(date: np.datetime64, unit: str) -> str:
    """The name of the period that a date of `Periods.times` stands for."""
    year, month = divmod(int(date.astype("M8[M]").astype(np.int64)) + 12 * 1970, 12)
    names = {
        "year": f"{year}",
        "water-year": f"water year {year}",
        "season": f"{list(SEASONS)[month // 3]} {year}",
        "quarter": f"{year}-Q{month // 3 + 1}",
        "month": str(date.astype("M8[M]")),
        "week": f"the week of {date.astype('M8[D]')}",
        "hour": str(date.astype("M8[m]")),
    }
    return names.get(unit, str(date.astype("M8[D]")))


@dataclass(frozen=True)
class Aggregation:
    unit: str
    how: str

    @classmethod
    def parse(cls, text: str) -> "Aggregation":
        unit, _, how = text.strip().lower().partition(":")
        how = how or "mean"
        if unit not in _UNITS or not (how in _SUMMARIES or _PERCENTILE.fullmatch(how)):
            raise InputError(
                "invalid_aggregate",
                f"--aggregate takes one of {', '.join(_UNITS)}, then optionally a colon and one "
                f"of {', '.join(_SUMMARIES)} or a percentile such as p95; not {short_repr(text)}.",
            )
        return cls(unit, how)

    def __str__(self) -> str:
        return f"{self.unit}:{self.how}"

    @property
    def counts_months(self) -> bool:
        return _UNITS[self.unit].ticks is None

    @property
    def unit_name(self) -> str:
        return self.unit.replace("-", " ")

    @property
    def summary_name(self) -> str:
        if self.how in _SUMMARIES:
            return {"min": "minimum", "max": "maximum"}.get(self.how, self.how)
        rank = self.how[1:]
        is_plain = "." in rank or rank[-2:-1] == "1"
        suffix = "th" if is_plain else {"1": "st", "2": "nd", "3": "rd"}.get(rank[-1], "th")
        return f"{rank}{suffix} percentile"

    def periods(self, times: Times, kept: Flags, steps: Steps, months: tuple[int, ...]) -> Periods:
        """The periods of those sorted times that are kept, all of which lie in `months`."""
        ticks, length, lead = _UNITS[self.unit]
        if self.unit == "year":
            lead = _months_before_new_year(months)
        clock, calendar = clock_of(times)[kept], times.calendar
        counts = months_of(clock, calendar) if ticks is None else clock // ticks
        names = counts + lead - (counts + lead - _FIRST_MONDAY * (self.unit == "week")) % length
        order = names.argsort(kind="stable")  # a change of time zone can step back
        starts = run_starts(names[order])
        names = names[order[starts]]

        parts = names[:, None] - lead + np.arange(length + 1)
        edges = month_starts(parts, calendar) if ticks is None else parts * ticks
        in_months = np.isin(months_of(edges[:, :-1], calendar) % 12 + 1, months or range(1, 13))
        sizes = np.diff(edges)
        if steps.in_months:
            sizes = np.full(sizes.shape, ticks is None)
        full = np.maximum(np.rint((sizes * in_months).sum(axis=1) / steps.length), 1)

        is_new_step = np.diff(steps.numbers[kept][order], prepend=-1) != 0
        is_new_step[starts] = True
        dates = edges[:, 0 if self.unit == "water-year" else lead].copy()
        named = Times(dates, dates, calendar=calendar, stands_for=self.unit)
        return Periods(order, starts, named, np.flatnonzero(is_new_step), full)

    def summarised(
        self, values: Floats, starts: Ints, below: Flags | None = None, above: Flags | None = None
    ) -> Quantiles:
        """Each period's summary along the last axis, or NaN where it has no value."""
        if self.how in ("min", "max") and below is None and above is None:
            extreme = np.fmin if self.how == "min" else np.fmax
            return Quantiles(extreme.reduceat(values, starts, axis=-1), None, None)
        if self.how not in ("mean", "sum"):
            share = _QUANTILES[self.how] if self.how in _QUANTILES else float(self.how[1:]) / 100
            found = group_quantiles(values, starts, share, below, above)
            return found if share in (0, 1) else found._replace(values=_rounded(found.values))
        if below is not None or above is not None:
            cures = f"{self.unit}:median", f"{self.unit}:{'min' if below is None else 'max'}"
            raise InputError(
                "invalid_aggregate",
                f"{censored_name(below)} have no {self.how}. Give --aggregate {cures[0]} or "
                f"{cures[1]}.",
                *({"aggregate": cure} for cure in cures),
            )
        present = values == values
        counts = np.add.reduceat(present, starts, axis=-1, dtype=np.int64)
        with np.errstate(over="ignore", invalid="ignore"):
            totals = _rounded(np.add.reduceat(np.where(present, values, 0), starts, axis=-1))
            summary = _rounded(totals / counts) if self.how == "mean" else totals
        return Quantiles(np.where(counts > 0, summary, np.nan), None, None)


def censored_name(below: Flags | None) -> str:
    return "Values above a ceiling" if below is None else "Non-detects"


def _months_before_new_year(months: tuple[int, ...]) -> int:
    """A run of months across New Year belongs to the year that it ends in."""
    if 1 not in months:
        return 0
    return next((count for count in range(12) if 12 - count not in months), 0)


def rolling_means(values: Floats, steps: Ints, width: int) -> Floats:
    """The mean of the `width` steps that end at each, along the last axis.

    It is NaN unless all of them have a value. `steps` rise strictly.
    """
    means = np.full(values.shape, np.nan)
    count = len(steps) - width + 1
    if count <= 0:
        return means
    # Windows are built by doubling. Differences of a running total would carry its rounding.
    totals, windows, covered = np.zeros((*values.shape[:-1], count)), values, 0
    with np.errstate(over="ignore", invalid="ignore"):
        for size in (1 << bit for bit in range(width.bit_length())):
            if width & size:
                totals += windows[..., covered : covered + count]
                covered += size
            windows = windows[..., :-size] + windows[..., size:]
    is_unbroken = steps[width - 1 :] - steps[:count] == width - 1
    means[..., width - 1 :] = np.where(is_unbroken, _rounded(totals) / width, np.nan)
    return means


def _rounded(values: Floats) -> Floats:
    """To 14 digits: totals that are equal in decimal must tie, however they were added."""
    with np.errstate(all="ignore"):
        digits = 13 - np.floor(np.log10(np.abs(values)))
        scale = 10.0 ** np.abs(digits)
        rounded = np.where(
            digits < 0, np.rint(values / scale) * scale, np.rint(values * scale) / scale
        )
    return np.where(np.isfinite(rounded), rounded, values)
