"""Every container of numbers gives one answer, and anything else a clear error."""

from array import array
from collections import deque
from decimal import Decimal
from fractions import Fraction

import naive
import numpy as np
import pandas as pd
import pytest
from trend_cases import (
    FLOAT_DTYPES,
    INTEGER_DTYPES,
    every_method,
    every_test,
    quick,
    refused,
    rising,
)

from monotrend import trend_test

pytestmark = pytest.mark.filterwarnings("error")

VALUES = [3, 1, 4, 1, 5, 9, 2, 6, 5, 30, 5, 8, 9, 7, 19, 13]
GAPPED = [3, None, 4, 1, 5, None, None, 6, 5, 30, 5, 8, 9, 7, 19, None]
MISSING = [value is None for value in GAPPED]


def gapped_with(marker):
    return [marker if value is None else value for value in GAPPED]


@pytest.mark.parametrize(
    "values",
    [
        tuple(VALUES),
        deque(VALUES),
        array("h", VALUES),
        np.array(VALUES, ">f8"),
        np.array(VALUES, object),
        np.repeat(VALUES, 2)[::2],
        np.frombuffer(np.array(VALUES, float).tobytes()),
        list(np.array(VALUES, np.uint8)),
        [Decimal(value) for value in VALUES],
        [Fraction(value) for value in VALUES],
        pd.Series(VALUES),
        pd.Series(VALUES, dtype="category"),
        pd.Series(VALUES, dtype="Sparse[float]"),
        pd.Index(VALUES),
    ],
    ids=lambda values: type(values).__name__,
)
def test_every_container_gives_the_answer_of_a_list(values):
    assert quick(values) == quick(VALUES)


@pytest.mark.parametrize(
    "values",
    [
        *map(gapped_with, (np.nan, np.float32("nan"), Decimal("sNaN"), pd.NA, np.ma.masked)),
        np.ma.array(gapped_with(-9999), mask=MISSING),
        np.ma.array(gapped_with(np.inf), mask=MISSING),
        np.ma.array(gapped_with("n/a"), object, mask=MISSING),
        pd.Series(GAPPED, dtype="Int64"),
        pd.Series(GAPPED, dtype=object),
    ],
)
def test_every_way_to_say_missing_leaves_a_counted_gap(values):
    result = quick(values)
    assert (result.n, result.n_missing) == (12, 4)
    assert result == quick(GAPPED)


