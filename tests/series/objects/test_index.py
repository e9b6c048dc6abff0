"""A pandas index gives the times where it holds any."""

import numpy as np
import pandas as pd
import pytest
from trend_cases import QUICK, codes, message_of, quick, refused, rising

from monotrend import trend_test_many

X = rising(20)
NEWEST_FIRST = pd.date_range("2001", periods=20, freq="YS")[::-1]


@pytest.mark.parametrize(
    "index",
    [
        NEWEST_FIRST,
        NEWEST_FIRST.tz_localize("Asia/Tokyo"),
        NEWEST_FIRST.to_period("Y"),
        NEWEST_FIRST.date,
        *(NEWEST_FIRST.strftime(form) for form in ("%Y", "%Y-%m", "%Y-%m-%d", "%Y%m%d")),
        pd.CategoricalIndex(NEWEST_FIRST),
        pd.MultiIndex.from_product([["Aswan"], NEWEST_FIRST]),
        pd.MultiIndex.from_arrays([NEWEST_FIRST.year, NEWEST_FIRST]),
    ],
    ids=lambda index: type(index).__name__,
)
def test_an_index_of_dates_gives_the_times(index):
    assert quick(pd.Series(X, index)) == quick(X, NEWEST_FIRST)


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(2001, 2021),
        pd.RangeIndex(0, 100, 5),
        pd.Index(np.arange(20) ** 2),
        pd.Index(np.linspace(1, 0, 20)),
        pd.Index(NEWEST_FIRST.year.tolist()),
        pd.CategoricalIndex(NEWEST_FIRST.year),
        pd.Index(range(20, 0, -1), name="day"),
    ],
)
def test_an_index_of_numbers_gives_the_times(index):
    assert quick(pd.Series(X, index)) == quick(X, index.tolist())


@pytest.mark.parametrize(
    "index", [None, list("tsrqponmlkjihgfedcba"), pd.MultiIndex.from_product([range(5), range(4)])]
)
def test_row_labels_only_count_steps(index):
    assert quick(pd.Series(X, index)) == quick(X)


def test_rows_dropped_from_a_series_stay_gaps():
    assert quick(pd.Series([0, 2, np.nan, np.nan, 8, 10]).dropna()).slope.estimate == 2


def test_given_times_come_before_the_index_and_pair_up_by_position():
    assert quick(pd.Series(X, NEWEST_FIRST), pd.Series(range(20))) == quick(X, range(20))


def test_columns_of_one_table_that_were_sorted_apart_are_refused():
    frame = pd.DataFrame({"year": range(20), "flow": -X, "below": np.arange(20) < 2})
    resorted = frame.sort_values("flow")
    for name, column in ("times", frame.year), ("censored", frame.below):
        with refused(f"invalid_{name}", "another order"):
            quick(resorted.flow, **{name: column})
    with refused("invalid_times", "another order"):
        trend_test_many(resorted[["flow"]], frame.year)
    assert quick(resorted.flow, resorted.year) == quick(frame.flow, frame.year)


@pytest.mark.parametrize(
    "levels",
    [
        (["A", "B"] * 10, NEWEST_FIRST),
        (NEWEST_FIRST[:10].repeat(2), [1, 2] * 10),
        (["A"] * 10 + ["B"] * 10, [*range(2001, 2011)] * 2),
    ],
)
def test_an_index_of_several_sites_is_not_pooled(levels):
    with refused("invalid_times", "several series"):
        quick(pd.Series(X, pd.MultiIndex.from_arrays(levels)))


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m-%d-%y", "%Y/%m/%d", "%Y%m"])
def test_an_index_of_dates_that_cannot_be_read_is_not_passed_over(form):
    with refused("invalid_times", "index was taken for the times.*ISO 8601"):
        quick(pd.Series(X, NEWEST_FIRST.strftime(form)))


def test_row_numbers_that_would_undo_a_sort_bring_a_warning():
    frame = pd.DataFrame({"date": NEWEST_FIRST, "flow": X}).sort_values("date")
    (in_batch,) = trend_test_many(frame[["flow"]], **QUICK).results
    for result in (quick(frame.flow), quick(pd.Series(X)[::-1]), in_batch):
        assert "reset_index" in message_of(result, "doubtful_times")
    for result in (quick(frame.flow, frame.date), quick(frame.flow.reset_index(drop=True))):
        assert "doubtful_times" not in codes(result)
