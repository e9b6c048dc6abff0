"""Numbers that were computed apart from the product."""

import json
from functools import reduce

import naive
import numpy as np
import pandas as pd
import pytest
from trend_cases import DATA, FLOAT_DTYPES, INTEGER_DTYPES, METHODS, QUICK, label

from monotrend import InputError, trend_test

REFERENCE = json.loads((DATA / "reference-statistics.json").read_text())
KNOWN = json.loads((DATA / "known-answers.json").read_text())["cases"]
ENUMERATED = [case for case in REFERENCE["cases"] if "hits_of_40320" in case]
ANSWERED = [case for case in KNOWN if "expect" in case]
IMPOSSIBLE = [case for case in KNOWN if "error" in case]


def reference_id(case):
    return f"{case['series']}-{label(case['options'])}"


def known_id(case):
    return case["name"]


@pytest.mark.parametrize("case", REFERENCE["cases"], ids=reference_id)
def test_the_product_and_the_oracle_both_give_the_reference_statistic(case):
    values, options = REFERENCE["series"][case["series"]], dict(case["options"])
    expected = pytest.approx(case["statistic"], rel=1e-8, abs=1e-9)
    assert trend_test(values, slope=False, **options, **QUICK).statistic == expected
    period = options.pop("period", 1)
    seasons = [i % period for i in range(len(values))]
    assert naive.statistic(values, seasons=seasons, **options) == expected


@pytest.mark.parametrize("case", ENUMERATED, ids=reference_id)
def test_enumerated_p_values_are_the_reference_counts(case):
    values, options = REFERENCE["series"][case["series"]], case["options"]
    for alternative, hits in case["hits_of_40320"].items():
        result = trend_test(
            values, alternative=alternative, permutations=40_320, slope=False, **options
        )
        assert result.p_value == hits / 40_320
        assert (result.null.source, result.null.permutations) == ("enumerated", 40_320)
        assert (result.null.standard_error, result.null.p_is_bound) == (0, False)


def assert_holds(result, expectations):
    for path, expected in expectations.items():
        found = reduce(getattr, path.split("."), result)
        exact = isinstance(expected, str | bool)
        assert found == (expected if exact else pytest.approx(expected, rel=1e-6, abs=0)), path


def containers_of(values):
    """The values in every numeric dtype that holds them exactly."""
    missing = [value is None for value in values]
    present = np.array([value or 0 for value in values])
    for dtype in (*INTEGER_DTYPES, *FLOAT_DTYPES):
        if (present.astype(dtype) == present).all():
            yield np.ma.array(present.astype(dtype), mask=missing)
            if not any(missing):
                yield present.astype(dtype)
            elif dtype in FLOAT_DTYPES:
                yield np.array(values, np.float64).astype(dtype)
            if dtype not in ("float16", "longdouble"):
                yield pd.Series(values, dtype=dtype.capitalize().replace("Ui", "UI"))


@pytest.mark.parametrize("case", ANSWERED, ids=known_id)
def test_known_answers_hold_in_every_dtype(case):
    request = dict(case["request"])
    values = request.pop("values")
    for container in (values, *containers_of(values)):
        assert_holds(trend_test(container, **request), case["expect"])


@pytest.mark.parametrize("case", ANSWERED, ids=known_id)
def test_known_answers_that_do_not_turn_on_power_hold_for_every_method(case):
    turns_on_power = () if "constant" in case["name"] else ("trend", "p_value", "null.p_is_bound")
    expectations = {path: v for path, v in case["expect"].items() if path not in turns_on_power}
    for method in METHODS:
        request = case["request"] | {"method": method}
        if "period" in request and method == "romano-tirlea":
            continue
        for container in containers_of(request.pop("values")):
            result = trend_test(container, **request, **QUICK)
            assert_holds(result, expectations)
            assert 0 < result.p_value <= 1


@pytest.mark.parametrize("case", IMPOSSIBLE, ids=known_id)
def test_known_impossible_inputs_are_refused_in_every_dtype_and_method(case):
    request = dict(case["request"])
    values = request.pop("values")
    for container in (values, *containers_of(values)):
        for method in METHODS:
            with pytest.raises(InputError, match=r"at least 3 values|one for each value"):
                trend_test(container, method=method, **request)


def test_the_nile_fell():
    years, flow = np.loadtxt(DATA.parents[1] / "examples/nile.csv", delimiter=",", skiprows=1).T
    result = trend_test(flow, years)
    assert (result.trend, result.mann_kendall.s) == ("decreasing", -1387)
    assert result.statistic == pytest.approx(-2.77258, abs=5e-6)
    assert result.slope.low < result.slope.estimate == -2.6 < result.slope.high < 0