@every_test
@pytest.mark.parametrize("dtype", [*INTEGER_DTYPES, *FLOAT_DTYPES])
def test_values_that_span_their_dtype_do_not_wrap_round(dtype, options):
    if dtype in INTEGER_DTYPES:
        low, high = np.iinfo(dtype).min, np.iinfo(dtype).max
        levels = [low + (high - low) // 30 * level for level in range(31)]
    else:
        largest = min(np.finfo(dtype).max, np.float64(1e300))
        levels = (np.linspace(-1, 1, 31) * largest).astype(dtype).astype(float).tolist()
    exact = [levels[value] for value in VALUES]
    result = quick(np.array(exact, dtype), **options)
    assert result.p_value == quick(VALUES, **options).p_value
    period = options.get("period", 1)
    expected = period * naive.sens_slope(exact, seasons=np.arange(16) % period)
    assert result.slope.estimate == pytest.approx(float(expected), rel=1e-12)


@pytest.mark.parametrize(
    "shifted",
    [
        np.array(VALUES, np.int64) + 2**62,
        np.array(VALUES, np.int64) - 2**62,
        np.array(VALUES, np.uint64) + np.uint64(2**64 - 31),
        np.ma.array([*VALUES, 0], mask=[False] * 16 + [True]) + 2**62,
        pd.Series([*VALUES, None], dtype="Int64") + 2**62,
        [value + 10**40 for value in VALUES],
    ],
)
def test_integers_that_floats_cannot_tell_apart_make_no_ties(shifted):
    result, plain = quick(shifted), quick(VALUES)
    assert (result.p_value, result.mann_kendall) == (plain.p_value, plain.mann_kendall)
    assert result.slope.estimate == plain.slope.estimate
    assert result.slope.intercept == pytest.approx(float(shifted[0]))


def test_integers_that_no_origin_can_keep_apart_are_refused():
    with refused("invalid_values", "16 digits"):
        trend_test([0, 2**62, 2**62 + 1, 2**62 + 2])


@pytest.mark.parametrize(
    ("values", "code", "naming"),
    [
        ([], "too_few_values", "there are 0"),
        ([1, None, 2], "too_few_values", "at least 3 .* there are 2"),
        (np.ma.masked_all(5), "too_few_values", "there are 0"),
        (np.zeros(1_000_001, np.int8), "too_many_values", "1,000,000. Aggregate"),
        (range(10**30), "too_many_values", "limit"),
        ([1, 2, np.inf, 4], "infinite_value", r"values\[2\]"),
        (np.array([1, -np.inf, 3], np.float16), "infinite_value", r"values\[1\]"),
        (np.ma.array([1, 2, np.inf, 4], mask=[1, 0, 0, 0]), "infinite_value", r"values\[2\]"),
        (np.array(["1", "2", "1e400"]).astype(np.longdouble), "infinite_value", r"values\[2\]"),
        ([1, 2, 10**400], "infinite_value", "too large"),
        ([1, 2, Fraction(10**400)], "infinite_value", "too large"),
        ([1, "2", 3], "invalid_values", r"values\[1\] is text: '2'"),
        (np.array(["1", "2", "3"]), "invalid_values", "text"),
        (pd.Series([1, "<2", 3]), "invalid_values", "text.*censored"),
        ([1, 2, True], "invalid_values", r"values\[2\] is a boolean"),
        (np.array([True, False, True]), "invalid_values", "boolean"),
        ([[1, 2], [3, 4], [5, 6]], "invalid_values", "nested list"),
        (np.zeros((4, 1)), "invalid_values", r"\(4, 1\).*squeeze"),
        (np.zeros((4, 2)), "invalid_values", r"\(4, 2\).*trend_test_many"),
        (pd.DataFrame({"a": VALUES}), "invalid_values", "one dimension"),
        (np.array([1, 2, 3j]), "invalid_values", "not a real number"),
        (np.arange(3).astype("M8[ns]"), "invalid_values", "a date.*values first"),
        (np.arange(3).astype("m8[ns]"), "invalid_values", "not a real number"),
        *((v, "invalid_values", "list or an array") for v in (None, 7, "123", b"123", {1, 2, 3})),
        ({2001: 1, 2002: 2, 2003: 4}, "invalid_values", "list or an array"),
        (iter(VALUES), "invalid_values", "list or an array"),
    ],
    ids=lambda part: part if isinstance(part, str) else type(part).__name__,
)
def test_bad_values_are_refused_with_their_cause(values, code, naming):
    with refused(code, naming):
        trend_test(values)


def test_a_message_quotes_little_of_a_value_and_no_control_codes():
    with refused("invalid_values", r"^[ -~]{1,160}$"):
        trend_test([1, 2, "\x1b[2J\n" * 1_000])


@every_method
def test_inputs_are_neither_changed_nor_kept(method):
    values, times, flags = rising(30), np.arange(30.0)[::-1] // 2, np.arange(30) == 3
    given = values, times, flags
    copies = [part.copy() for part in given]
    result = quick(values, times, censored=flags, method=method)
    assert all((part == copy).all() for part, copy in zip(given, copies, strict=True))
    for kept in (
        result._trial.series.values,
        result._trial.series.times,
        result._trial.series.below_limit,
    ):
        assert not any(np.shares_memory(kept, part) for part in given)


def test_in_a_column_of_text_the_advice_is_about_its_non_detects():
    with pytest.raises(ValueError, match=r"values\[2\].*true in censored"):
        trend_test(pd.Series(["1.9", "0.8", "<0.5", "0.7"]))
