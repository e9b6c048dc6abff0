"""The numbers that a test finds, before any of them is put into words."""

from dataclasses import dataclass, fields
from math import nan
from typing import Any

import numpy as np

from ..arrays import Ints, as_slice

TRENDS = ("none", "increasing", "decreasing")  # by direction: 0, 1 and −1


@dataclass(slots=True)
class Findings:
    """For one series each field is a plain value. For many it is an array, or a value they share.

    So one rule, written with operators that both understand, serves a series and a batch.
    """

    # The input.
    test: Any = ""
    n: Any = 0
    n_missing: Any = 0
    bandwidth: Any = 0  # 0 where there is none, as for the period and the sites
    period: Any = 0
    sites: Any = 0
    cycle_days: Any = 0.0
    has_covariate: Any = False
    per: Any = ""
    unit: Any = ""
    withheld: Any = False  # non-detects leave no slope to give
    approximate: Any = False
    censored_slope: Any = False  # the slope is Akritas-Theil-Sen's
    warnings: Any = 0  # a bit for each code in `warnings.CODES`

    # The test.
    statistic: Any = nan
    floored: Any = False  # the variance estimate was raised to its floor
    p_value: Any = nan
    p_is_bound: Any = False
    standard_error: Any = nan
    smallest_p: Any = nan
    source: Any = ""
    permutations: Any = 0
    ties: Any = ""
    direction: Any = 0  # the verdict

    # The textbook test.
    s: Any = nan
    variance: Any = nan
    z: Any = nan
    textbook_p: Any = nan
    tau_a: Any = nan
    tau_b: Any = nan
    chi_square: Any = nan
    df: Any = nan
    homogeneity_p: Any = nan

    # What the warnings look at.
    has_ties: Any = False
    is_constant: Any = False
    lag1: Any = nan
    cycle_score: Any = 0.0
    run_balance: Any = 0
    wanders: Any = 0
    opposed: Any = 0.0

    # The slope, which is NaN where there is none.
    slope: Any = nan
    slope_low: Any = nan  # infinite where the interval is open, and NaN where there is none
    slope_high: Any = nan
    intercept: Any = nan
    intercept_joint: Any = nan
    percent: Any = nan
    half_life: Any = nan

    @classmethod
    def blank(cls, count: int) -> "Findings":
        """Arrays for series that are yet to be tested."""
        return cls(*(_filled(count, f.default) for f in fields(cls)))

    @classmethod
    def of_inputs(cls, each: list["Findings"]) -> "Findings":
        """The fields about the input, from single series to arrays."""
        columns = ((f, [getattr(one, f.name) for one in each]) for f in _INPUT_FIELDS)
        return cls(*(np.array(column, _dtype(f.default)) for f, column in columns))

    def at(self, place: int) -> "Findings":
        return Findings(*(getattr(self, name).item(place) for name in _NAMES))

    def take(self, places: Ints | slice) -> "Findings":
        return Findings(*(getattr(self, name)[places] for name in _NAMES))

    def take_tested(self, places: Ints) -> "Findings":
        """`take` only the fields up to the p-value. The others are blank."""
        where = as_slice(places)
        return Findings(*(getattr(self, name)[where] for name in _TESTED_NAMES))

    def put(self, places: Ints | int, part: "Findings") -> None:
        self._put(places, part, _NAMES)

    def put_inputs(self, places: Ints, part: "Findings") -> None:
        """`put` only the fields about the input."""
        self._put(places, part, _INPUT_NAMES)

    def put_conclusions(self, places: Ints, part: "Findings") -> None:
        """`put` only the fields that are filled in after the p-value."""
        self._put(places, part, _CONCLUSION_NAMES)

    def _put(self, places: Ints | int, part: "Findings", names: list[str]) -> None:
        where = places if isinstance(places, int) else as_slice(places)
        for name in names:
            getattr(self, name)[where] = getattr(part, name)


_NAMES = [field.name for field in fields(Findings)]
_INPUT_FIELDS = fields(Findings)[: _NAMES.index("statistic")]
_INPUT_NAMES = _NAMES[: len(_INPUT_FIELDS)]
_TESTED_NAMES = _NAMES[: _NAMES.index("s")]
_CONCLUSION_NAMES = ["warnings", *_NAMES[len(_TESTED_NAMES) :]]


def _filled(count: int, default: object) -> Any:
    if not (default or isinstance(default, str)):
        return np.zeros(count, type(default))
    column: Any = np.empty(count, _dtype(default))
    column.fill(default)  # several times faster than np.full, for text
    return column


def _dtype(default: object) -> type:
    return object if isinstance(default, str) else type(default)


def verdict(statistic: Any, p_value: Any, alpha: float, alternative: str) -> Any:
    """1, −1 or 0. A trend needs p <= alpha, and a one-sided test finds only its own direction."""
    rises = (statistic > 0) & (alternative != "decreasing")
    falls = (statistic < 0) & (alternative != "increasing")
    return (p_value <= alpha) * (1 * rises - 1 * falls)
