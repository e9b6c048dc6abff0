"""From a trial and its p-value to the finished result."""

from ..api.result import TrendResult
from ..kernels.sums import lag1_correlation
from ..methods.textbook import textbook_figures
from ..null.distribution import NullDistribution
from ..null.store import NullStore
from ..results import warnings as cautions
from ..results.summary import summary
from ..results.trial import Tail, Trial, verdict
from ..slope.fit import Slope, fit_line, is_withheld


def slope_of(trial: Trial, null: NullDistribution, nulls: NullStore) -> Slope | None:
    """The slope and its interval, where they are wanted and can be given."""
    options, chosen = trial.options, trial.nulls
    if not options.slope or is_withheld(trial.series):
        return None
    critical, direction = None, 0
    if chosen.interval is not None:
        untied = null if chosen.interval is chosen.test else nulls.get(chosen.interval)
        critical = untied.critical_at(options.alpha, "two-sided")
        if null.tail(trial.statistic, "two-sided")[0] <= options.alpha:
            direction = 1 if trial.statistic > 0 else -1
    return fit_line(trial.series, trial.ranks, trial.key, critical, direction, options.seed)


def conclude(trial: Trial, tail: Tail, slope: Slope | None) -> TrendResult:
    series, key, options = trial.series, trial.key, trial.options
    trend = verdict(trial.statistic, tail.p_value, options.alpha, options.alternative)
    textbook = textbook_figures(trial.ranks)
    residuals = trial.ranks.detrended()[0]
    rho = lag1_correlation(residuals)
    return TrendResult(
        trend=trend,
        p_value=tail.p_value,
        statistic=trial.statistic,
        test=key.test,
        method=key.method,
        alternative=options.alternative,
        alpha=options.alpha,
        bandwidth=key.bandwidth,
        order=key.order,
        run_length=key.run_length,
        period=key.period,
        n=key.n,
        n_missing=series.n_missing,
        lag1_autocorrelation=rho,
        null=tail.report(trial.nulls.ties),
        slope=slope,
        mann_kendall=textbook,
        warnings=[
            *cautions.about_series(series, key.period),
            *cautions.about_test(trial, tail, trend, textbook, residuals, rho),
            *cautions.about_slope(trial, slope),
        ],
        summary=summary(trial, tail, trend, slope),
        _series=series,
        _request=trial.nulls.test,
    )
