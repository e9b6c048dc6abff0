"""Times set the order of the values and the unit of the slope."""

from datetime import UTC, date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import naive
import numpy as np
import pandas as pd
import pytest
from trend_cases import FLOAT_DTYPES, INTEGER_DTYPES, codes, message_of, quick, refused, rising

pytestmark = pytest.mark.filterwarnings("error")

X = rising(20)
DAYS = np.datetime64("2019-11-03") + np.cumsum(np.arange(20) ** 2)
STAMPS = pd.DatetimeIndex(DAYS)
TEXTS = [str(day) for day in DAYS]


def decimal_year(day):
    start, end = date(day.year, 1, 1), date(day.year + 1, 1, 1)
    return day.year + (day - start) / (end - start)


@pytest.mark.parametrize(
    "times",
    [
        *(DAYS.astype(f"M8[{unit}]") for unit in ("h", "s", "us", "ns")),
        DAYS.astype(">M8[s]"),
        list(DAYS),
        DAYS.tolist(),
        DAYS.astype("M8[s]").tolist(),
        TEXTS,
        np.array(TEXTS),
        pd.Series(TEXTS),
        [f" {text}T00:00:00 " for text in TEXTS],
        [f"{text}T00:00Z" for text in TEXTS],
        [f"{text} 00:00-08:00" for text in TEXTS],
        [text.replace("-", "") for text in TEXTS],
        STAMPS,
        list(STAMPS),
        pd.Series(STAMPS),
        STAMPS.tz_localize("Asia/Tokyo"),
        pd.Series(STAMPS.tz_localize("UTC")),
        STAMPS.to_period("D"),
        pd.Series(STAMPS.to_period("D")),
        list(STAMPS.to_period("D")),
    ],
    ids=lambda times: type(times).__name__,
)
def test_every_form_of_the_same_dates_gives_one_answer(times):
    assert quick(X, times) == quick(X, DAYS)


def test_a_slope_on_dates_is_per_decimal_year():
    years = [decimal_year(day) for day in DAYS.tolist()]
    slope, expected = quick(X, DAYS).slope, naive.sens_slope(X, years)
    assert (slope.per, slope.estimate) == ("year", pytest.approx(float(expected), rel=1e-10))
    assert slope.intercept == pytest.approx(float(naive.intercept(X, years, expected)), rel=1e-10)


@pytest.mark.parametrize(("per", "in_a_day"), [("day", 1), ("hour", 24), ("second", 86_400)])
def test_per_gives_the_line_in_that_unit_counted_from_1970(per, in_a_day):
    slope, numeric = quick(X, DAYS, per=per).slope, quick(X, DAYS.view("i8") * in_a_day).slope
    assert (slope.per, numeric.per) == (per, "unit")
    for part in ("estimate", "low", "high", "intercept"):
        assert getattr(slope, part) == pytest.approx(getattr(numeric, part), rel=1e-9, abs=0)


@pytest.mark.parametrize("times", [None, range(20)])
def test_per_is_refused_without_dates(times):
    with refused("conflicting_options", "per day needs dates"):
        quick(X, times, per="day")


@pytest.mark.parametrize(
    "times",
    [
        [str(year) for year in range(1991, 2011)],
        [f"{year}-01" for year in range(1991, 2011)],
        np.arange("1991", "2011", dtype="M8[Y]"),
        pd.period_range("1991", periods=20, freq="Y"),
    ],
)
def test_leap_years_are_as_long_as_others(times):
    slope = quick(2 * np.arange(20), times).slope
    assert (slope.estimate, slope.intercept, slope.per) == (2, -2 * 1991, "year")


def test_dates_far_outside_the_nanosecond_range_keep_their_years():
    assert quick(range(20), np.arange(-5_000, 15_000, 1_000).astype("M8[Y]")).slope.estimate == 1e-3
    assert quick([1, 5_000, 9_999], ["0001", "5000", "9999"]).slope.estimate == 1


def test_microseconds_stay_apart_in_a_slope_per_year():
    times = np.datetime64("2021-12-30T23:00", "us") + np.arange(20)
    assert quick(range(20), times).slope.estimate == pytest.approx(365 * 86_400e6, rel=1e-9)


@pytest.mark.parametrize("dtype", [*INTEGER_DTYPES, *FLOAT_DTYPES])
def test_numeric_times_of_any_dtype_may_run_backwards(dtype):
    times = np.arange(20)[::-1] * 12 - (0 if dtype.startswith("u") else 120)
    result = quick(X, times.astype(dtype))
    assert result == quick(X[::-1], sorted(times.tolist()))
    assert result.trend == "decreasing"


def test_nanosecond_counts_beyond_a_floats_precision_stay_apart():
    result = quick(X, 1_700_000_000 * 10**9 + np.arange(20))
    assert (result.n, result.slope.estimate) == (20, quick(X).slope.estimate)


