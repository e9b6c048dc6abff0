"""A small file for each quirk that files have, against the same values tested in memory."""

import h5py
import numpy as np
import pytest
import xarray as xr
from made_up_grids import grid, saved
from numpy.testing import assert_allclose

from monotrend import InputError, trend_test_grid
from monotrend.grids import blocks
from monotrend.grids.analysis import GridAnalysis, GridOptions
from monotrend.grids.netcdf import netcdf_bytes, read_field

NOLEAP = {"calendar": "noleap"}


def trends_in(*paths, variable=None, dim=None, **options):
    return GridAnalysis(read_field(paths, variable, dim), GridOptions(options)).run()


def assert_same(found, data, **options):
    expected = trend_test_grid(data, **options)
    xr.testing.assert_allclose(found[list(expected)].reset_coords(drop=True), expected, rtol=1e-6)


def with_times(data, numbers, **attrs):
    return data.assign_coords(time=("time", numbers, attrs))


@pytest.mark.parametrize("classic", [False, True])
@pytest.mark.parametrize("calendar", ["standard", "360_day", "noleap"])
def test_both_formats_are_read_on_any_calendar(classic, calendar, tmp_path):
    data = grid(calendar=calendar).astype(np.float32).where(lambda values: values < 22)
    assert_same(trends_in(saved(data, tmp_path / "a.nc", classic)), data)


@pytest.mark.parametrize("classic", [False, True])
@pytest.mark.parametrize(
    ("kind", "gap", "attrs"),
    [
        ("i2", -32768, {"_FillValue": np.int16(-32768), "scale_factor": 0.25, "add_offset": 9.0}),
        ("i2", -1, {"missing_value": np.int16([-2, -1]), "scale_factor": -0.5}),
        ("f4", 1e20, {"missing_value": 1e20}),
        ("f4", -999, {"missing_value": "-999.f"}),
        ("f4", 9.969209968386869e36, {}),
        ("i2", -32767, {}),
        ("i2", 251, {"valid_range": np.int16([0, 250]), "scale_factor": 0.5}),
        ("i2", 999, {"valid_range": np.float32([900, 1200]), "add_offset": 900.0}),
        ("f8", -5, {"valid_min": 0.0}),
        ("i1", 255, {"_Unsigned": "true", "_FillValue": np.int8(-1)}),
    ],
    ids=[
        "packed",
        "several missing values and no fill value",
        "a marker in double precision",
        "a marker as text",
        "the default fill of floats",
        "the default fill of integers",
        "a valid range of stored numbers",
        "a valid range of unpacked values",
        "a valid minimum",
        "unsigned bytes",
    ],
)
def test_missing_and_packed_values_are_read_as_cf_says(kind, gap, attrs, classic, tmp_path):
    whole = (grid() * 6.4).round()
    whole[::7, 0] = np.nan
    stored = whole.fillna(gap).astype("u1" if kind == "i1" else kind).astype(kind)
    encoding = {} if "_FillValue" in attrs else {"_FillValue": None}
    path = saved(stored.assign_attrs(attrs), tmp_path / "a.nc", classic, **encoding)
    assert_same(trends_in(path), whole * attrs.get("scale_factor", 1) + attrs.get("add_offset", 0))


def test_a_scale_in_single_precision_makes_no_ties(tmp_path):
    stored = grid().copy(data=np.broadcast_to(np.arange(30)[:, None, None], (30, 3, 4)))
    packing = {"scale_factor": np.float32(1e-4), "add_offset": np.float32(1e5)}
    path = saved(stored.astype("i2").assign_attrs(packing), tmp_path / "a.nc")
    assert (trends_in(path).tau_a == 1).all()


@pytest.mark.parametrize(
    ("numbers", "attrs"),
    [
        (np.arange(-30, 0) * 8640.0, {"units": "hours since 1970-01-01", "calendar": "360_day"}),
        (np.arange(30) * 365, {"units": "days since 0000-01-01", "calendar": "365_day"}),
        (np.arange(30) * 12 + 0.5, {"units": "months since 1960-01-01", "calendar": "360"}),
        (np.arange(30), {"units": "years since 1850"}),
        (np.arange(30) * 365 * 86_400 * 10**9, {"units": "nanoseconds since 1981-1-1", **NOLEAP}),
        (np.arange(30), {"units": "days since 1981-01-01", "scale_factor": 365.0, **NOLEAP}),
        (np.arange(1981, 2011) * 1e4 + 101.5, {"units": "day as %Y%m%d.%f"}),
        (np.arange(1981, 2011), {"units": "year"}),
    ],
    ids=lambda given: given["units"] if isinstance(given, dict) else "",
)
def test_yearly_times_in_any_units_give_a_slope_per_year(numbers, attrs, tmp_path):
    data = grid()
    trends = trends_in(saved(with_times(data, numbers, **attrs), tmp_path / "a.nc"))
    assert trends.slope.units == "K year-1"
    assert_allclose(trends.slope, trend_test_grid(data).slope, rtol=1e-5)


