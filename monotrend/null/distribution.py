"""What every null distribution can answer."""

import numbers
import sys
from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import inf, nan, sqrt
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Flags, Floats
from ..errors import InputError, short_repr
from ..limits import SMALLEST_P
from ..options import OPTIONS

# A draw this close to the observed value, relative to max(1, |T|), counts as reaching it.
TOLERANCE = 1e-9

_FAR = 1e15  # beyond any statistic
_FEW = 6  # this many statistics are quicker to look up one by one


@dataclass(frozen=True)
class NullReport:
    """Where the p-value came from, and how precise it is."""

    source: str  # enumerated, table, asymptotic or live
    permutations: int | None  # None for a limit law, and for more than 2**53 orderings
    standard_error: float | None  # of p; 0 when enumerated, None for a limit law
    p_is_bound: bool  # the true p is at most the one given
    ties: str  # none, negligible or conditioned


class Tail(NamedTuple):
    """A statistic's p-value and its precision. For many statistics, each field is an array."""

    p_value: Any
    is_bound: Any
    standard_error: Any  # NaN for a limit law


class NullDistribution(ABC):
    """The distribution of a statistic over the orderings of a series with no trend."""

    source: str
    #: The draws or orderings behind it. None for a limit law, and above 2**53.
    permutations: int | None = None
    _exact = False  # all orderings were counted
    nbytes = 0

    def __init__(self) -> None:
        self._critical: dict[tuple[float, str], float] = {}
        self._smallest: dict[str, float] = {}

    def p_value(self, statistic: float, alternative: str = "two-sided") -> float:
        """The chance of a statistic at least this extreme. It is never 0."""
        return self.tail(*_checked(statistic, alternative))[0]

    def critical_value(self, alpha: float, alternative: str = "two-sided") -> float:
        """The least extreme statistic whose p is at most alpha; infinite where there is none.

        It is a bound on |T| for `two-sided`, and an upper bound on T for `decreasing`.
        """
        return self.critical_at(
            OPTIONS["alpha"].checked(alpha), OPTIONS["alternative"].checked(alternative)
        )

    def report(self, statistic: float | None = None, alternative: str = "two-sided") -> NullReport:
        """Where this null comes from, and how precise the statistic's p-value is."""
        if statistic is None:
            return NullReport(
                self.source, self.permutations, self.standard_error(None), False, "none"
            )
        p, is_bound = self.tail(*_checked(statistic, alternative))
        return NullReport(self.source, self.permutations, self.standard_error(p), is_bound, "none")

    def __repr__(self) -> str:
        return f"NullDistribution(source={self.source!r}, permutations={self.permutations})"

    @abstractmethod
    def tail(self, statistic: float, alternative: str) -> tuple[float, bool]:
        """The p-value, and whether it is only an upper bound."""

    def tail_with_error(self, statistic: float, alternative: str) -> Tail:
        p, is_bound = self.tail(statistic, alternative)
        error = self.standard_error(p)
        return Tail(p, is_bound, nan if error is None else error)

    def tails(self, statistics: Floats, alternative: str) -> Tail:
        """`tail_with_error` of many."""
        if len(statistics) > _FEW:
            return self._many_tails(statistics, alternative)
        each = [self.tail_with_error(statistic, alternative) for statistic in statistics.tolist()]
        return Tail(*map(np.array, zip(*each, strict=True)))

    def _many_tails(self, statistics: Floats, alternative: str) -> Tail:
        """p is monotone, so all between two with one p share it."""
        order = np.argsort(np.abs(statistics) if alternative == "two-sided" else statistics)
        rising, steps, ends = statistics[order], list[Tail](), [0]

        def extend(stop: int, last: Tail) -> None:
            """Find the steps up to the place `stop`, which has the tail `last`."""
            while ends[-1] < stop and not (steps and steps[-1] == last):
                middle = (ends[-1] + stop) // 2
                extend(middle, self.tail_with_error(rising.item(middle), alternative))
            steps.append(last)
            ends.append(stop + 1)

        extend(len(rising) - 1, self.tail_with_error(rising.item(-1), alternative))
        step_of = np.empty(len(order), np.int64)
        step_of[order] = np.repeat(np.arange(len(steps)), np.diff(ends))
        return Tail(*(np.array(column)[step_of] for column in zip(*steps, strict=True)))

    def _tails_of(self, p_values: Floats, are_bounds: Flags) -> Tail:
        """These p-values with their standard errors, for a null made of draws or orderings."""
        assert self.permutations is not None
        variances = 0 * p_values if self._exact else p_values * (1 - p_values) / self.permutations
        return Tail(p_values, are_bounds, np.sqrt(variances))

    def smallest_p(self, alternative: str) -> float:
        """The p-value of the most extreme ordering."""
        if alternative not in self._smallest:
            self._smallest[alternative] = self._extreme_p(alternative)
        return self._smallest[alternative]

    def _extreme_p(self, alternative: str) -> float:
        return self.tail(-_FAR if alternative == "decreasing" else _FAR, alternative)[0]

    def standard_error(self, p: float | None) -> float | None:
        if self._exact:
            return 0.0
        if p is None or self.permutations is None:
            return None
        return sqrt(p * (1 - p) / self.permutations)

    def critical_at(self, alpha: float, alternative: str) -> float:
        value = self._critical.get((alpha, alternative))
        if value is None:
            if len(self._critical) >= 16:
                self._critical.clear()
            value = self._critical[alpha, alternative] = self._invert(alpha, alternative)
        return value

    def _invert(self, alpha: float, alternative: str) -> float:
        """Bisect the p-value itself, so that the two can never disagree."""
        sign = -1.0 if alternative == "decreasing" else 1.0
        if self.tail(sign * _FAR, alternative)[0] > alpha:
            return sign * inf
        accepted, rejected = 0.0 if alternative == "two-sided" else -_FAR, _FAR
        while rejected - accepted > 1e-13 * max(1.0, abs(rejected)):
            middle = (accepted + rejected) / 2
            if self.tail(sign * middle, alternative)[0] <= alpha:
                rejected = middle
            else:
                accepted = middle
        return sign * rejected


