import numpy as np
import pandas as pd
import pytest
import xarray as xr
from made_up_grids import assert_each_cell_is_as_alone, codes_in, grid, saved
from numpy.testing import assert_allclose
from scipy.stats import false_discovery_control

from monotrend import InputError, trend_test_grid
from monotrend.grids import blocks, cells, nulls, workers
from monotrend.null.request import NullRequest
from monotrend.null.store import NullStore, default_store


def awkward(**shape):
    """Scattered gaps, ties, and cells that are empty, short, half gone, constant and infinite."""
    data = grid(shape=(5, 6), **shape)
    values = data.values
    values[:, 3] = values[:, 3].round()
    values[np.random.default_rng(1).random(values.shape) < 0.03] = np.nan
    values[:, 0, 0] = values[2:, 0, 1] = values[: len(values) // 2, 0, 2] = np.nan
    values[:, 0, 3], values[4, 0, 4], values[7, 0, 5] = 7, np.inf, -999
    return data


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"method": "classical", "alternative": "increasing", "alpha": 0.1},
        {"method": "romano-tirlea", "interval": False, "per": "decade"},
        {"order": 2, "permutations": 199},
        {"scale": "log"},
        {"slope": False, "source": "live", "permutations": 199, "seed": 3},
    ],
    ids=str,
)
def test_each_cell_gets_the_answer_that_it_would_alone(options):
    data = awkward()
    assert_each_cell_is_as_alone(data, trend_test_grid(data, **options), **options)


@pytest.mark.parametrize("period", [12, "auto"])
def test_seasonal_cells_get_the_answer_that_they_would_alone(period):
    data, options = awkward(times=72, step="MS"), {"period": period, "permutations": 199}
    data[:, 4] += 9 * np.sin(np.arange(72) * np.pi / 6)[:, None]
    trends = trend_test_grid(data, **options)
    assert_each_cell_is_as_alone(data, trends, **options)
    if period == "auto":
        assert (trends.period[4] == 12).all()
        assert (trends.period[1] == 0).all()


@pytest.mark.parametrize("kind", [np.float32, np.int16, np.uint8, ">f8"])
def test_any_type_of_number_is_tested_as_its_doubles_are(kind):
    data = (grid() * 3).astype(kind)
    xr.testing.assert_equal(trend_test_grid(data), trend_test_grid(data.astype(float)))


@pytest.mark.parametrize("calendar", ["standard", "noleap", "all_leap", "360_day", "julian"])
def test_a_year_is_the_calendars_own(calendar):
    data = grid(calendar=calendar, start="1500-01-01" if calendar != "standard" else "1981-01-01")
    data[:] = 2.0 * np.arange(30)[:, None, None]
    assert_allclose(trend_test_grid(data).slope, 2, rtol=1e-12)


def test_time_may_be_in_any_position_and_any_order():
    data = awkward()
    shuffled = data.isel(time=np.random.default_rng(0).permutation(30))
    found = trend_test_grid(shuffled.transpose("lon", "time", "lat").rename(time="t"), "t")
    assert found.slope.dims == ("lon", "lat")
    xr.testing.assert_equal(found.transpose(), trend_test_grid(data))