def test_the_hour_that_repeats_in_autumn_is_two_hours():
    hours = [datetime(2021, 10, 30, 15, tzinfo=UTC) + timedelta(hours=i) for i in range(20)]
    local = [hour.astimezone(ZoneInfo("Europe/Berlin")) for hour in hours]
    texts = [hour.isoformat() for hour in local]
    for times in (local, texts, pd.DatetimeIndex(hours).tz_convert("Europe/Berlin")):
        result = quick(range(20), times, per="hour")
        assert (result.n, result.slope.low, result.slope.high) == (20, 1, 1)


def test_times_in_different_zones_are_ordered_by_the_instant():
    hours = [datetime(2021, 12, 31, 15, tzinfo=UTC) + timedelta(hours=i) for i in range(20)]
    zones = [timezone(timedelta(hours=offset)) for offset in (9, -7)] * 10
    result = quick(range(20), list(map(datetime.astimezone, hours, zones)))
    assert (result.mann_kendall.s, result.slope.estimate) == (190, pytest.approx(8_760))


def test_a_missing_value_keeps_its_step_and_time_starts_at_the_first_value():
    slope = quick([None, None, 5, 7, None, None, None, 15, 17, None]).slope
    assert (slope.estimate, slope.intercept, slope.per) == (2, 5, "step")


@pytest.mark.parametrize("times", [np.arange(20.0), DAYS, STAMPS.tz_localize("UTC"), TEXTS])
def test_a_row_with_neither_time_nor_value_is_only_missing(times):
    kept = np.arange(20) != 4
    result = quick(np.where(kept, X, np.nan), pd.Series(times).where(kept))
    assert result.to_dict() == quick(X[kept], pd.Series(times)[kept]).to_dict() | {"n_missing": 1}


@pytest.mark.parametrize("times", [np.arange(5.0), DAYS[:5]])
def test_values_that_share_a_time_become_their_median(times):
    rows = [3, 0, 1, 3, 1, 2, 1, 4, 4]
    result = quick([10, 1, 9, 20, 2, 5, 3, None, 8], times[rows])
    merged = quick([1, 3, 5, 15, 8], times)
    assert (result.p_value, result.slope) == (merged.p_value, merged.slope)
    assert (result.n, result.n_missing) == (5, 1)
    assert message_of(result, "merged_times").startswith("5 values")


def test_the_median_of_two_huge_values_does_not_overflow():
    assert quick([1.7e308, 1.5e308, 1.6e308, 1.6e308], [0, 0, 1, 2]).mann_kendall.s == 0


@pytest.mark.parametrize("form", ["%Y%m", "%G%V", "%Y%m%d"])
def test_dates_written_as_one_number_are_doubted_and_give_no_seasons(form):
    times = pd.date_range("2020-03", periods=20, freq="MS").strftime(form).astype(int)
    with refused("invalid_times", "YYYYMM"):
        quick(X, times, period=12)
    assert "YYYYMM" in message_of(quick(X, times), "doubtful_times")


@pytest.mark.parametrize("start", [200_001, 200_090, 20_210_101, 20_210_120])
def test_a_plain_count_is_not_taken_for_dates_written_as_numbers(start):
    assert "doubtful_times" not in codes(quick(X, start + np.arange(20), period=4))


@pytest.mark.parametrize(
    ("times", "code", "naming"),
    [
        ([1, 2, 3], "length_mismatch", "4 values but times has 3"),
        ([], "length_mismatch", "times has 0"),
        ([1, None, 3, 4], "invalid_times", r"times\[1\] is missing"),
        (["2001", "2002", None, "2004"], "invalid_times", r"times\[2\] is missing"),
        (np.ma.array(DAYS[:4], mask=[0, 0, 0, 1]), "invalid_times", r"times\[3\] is missing"),
        ([1, 2, np.inf, 4], "infinite_value", r"times\[2\]"),
        ([1, 1, 2, 2], "too_few_values", "share a time"),
        (["01/02/2003"] * 4, "invalid_times", "'01/02/2003'.*ISO 8601"),
        (["2001-01-01", "2001-02-30", "2002", "2003"], "invalid_times", r"times\[1\]"),
        (["2001", 2002, 2003, 2004], "invalid_times", r"times\[1\]"),
        ([2001, "2002", 2003, 2004], "invalid_times", r"times\[1\]"),
        (["2001-01-01T00:00Z", "2002", "2003", "2004"], "invalid_times", "time zone"),
        ([False, True, 2, 3], "invalid_times", "boolean"),
        (DAYS[:4] - DAYS[0], "invalid_times", "durations"),
        (np.array([0, 1, 2, 10**6], "M8[Y]"), "invalid_times", "as numbers"),
        ([-1e308, 0, 1, 1e308], "invalid_times", "too large"),
        ([0, 1e-300, 1, 2], "invalid_times", "too close"),
        ("2001", "invalid_times", "list or an array"),
        (np.zeros((4, 1)), "invalid_times", "one dimension"),
    ],
)
def test_bad_times_are_refused_with_their_cause(times, code, naming):
    with refused(code, naming):
        quick([1, 3, 2, 4], times)
