"""Any data frame is tested by columns, against its time column."""

import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from trend_cases import QUICK, quick, refused, rising

from monotrend import trend_test_many

DATES = pd.date_range("2001", periods=24, freq="MS")[::-1]
SERIES = {"a": rising(24), "b": np.rint(10 * rising(24, 1)).astype(int)}

every_frame = pytest.mark.parametrize(
    "frame",
    [pd.DataFrame, pl.DataFrame, pa.table, lambda data: pd.DataFrame(data).to_records(index=False)],
    ids=["pandas", "polars", "pyarrow", "records"],
)


def answers(*given, **options):
    batch = trend_test_many(*given, **QUICK, **options)
    return {result.id: (result.p_value, result.slope) for result in batch.results}


@every_frame
def test_the_columns_are_the_series(frame):
    assert answers(frame(SERIES)) == answers(SERIES)


@every_frame
@pytest.mark.parametrize(
    "columns",
    [
        {"taken": DATES.to_numpy()},
        {"taken": DATES.date.tolist()},
        {"taken": DATES.strftime("%Y-%m-%d").tolist()},
        {"Year": DATES.year.to_numpy(), "Month": DATES.month.to_numpy()},
        {"date": DATES.to_numpy(), "year": DATES.year.to_numpy()},
    ],
)
def test_the_time_column_gives_the_times_and_is_no_series(frame, columns):
    assert answers(frame(columns | SERIES)) == answers(SERIES, DATES)


@every_frame
def test_a_column_of_numbers_gives_the_times_by_its_name_or_when_named(frame):
    years = np.arange(2024, 2000, -1)
    assert answers(frame({"year": years} | SERIES)) == answers(SERIES, years)
    assert answers(frame({"age": years} | SERIES), "age") == answers(SERIES, years)


@every_frame
def test_flags_may_be_a_frame_with_the_same_time_column(frame):
    flags, when = {id: x < -1 for id, x in SERIES.items()}, {"date": DATES.to_numpy()}
    expected = answers(SERIES, DATES, censored=flags)
    assert answers(frame(when | SERIES), censored=frame(when | flags)) == expected


def test_a_date_column_comes_before_the_row_numbers_that_a_filter_leaves():
    frame = pd.DataFrame({"date": DATES} | SERIES).drop([3, 4])
    assert answers(frame) == answers(frame.set_index("date")) == answers(frame, frame.date)


@every_frame
@pytest.mark.parametrize(
    ("columns", "naming"),
    [
        ({"taken": DATES.to_numpy(), "analysed": DATES.to_numpy()}, "times='taken'"),
        ({"date": DATES.strftime("%d/%m/%Y").tolist()}, "sought in 'date'.*ISO 8601"),
        ({"date": DATES[:12].repeat(2).to_numpy()}, "Pivot"),
    ],
)
def test_times_that_are_not_plain_are_refused(frame, columns, naming):
    with refused("invalid_times", naming):
        answers(frame(columns | SERIES))


def test_a_lazy_frame_and_an_unknown_column_are_refused():
    with refused("invalid_series", "collect"):
        answers(pl.LazyFrame(SERIES))
    with refused("invalid_times", "no column 'date'"):
        answers(pl.DataFrame(SERIES), "date")


@pytest.mark.parametrize("column", [pl.Series, pa.array])
def test_a_zoned_column_keeps_its_local_months(column):
    local = pd.Series(DATES.tz_localize("Pacific/Auckland"))
    assert quick(SERIES["a"], column(local), period=4) == quick(SERIES["a"], local, period=4)


def test_plain_input_imports_no_library_of_frames():
    script = (
        "import sys, numpy; from monotrend.series import collection, preparation, selection\n"
        "for given in ({'a': [1, 2, 3]}, numpy.ones((2, 3))):\n"
        "    entry = collection.entries_of(given, ['2001', '2002', '2003'], None)[0]\n"
        "    preparation.prepare(entry.values, entry.times, None, period=None, per='year')\n"
        "assert not {'pandas', 'polars', 'pyarrow', 'xarray', 'cftime'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
