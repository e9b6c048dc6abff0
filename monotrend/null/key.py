"""The key of the test that some options ask for, with its defaults and limits."""

from functools import lru_cache
from math import comb
from typing import Literal, get_args

from .. import limits
from ..errors import InputError
from ..methods import method_named
from ..methods.key import NullKey
from ..options import Option, Options

TestName = Literal["global", "local", "seasonal", "change-point"]

TEST = Option(
    "test",
    str,
    None,
    "The test. By default it is the trend test that the other options ask for.",
    choices=get_args(TestName),
)


@lru_cache(maxsize=4096)
def key_for(n: int, options: Options, test: str | None = None) -> NullKey:
    """The key of `test` on n values, or else of the trend test that `options` ask for."""
    order, run_length, period = options.order, options.run_length, options.period
    test = checked_test(options, test)
    if order is not None and order > n - 2:
        raise InputError(
            "invalid_order", f"order is {order:,}, but {n:,} values allow at most {n - 2:,}."
        )
    if period is not None and period > n - 1:
        raise InputError(
            "invalid_period",
            f"period is {period:,}, but {n:,} values allow at most {n - 1:,}. "
            "Give a longer record or a shorter period.",
        )
    return NullKey(test, options.method, n, _bandwidth(n, options), order, run_length, period)


def checked_test(options: Options, test: str | None = None) -> str:
    """The test that is asked for, unless no series of any length could take it."""
    method = method_named(options.method)
    test = test or ("local" if options.order else "seasonal" if options.period else "global")
    for name, its_test in (("order", "local"), ("period", "seasonal")):
        given = getattr(options, name) is not None
        if given and test != its_test:
            raise InputError(
                "conflicting_options",
                f"{name} belongs to the {its_test} test, and the {test} test has no {its_test} "
                f"form. Leave {name} out.",
            )
        if test == its_test and not given:
            raise InputError("conflicting_options", f"The {test} test needs {name}. Give it too.")
    if test not in method.statistics:
        raise InputError(
            "conflicting_options",
            f"The {options.method} method has no {test} test. Use method 'robust'.",
            {"method": "robust"},
        )
    if options.bandwidth is not None and method.default_bandwidth is None:
        raise InputError(
            "conflicting_options",
            f"The {options.method} method estimates no variance, so it has no bandwidth. "
            "Leave bandwidth out, or use another method.",
        )
    if options.order is not None:
        _check_runs(options.order, options.run_length)
    return test


def _check_runs(order: int, run_length: int) -> None:
    if run_length > order + 1:
        raise InputError(
            "invalid_run_length",
            f"A run of {run_length} points does not fit in order {order}. "
            f"Use a run_length of at most {order + 1}, or a higher order.",
        )
    runs = comb(order, run_length - 1)
    if runs > limits.MAX_RUNS_PER_POSITION:
        raise InputError(
            "invalid_run_length",
            f"order {order:,} with run_length {run_length} makes {runs:,} runs end at each "
            f"position, and the limit is {limits.MAX_RUNS_PER_POSITION:,}. Lower one of them.",
        )


def _bandwidth(n: int, options: Options) -> int | None:
    default = method_named(options.method).default_bandwidth
    if options.bandwidth is None:
        return default(n) if default else None
    if options.bandwidth > n - 2:
        raise InputError(
            "invalid_bandwidth",
            f"bandwidth is {options.bandwidth}, but {n:,} values allow at most {n - 2:,}.",
        )
    return options.bandwidth
