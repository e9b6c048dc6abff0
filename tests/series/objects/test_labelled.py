"""A labelled array is tested along its time."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from trend_cases import QUICK, quick, refused, rising

from monotrend import trend_test_many
from monotrend.series.preparation import prepare

DATES = pd.date_range("2001", periods=24, freq="MS")[::-1]
ROWS = np.array([rising(24, seed) for seed in range(3)])
ARRAY = xr.DataArray(ROWS, {"site": list("abc"), "time": DATES})


def slopes(*given, **options):
    batch = trend_test_many(*given, **QUICK, **options)
    return {result.id: (result.p_value, result.slope) for result in batch.results}


@pytest.mark.parametrize(
    "array",
    [
        ARRAY[0],
        ARRAY[0].rename(time="when"),
        xr.DataArray(ROWS[0], {"time": ("obs", DATES)}, "obs"),
        xr.DataArray(ROWS[0], {"obs": range(24), "taken": ("obs", DATES)}, "obs"),
        xr.DataArray(ROWS[0], {"time": DATES.strftime("%Y-%m").tolist()}),
        ARRAY[0].convert_calendar("standard", use_cftime=True),
        ARRAY[0].convert_calendar("standard", use_cftime=True).to_series(),
        xr.DataArray(
            ROWS[0].reshape(2, 12), {"year": [2002, 2001], "month": range(12, 0, -1)}
        ).stack(z=[...]),
    ],
)
def test_the_time_coordinate_gives_the_times(array):
    assert quick(array) == quick(ROWS[0], DATES)


def test_an_array_without_a_coordinate_counts_steps():
    assert quick(xr.DataArray(ROWS[0], dims="time")) == quick(ROWS[0])


def test_numbers_keep_the_unit_that_their_coordinate_states():
    days = xr.DataArray(range(24), dims="time", attrs={"units": "days since 1850-01-01"})
    for coordinate, unit in ({"time": days}, "day"), ({"year": range(24)}, "year"):
        array = xr.DataArray(ROWS[0], coordinate)
        assert prepare(array, None, None, period=None, per="year").unit == unit


@pytest.mark.parametrize(
    "given",
    [
        (ARRAY,),
        (ARRAY.T,),
        (ARRAY.T.rename(time="when"),),
        (ARRAY.T, "time"),
        (ARRAY.T, ARRAY.time),
        (ARRAY.T.drop_vars("time"), DATES),
        (ARRAY.to_dataset("site"),),
    ],
)
def test_a_batch_runs_along_time_wherever_that_is(given):
    assert slopes(*given) == slopes(dict(zip("abc", ROWS, strict=True)), DATES)


def test_flags_are_turned_as_the_values_are():
    flags = ARRAY < -1
    assert slopes(ARRAY.T, censored=flags[::-1]) == slopes(ARRAY, censored=flags.values)


def test_a_time_dimension_that_is_not_plain_must_be_named():
    array = xr.DataArray(ROWS.T, dims=("run", "depth"))
    with refused("invalid_series", "times='depth'"):
        slopes(array)
    assert slopes(array, "run") == slopes(ROWS) == slopes(xr.DataArray(ROWS))


def test_a_grid_is_pointed_to_its_own_function():
    with refused("invalid_series", "trend_test_grid"):
        slopes(ARRAY.expand_dims(depth=2))


def test_times_in_another_order_than_the_values_are_refused():
    with refused("invalid_times", "another order"):
        quick(ARRAY[0], ARRAY.time[::-1])
    with refused("invalid_times", "another order"):
        slopes(ARRAY.T, ARRAY.time[::-1])
