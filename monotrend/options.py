"""The options of a trend test, declared once for the library, the service and the command line."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from typing import Any, Literal, TypedDict, get_args

from . import limits
from .errors import InputError, check_names, short_repr
from .methods import MODULES, method_named

MethodName = Literal["robust", "romano-tirlea", "classical"]
Alternative = Literal["two-sided", "increasing", "decreasing"]
Per = Literal["year", "decade", "day", "hour", "second"]
Scale = Literal["linear", "log"]
NonDetects = Literal["recensor", "pairwise"]
Source = Literal["auto", "table", "live"]
Adjust = Literal["bh", "by", "holm", "none"]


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
    words: tuple[str, ...] = ()  # what a numeric option takes besides numbers

    def checked(self, value: Any) -> Any:
        """The value as a plain Python one, or an `InputError` with the code `invalid_<name>`."""
        if value is None and self.default is None:
            return None
        if type(value).__module__ == "numpy" and getattr(value, "ndim", None) == 0:
            value = value.item()
        if isinstance(value, str) and value in self.words:
            return str(value)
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
            words = "".join(f", or {word!r}" for word in self.words)
            return f"a whole number from {self.low:,} to {self.high:,}{words}"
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
        choices=get_args(Alternative),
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
        "Run the seasonal test with this many seasons a cycle, such as 12 for monthly data. "
        "With auto, it is run if the record has a yearly cycle.",
        low=2,
        high=limits.MAX_VALUES - 1,
        words=("auto",),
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
        "The slope's unit of time, where the times are dates or years.",
        choices=get_args(Per),
    )
    source: str = _option(
        str,
        "auto",
        "Where the null distribution comes from: the best source, a table only, or live "
        "permutation.",
        choices=get_args(Source),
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
    interval: bool = _option(bool, True, "Give the slope an interval.")
    scale: str = _option(
        str,
        "linear",
        "The scale of the slope and the figure. On the log scale the slope is a percent change.",
        choices=get_args(Scale),
    )
    non_detects: str = _option(
        str,
        "recensor",
        "How non-detects are ranked: recensor ties all values under the highest limit, and "
        "pairwise compares every pair whose order is certain.",
        choices=get_args(NonDetects),
    )
    compare: bool = _option(
        bool,
        False,
        "Also give the older corrections, such as Hamed-Rao. They never set the verdict.",
    )
    finds_period: bool = False  # the period was given as auto, and is still to be found

    @property
    def can_be_pairwise(self) -> bool:
        return self.order is None and self.method != "romano-tirlea"

    @property
    def can_be_seasonal(self) -> bool:
        return self.order is None and "seasonal" in method_named(self.method).statistics

    def with_period(self, period: int | None) -> "Options":
        return replace(self, period=period, finds_period=False)

    def to_dict(self) -> dict[str, Any]:
        """The options as a caller would give them."""
        given = {name: getattr(self, name) for name in OPTIONS}
        return given | {"period": "auto"} if self.finds_period else given


class TrendOptions(TypedDict, total=False):
    """The options as keyword arguments, for editors and type checkers."""

    method: MethodName
    alternative: Alternative
    alpha: float
    order: int | None
    run_length: int
    period: int | Literal["auto"] | None
    bandwidth: int | None
    slope: bool
    per: Per
    source: Source
    permutations: int
    seed: int | None
    interval: bool
    scale: Scale
    non_detects: NonDetects
    compare: bool


OPTIONS = {
    f.name: Option(f.name, default=f.default, **f.metadata) for f in fields(Options) if f.metadata
}

# The options that a table's key depends on. With no series to look at, a period cannot be auto.
KEY_OPTIONS = {
    **{name: OPTIONS[name] for name in ("method", "bandwidth", "order", "run_length")},
    "period": replace(
        OPTIONS["period"], words=(), help="The number of seasons a cycle, for the seasonal test."
    ),
}

# The options that choose a null distribution.
NULL_OPTIONS = KEY_OPTIONS | {name: OPTIONS[name] for name in ("source", "permutations", "seed")}

REGIONAL = Option(
    "regional",
    bool,
    False,
    "Test for one trend common to all the series, such as a region's sites.",
)

ADJUST = Option(
    "adjust",
    str,
    "bh",
    "How a batch's p-values are adjusted: Benjamini-Hochberg, Benjamini-Yekutieli, Holm, or not.",
    choices=get_args(Adjust),
)


def check_options(given: Mapping[str, Any]) -> Options:
    """Check each option and their combination. Limits that depend on n are `NullKey`'s."""
    try:
        return _checked_before(**given)
    except TypeError:  # an unhashable value, which the checks will name
        return _checked(**given)


def check_null_options(given: Mapping[str, Any]) -> Options:
    """As `check_options`, where there is no series from which to find a period."""
    NULL_OPTIONS["period"].checked(given.get("period"))
    return check_options(given)


def _checked(**given: Any) -> Options:
    check_names(given, OPTIONS, "option")
    values = {name: OPTIONS[name].checked(value) for name, value in given.items()}
    if values.get("period") == "auto":
        values |= {"period": None, "finds_period": True}
    options = Options(**values)
    if conflict := _conflict(options):
        raise InputError("conflicting_options", conflict)
    return options


def _conflict(options: Options) -> str | None:
    is_local = options.order is not None
    if is_local and options.period is not None:
        return "The local test (order) has no seasonal form (period). Give one of the two."
    if not is_local and options.run_length != 2:
        return "run_length belongs to the local test. Give an order as well."
    if options.non_detects == "pairwise" and not options.can_be_pairwise:
        test = "local test (order)" if is_local else "romano-tirlea method"
        return f"The {test} cannot compare non-detects pairwise. Set non_detects to 'recensor'."
    return None


# Checking them anew would add a quarter to the time of a short test.
_checked_before = lru_cache(maxsize=256, typed=True)(_checked)
