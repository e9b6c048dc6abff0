"""Choosing what to test in a file."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from small_files import read, refusal, times, values, warnings, yearly
from trend_cases import noise, quick

from monotrend import InputError, trend_test_file
from monotrend.reading.selection import Selection


def monthly(*cells, header="month,flow"):
    rows = [f"{2001 + k // 12}-{k % 12 + 1:02},{cell}" for k, cell in enumerate(cells)]
    return "\n".join([header, *rows])


def sites(**years):
    rows = [f"{site},{year}-06-01,{year % 7}.5" for site, span in years.items() for year in span]
    return "\n".join(["site,date,flow", *rows])


THREE_YEARS = monthly(*range(36))


def test_each_season_is_a_series_and_december_joins_the_winter_after_it():
    reading = read(THREE_YEARS, each="season", aggregate="year:sum", min_coverage=1)
    assert [(one.id, one.key) for one in reading.series] == [
        (name, (name,)) for name in ("DJF", "MAM", "JJA", "SON")
    ]
    assert reading.is_batch
    assert (values(reading), times(reading)) == ([36, 72], ["2002-01-01", "2003-01-01"])
    assert "2 years of 4" in warnings(reading)["dropped_periods"]
    assert "2001, 2004" in warnings(reading)["dropped_periods"]


def test_each_month_is_taken_within_the_months_kept_and_those_sampled():
    assert [one.id for one in read(THREE_YEARS, each="month", months="6-7").series] == [
        "June",
        "July",
    ]
    text = sites(A=range(2001, 2006), B=range(2001, 2006))
    assert [one.key for one in read(text, by="site", each="month").series] == [
        ("A", "June"),
        ("B", "June"),
    ]


def test_a_program_may_give_numbers_dates_and_lists():
    reading = read(THREE_YEARS, start=2002, end=date(2003, 1, 1), months=[12, np.int64(1)])
    assert values(reading) == [12, 23, 24]


def test_a_site_with_nothing_in_the_span_does_not_fail_the_others():
    reading = read(sites(A=range(2001, 2006), B=range(2011, 2016)), by="site", start="2010")
    assert [len(one.values) for one in reading.series] == [0, 5]


def test_rows_without_times_can_be_rolled():
    reading = read("flow\n1.5\n2.5\n4.5\nNA\n1.5\n3.5\n", rolling=2)
    assert (values(reading), times(reading)) == ([2, 3.5, 2.5], None)


def test_a_water_year_is_named_for_its_end_and_timed_from_its_start():
    (series,) = read(monthly(*noise(240).round(3)), aggregate="water-year").series
    assert series.times.dates.tolist() == pd.date_range("2001", "2021", freq="YS").tolist()
    starts = pd.date_range("2000-10", periods=21, freq="YS-OCT")
    assert quick(series.values, series.times) == quick(series.values, starts)


def test_the_median_of_a_non_detect_and_a_detection_is_no_new_limit():
    later = "".join(f"{2000 + k}-06-01,{k}\n" for k in range(2, 16))
    (series,) = read(
        f"date,value\n2001-04-01,<1\n2001-10-01,30\n{later}", aggregate="year:median"
    ).series
    assert quick(series.values, series.times, censored=series.censored).mann_kendall.s == 77


def test_decimal_years_to_two_places_keep_their_months():
    text = "time,value\n" + "".join(f"{2001 + k / 12:.2f},{k}\n" for k in range(24))
    assert values(read(text, aggregate="month")) == list(range(24))


def test_flags_follow_their_values():
    text = monthly("<5", 2, 3, ">9", 2, 3, 4, 5, 6)
    assert read(text, months="1,4,5").series[0].censored.tolist() == ["<", ">", ""]
    assert read(text, aggregate="quarter:max").series[0].censored.tolist() == ["<", ">", ""]
    assert values(read(text, start="2001-05", aggregate="quarter")) == [2.5, 5]
    assert "no mean" in refusal(text, "invalid_rolling", rolling=2)


def test_a_covariate_is_summarised_over_the_same_rows():
    text = monthly("1,10", "2,", "3,30", ",40", "5,50", "7,70", header="month,nitrate,flow")
    reading = read(text, value="nitrate", covariate="flow", aggregate="quarter")
    assert (values(reading), reading.series[0].covariate.tolist()) == ([2, 6], [20, 60])
    assert "1 value" in warnings(reading)["missing_covariate"]


@pytest.mark.parametrize(
    ("text", "options", "code", "naming"),
    [
        (THREE_YEARS, {"start": "2005"}, "empty_selection", "2001-01-01 to 2003-12-01"),
        (monthly(1, 2, 3, "NA"), {"months": "4"}, "empty_selection", "January to March"),
        (THREE_YEARS, {"rolling": 40}, "empty_selection", "40 steps"),
        (monthly(1, 2, 3), {"aggregate": "year", "min_coverage": 0.5}, "empty_selection", "50%"),
        (THREE_YEARS, {"aggregate": "year", "min_coverage": 90}, "invalid_min_coverage", "0.9"),
        (yearly(1, 5, 3), {"months": "1"}, "invalid_months", "needs dates"),
        (yearly(1, 5, 3), {"each": "month"}, "invalid_each", "needs dates"),
        (
            yearly(1, 5, 3),
            {"time": "none", "value": "flow", "end": "2"},
            "invalid_end",
            "needs times",
        ),
    ],
)
def test_a_choice_that_leaves_nothing_or_does_not_fit_names_its_cause(text, options, code, naming):
    assert naming in refusal(text, code, **options)


def test_a_selection_describes_itself():
    options = {"rolling": 7, "start": "1970", "months": "12,1,2", "aggregate": "year:p5"}
    selection = Selection.of(options)
    assert Selection.of(selection.described()) == selection
    assert selection.in_words() == (
        "each year's 5th percentile of the 7-step means, from 1970, in December to February"
    )
    assert selection.label("flow") == "Each year's 5th percentile of 7-step mean flow in Dec to Feb"


def test_a_misspelt_file_option_is_answered_with_the_right_one(tmp_path):
    with pytest.raises(InputError, match=r"no option 'agregate'.* aggregate, .* method, "):
        trend_test_file(tmp_path / "a.csv", agregate="year")
