import numpy as np
import pytest
import xarray as xr
from made_up_grids import grid
from matplotlib.text import Text
from numpy.testing import assert_allclose

from monotrend import InputError, plot_trend_map, trend_test_grid


def texts(figure):
    return {text.get_text() for text in figure.findobj(Text)}


def points(collection):
    return set(map(tuple, collection.get_offsets().tolist()))


def significant(trends, x="lon", y="lat"):
    at = (abs(trends.trend_adjusted) == 1).values
    across, up = (
        trends[n].broadcast_like(trends.slope).transpose(*trends.slope.dims) for n in (x, y)
    )
    return set(zip(across.values[at], up.values[at], strict=True))


def stations(count):
    data = grid(shape=(1, count))[:, 0].drop_vars("lat").rename(lon="station")
    return data.assign_coords(station=[f"$well_{{{at}$" for at in range(count)])


@pytest.mark.parametrize("dims", [("lat", "lon"), ("lon", "lat")])
def test_the_map_is_centred_on_zero_and_stippled_where_the_adjusted_test_finds_a_trend(dims):
    data = grid(shape=(6, 9))
    data.values += 0.05 * np.arange(30)[:, None, None]
    data[:, 0, 0] = np.nan
    trends = trend_test_grid(data.transpose("time", *dims))
    assert (trends.trend.fillna(0) != trends.trend_adjusted.fillna(0)).any()
    figure = plot_trend_map(trends)
    mesh, dots = figure.axes[0].collections
    assert mesh.norm(0) == 0.5
    assert_allclose(mesh.get_array().filled(np.nan), trends.slope.transpose("lat", "lon")[::-1])
    assert points(dots) == significant(trends)
    assert {"Sen's slope (K per year)", "Not tested", "Trends in tas, 1981 to 2010"} <= texts(
        figure
    )


def test_a_log_slope_is_drawn_in_percent():
    data = grid().copy(data=np.ones((30, 3, 4)) * 1.5 ** np.arange(30)[:, None, None])
    figure = plot_trend_map(trend_test_grid(data, scale="log"))
    assert_allclose(figure.axes[0].collections[0].get_array(), 50)
    assert "Sen's slope (% per year)" in texts(figure)


def test_a_fine_grid_has_few_dots_and_only_where_it_is_significant():
    trends = trend_test_grid(grid()).interp(lat=np.linspace(40, 60, 300), lon=np.arange(0, 30, 0.1))
    trends["trend_adjusted"] = ((trends.lat > 55) & (trends.lon < 10)).astype(float)
    dots = plot_trend_map(trends).axes[0].collections[1].get_offsets()
    assert 100 < len(dots) < 1_000
    assert dots[:, 0].max() < 10.3
    assert dots[:, 1].min() > 54.8


def test_a_region_across_the_date_line_is_in_one_piece():
    trends = trend_test_grid(grid().assign_coords(lon=[170.0, 175, -180, -175]))
    assert plot_trend_map(trends).axes[0].get_xlim() == (-192.5, -172.5)


def test_a_curved_grid_is_drawn_at_its_longitudes_and_latitudes():
    rows, columns = np.mgrid[:3, :4]
    data = grid().drop_vars(["lat", "lon"]).rename(lat="j", lon="i")
    places = {"lat": 40 + rows + 0.1 * columns**2, "lon": 5.0 + columns + 0.3 * rows}
    trends = trend_test_grid(data.assign_coords({n: (("j", "i"), v) for n, v in places.items()}))
    assert points(plot_trend_map(trends).axes[0].collections[1]) == significant(trends) != set()


def test_further_dimensions_make_panels_on_one_scale():
    data = xr.concat([grid(), 3 * grid()], "level").assign_coords(level=[850, 500])
    first, second, _ = plot_trend_map(trend_test_grid(data)).axes
    assert [first.get_title("left"), second.get_title("left")] == ["level 850", "level 500"]
    assert first.collections[0].norm is second.collections[0].norm


def test_stations_are_listed_by_slope_under_their_names_as_they_are(tmp_path):
    trends = trend_test_grid(stations(7))
    (axes,) = plot_trend_map(trends, tmp_path / "a.svg").axes
    names = dict(
        zip(axes.get_yticks(), [t.get_text() for t in axes.get_yticklabels()], strict=True)
    )
    drawn = {names[row]: slope for marks in axes.collections[1:] for slope, row in points(marks)}
    assert drawn == trends.slope.to_series().to_dict()
    assert [drawn[names[row]] for row in range(7)] == sorted(drawn.values(), reverse=True)
    assert "$well_{3$" in (tmp_path / "a.svg").read_text()


def test_stations_with_places_are_mapped():
    x, y = np.random.default_rng(0).uniform(0, 9, (2, 60))
    trends = trend_test_grid(stations(60).assign_coords(lon=("station", x), lat=("station", y)))
    *_, rising, falling = plot_trend_map(trends).axes[0].collections
    assert points(rising) | points(falling) == significant(trends) != set()


@pytest.mark.parametrize(
    "shaped",
    [
        lambda data: data[:, 0, 0],
        lambda data: data[:4, :1, :1],
        lambda data: data[:, :, :1],
        lambda data: data.drop_vars(["lat", "lon", "time"]).rename(None),
        lambda data: data.stack(cell=["lat", "lon"]),
        lambda data: data.assign_coords(lat=[np.nan, 1, 2]),
        lambda data: data.assign_coords(lat=list("abc"), lon=list("defg")),
        lambda data: data * 0,
    ],
    ids=["a cell", "a short one", "a profile", "bare", "stacked", "a hole", "names", "flat"],
)
@pytest.mark.filterwarnings("error")
def test_any_shape_of_grid_can_be_drawn(shaped):
    assert plot_trend_map(trend_test_grid(shaped(grid())))._repr_png_().startswith(b"\x89PNG")


def test_only_results_with_slopes_are_drawn():
    with pytest.raises(InputError, match="must be the Dataset"):
        plot_trend_map(trend_test_grid(grid()).slope)
    with pytest.raises(InputError, match="there are none"):
        plot_trend_map(trend_test_grid(grid(), slope=False))
