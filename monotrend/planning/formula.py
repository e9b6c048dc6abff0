"""Power in the limit of long records, for a slope in Gaussian AR(1) noise.

`effect` is the slope per step in units of the noise's standard deviation.
"""

from math import comb, pi, sqrt
from statistics import NormalDist

from ..methods import method_named
from ..options import Options

_NORMAL = NormalDist()
_DENSITY_SQUARED = 1 / (2 * sqrt(pi))  # ∫f² of the standard normal


def long_run_sd(rho: float) -> float:
    """σ, where σ² = lim n·Var(U) = (4/9)(1 + 2 Σₖ (6/π)·asin(ρᵏ/2)).

    The power series of asin makes each sum over k geometric, so ρ near ±1 costs no more.
    """
    total = 0.0
    for j in range(30):
        m = 2 * j + 1
        total += 6 / pi * comb(2 * j, j) / (4**j * m * 2**m) * (1 + rho**m) / (1 - rho**m)
    return 2 / 3 * sqrt(total)


def limiting_power(n: int, effect: float, rho: float, options: Options) -> float | None:
    """1 − Φ(z − 2h·∫f²/(3σ)) for each tail, with h = effect·n^1.5. The local test has none."""
    if options.order is not None:
        return None
    shift, z = effect * n**1.5 * _shift_per_h(rho), _critical_z(options)
    if method_named(options.method).default_bandwidth is None:
        z *= long_run_sd(0) / long_run_sd(rho)  # it takes σ to be that of independent values
    rising, falling = _NORMAL.cdf(shift - z), _NORMAL.cdf(-shift - z)
    return {"increasing": rising, "decreasing": falling}.get(options.alternative, rising + falling)


def rough_effect(n: int, target: float, rho: float, options: Options) -> float:
    """About the effect that n values detect with the target power: a start for a search."""
    at_one, exponent = _detectable(target, rho, options)
    return float(at_one / n**exponent)


def rough_length(effect: float, target: float, rho: float, options: Options) -> float:
    """The inverse of `rough_effect`."""
    at_one, exponent = _detectable(target, rho, options)
    return float((at_one / max(abs(effect), 1e-100)) ** (1 / exponent))


def _detectable(target: float, rho: float, options: Options) -> tuple[float, float]:
    """The detectable effect is the first number over n to the power of the second."""
    shift = max(_critical_z(options) + _NORMAL.inv_cdf(target), 0.1)
    if options.order is None:
        # Short records gain less from alternation than the limit promises.
        return shift / _shift_per_h(max(rho, 0.0)), 1.5
    # For independent values, ΣY has mean n·effect·∫f²·M(M + 1) and variance nM/3.
    order = options.order
    return shift * sqrt(order / 3) / (_DENSITY_SQUARED * order * (order + 1)), 0.5


def _shift_per_h(rho: float) -> float:
    return 2 * _DENSITY_SQUARED / (3 * long_run_sd(rho))


def _critical_z(options: Options) -> float:
    tail = options.alpha / (2 if options.alternative == "two-sided" else 1)
    return -_NORMAL.inv_cdf(max(tail, 1e-300))