@pytest.mark.parametrize(
    "shaped",
    [
        lambda data: data[:, 0, 0],
        lambda data: data[:, 0, 0].chunk(7),
        lambda data: data.stack(station=("lat", "lon")),
        lambda data: xr.concat([data, -data], "member"),
        lambda data: data.drop_vars(["time", "lat"]),
        lambda data: data.assign_coords(time=np.arange(30) // 2),
        lambda data: data.drop_vars("time").assign_coords(date=("time", data.time.values)),
    ],
    ids=["one cell", "one chunked cell", "stations", "members", "steps", "repeats", "other dates"],
)
def test_any_other_dimensions_and_coordinates_will_do(shaped):
    data = shaped(grid(shape=(2, 3)))
    trends = trend_test_grid(data)
    assert trends.slope.dims == tuple(dim for dim in data.dims if dim != "time")
    assert_each_cell_is_as_alone(data.compute(), trends)


@pytest.mark.parametrize("rule", ["bh", "by"])
def test_the_adjustment_is_over_all_the_tested_cells(rule, monkeypatch):
    monkeypatch.setattr(cells, "_TESTED_VALUES", 150)
    trends = (
        trend_test_grid(awkward(times=100), adjust=rule)
        .stack(cell=["lat", "lon"])
        .dropna("cell", subset=["s"])
    )
    assert trends.sizes["cell"] == 27
    assert_allclose(trends.p_adjusted, false_discovery_control(trends.p_value, method=rule))
    assert (trends.trend_adjusted == np.sign(trends.s) * (trends.p_adjusted <= 0.05)).all()
    assert set(trends.trend_adjusted.values) == {-1, 0, 1}


def test_results_are_the_same_for_any_blocks_chunks_or_workers(monkeypatch, tmp_path):
    data = xr.concat([awkward(seed=seed) for seed in range(4)], "member")
    whole = trend_test_grid(data, workers=1)
    monkeypatch.setattr(cells, "_TESTED_VALUES", 150)
    monkeypatch.setattr(blocks, "_HELD_VALUES", 500)
    monkeypatch.setattr(blocks, "_LEAST_READ", 1)
    monkeypatch.setattr(workers, "_BYTES_A_CHUNK", 4_000)
    path = saved(data, tmp_path / "a.nc", chunksizes=(3, 4, 4, 5))
    with xr.open_dataarray(path, engine="h5netcdf") as on_disk:
        for given in (data, data.chunk(time=7), data.chunk(lat=2, lon=(1, 5)), on_disk):
            xr.testing.assert_identical(trend_test_grid(given, workers=3), whole)


@pytest.mark.parametrize("chunked", [False, True])
@pytest.mark.parametrize(("cache_bytes", "threads"), [(2**20, 3), (0, 1)], ids=["roomy", "full"])
def test_a_pattern_of_ties_is_sampled_once_for_all_blocks(
    cache_bytes, threads, chunked, monkeypatch
):
    data, rng = grid(shape=(6, 10)), np.random.default_rng(0)
    wet_years = np.arange(30)[:, None, None] < [3, 4] * 5
    data[:] = rng.permuted(np.broadcast_to(wet_years, data.shape), axis=0)
    expected = trend_test_grid(data)
    store, computed, compute = (
        NullStore(default_store().catalog, cache_bytes),
        [],
        NullRequest.compute,
    )
    monkeypatch.setattr(nulls, "default_store", lambda: store)
    monkeypatch.setattr(
        NullRequest, "compute", lambda *given: computed.append(given[0]) or compute(*given)
    )
    monkeypatch.setattr(cells, "_TESTED_VALUES", 150)
    trends = trend_test_grid(data.chunk(lat=2) if chunked else data, workers=threads)
    assert len([request for request in computed if request.ties]) == 2
    xr.testing.assert_identical(trends, expected)


def test_a_dask_array_of_masked_values_has_gaps_there():
    import dask.array

    data = grid()
    masked = data.copy(data=dask.array.ma.masked_greater(data.chunk(lat=1).data, 22))
    xr.testing.assert_equal(trend_test_grid(masked), trend_test_grid(data.where(data <= 22)))


def test_coordinates_are_kept_and_the_options_are_attributes():
    data = grid().assign_coords(height=2.0, run=("time", np.arange(30)), crs=0)
    data = data.assign_coords(area=data[0].variable).assign_attrs(grid_mapping="crs")
    before = data.copy(deep=True)
    trends = trend_test_grid(data, alpha=0.1, per="decade", interval=False, adjust="by")
    assert set(trends.coords) == {"lat", "lon", "height", "area", "crs"}
    assert (trends.lat.units, trends.slope.grid_mapping) == ("degrees_north", "crs")
    said = {name: trends.attrs[name] for name in ("alpha", "adjust", "interval", "method")}
    assert said == {"alpha": 0.1, "adjust": "by", "interval": "false", "method": "robust"}
    xr.testing.assert_identical(data, before)


@pytest.mark.parametrize(
    ("change", "options", "units"),
    [
        (lambda data: data, {"per": "decade"}, "K decade-1"),
        (lambda data: data, {"scale": "log"}, "year-1"),
        (lambda data: data.drop_vars("time"), {}, "K step-1"),
        (
            lambda data: data.assign_coords(time=("time", range(30), {"units": "yr"})),
            {},
            "K year-1",
        ),
    ],
)
def test_slopes_have_units(change, options, units):
    assert trend_test_grid(change(grid()), **options).slope_low.units == units


def test_winters_are_the_means_that_pandas_gives():
    data = grid(times=240, step="MS")
    trends = trend_test_grid(data, months=[12, 1, 2], aggregate="year", min_coverage=1, end=1999)
    winters = data.resample(time="QS-DEC").mean()[4:-8:4]
    assert winters.time.dt.year.values.tolist() == list(range(1981, 1999))
    expected = trend_test_grid(winters.assign_coords(time=grid().time[1:19].values))
    xr.testing.assert_allclose(trends.drop_vars("warnings"), expected.drop_vars("warnings"))
    assert (trends.time_coverage_start, trends.time_coverage_end) == ("1982-01-01", "1999-01-01")
    assert "dropped_periods" in codes_in(trends.isel(lat=0, lon=0))


def test_a_cell_with_a_sparse_year_is_flagged():
    data = grid(times=120, step="MS")
    data[:9, 0, 0] = np.nan
    trends = trend_test_grid(data, aggregate="year")
    assert "sparse_periods" in codes_in(trends.isel(lat=0, lon=0))
    assert "sparse_periods" not in codes_in(trends.isel(lat=0, lon=1))


def test_the_causes_of_untested_cells_are_counted():
    lines = trend_test_grid(awkward(), scale="log").untested.splitlines()
    counts = ["2 cells (too_few_values)", "1 cell (infinite_value)", "1 cell (invalid_scale)"]
    assert [line.partition(":")[0] for line in lines] == counts


def test_a_grid_with_no_values_has_no_results():
    trends = trend_test_grid(grid() * np.nan)
    assert (trends.n == 0).all()
    assert trends.drop_vars("n").to_array().isnull().all()


def test_a_valid_range_from_before_a_calculation_is_not_applied():
    assert (trend_test_grid(grid().assign_attrs(valid_range=[200, 330])).n == 30).all()


def unreadable(data):
    def refuse(_):
        raise AssertionError("The values were read.")

    return data.copy(data=data.chunk().data.map_blocks(refuse, meta=data.values[:0]))


@pytest.mark.parametrize(
    ("change", "options", "code", "words"),
    [
        (lambda data: data.rename(time="year"), {}, "no_time_dimension", "dim='year'"),
        (lambda data: data[0], {}, "no_time_dimension", "'lat', 'lon'"),
        (lambda data: xr.Dataset({"a": data, "b": data}), {}, "several_variables", "'a', 'b'"),
        (lambda data: data[:2], {}, "too_few_values", "has 2 times"),
        (lambda data: data, {"start": 2009}, "too_few_values", "which leave 2"),
        (lambda data: data, {"start": 2050}, "empty_selection", "runs from 1981"),
        (lambda data: data.sel(lat=slice(40, 60)), {}, "invalid_data", "'lat' has length 0"),
        (lambda data: data > 0, {}, "invalid_data", "bool"),
        (lambda data: data.rename(lat="n"), {}, "invalid_data", "Rename"),
        (lambda data: np.zeros((9, 2, 2)), {}, "invalid_data", "DataArray"),
        (lambda data: data, {"period": 40}, "invalid_period", "at most 29"),
        (lambda data: data, {"order": 9, "source": "table"}, "no_table", "No table"),
        (lambda data: data, {"compare": True}, "unknown_field", "for a grid"),
        (lambda data: data, {"adjust": "fdr"}, "invalid_adjust", "'bh'"),
        (lambda data: data, {"workers": 0}, "invalid_workers", "from 1"),
        (lambda data: data.drop_vars("time"), {"aggregate": "year"}, "invalid_times", "of dates"),
        (
            lambda data: data.assign_coords(time=np.arange(30)),
            {"aggregate": "year"},
            "invalid_aggregate",
            "a coordinate of dates",
        ),
        (
            lambda data: data.assign_coords(time=data.indexes["time"][1:].insert(3, pd.NaT)),
            {},
            "invalid_times",
            "Time 3 is missing",
        ),
    ],
)
def test_bad_input_is_refused_before_a_value_is_read(change, options, code, words):
    with pytest.raises(InputError, match=words) as caught:
        trend_test_grid(change(unreadable(grid())), **options)
    assert caught.value.code == code


def test_results_that_no_memory_would_hold_are_refused_at_once():
    vast = xr.DataArray(np.broadcast_to(0.0, (5, 10**6, 10**6)), dims=["time", "y", "x"])
    with pytest.raises(InputError, match="GB of memory"):
        trend_test_grid(vast)