def test_months_since_a_date_fall_in_their_own_months(tmp_path):
    data, options = grid(times=120, step="MS"), {"months": "2", "aggregate": "year"}
    counted = with_times(data, np.arange(120) + 12, units="months since 1980-01-01")
    assert_same(trends_in(saved(counted, tmp_path / "a.nc"), **options), data, **options)


def test_a_mean_that_is_dated_at_its_end_stays_in_its_month(tmp_path):
    data = grid(times=120, step="MS", calendar="360_day")
    ends, attrs = 30.0 * np.arange(1, 121), {"calendar": "360_day", "bounds": "edges"}
    dataset = with_times(data, ends, units="days since 1981-01-01", **attrs).to_dataset()
    dataset["edges"] = ("time", "two"), np.column_stack([ends - 30, ends])
    trends = trends_in(saved(dataset, tmp_path / "a.nc"), aggregate="year")
    assert_same(trends, data, aggregate="year")
    assert "middle" in trends.comment


def test_a_time_dimension_of_another_name_is_found(tmp_path):
    data = grid()
    assert_same(trends_in(saved(data.rename(time="valid_time"), tmp_path / "a.nc")), data)


@pytest.mark.parametrize("classic", [False, True])
def test_what_describes_the_cells_reaches_the_output(classic, tmp_path):
    dataset = grid().assign_attrs(grid_mapping="crs").to_dataset()
    dataset["crs"] = (), 0, {"grid_mapping_name": "latitude_longitude"}
    dataset["lat_bnds"] = ("lat", "two"), dataset.lat.values[:, None] + [5, -5]
    dataset["time_bnds"] = ("time", "two"), np.zeros((30, 2))
    dataset.lat.attrs["bounds"], dataset.lon.attrs["bounds"] = "lat_bnds", "absent"
    dataset = dataset.assign_coords(height=2.0, name=("lon", ["Å", "b", "c", "d"]))
    dataset["tas"][:, 0, 0] = np.nan
    trends = trends_in(saved(dataset, tmp_path / "a.nc", classic))
    (tmp_path / "out.nc").write_bytes(netcdf_bytes(trends))
    again = xr.load_dataset(tmp_path / "out.nc", engine="h5netcdf")
    xr.testing.assert_identical(again, trends)
    assert (again.slope.grid_mapping, again.crs.grid_mapping_name) == ("crs", "latitude_longitude")
    assert (again.lat_bnds[0].values.tolist(), again.name[0], again.height) == ([65, 55], "Å", 2)
    assert "bounds" not in again.lon.attrs
    with h5py.File(tmp_path / "out.nc") as file:
        assert file["trend"].dtype == file["trend"].attrs["flag_values"].dtype == np.int8
        assert file["warnings"].dtype == file["warnings"].attrs["flag_masks"].dtype
        assert "_FillValue" not in file["lat"].attrs


def test_files_are_joined_in_any_order_each_with_its_own_packing_and_epoch(tmp_path, monkeypatch):
    monkeypatch.setattr(blocks, "_HELD_VALUES", 300)
    data = (grid(times=120, step="MS") * 4).round() / 4
    paths = [
        saved(data[70:], tmp_path / "c.nc", dtype="i2", scale_factor=0.25, _FillValue=-1),
        saved(data[:31].transpose("lon", "time", "lat"), tmp_path / "a.nc", classic=True),
        saved(data[31:70].astype("f4"), tmp_path / "b.nc", zlib=True, chunksizes=(1, 3, 4)),
    ]
    for options in ({}, {"aggregate": "year:max", "months": "6-8", "start": "1984"}):
        assert_same(trends_in(*paths, **options), data, **options)


