"""What a prepared series carries beside its values: units, limits, ceilings and a covariate."""

import numpy as np
import pandas as pd
import pytest
from trend_cases import codes, message_of, quick, refused, rising

from monotrend.series.preparation import prepare
from monotrend.series.times import Times


def prepared(values, times=None, censored=None, period=None, per="year", covariate=None):
    return prepare(values, times, censored, period=period, per=per, covariate=covariate)


@pytest.mark.parametrize(
    ("times", "per", "expected"),
    [
        (None, "year", ("step", "step", 2)),
        ([1900, 1910, 1920], "year", ("unit", "unit of time", 20)),
        (Times(np.array([5.0, 15, 25]), unit="year"), "year", ("unit", "year", 20)),
        (Times(np.array([5.0, 15, 25]), unit="year"), "decade", ("decade", "decade", 2)),
        ([1900, 1910, 1920], "decade", ("decade", "decade", 2)),
        (["1900", "1910", "1920"], "decade", ("decade", "decade", 2)),
    ],
)
def test_a_series_carries_the_unit_of_its_times(times, per, expected):
    series = prepared([1, 2, 3], times, per=per)
    assert (series.per, series.unit, np.ptp(series.times)) == expected


@pytest.mark.parametrize("times", [None, [1, 2, 3], Times(np.arange(1900.0, 1903), unit="step")])
def test_a_decade_needs_dates_or_years(times):
    with refused("conflicting_options", "dates or years"):
        prepared([1, 2, 3], times, per="decade")


@pytest.mark.parametrize(("scale", "unit"), [(1, "second"), (1_000, "millisecond")])
def test_counts_since_1970_bring_a_warning(scale, unit):
    dates = pd.date_range("2001", periods=20, freq="YS", unit="s")
    assert f"per {unit}." in message_of(quick(rising(20), dates.asi8 * scale), "doubtful_times")
    assert "doubtful_times" not in codes(quick(rising(20), dates))


def test_values_above_the_lowest_ceiling_tie_at_the_top():
    values, flags = [1, 200, 250, 200, 300, 0.5, 2], ["", ">", "", "", ">", "<", "<"]
    for given in (flags, np.array(flags), [flag == "<" or flag or None for flag in flags]):
        series = prepared(values, censored=given)
        assert series.ranked_values.tolist() == [
            -np.inf,
            np.inf,
            np.inf,
            200,
            np.inf,
            -np.inf,
            -np.inf,
        ]
        assert series.values.tolist() == [2, 200, 200, 200, 200, 2, 2]
        assert series.measured.tolist() == values
        assert series.censored.tolist() == [flag == "<" for flag in flags]
        assert series.exceeds.tolist() == [flag == ">" for flag in flags]


def test_a_ceiling_under_a_detection_limit_is_refused():
    with refused("invalid_censored", "limit, 10, lies above the lowest ceiling, 5"):
        prepared([10, 5, 7], censored=["<", ">", ""])


@pytest.mark.parametrize(
    ("values", "flags", "median", "flag"),
    [
        ([1, 30], ["<", ""], 15.5, ""),
        ([1, 1, 30], ["<", "<", ""], 1, "<"),
        ([10, 3, 4], ["<", "", ""], 4, "<"),
        ([1, 3, 4], ["<", "", ""], 3, ""),
        ([200, 30], [">", ""], 115, ""),
        ([200, 200, 30], [">", ">", ""], 200, ">"),
    ],
)
def test_a_median_is_censored_where_both_middle_values_rest_on_a_limit(values, flags, median, flag):
    series = prepared([*values, 40, 50], [0] * len(values) + [1, 2], [*flags, "", ""])
    above = series.exceeds is not None and series.exceeds[0]
    assert (series.measured[0], series.censored[0], above) == (median, flag == "<", flag == ">")


def test_the_covariate_follows_its_rows_through_dropping_sorting_and_merging():
    series = prepared(
        [1, 2, None, 4, 5, 6, 7], [9, 8, 7, 6, 5, 5, 4], covariate=[10, None, 30, 40, 50, 70, 80]
    )
    assert series.values.tolist() == [7, 5.5, 4, 1]
    assert series.covariate.tolist() == [80, 60, 40, 10]
    assert (series.n_missing, series.n_without_covariate) == (2, 1)


@pytest.mark.parametrize(
    ("covariate", "code"),
    [
        ([1, 2, 3], "length_mismatch"),
        ([1, 2, "high", 4], "invalid_covariate"),
        ("flow", "invalid_covariate"),
        (pd.Series([1, 2, 3, 4])[::-1], "invalid_covariate"),
        ([1, 2, np.inf, 4], "infinite_value"),
        ([1, None, None, None], "too_few_values"),
    ],
)
def test_a_bad_covariate_is_refused(covariate, code):
    with refused(code, "covariate"):
        prepared(pd.Series([1, 2, 3, 4]), covariate=covariate)
