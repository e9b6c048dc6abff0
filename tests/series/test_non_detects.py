"""Non-detects, and all values below the highest detection limit, tie at the bottom."""

import naive
import numpy as np
import pandas as pd
import pytest
from trend_cases import codes, every_method, every_test, message_of, noise, quick, refused

# Limits of 2 and 5. The 3 and the 4 are detected, but lie below the higher limit.
VALUES = [2, 6, 3, 5, 5, 9, 7, 4, 8, 12, 10, 11, 15, 13, 14, 18, 16, 20, 17, 19]
FLAGS = [i in (0, 3) for i in range(20)]
RANKED = [0, 6, 0, 0, 5, 9, 7, 0, *VALUES[8:]]


@every_test
def test_the_test_is_that_of_a_series_tied_at_the_bottom(options):
    result, tied = quick(VALUES, censored=FLAGS, **options), quick(RANKED, **options)
    assert (result.statistic, result.p_value) == (tied.statistic, tied.p_value)
    assert result.mann_kendall == tied.mann_kendall


def test_the_warning_counts_the_detected_values_that_were_absorbed():
    message = message_of(quick(VALUES, censored=FLAGS), "non_detects")
    assert "4 of 20 values" in message
    assert "limit, 5. That includes 2 detected values" in message


@every_method
def test_the_slope_puts_the_limit_in_their_place_and_is_approximate(method):
    result = quick(VALUES, censored=FLAGS, method=method)
    expected = naive.sens_slope([max(value, 5) for value in VALUES])
    assert (result.slope.estimate, result.slope.approximate) == (pytest.approx(expected), True)
    assert "slope is about" in result.summary


def test_the_slope_is_withheld_when_over_a_fifth_tie_there():
    result = quick(VALUES[:19], censored=FLAGS[:19])
    assert (result.slope, result.trend) == (None, "increasing")
    assert "slope_withheld" in codes(result)
    assert "slope_withheld" not in codes(quick(VALUES[:19], censored=FLAGS[:19], slope=False))


@every_method
def test_a_falling_detection_limit_is_no_trend(method):
    result = quick(np.repeat([10, 5, 1], 10), censored=[True] * 30, method=method)
    assert (result.trend, result.p_value, result.slope) == ("none", 1, None)


def test_detections_after_years_of_none_are_a_trend():
    result = quick([1] * 24 + [4, 2, 6, 3, 7, 5], censored=[True] * 24 + [False] * 6)
    assert result.trend == "increasing"


def test_flags_follow_their_values_into_time_order():
    order = np.argsort(noise(20))
    shuffled = quick(np.array(VALUES)[order], order, censored=np.array(FLAGS)[order])
    assert shuffled == quick(VALUES, range(20), censored=FLAGS)


def test_the_median_at_one_time_is_a_non_detect_when_most_of_its_values_are():
    times, flags = [0, 0, 0, 1, 1, 1, 2, 3], [True, True, False, True, False, False, True, False]
    result = quick([5, 5, 9, 5, 5, 5, 5, 7], times, censored=flags)
    assert result.mann_kendall == quick([0, 5, 0, 7]).mann_kendall


def test_flags_that_mark_no_value_change_nothing():
    assert quick(VALUES, censored=[False] * 20) == quick(VALUES)
    assert quick([*VALUES, None], censored=[False] * 20 + [True]) == quick([*VALUES, None])


@pytest.mark.parametrize(
    "flags",
    [
        np.array(FLAGS),
        pd.Series(FLAGS),
        [flag or None for flag in FLAGS],
        pd.Series([flag or None for flag in FLAGS], dtype="boolean"),
        np.ma.array([True] * 20, mask=np.logical_not(FLAGS)),
    ],
)
def test_flags_come_in_any_container_and_a_missing_one_is_false(flags):
    assert quick(VALUES, censored=flags) == quick(VALUES, censored=FLAGS)


@pytest.mark.parametrize(
    ("flags", "code"),
    [
        (FLAGS[1:], "length_mismatch"),
        (["<="] * 20, "invalid_censored"),
        (["false"] * 20, "invalid_censored"),
        (VALUES, "invalid_censored"),
        (True, "invalid_censored"),
    ],
)
def test_bad_flags_are_refused(flags, code):
    with refused(code, "censored"):
        quick(VALUES, censored=flags)


def test_the_warning_says_so_where_medians_leave_no_non_detect():
    result = quick([0.5, 2, 3, 4, 5], [1, 1, 1, 2, 3], censored=[True, *[False] * 4])
    assert "became their median" in message_of(result, "non_detects")
