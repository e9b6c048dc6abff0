from datetime import date

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_files import read, refusal, times, values, warnings, yearly

RULES = {"year": "Y", "water-year": "Y-SEP", "quarter": "Q", "month": "M", "week": "W", "day": "D"}


def monthly(*cells):
    rows = [f"{2001 + k // 12}-{k % 12 + 1:02},{cell}" for k, cell in enumerate(cells)]
    return "\n".join(["month,flow", *rows])


@given(
    st.lists(
        st.tuples(st.dates(date(1968, 1, 1), date(1971, 12, 31)), st.integers(-90, 90)), min_size=3
    ),
    st.sampled_from(list(RULES)),
    st.sampled_from(["mean", "median", "min", "max", "sum"]),
)
def test_summaries_agree_with_pandas(rows, unit, how):
    text = "date,flow\n" + "".join(f"{day},{value}\n" for day, value in rows)
    reading = read(text, aggregate=f"{unit}:{how}")
    days, numbers = zip(*rows, strict=True)
    expected = pd.Series(numbers).groupby(pd.to_datetime(days).to_period(RULES[unit])).agg(how)
    assert values(reading) == pytest.approx(expected.tolist())
    named = [f"{p.year}-01-01" if unit == "water-year" else p.start_time for p in expected.index]
    assert times(reading) == [str(start)[:10] for start in named]


def test_a_mostly_empty_period_is_named_in_a_warning():
    reading = read(monthly(*range(26)), aggregate="year:max")
    assert values(reading) == [11, 23, 25]
    assert "1 year of 3" in warnings(reading)["sparse_periods"]
    assert "2003" in warnings(reading)["sparse_periods"]


def test_one_gap_is_enough_to_warn_of_a_sum():
    text = monthly(*range(5), "NA", *range(18))
    assert "sparse_periods" in warnings(read(text, aggregate="year:sum"))
    assert "sparse_periods" not in warnings(read(text, aggregate="year"))


def test_sums_that_are_equal_in_decimal_tie():
    assert values(read(monthly(0.1, 0.2, 0, 0.3, 0, 0), aggregate="quarter:sum")) == [0.3, 0.3]


def test_a_sentinel_is_removed_before_the_mean():
    assert values(read(monthly(1, -999, 3, 4, 5, 6), aggregate="quarter")) == [2, 5]


def test_rounded_decimal_years_fall_in_their_months():
    text = "time,flow\n" + "".join(f"{1920 + k / 12:.3f},{k}.5\n" for k in range(12))
    assert times(read(text, aggregate="month")) == [f"1920-{k:02}-01" for k in range(1, 13)]


def test_a_summary_is_a_non_detect_where_it_rests_on_one():
    text = monthly("<5", 2, 3, "<1", 2, 3)
    reading = read(text, aggregate="quarter:max")
    assert (values(reading), reading.series[0].censored.tolist()) == ([5, 3], [True, False])
    assert "median" in refusal(text, "invalid_aggregate", aggregate="quarter:mean")


@pytest.mark.parametrize("aggregate", ["decade", "year:mode", "day"])
def test_an_aggregation_that_cannot_be_made_is_refused(aggregate):
    assert "--aggregate" in refusal(yearly(1, 5, 3), "invalid_aggregate", aggregate=aggregate)