def test_a_record_may_have_a_file_for_each_time(tmp_path):
    data = grid(times=6)
    paths = [saved(one, tmp_path / f"{at}.nc", classic=True) for at, one in enumerate(data)]
    assert_same(trends_in(*paths), data)


def test_a_file_that_is_stored_by_time_is_read_only_once(tmp_path, monkeypatch):
    path = saved(grid(shape=(10, 10)), tmp_path / "a.nc", zlib=True, chunksizes=(1, 10, 10))
    monkeypatch.setattr(blocks, "_HELD_VALUES", 300)
    monkeypatch.setattr(blocks, "_LEAST_READ", 1)
    field, shapes, read = read_field([path], None, None), [], h5py.Dataset.__getitem__

    def noting(dataset, *where, **named):
        values = read(dataset, *where, **named)
        shapes.extend([values.shape] * (dataset.name == "/tas"))
        return values

    monkeypatch.setattr(h5py.Dataset, "__getitem__", noting)
    places = [block.places for block in blocks.blocks_of(field, np.arange(30), 7)]
    assert shapes == [(3, 10, 10)] * 10
    assert np.concatenate(places).tolist() == list(range(100))


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        (lambda data: data[:, :2], "grids_differ", "sizes"),
        (lambda data: data[:, ::-1], "grids_differ", "coordinate 'lat'"),
        (lambda data: data.assign_coords(lon=data.lon + 0.01), "grids_differ", "coordinate 'lon'"),
        (lambda data: data.assign_attrs(units="degC"), "grids_differ", "'K' and 'degC'"),
        (lambda data: data.rename("pr"), "grids_differ", "'tas' and 'pr'"),
        (lambda data: data.convert_calendar("noleap"), "grids_differ", "calendar"),
        (lambda data: grid()[14:], "files_overlap", "a time in common"),
    ],
)
def test_files_that_make_no_one_record_are_refused(change, code, words, tmp_path):
    paths = saved(grid()[:15], tmp_path / "a.nc"), saved(change(grid()[15:]), tmp_path / "b.nc")
    with pytest.raises(InputError, match=words) as caught:
        read_field(paths, None, None)
    assert caught.value.code == code


@pytest.mark.parametrize(
    ("change", "named", "words"),
    [
        (lambda data: data[0], {}, "no dimension 'time'"),
        (
            lambda data: data.to_dataset().assign(
                size=("site", [9, 21], {"sample_dimension": "time"})
            ),
            {},
            "end to end",
        ),
        (lambda data: data, {"dim": "t"}, "--dim 'time'"),
        (lambda data: data, {"variable": "pr"}, "The variables are 'tas'"),
        (lambda data: xr.Dataset({"a": data, "b": data}), {}, "--variable 'a'"),
        (lambda data: with_times(data, range(30), units="days since then"), {}, "their units"),
    ],
)
def test_a_file_with_no_plain_series_is_refused(change, named, words, tmp_path):
    with pytest.raises(InputError, match=words):
        trends_in(saved(change(grid()), tmp_path / "a.nc"), **named)


@pytest.mark.parametrize("classic", [False, True])
@pytest.mark.parametrize("kept", [0.02, 0.5, 0.99])
def test_a_file_that_is_cut_short_is_refused_on_opening(classic, kept, tmp_path):
    path = saved(grid(), tmp_path / "a.nc", classic)
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    with pytest.raises(InputError, match="cut short"):
        read_field([path], None, None)


def test_a_damaged_chunk_is_an_error_and_no_gap(tmp_path):
    path = saved(grid(), tmp_path / "a.nc", zlib=True, chunksizes=(10, 3, 4))
    with h5py.File(path) as file:
        offset = file["tas"].id.get_chunk_info(2).byte_offset
    with path.open("r+b") as file:
        file.seek(offset + 20)
        file.write(bytes(50))
    with pytest.raises(InputError, match="damaged"):
        trends_in(path)


@pytest.mark.parametrize(
    ("start", "words"),
    [(b"", "empty"), (b"<html>", "not NetCDF"), (b"GRIB..", "GRIB"), (b"CDF\x05", "nccopy")],
)
def test_a_file_of_another_kind_is_named(start, words, tmp_path):
    (tmp_path / "a.nc").write_bytes(start)
    with pytest.raises(InputError, match=words):
        read_field([tmp_path / "a.nc"], None, None)
