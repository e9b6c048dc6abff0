"""Testing many series: each for its own trend, or all for a common one."""

from typing import Any, Unpack

from ..engine.batch import BatchAnalysis
from ..engine.regional import regional_case
from ..engine.single import Analysis
from ..options import Adjust, TrendOptions, check_options
from ..series.collection import entries_of
from .batch_result import BatchResult, batch_result
from .result import TrendResult


def trend_test_many(
    series: Any,
    times: Any = None,
    *,
    adjust: Adjust = "bh",
    censored: Any = None,
    covariate: Any = None,
    **options: Unpack[TrendOptions],
) -> BatchResult:
    """Test many series. One that cannot be tested gets an `error` and does not fail the rest.

    Parameters
    ----------
    series
        A mapping of id to values, a data frame with one series a column, a two-dimensional array
        with one a row, or a two-dimensional DataArray with a time dimension.
    times
        The times that all series share, or a mapping of id to times.
    adjust
        How p-values allow for the number of tests: "bh" (Benjamini-Hochberg), "by"
        (Benjamini-Yekutieli), "holm" or "none".
    censored, covariate
        In the same form as `series`. A covariate may also be one list that all series share.
    **options
        Those of `trend_test`.

    Returns
    -------
    BatchResult
        Each series' result with its adjusted p-value and verdict, also as arrays and as a frame.

    Notes
    -----
    Each series gets the answer that `trend_test` would give it. One that fails does not count in
    the adjustment.

    References
    ----------
    Benjamini and Hochberg (1995), Journal of the Royal Statistical Society B 57, 289-300.

    Examples
    --------
    >>> batch = trend_test_many({"up": [1, 3, 2, 5, 6, 7, 9], "short": [4]})
    >>> batch["up"].trend_adjusted, batch["short"].error.code
    ('increasing', 'too_few_values')
    """
    checked = check_options(options)
    entries = entries_of(series, times, censored, covariate)
    return batch_result(BatchAnalysis(entries, checked, adjust).run())


def trend_test_regional(
    series: Any,
    times: Any = None,
    *,
    censored: Any = None,
    covariate: None = None,
    **options: Unpack[TrendOptions],
) -> TrendResult:
    """Test for a trend common to many sites, allowing for their shared weather and persistence.

    Parameters
    ----------
    series, times, censored
        As for `trend_test_many`, with one series a site. The sites must mostly share their times,
        but their records may start and end at different ones.
    covariate
        The regional test takes none, and says so if it is given one.
    **options
        Those of `trend_test`, but for the local test and pairwise non-detects.

    Returns
    -------
    TrendResult
        With `test == "regional"`. `n` counts the times, `slope` is the median of all slopes within
        sites, `mann_kendall` is the regional Kendall test, and `groups` has each site's figures.

    Notes
    -----
    Each site's values are ranked among themselves, and the ordinary test is run on the mean rank
    at each time. The construction is this project's own, and its evidence is simulation.

    References
    ----------
    Helsel and Frans (2006), Environmental Science and Technology 40, 4066-4073, for the regional
    Kendall test.

    Examples
    --------
    >>> sites = {"a": [1, 3, 2, 5, 4, 7, 9, 8], "b": [12, 11, 14, 13, 17, 15, 16, 19]}
    >>> result = trend_test_regional(sites, range(2001, 2009))
    >>> result.trend, [site.s for site in result.groups]
    ('increasing', [22, 20])
    """
    checked = check_options(options)
    entries = entries_of(series, times, censored, covariate)
    return Analysis(regional_case(entries, checked)).run(TrendResult)
