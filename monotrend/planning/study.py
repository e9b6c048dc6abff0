"""A power study: question → search → simulation → result."""

from collections.abc import Mapping
from math import ceil, isinf, log2, sqrt
from typing import Any

from .. import limits
from ..errors import Caution, InputError
from ..null.store import NullStore, default_store
from .formula import limiting_power, rough_effect, rough_length
from .question import Question, question_from
from .result import PowerResult
from .search import first_reaching
from .simulation import OVERWHELMING_EFFECT, Simulation, simulation_seconds

MAX_SECONDS = 600

_SLOPE_STEPS = 256  # a slope is sought in steps of its rough value over this
_SLOPE_TRIALS = 12  # about how many simulations that takes


def power(
    n: int | None = None,
    slope: float | None = None,
    *,
    sd: float = 1.0,
    rho: float = 0.0,
    target: float | None = None,
    simulations: int = 10_000,
    **options: Any,
) -> PowerResult:
    """The chance that `trend_test` finds a trend, for a slope in Gaussian AR(1) noise.

    Leave out `n` or `slope` to solve for it.

    Parameters
    ----------
    n, slope
        The number of values, and the true change from one value to the next.
    sd, rho
        The noise's marginal standard deviation and lag-1 autocorrelation.
    target
        The power wanted when solving. The default is 0.8.
    simulations
        The number of series to simulate. The same call always gets the same answer.
    **options
        Those of `trend_test` that choose the test, such as `method`, `alpha`, `period` and `seed`.

    Examples
    --------
    >>> round(power(50, 0.03, rho=0.3).power, 1)
    0.5
    """
    study = {"n": n, "slope": slope, "sd": sd, "rho": rho, "target": target}
    return PowerStudy({**study, "simulations": simulations, **options}).run()


