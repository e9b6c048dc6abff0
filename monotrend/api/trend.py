"""Testing one series."""

from typing import Any, Literal

from ..engine.case import case_of
from ..engine.single import Analysis
from ..options import Alternative, MethodName, NonDetects, Per, Scale, Source, check_options
from .result import TrendResult


def trend_test(
    values: Any,
    times: Any = None,
    *,
    method: MethodName = "robust",
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    order: int | None = None,
    run_length: int = 2,
    period: int | Literal["auto"] | None = None,
    bandwidth: int | None = None,
    censored: Any = None,
    slope: bool = True,
    per: Per = "year",
    source: Source = "auto",
    permutations: int = 9_999,
    seed: int | None = None,
    interval: bool = True,
    scale: Scale = "linear",
    non_detects: NonDetects = "recensor",
    covariate: Any = None,
    compare: bool = False,
) -> TrendResult:
    """Test a series for a monotone trend, allowing for autocorrelation.

    Parameters
    ----------
    values
        A list, a numeric or masked array, a pandas or polars Series, or a one-dimensional
        DataArray. None and NaN are missing.
    times
        Numbers, dates or ISO 8601 strings, in any order. By default the values' own index or
        coordinate, or else equal steps.
    method
        "robust", "romano-tirlea" (the published procedure) or "classical" (the textbook test).
    alternative
        "two-sided", "increasing" or "decreasing".
    alpha
        The significance level. The slope's interval is 1 - alpha.
    order, run_length
        Test for a local trend, in runs of `run_length` points that span up to `order` steps.
    period
        Run the seasonal test with this many seasons, such as 12 for monthly data. With "auto" it
        is run if the record has a yearly cycle.
    bandwidth
        The number of terms in the variance estimate. The default depends on n.
    censored
        One flag for each value. True or "<" means that the value is a detection limit, and ">"
        that it is an upper limit of measurement.
    slope, interval
        Whether to estimate the slope, and whether to give it an interval.
    per
        The slope's unit where the times are dates: "year", "decade", "day", "hour" or "second".
    source
        Where the null distribution comes from: "auto", "table" or "live".
    permutations, seed
        For a null that is sampled live. Without a seed, one request always gets one answer.
    scale
        With "log", the slope is that of ln x, and comes with a percent change and a half-life.
    non_detects
        "recensor" ties all values under the highest detection limit. "pairwise" compares every
        pair whose order is certain, and gives the Akritas-Theil-Sen slope.
    covariate
        One number for each value, such as the flow. The test is then of what it leaves.
    compare
        Also give the older corrections, such as Hamed and Rao's, in `comparisons`.

    Returns
    -------
    TrendResult
        The verdict, p-value, slope, textbook figures and warnings.

    Raises
    ------
    InputError
        For bad input, with a stable `code` and a message that names the cause and the cure.

    Notes
    -----
    The Mann-Kendall statistic is divided by an estimate of its long-run standard deviation, and
    compared with its distribution over the orderings of the values. The p-value is exact for
    independent values, up to a stated Monte Carlo error, and approximate under autocorrelation.
    The `robust` estimate is this project's own, and its evidence is simulation.

    References
    ----------
    Romano and Tirlea, "Permutation Testing for Monotone Trend".

    Sen (1968), Journal of the American Statistical Association 63, 1379-1389.

    Examples
    --------
    >>> result = trend_test([3.1, 1.4, 4.7, 2.2, 5.9, 6.3, 5.0, 8.8], times=range(2001, 2009))
    >>> result.trend, round(result.p_value, 3), round(result.slope.estimate, 2)
    ('increasing', 0.043, 0.76)
    """
    given = dict(locals())
    del given["values"], given["times"], given["censored"], given["covariate"]
    case = case_of(values, times, censored, covariate, check_options(given))
    return Analysis(case).run(TrendResult)