class SymmetricNull(NullDistribution):
    """A null that is symmetric about 0, and so is known from the distribution of |T|."""

    @abstractmethod
    def _share_from(self, threshold: float) -> float:
        """The chance that |T| >= threshold, or a little more."""

    def _least_share_from(self, threshold: float) -> float:
        """The same chance, or a little less."""
        return self._share_from(threshold)

    def _p_of_share(self, share: float) -> float:
        return share

    def _floor(self, sides: int) -> float:
        """The p-value given to a statistic that nothing reaches."""
        return SMALLEST_P

    def tail(self, statistic: float, alternative: str) -> tuple[float, bool]:
        slack = TOLERANCE * max(1.0, abs(statistic))
        if alternative == "two-sided":
            sides, share = 2, self._share_from(abs(statistic) - slack)
        else:
            threshold = (statistic if alternative == "increasing" else -statistic) - slack
            if threshold > 0:
                sides, share = 1, self._share_from(threshold) / 2
            else:
                sides, share = 1, 1 - self._least_share_from(max(-threshold, SMALLEST_P)) / 2
        if share < SMALLEST_P:
            return self._floor(sides), True
        return min(1.0, self._p_of_share(share)), False


def _checked(statistic: float, alternative: str) -> tuple[float, str]:
    is_number = isinstance(statistic, numbers.Real) and not isinstance(statistic, bool)
    if not (is_number and abs(statistic) <= sys.float_info.max):
        raise InputError(
            "invalid_statistic", f"statistic must be a finite number, not {short_repr(statistic)}."
        )
    return float(statistic), OPTIONS["alternative"].checked(alternative)