class PowerStudy:
    """A study that is checked, so that its cost is known before the work is done."""

    def __init__(self, arguments: Mapping[str, Any], nulls: NullStore | None = None) -> None:
        self._question = question = question_from(arguments)
        self._store = nulls or default_store()
        #: Roughly how long `run` will take on one core.
        self.seconds = self._estimate_seconds()
        if self.seconds > MAX_SECONDS:
            size = f"{question.n:,}" if question.n else f"about {_rough_n(question):,}"
            raise InputError(
                "too_much_work",
                f"Simulating series of {size} values would take about {self.seconds / 60:,.0f} "
                f"minutes, and the limit is {MAX_SECONDS // 60}. Lower simulations or "
                "permutations, or plan on means over longer steps.",
            )

    def _estimate_seconds(self) -> float:
        question = self._question
        if question.n is None:
            # Short records need more values than the formula says.
            n = min(_rough_n(question) * 5 // 4, limits.MAX_VALUES)
            n -= n % _unit(question)
            null_count = simulation_count = 3 + ceil(log2(n))
        else:
            n, null_count = question.n, 1
            simulation_count = 2 + (_SLOPE_TRIALS if question.slope is None else 0)
        request = self._store.request(n, question.options)
        null = 0.0 if question.n and self._store.has(request) else request.seconds
        one = simulation_seconds(request.key, question.simulations)
        return null_count * null + simulation_count * one

    def run(self) -> PowerResult:
        question, options = self._question, self._question.options
        n = question.n or self._solve_for_n()
        slope = self._solve_for_slope(n) if question.slope is None else question.slope
        found, quiet = self._simulate(n, slope), self._simulate(n, 0.0)
        return PowerResult(
            power=found.rate,
            standard_error=found.standard_error,
            limiting_power=limiting_power(n, slope / question.sd, question.rho, options),
            false_alarm_rate=quiet.rate,
            slope=slope,
            sd=question.sd,
            rho=question.rho,
            solved_for="n" if not question.n else "slope" if question.slope is None else "power",
            target=question.target,
            simulations=question.simulations,
            alternative=options.alternative,
            alpha=options.alpha,
            null=found.null.report(),
            warnings=_cautions(question, quiet),
            summary=_summary(question, n, slope, found.rate),
            **found.key._asdict(),
        )

    def _simulate(self, n: int, slope: float) -> Simulation:
        return Simulation(self._question, n, slope / self._question.sd, self._store)

    def _solve_for_n(self) -> int:
        question, unit = self._question, _unit(self._question)
        slope, target, start = question.slope, question.target, _rough_n(question)
        assert slope is not None
        assert target is not None
        # The ceiling keeps the work near its estimate.
        most = min(max(200, 10 * unit, 4 * start), limits.MAX_VALUES) // unit
        units = first_reaching(
            lambda units: self._simulate(units * unit, slope).rate >= target,
            start // unit,
            _least_n(question) // unit,
            most,
            growth=1.3,
        )
        if units is None:
            raise InputError(
                "target_not_reached",
                f"The power is still below {target:g} at n = {most * unit:,}, where the search "
                "ends. Lower the target, raise alpha or permutations, or give a larger n to get "
                "its power.",
            )
        return units * unit

    def _solve_for_slope(self, n: int) -> float:
        question, options, target = self._question, self._question.options, self._question.target
        assert target is not None
        quiet = self._simulate(n, 0.0)
        if quiet.rate >= target:
            raise InputError(
                "invalid_target",
                f"On this noise the test finds a trend in {quiet.rate:.0%} of series that have "
                "none, so any slope reaches the target. Raise it, or use method 'robust'.",
            )
        rough = rough_effect(n, target, question.rho, options) / _SLOPE_STEPS
        step = rough * question.sd * (-1 if options.alternative == "decreasing" else 1)
        steps = None
        if not _never_rejects(question, quiet):
            steps = first_reaching(
                lambda steps: self._simulate(n, steps * step).rate >= target,
                _SLOPE_STEPS,
                1,
                max(_SLOPE_STEPS, ceil(OVERWHELMING_EFFECT / rough)),
                growth=2,
            )
        if steps is None:
            raise InputError(
                "target_not_reached",
                f"No slope gives the {options.method} test a power of {target:g} on {n:,} values "
                f"at alpha = {options.alpha:g}. Raise n or alpha.",
            )
        return steps * step


def _unit(question: Question) -> int:
    """A seasonal record is planned in whole cycles."""
    return question.options.period or 1


def _least_n(question: Question) -> int:
    options, unit = question.options, _unit(question)
    least = max(limits.MIN_VALUES, 2 * unit, (options.order or 0) + 2, (options.bandwidth or 0) + 2)
    return ceil(least / unit) * unit


def _rough_n(question: Question) -> int:
    assert question.slope is not None
    assert question.target is not None
    effect, unit = question.slope / question.sd, _unit(question)
    length = rough_length(effect, question.target, question.rho, question.options)
    n = max(ceil(length / unit) * unit, _least_n(question))
    if n > limits.MAX_VALUES:
        raise InputError(
            "target_not_reached",
            f"This study would need more than the {limits.MAX_VALUES:,} values that a series may "
            "have. Give a larger slope, a smaller sd or a shorter period.",
        )
    return n


def _never_rejects(question: Question, simulation: Simulation) -> bool:
    options = question.options
    return isinf(simulation.null.critical_value(options.alpha, options.alternative))


def _cautions(question: Question, quiet: Simulation) -> list[Caution]:
    alpha = question.options.alpha
    if _never_rejects(question, quiet):
        cure = "permutations" if quiet.null.source == "live" else "n"
        message = (
            f"This test cannot reach p <= {alpha:g}, whatever the slope. Raise {cure} or alpha."
        )
        return [Caution("alpha_unreachable", message)]
    if quiet.rate > max(1.5 * alpha, alpha + 4 * sqrt(alpha / question.simulations)):
        message = (
            f"On this noise the test finds a trend in {quiet.rate:.1%} of series that have none, "
            f"against alpha = {alpha:g}, so its power is overstated."
        )
        return [Caution("false_alarms", message)]
    return []


def _summary(question: Question, n: int, slope: float, rate: float) -> str:
    # A simulation cannot show that something always or never happens.
    share = "over 99%" if rate > 0.99 else "under 1%" if rate < 0.01 else f"{rate:.0%}"
    size, trend = f"{n:,} values", f"a slope of {slope:.3g} a step"
    noise = f"noise with sd {question.sd:g} and lag-1 autocorrelation {question.rho:g}"
    if question.n is None:
        return f"It takes {size} to detect {trend} {share} of the time, in {noise}."
    if question.slope is None:
        return f"With {size}, it takes {trend} to be detected {share} of the time, in {noise}."
    return f"With {size}, {trend} is detected {share} of the time, in {noise}."
