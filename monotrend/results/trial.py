"""One series on its way to a result: its statistic is known, and its null has been chosen."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..methods.key import NullKey
from ..null.choice import Nulls
from ..null.distribution import NullDistribution, NullReport
from ..options import Options
from ..ranks.orderings import Orderings
from ..series.record import Series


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
