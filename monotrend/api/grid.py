"""Testing every cell of a grid."""

from collections.abc import Hashable, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, Unpack

from ..errors import InputError
from ..grids.analysis import GridAnalysis, GridOptions
from ..grids.dataset import is_trends
from ..grids.field import field_of
from ..options import Adjust, TrendOptions

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from xarray import DataArray, Dataset


def trend_test_grid(
    data: "DataArray | Dataset",
    dim: Hashable = "time",
    *,
    adjust: Adjust = "bh",
    rolling: int | None = None,
    start: Any = None,
    end: Any = None,
    months: str | Sequence[int] | None = None,
    aggregate: str | None = None,
    min_coverage: float | None = None,
    workers: int | None = None,
    **options: Unpack[TrendOptions],
) -> "Dataset":
    """Test every cell of a grid for a trend. One that cannot be tested does not fail the rest.

    Parameters
    ----------
    data
        A DataArray with a time dimension and any others, or a Dataset with one such variable. It
        may be in memory, still on disk, or chunked with Dask.
    dim
        The name of the time dimension.
    adjust
        How p-values allow for the number of cells, as for `trend_test_many`.
    rolling, start, end, months, aggregate, min_coverage
        What to test of each cell, as for `trend_test_file`.
    workers
        The number of threads, by default one for each usable CPU. A chunked array is tested on
        the scheduler that Dask is set to use, such as the cluster of an open `Client`.
    **options
        Those of `trend_test`, but for `compare` and `non_detects`.

    Returns
    -------
    xarray.Dataset
        With `trend` and `trend_adjusted` (-1, 0 or 1), `p_value`, `p_adjusted`, `statistic`,
        `slope`, `slope_low`, `slope_high`, `s`, `tau_a`, `n` and `warnings` (CF flags), over the
        other dimensions. A cell that cannot be tested has its `n`, and is NaN elsewhere.

    Notes
    -----
    Each cell gets the answer that `trend_test` would give it. The adjustment needs every cell's
    p-value, so the result is computed at once, even for a chunked array.

    References
    ----------
    Benjamini and Hochberg (1995), Journal of the Royal Statistical Society B 57, 289-300.

    Examples
    --------
    >>> import xarray as xr
    >>> levels = xr.DataArray(
    ...     [[1, 3, 2, 5, 6, 7, 9, 12], [4, 2, 5, 1, 6, 3, 2, 4]],
    ...     coords={"well": ["a", "b"], "year": range(2001, 2009)},
    ...     attrs={"units": "m"},
    ... )
    >>> trends = trend_test_grid(levels, "year")
    >>> trends.trend_adjusted.values.tolist(), trends.slope.units
    ([1.0, 0.0], 'm year-1')
    """
    selection = {"rolling": rolling, "start": start, "end": end, "months": months}
    selection |= {"aggregate": aggregate, "min_coverage": min_coverage}
    checked = GridOptions({**options, **selection, "adjust": adjust, "workers": workers})
    return GridAnalysis(field_of(data, dim), checked).run()


def plot_trend_map(trends: "Dataset", path: str | PathLike[str] | None = None) -> "Figure":
    """Draw the slopes of a grid, marked where the adjusted test finds a trend.

    Parameters
    ----------
    trends
        What `trend_test_grid` returned or `monotrend grid` saved, or a selection from it.
    path
        Where to save the figure, as PNG, SVG or PDF.

    Returns
    -------
    matplotlib.figure.Figure
        A stippled map of a field, or a map and a list of stations. Any further dimensions make
        panels, of which there may be 12.
    """
    from ..reports.grid.figure import plot_trends

    if not is_trends(trends):
        raise InputError(
            "invalid_data",
            "trends must be the Dataset that trend_test_grid returns, with its variables and its "
            "attributes. Give all of it, or a selection made with sel or isel.",
        )
    return plot_trends(trends, path)
