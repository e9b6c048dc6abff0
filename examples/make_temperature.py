"""Write temperature.nc: made-up monthly temperatures on an island, from 1981 to 2020.

The north-east warms by up to 0.6 K a decade, a patch in the south-west cools, and the rest has no
trend. The noise is alike in neighbouring cells, and persists from one year to the next.
"""

import numpy as np
import xarray as xr
from scipy.ndimage import gaussian_filter

rng = np.random.default_rng(0)
lat, lon = np.arange(40.25, 50, 0.5), np.arange(-39.75, -25, 0.5)
y, x = np.meshgrid(lat, lon, indexing="ij")
years, months = np.divmod(np.arange(480)[:, None, None], 12)


def patch(north, east, radius):
    """1 at its centre, and exactly 0 beyond the radius."""
    return np.clip(1 - ((y - north) ** 2 + (0.7 * (x - east)) ** 2) / radius**2, 0, None)


def smooth_noise(count):
    noise = gaussian_filter(rng.normal(size=(count, *y.shape)), (0, 1.5, 1.5), mode="wrap")
    return noise / noise.std()


yearly = smooth_noise(40)
for year in range(1, 40):
    yearly[year] = 0.4 * yearly[year - 1] + np.sqrt(1 - 0.4**2) * yearly[year]
slope = 0.06 * patch(47.5, -29, 4) - 0.045 * patch(42.5, -36, 2.2)
climate = 286 - 0.6 * (y - 45) - 7 * np.cos(2 * np.pi * months / 12)
values = climate + slope * years + 0.4 * yearly[years.ravel()] + 0.5 * smooth_noise(480)
land = patch(46.3, -30.5, 3.7) + patch(43.5, -35, 3.3) + patch(42.5, -29.5, 2) > 0

coords = {
    "time": xr.date_range("1981-01-01", periods=480, freq="MS"),
    "lat": ("lat", lat, {"units": "degrees_north"}),
    "lon": ("lon", lon, {"units": "degrees_east"}),
}
about = {"long_name": "air temperature", "units": "K"}
tas = xr.DataArray(np.where(land, values, np.nan), coords, ("time", "lat", "lon"), attrs=about)
packed = {"dtype": "int16", "scale_factor": 0.1, "add_offset": 285.0, "_FillValue": -32768}
tas.encoding = packed | {"zlib": True, "shuffle": True}
dataset = xr.Dataset({"tas": tas}, attrs={"comment": "Made up. It describes no real place."})
dataset.to_netcdf("temperature.nc", engine="h5netcdf")
