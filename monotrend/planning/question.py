"""The arguments of a power study, declared once and checked."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from .. import limits
from ..errors import InputError, check_names
from ..options import NULL_OPTIONS, OPTIONS, Option, Options, check_null_options

DEFAULT_TARGET = 0.8

_STUDY_OPTIONS = (
    Option(
        "n",
        int,
        None,
        "The number of values. Leave it out to find the n that reaches the target.",
        low=limits.MIN_VALUES,
        high=limits.MAX_VALUES,
    ),
    Option(
        "slope",
        float,
        None,
        "The true change from one value to the next. Leave it out to find the smallest slope "
        "that reaches the target.",
        low=-1e100,
        high=1e100,
    ),
    Option("sd", float, 1.0, "The standard deviation of the noise.", low=0, high=1e100),
    Option("rho", float, 0.0, "The lag-1 autocorrelation of the noise.", low=-1, high=1),
    Option(
        "target",
        float,
        None,
        f"The power wanted, where n or slope is left out. The default is {DEFAULT_TARGET}.",
        low=0,
        high=1,
    ),
    Option("simulations", int, 10_000, "The number of series to simulate.", low=100, high=10**6),
)
_TEST_OPTIONS = NULL_OPTIONS | {
    "alternative": OPTIONS["alternative"],
    "alpha": replace(OPTIONS["alpha"], help="The significance level."),
}

POWER_OPTIONS: dict[str, Option] = {o.name: o for o in _STUDY_OPTIONS} | _TEST_OPTIONS


@dataclass(frozen=True)
class Question:
    """Checked arguments. `target` is set just where one of `n` and `slope` is None."""

    n: int | None
    slope: float | None
    sd: float
    rho: float
    target: float | None
    simulations: int
    options: Options


def question_from(arguments: Mapping[str, Any]) -> Question:
    check_names(arguments, POWER_OPTIONS, "option")
    question = Question(
        **{o.name: o.checked(arguments.get(o.name, o.default)) for o in _STUDY_OPTIONS},
        options=check_null_options({k: v for k, v in arguments.items() if k in _TEST_OPTIONS}),
    )
    if question.n is None and question.slope is None:
        raise InputError(
            "invalid_n", "Give n and slope to get the power, or one of them to solve for the other."
        )
    if question.n is None or question.slope is None:
        return _solvable(question)
    if question.target is not None:
        raise InputError(
            "conflicting_options",
            "With both n and slope there is nothing to solve for. Leave out one of them, "
            "or target.",
        )
    return question


def _solvable(question: Question) -> Question:
    target, slope, options = question.target or DEFAULT_TARGET, question.slope, question.options
    if target <= options.alpha:
        raise InputError(
            "invalid_target",
            f"A power of {target:g} is no more than the false-alarm rate, alpha = "
            f"{options.alpha:g}. Give a higher target or a lower alpha.",
        )
    if slope == 0:
        raise InputError(
            "invalid_slope", "No record is long enough to detect a slope of 0. Give another slope."
        )
    if slope is not None and options.alternative == ("decreasing" if slope > 0 else "increasing"):
        raise InputError(
            "conflicting_options",
            f"The alternative {options.alternative!r} cannot detect a slope of {slope:g}. "
            "Change the slope's sign, or the alternative.",
        )
    return replace(question, target=target)
