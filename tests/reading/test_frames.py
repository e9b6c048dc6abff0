import numpy as np
import pandas as pd
import polars as pl
import pytest
from small_files import DATES, FLOWS, read, timed, times, values, warnings, yearly

from monotrend import InputError
from monotrend.api.reading import read_series
from monotrend.reading import read_frame

WELLS = """well,analyte,date,result,units,flow
007,zinc,2001-05-14,<0.5,mg/l,12.5
007,zinc,2002-05-14,ND,mg/l,11.5
007,zinc,2003-05-14,1.125,mg/l,
007,zinc,2004-05-14,,mg/l,9.5
"B, deep",lead,2001-06-14,963,ug/l,3.5
"B, deep",lead,2002-06-14,1.125,ug/l,4.5
"B, deep",lead,2003-06-14,0.25,ug/l,5.5
"""


@pytest.fixture
def frame_of(tmp_path):
    def written(text, **options):
        (tmp_path / "file").write_text(text)
        return read_series(tmp_path / "file", **options)

    return written


def test_a_file_becomes_one_row_a_value(frame_of):
    frame = frame_of(WELLS, by=["well", "analyte"])
    assert list(frame.columns) == ["well", "analyte", "time", "value", "censored", "unit"]
    assert frame.iloc[1].tolist() == ["007", "zinc", pd.Timestamp("2002-05-14"), 0.5, True, "mg/l"]
    assert frame["value"].isna().tolist() == [k == 3 for k in range(7)]
    assert frame.attrs["read"].startswith("Read 'result' against 'date'")
    assert frame.attrs["input"]["rows_used"] == 6
    concerns = {warning["code"]: warning["series"] for warning in frame.attrs["warnings"]}
    assert concerns == {"assumed_limit": ["007 / zinc"], "missing_markers": ["007 / zinc"]}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (WELLS, {"by": ["well", "analyte"], "covariate": "flow"}),
        (yearly("1,4", "-999,5", "3,6", header="year,a,b"), {"value": "a,b", "missing": "none"}),
        (yearly("x,4", "x,5", "x,6", header="year,time,b"), {"by": "time"}),
        ("3\n1\n\n4\n", {}),
        (timed("2020-03-28T12:00+01:00", "2020-03-29T12:00+01:00", "2020-03-30T00:30+01:00"), {}),
    ],
    ids=["wells", "columns", "a clash of names", "no times", "a time zone"],
)
def test_the_frame_is_read_back_with_no_options(frame_of, text, options):
    first, again = read(text, **options), read_frame(frame_of(text, **options))
    assert len(again.series) == len(first.series)
    for at, (one, other) in enumerate(zip(first.series, again.series, strict=True)):
        assert (other.key, other.unit) == (one.key, one.unit)
        assert (times(again, at), values(again, at)) == (times(first, at), values(first, at))
        assert warnings(again, at) == warnings(first, at)
        assert np.any(other.censored) == np.any(one.censored)
        np.testing.assert_array_equal(other.covariate, one.covariate)


def test_times_whose_clock_changes_are_given_in_utc(frame_of):
    text = timed("2020-10-25T02:30+02:00", "2020-10-25T02:30+01:00", "2020-10-25T03:30+01:00")
    assert [str(time)[11:] for time in frame_of(text)["time"][:2]] == [
        "00:30:00+00:00",
        "01:30:00+00:00",
    ]


FRAME = pd.DataFrame({"date": pd.to_datetime(DATES), "flow": FLOWS})


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.set_index("date"),
        FRAME.set_index("date")["flow"].rename_axis(None),
        FRAME.set_index(FRAME["date"].dt.to_period("D"))[["flow"]],
        FRAME.set_axis([5, 3, 8, 1, 2, 9, 7, 4]).convert_dtypes(),
        pl.DataFrame({"date": DATES, "flow": FLOWS}),
    ],
    ids=["columns", "index", "series", "periods", "row numbers", "polars"],
)
def test_any_frame_is_read_as_its_file_would_be(frame):
    reading = read_frame(frame)
    assert (times(reading), values(reading)) == ([str(day) for day in DATES], FLOWS)


@pytest.mark.parametrize(("given", "cause"), [(FRAME[:0], "no rows"), ([1, 2, 3], "not a list")])
def test_what_is_no_table_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        read_frame(given)
