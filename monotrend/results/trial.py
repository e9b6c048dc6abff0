"""One series on its way to a result: its statistic is known, and its null has been chosen."""

from dataclasses import dataclass
from math import log2
from typing import NamedTuple

import numpy as np

from ..api.result import NullReport
from ..arrays import Floats
from ..errors import InputError
from ..null.catalog import Catalog
from ..null.choice import choose_null
from ..null.distribution import NullDistribution
from ..null.key import NullKey
from ..null.request import NullRequest, statistic_seconds
from ..options import Options
from ..ranks.layout import Layout, regular_layout
from ..ranks.orderings import Orderings
from ..series.record import Series


def layout_of(series: Series, period: int | None) -> Layout:
    n = len(series.values)
    if period is None:
        return regular_layout(n, None)
    assert series.steps is not None
    gapless = series.steps[-1] - series.steps[0] == n - 1
    layout = regular_layout(n, period) if gapless else Layout(n, series.steps % period)
    if not layout.pairs:
        raise InputError(
            "too_few_values",
            "No season has two values, so there is nothing to compare. Give a longer record or "
            "a shorter period.",
        )
    return layout


class Nulls(NamedTuple):
    """The nulls that a series needs."""

    test: NullRequest
    ties: str  # how `test` treats the ties
    interval: NullRequest | None  # the tie-free null, where an interval is wanted


def choose_nulls(ranks: Orderings, key: NullKey, options: Options, catalog: Catalog) -> Nulls:
    ties = ranks if ranks.tied_pairs.item() else None
    request, treatment = choose_null(key, ranks.layout, ties, options, catalog)
    if not options.slope or key.test == "local":
        return Nulls(request, treatment, None)
    if ties is None or request.route == "table":
        return Nulls(request, treatment, request)
    return Nulls(request, treatment, choose_null(key, ranks.layout, None, options, catalog)[0])


def result_seconds(key: NullKey, options: Options) -> float:
    """Roughly how long one core takes over a series once its nulls are at hand."""
    seconds = 5e-5 + 3 * statistic_seconds(key)
    if options.slope:
        seconds += 2e-4 + (1.5e-7 if key.order else 4e-7) * key.n * log2(key.n)
    return seconds


class Tail(NamedTuple):
    """What a result needs of its null, so that a large batch need not keep the nulls."""

    p_value: float
    p_is_bound: bool
    source: str
    permutations: int | None
    standard_error: float | None
    smallest_p: float

    @classmethod
    def of(cls, null: NullDistribution, statistic: float, alternative: str) -> "Tail":
        p, is_bound = null.tail(statistic, alternative)
        smallest = null.smallest_p(alternative)
        return cls(p, is_bound, null.source, null.permutations, null.standard_error(p), smallest)

    @classmethod
    def of_each(cls, null: NullDistribution, statistics: Floats, alternative: str) -> list["Tail"]:
        """`of` for many statistics. p is monotone, so all between two with one tail share it."""
        order = np.argsort(np.abs(statistics) if alternative == "two-sided" else statistics)
        rising, tails = statistics[order].tolist(), list[Tail]()

        def extend(stop: int, last: Tail) -> None:
            """Fill `tails` up to the place `stop`, which has the tail `last`."""
            while len(tails) < stop and not (tails and tails[-1] == last):
                middle = (len(tails) + stop) // 2
                extend(middle, cls.of(null, rising[middle], alternative))
            tails.extend([last] * (stop + 1 - len(tails)))

        extend(len(rising) - 1, cls.of(null, rising[-1], alternative))
        return [tails[rank] for rank in np.argsort(order).tolist()]

    def report(self, ties: str) -> NullReport:
        return NullReport(
            self.source, self.permutations, self.standard_error, self.p_is_bound, ties
        )


@dataclass(slots=True)
class Trial:
    series: Series
    ranks: Orderings
    key: NullKey
    options: Options
    nulls: Nulls
    statistic: float
    floored: bool  # the variance estimate was raised to its floor

    @property
    def is_constant(self) -> bool:
        return bool(self.ranks.tied_pairs.item() == self.ranks.layout.pairs)


def verdict(statistic: float, p_value: float, alpha: float, alternative: str) -> str:
    """A trend needs p <= alpha, and a one-sided test can only give its own direction."""
    direction = "increasing" if statistic > 0 else "decreasing" if statistic < 0 else "none"
    return direction if p_value <= alpha and alternative in (direction, "two-sided") else "none"
