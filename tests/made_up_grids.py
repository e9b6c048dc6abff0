"""Small grids, the NetCDF files that hold them, and each cell's answer when it is tested alone."""

import numpy as np
import xarray as xr
from numpy.testing import assert_allclose

import monotrend

DIRECTIONS = {"increasing": 1, "none": 0, "decreasing": -1}


def grid(times=30, shape=(3, 4), step="YS", calendar="standard", start="1981-01-01", seed=0):
    """Noise on trends that run from a fall in the first cell to a rise in the last."""
    slopes = np.linspace(-3, 3, np.prod(shape)).reshape(shape) / times
    noise = np.random.default_rng(seed).normal(size=(times, *shape))
    coords = {
        "time": xr.date_range(start, periods=times, freq=step, calendar=calendar),
        "lat": ("lat", np.linspace(60, 40, shape[0]), {"units": "degrees_north"}),
        "lon": ("lon", np.linspace(0, 30, shape[1]), {"units": "degrees_east"}),
    }
    values = 20 + noise + slopes * np.arange(times)[:, None, None]
    return xr.DataArray(values, coords, ("time", "lat", "lon"), "tas", {"units": "K"})


def saved(data, path, classic=False, **encoding):
    dataset = data.to_dataset() if isinstance(data, xr.DataArray) else data
    engine = "scipy" if classic else "h5netcdf"
    dataset.to_netcdf(path, engine=engine, encoding={"tas": encoding} if encoding else None)
    return path


def assert_each_cell_is_as_alone(data, trends, dim="time", **options):
    for at in np.ndindex(trends.n.shape):
        where = dict(zip(trends.n.dims, at, strict=True))
        cell, series = trends.isel(where), data.isel(where)
        assert cell.n == series.count() or series.indexes[dim].has_duplicates
        try:
            alone = monotrend.trend_test(series, **options)
        except monotrend.InputError:
            assert all(cell[name].isnull() for name in cell.data_vars if name != "n")
            continue
        textbook, slope = alone.mann_kendall, alone.slope
        assert (cell.n, cell.s, cell.trend) == (alone.n, textbook.s, DIRECTIONS[alone.trend])
        assert_allclose(
            [cell.p_value, cell.statistic, cell.tau_a, cell.slope],
            [alone.p_value, alone.statistic, textbook.tau_a, slope.estimate if slope else np.nan],
            rtol=1e-9,
            atol=1e-12,
        )
        ends = np.array([slope and slope.low, slope and slope.high], float)
        found = np.array([cell.slope_low, cell.slope_high])
        width = np.nan_to_num(ends[1] - ends[0])
        assert_allclose(np.where(np.isinf(found), np.nan, found), ends, atol=0.01 * width)
        assert codes_in(cell) == {warning.code for warning in alone.warnings}


def codes_in(cell):
    flags = zip(cell.warnings.flag_meanings.split(), cell.warnings.flag_masks, strict=True)
    return {code for code, mask in flags if int(cell.warnings) & mask}
