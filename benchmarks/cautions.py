"""How often each warning fires on plain noise, and on the fault that it is meant to catch."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.signal import lfilter

import monotrend

from .measure import Ratio

SERIES = 4_000
LENGTHS = (10, 30, 100, 1_000)


def _rates(rows: np.ndarray, **options: Any) -> dict[str, float]:
    results = monotrend.trend_test_many(rows, slope=False, **options).to_dict()["results"]
    counts = Counter(warning["code"] for result in results for warning in result["warnings"])
    return {code: count / len(rows) for code, count in counts.items()}


def run() -> Iterator[Ratio]:
    generator = np.random.default_rng(0)

    def noise(n: int, rho: float = 0.0) -> np.ndarray:
        return lfilter([1], [1, -rho], generator.normal(size=(SERIES, n + 200)))[:, 200:]

    def cycle(n: int) -> np.ndarray:
        return noise(n) + np.sqrt(2) * np.sin(np.arange(n) * np.pi / 6)

    cases = [
        ("robust, plain noise", noise, {}),
        ("romano-tirlea, plain noise", noise, {"method": "romano-tirlea"}),
        ("classical, plain noise", noise, {"method": "classical"}),
        ("robust, order 3, plain noise", noise, {"order": 3}),
        ("robust, AR(1) 0.6", lambda n: noise(n, 0.6), {}),
        ("robust, AR(1) 0.9", lambda n: noise(n, 0.9), {}),
        ("robust, random walk", lambda n: noise(n, 1.0), {}),
        ("robust, a cycle as strong as the noise", cycle, {}),
    ]
    for name, make, options in cases:
        rates = [_rates(make(n), **options) for n in LENGTHS]
        for code in sorted({code for found in rates for code in found}):
            shares = [found.get(code, 0.0) for found in rates]
            detail = ", ".join(f"{s:.1%} at {n:,}" for s, n in zip(shares, LENGTHS, strict=True))
            yield Ratio(f"{name}: {code}", max(shares), detail)
