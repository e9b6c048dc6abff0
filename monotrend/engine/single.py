"""The trend test of one series: series → ranks → statistic → null → result."""

from typing import Any

import numpy as np

from ..api.result import TrendResult
from ..methods import MODULES, method_named
from ..null.choice import choose_nulls
from ..null.key import key_for
from ..null.limit_laws import StudentNull
from ..null.request import NullRequest
from ..null.store import NullStore, default_store
from ..options import Options, check_options
from ..ranks.layout import layout_of
from ..ranks.orderings import rank
from ..results.trial import Tail, Trial
from ..series.preparation import prepare
from .conclusion import conclude, slope_of
from .cost import result_seconds


def trend_test(
    values: Any,
    times: Any = None,
    *,
    method: str = "robust",
    alternative: str = "two-sided",
    alpha: float = 0.05,
    order: int | None = None,
    run_length: int = 2,
    period: int | None = None,
    bandwidth: int | None = None,
    censored: Any = None,
    slope: bool = True,
    per: str = "year",
    source: str = "auto",
    permutations: int = 9_999,
    seed: int | None = None,
) -> TrendResult:
    """Test a series for a monotone trend, allowing for autocorrelation.

    Parameters
    ----------
    values
        A list, a numeric or masked array, or a pandas Series. None and NaN are missing.
    times
        Numbers, dates or ISO 8601 strings, in any order. By default a Series' index, or else
        equal steps.
    method
        "robust", "romano-tirlea" (the published procedure) or "classical" (the textbook test).
    alternative
        "two-sided", "increasing" or "decreasing".
    alpha
        The significance level. The slope's interval is 1 - alpha.
    order, run_length
        Test for a local trend, in runs of `run_length` points that span up to `order` steps.
    period
        Run the seasonal test with this many seasons, such as 12 for monthly data.
    bandwidth
        The number of terms in the variance estimate. The default depends on n.
    censored
        One boolean for each value. True means "below this detection limit".
    slope, per
        Whether to estimate Sen's slope, and its unit where the times are dates: "year", "day",
        "hour" or "second".
    source
        Where the null comes from: "auto", "table" or "live".
    permutations, seed
        For a null that is sampled live. Without a seed, one request always gets one answer.

    Raises
    ------
    InputError
        For bad input, with a stable `code` and a message that names the cause and the cure.

    Examples
    --------
    >>> result = trend_test([3.1, 1.4, 4.7, 2.2, 5.9, 6.3, 5.0, 8.8], times=range(2001, 2009))
    >>> result.trend, round(result.p_value, 3), round(result.slope.estimate, 2)
    ('increasing', 0.043, 0.76)
    """
    given = dict(locals())
    del given["values"], given["times"], given["censored"]
    return Analysis(values, times, censored, check_options(given)).run()


class Analysis:
    """A test that is checked and ranked, so that its cost is known before the work is done."""

    def __init__(
        self,
        values: Any,
        times: Any,
        censored: Any,
        options: Options,
        nulls: NullStore | None = None,
    ) -> None:
        self._options = options
        self._store = nulls or default_store()
        self._series = series = prepare(
            values, times, censored, period=options.period, per=options.per
        )
        self._key = key_for(len(series.values), options)
        layout = layout_of(series, options.period)
        self._ranks = rank(layout.by_season(series.ranked_values)[None], layout)
        self._nulls = choose_nulls(self._ranks, self._key, options, self._store.catalog)

    @property
    def pending(self) -> tuple[NullRequest, ...]:
        """The nulls that are not at hand."""
        test, _, interval = self._nulls
        needed = (test,) if interval is None or interval is test else (test, interval)
        return tuple(request for request in needed if not self._store.has(request))

    @property
    def seconds(self) -> float:
        """Roughly how long `run` will take on one core."""
        nulls = sum(request.seconds for request in self.pending)
        return nulls + result_seconds(self._key, self._options)

    def run(self) -> TrendResult:
        key, options = self._key, self._options
        statistic, floored = method_named(key.method).statistics[key.test](self._ranks, key)
        trial = Trial(
            self._series, self._ranks, key, options, self._nulls, statistic.item(), floored.item()
        )
        null = self._store.get(self._nulls.test)
        tail = Tail.of(null, trial.statistic, options.alternative)
        return conclude(trial, tail, slope_of(trial, null, self._store))


def warm_up() -> None:
    """Compile or load every kernel, so that no request has to wait for one."""
    short = np.sin(np.arange(24.0))
    nulls = NullStore(default_store().catalog)
    cases: list[tuple[Any, dict[str, Any]]] = [
        (short[:4], {}),
        (short, {"method": "classical", "source": "auto"}),
        (np.round(np.sin(np.arange(400.0)), 1), {}),
    ]
    for method in MODULES:
        cases.append((short, {"method": method}))
        if "local" in method_named(method).statistics:
            cases += [(short, {"method": method, "order": 2, "run_length": r}) for r in (2, 3)]
    for values, given in cases:
        options = check_options({"source": "live", "permutations": 99, **given})
        Analysis(values, None, None, options, nulls).run()
    StudentNull(1).p_value(1.0)
