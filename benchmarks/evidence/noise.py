"""Noise with no trend in it. Every generator returns `count` series of n values, one a row."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from statistics import NormalDist
from zlib import crc32

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

_BURN_IN = 150


def generator_for(*names: object) -> Generator:
    """A cell's name is its seed, so its result does not depend on which other cells are run."""
    return np.random.default_rng(crc32("/".join(map(str, names)).encode()))


def ar1(random: Generator, count: int, n: int, rho: float) -> np.ndarray:
    """Stationary Gaussian AR(1) of variance 1."""
    shocks = random.standard_normal((count, n))
    shocks[:, 1:] *= np.sqrt(1 - rho**2)
    return lfilter([1], [1, -rho], shocks)


def ar_lag2(random: Generator, count: int, n: int, rho: float) -> np.ndarray:
    """Two independent AR(1) series, interleaved."""
    pair = [ar1(random, count, (n + 1) // 2, rho) for _ in range(2)]
    return np.stack(pair, axis=2).reshape(count, -1)[:, :n]


def arma(random: Generator, count: int, n: int, ar: list[float], ma: list[float]) -> np.ndarray:
    """Gaussian ARMA of variance 1."""
    coefficients = [1, *ma], [1, *(-a for a in ar)]
    response = lfilter(*coefficients, np.eye(1, _BURN_IN)[0])
    rows = lfilter(*coefficients, random.standard_normal((count, _BURN_IN + n)))
    return rows[:, _BURN_IN:] / np.linalg.norm(response)


def product(random: Generator, count: int, n: int, m: int) -> np.ndarray:
    """The m-dependent product of m + 1 consecutive standard normal values."""
    factors = random.standard_normal((count, n + m))
    rows = factors[:, :n].copy()
    for lag in range(1, m + 1):
        rows *= factors[:, lag : lag + n]
    return rows


def heavy_tailed(random: Generator, count: int, n: int, rho: float) -> np.ndarray:
    """AR(1) driven by Student's t with 2 degrees of freedom, which has no variance."""
    return lfilter([1], [1, -rho], random.standard_t(2, (count, _BURN_IN + n)))[:, _BURN_IN:]


def short_cycle(random: Generator, count: int, n: int) -> np.ndarray:
    """A sine of period 6 and random phase, as strong as the independent noise it is added to."""
    phase = random.uniform(0, 2 * np.pi, (count, 1))
    return np.sin(np.arange(n) * np.pi / 3 + phase) + random.normal(0, 0.5**0.5, (count, n))


def widening(random: Generator, count: int, n: int) -> np.ndarray:
    """Independent values whose standard deviation triples over the record."""
    return random.standard_normal((count, n)) * np.linspace(0.5, 1.5, n)


def long_memory(random: Generator, count: int, n: int, hurst: float) -> np.ndarray:
    """Fractional Gaussian noise, by Davies and Harte's circulant embedding."""
    lags, power = np.arange(n + 1.0), 2 * hurst
    covariance = ((lags + 1) ** power - 2 * lags**power + np.abs(lags - 1) ** power) / 2
    spectrum = np.fft.rfft(np.concatenate([covariance, covariance[-2:0:-1]])).real
    shocks = np.fft.rfft(random.standard_normal((count, 2 * n)))
    return np.fft.irfft(shocks * np.sqrt(spectrum))[:, :n]


def random_walk(random: Generator, count: int, n: int) -> np.ndarray:
    return random.standard_normal((count, n)).cumsum(axis=1)


def with_gaps(random: Generator, count: int, n: int, rho: float) -> np.ndarray:
    """AR(1) with n values left after a fifth of the steps go missing at random."""
    steps = n + n // 4
    missing = random.permuted(np.tile(np.arange(steps) >= n, (count, 1)), axis=1)
    return np.where(missing, np.nan, ar1(random, count, steps, rho))


def with_zeros(rows: np.ndarray, share: float) -> np.ndarray:
    """Tie the bottom `share` of standard normal values at 0."""
    return np.maximum(rows - NormalDist().inv_cdf(share), 0)


@dataclass(frozen=True)
class Noise:
    """A trend is added to what `draw` gives. `record` then turns the sum into what is observed."""

    draw: Callable[[Generator, int, int], np.ndarray]
    record: Callable[[np.ndarray], np.ndarray] = np.asarray

    @property
    def has_ties(self) -> bool:
        return self.record is not np.asarray


def _ar1(rho: float, record: Callable[[np.ndarray], np.ndarray] = np.asarray) -> Noise:
    return Noise(partial(ar1, rho=rho), record)


NOISES = {
    "independent": _ar1(0.0),
    **{f"AR(1) {rho}": _ar1(rho) for rho in (-0.6, -0.3, 0.3, 0.6, 0.8, 0.9)},
    "MA(1) 0.8": Noise(partial(arma, ar=[], ma=[0.8])),
    "moving sum of 6": Noise(partial(arma, ar=[], ma=[1.0] * 5)),
    "ARMA(0.8, -0.5)": Noise(partial(arma, ar=[0.8], ma=[-0.5])),
    "lag 2 only, 0.6": Noise(partial(ar_lag2, rho=0.6)),
    "cycle of 6": Noise(short_cycle),
    "heavy tails, AR(1) 0.6": Noise(partial(heavy_tailed, rho=0.6)),
    "rounded, AR(1) 0.6": _ar1(0.6, np.round),
    **{
        f"{share:.0%} zeros, AR(1) 0.8": _ar1(0.8, partial(with_zeros, share=share))
        for share in (0.3, 0.8)
    },
    "gaps, AR(1) 0.6": Noise(partial(with_gaps, rho=0.6)),
    "changing variance": Noise(widening),
    "long memory, H = 0.8": Noise(partial(long_memory, hurst=0.8)),
    "random walk": Noise(random_walk),
}
