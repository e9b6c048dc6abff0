"""A MultiIndex of years and parts of years gives dates."""

import numpy as np
import pandas as pd
import pytest
from trend_cases import codes, message_of, quick, refused, rising

DAYS = pd.date_range("2001", "2006", freq="D", inclusive="left")
DAILY = pd.Series(rising(len(DAYS)), DAYS)


def dated(grouped, freq):
    return quick(grouped.to_numpy(), pd.date_range("2001", periods=len(grouped), freq=freq))


@pytest.mark.parametrize("named", ["unnamed", "alike", "named"])
@pytest.mark.parametrize(
    ("parts", "freq"),
    [(["month"], "MS"), (["quarter"], "QS"), (["month", "day"], "D"), (["day_of_year"], "D")],
)
def test_grouping_by_year_and_its_parts_keeps_the_dates(parts, freq, named):
    parts = ["year", *parts]
    grouped = DAILY.groupby([getattr(DAYS, part) for part in parts]).mean()
    names = {"unnamed": [None] * len(parts), "alike": ["date"] * len(parts), "named": parts}
    grouped = grouped.rename_axis(names[named])
    assert quick(grouped[::-1]) == dated(grouped, freq)


def test_levels_may_come_in_any_order_beside_a_constant_one_and_months_by_name():
    grouped = DAILY.groupby([DAYS.month_name(), ["Aswan"] * len(DAYS), DAYS.year]).max()
    assert quick(grouped) == dated(DAILY.groupby([DAYS.year, DAYS.month]).max(), "MS")


def test_years_beside_a_constant_level_are_years():
    series = pd.Series(rising(20), pd.MultiIndex.from_product([["Aswan"], range(2020, 2000, -1)]))
    assert quick(series).slope == quick(series.to_numpy(), range(2020, 2000, -1)).slope


def test_weeks_keep_their_order_and_their_seasons():
    week = np.minimum((DAYS.day_of_year - 1) // 7 + 1, 52).rename("week")
    grouped = DAILY.groupby([DAYS.year, week]).mean()
    assert quick(grouped[::-1], period=52).statistic == quick(grouped.values, period=52).statistic


def test_a_level_whose_meaning_was_guessed_brings_a_warning():
    summers = pd.Series(rising(30), pd.MultiIndex.from_product([range(2001, 2011), [6, 7, 8]]))
    assert "taken for the month" in message_of(quick(summers), "doubtful_times")
    assert "doubtful_times" not in codes(quick(summers.rename_axis(["year", "month"])))


@pytest.mark.parametrize(
    ("names", "second", "naming"),
    [
        (["year", "well"], range(1, 13), "several series"),
        (["year", "month"], range(12), "from 1 to 12"),
        (["water_year", "month"], range(1, 13), "No date follows"),
        ([None, None], [1, 2], "several series"),
    ],
)
def test_levels_that_make_no_date_are_refused(names, second, naming):
    index = pd.MultiIndex.from_product([range(2001, 2011), second], names=names)
    with refused("invalid_times", naming):
        quick(pd.Series(rising(len(index)), index))


def test_levels_without_dates_are_refused_when_out_of_order():
    with refused("invalid_times", "sort_index"):
        quick(pd.Series(rising(20), pd.MultiIndex.from_product([range(5), range(4)]))[::-1])
