"""The level of each limit law at the edges of the range in which it is used."""

from collections.abc import Iterator
from math import sqrt

import numpy as np

import monotrend

from .measure import Ratio

N = 20_001
SERIES = 8_000
_BATCH = 400


def _with_zeros(count: int, *, rest_equal: bool = False) -> np.ndarray:
    rest = np.ones(N - count) if rest_equal else np.arange(1.0, N - count + 1)
    return np.concatenate([np.zeros(count), rest])


DISTINCT = _with_zeros(1)
SPARSE = _with_zeros(N - 200)
BINARY = _with_zeros(N - 200, rest_equal=True)
TIED = _with_zeros(3_400)  # a tie share just under 0.005

EDGES = [
    *(
        (f"{method}, {name}", values, {"method": method})
        for method in ("robust", "romano-tirlea", "classical")
        for name, values in (("no ties", DISTINCT), ("200 non-zero", SPARSE), ("200 ones", BINARY))
    ),
    *(
        (f"{method}, order {order}, {name}", values, {"method": method, "order": order})
        for method, most in (("robust", 14), ("romano-tirlea", 5), ("classical", 14))
        for order in (1, most)
        for name, values in (("no ties", DISTINCT), ("tie share 0.005", TIED))
    ),
    ("robust, 100 seasons of 200", DISTINCT, {"period": 100}),
    ("robust, 100 seasons, 400 non-zero", _with_zeros(N - 400), {"period": 100}),
    ("classical, 10,000 seasons of 2", DISTINCT, {"method": "classical", "period": 10_000}),
]


def run() -> Iterator[Ratio]:
    generator = np.random.default_rng(0)
    error = sqrt(0.05 * 0.95 / SERIES)
    for name, values, options in EDGES:
        rejected = 0
        for _ in range(SERIES // _BATCH):
            rows = generator.permuted(np.tile(values, (_BATCH, 1)), axis=1)
            batch = monotrend.trend_test_many(rows, slope=False, **options)
            assert batch.results[0].to_dict()["null"]["source"] == "asymptotic", name
            rejected += int((batch.p_values <= 0.05).sum())
        yield Ratio(name, rejected / SERIES, f"± {error:.4f}", at_most=round(0.05 + 3 * error, 4))
