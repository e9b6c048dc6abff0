"""The options of a trend test, declared once for the library, the service and the command line."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import lru_cache
from typing import Any

from . import limits
from .errors import InputError, check_names, short_repr
from .methods import MODULES


@dataclass(frozen=True)
class Option:
    """One option's type, range and meaning. A default of None makes None a valid value."""

    name: str
    kind: type
    default: Any
    help: str
    choices: tuple[str, ...] = ()
    low: float | None = None  # the ends are allowed for integers, and not for floats
    high: float | None = None
    flag: str | None = None  # its name on the command line, where that differs

    def checked(self, value: Any) -> Any:
        """The value as a plain Python one, or an `InputError` with the code `invalid_<name>`."""
        if value is None and self.default is None:
            return None
        if type(value).__module__ == "numpy" and getattr(value, "ndim", None) == 0:
            value = value.item()
        if not self._allows(value):
            raise InputError(
                f"invalid_{self.name}",
                f"{self.name} must be {self._wanted()}, not {short_repr(value)}.",
            )
        return self.kind(value)

    def _allows(self, value: Any) -> bool:
        if self.kind is str:
            return isinstance(value, str) and value in self.choices
        if self.kind is bool or isinstance(value, bool):
            return self.kind is type(value)
        if not isinstance(value, numbers.Real):
            return False
        number: Any = value
        if self.kind is int:
            return bool(self.low <= number <= self.high and number == int(number))
        return bool(self.low < number < self.high)

    def _wanted(self) -> str:
        if self.kind is str:
            return "one of " + ", ".join(map(repr, self.choices))
        if self.kind is bool:
            return "true or false"
        if self.kind is int:
            return f"a whole number from {self.low:,} to {self.high:,}"
        return f"a number above {self.low:g} and below {self.high:g}"


def _option(kind: type, default: Any, help: str, **allowed: Any) -> Any:
    return field(default=default, metadata={"kind": kind, "help": help, **allowed})


@dataclass(frozen=True, slots=True)
class Options:
    """Checked options. Make them with `check_options`."""

    method: str = _option(
        str,
        "robust",
        "The statistic: robust allows for autocorrelation, romano-tirlea is the published "
        "procedure, and classical is the textbook test.",
        choices=tuple(MODULES),
    )
    alternative: str = _option(
        str,
        "two-sided",
        "The direction of trend to test for.",
        choices=("two-sided", "increasing", "decreasing"),
    )
    alpha: float = _option(
        float, 0.05, "The significance level. The slope's interval is 1 - alpha.", low=0, high=1
    )
    order: int | None = _option(
        int,
        None,
        "Test for a local trend over spans of up to this many steps.",
        low=1,
        high=limits.MAX_ORDER,
    )
    run_length: int = _option(
        int, 2, "The points in each run of the local test.", low=2, high=limits.MAX_RUN_LENGTH
    )
    period: int | None = _option(
        int,
        None,
        "Run the seasonal test with this many seasons a cycle, such as 12 for monthly data.",
        low=2,
        high=limits.MAX_VALUES - 1,
    )
    bandwidth: int | None = _option(
        int,
        None,
        "The number of terms in the variance estimate. The default depends on n.",
        low=1,
        high=limits.MAX_BANDWIDTH,
    )
    slope: bool = _option(bool, True, "Estimate Sen's slope and its interval.")
    per: str = _option(
        str,
        "year",
        "The slope's unit of time, where the times are dates.",
        choices=("year", "day", "hour", "second"),
    )
    source: str = _option(
        str,
        "auto",
        "Where the null comes from: the best at hand, a table only, or live permutation.",
        choices=("auto", "table", "live"),
    )
    permutations: int = _option(
        int,
        9_999,
        "The number of permutations where the null is sampled live.",
        low=limits.MIN_PERMUTATIONS,
        high=limits.MAX_PERMUTATIONS,
    )
    seed: int | None = _option(
        int,
        None,
        "Chooses the random stream. Without it, one request always gets one answer.",
        low=0,
        high=limits.MAX_SEED,
    )


OPTIONS = {f.name: Option(f.name, default=f.default, **f.metadata) for f in fields(Options)}

# The options that a table's key depends on.
KEY_OPTIONS = ("method", "bandwidth", "order", "run_length", "period")

# The options that choose a null distribution.
NULL_OPTIONS = tuple(
    name for name in OPTIONS if name not in ("alternative", "alpha", "slope", "per")
)

ADJUST = Option(
    "adjust",
    str,
    "bh",
    "How a batch's p-values are adjusted: Benjamini-Hochberg, Benjamini-Yekutieli, Holm, or not.",
    choices=("bh", "by", "holm", "none"),
)


def check_options(given: Mapping[str, Any]) -> Options:
    """Check each option and their combination. Limits that depend on n are `NullKey`'s."""
    try:
        return _checked_before(**given)
    except TypeError:  # an unhashable value, which the checks will name
        return _checked(**given)


def _checked(**given: Any) -> Options:
    check_names(given, OPTIONS, "option")
    options = Options(**{name: OPTIONS[name].checked(value) for name, value in given.items()})
    if options.order is not None and options.period is not None:
        raise InputError(
            "conflicting_options",
            "The local test (order) has no seasonal form (period). Give one of the two.",
        )
    if options.order is None and options.run_length != 2:
        raise InputError(
            "conflicting_options", "run_length belongs to the local test. Give an order as well."
        )
    return options


_checked_before = lru_cache(maxsize=256, typed=True)(_checked)
