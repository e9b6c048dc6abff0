"""How long a test will take, for the service to plan with."""

from math import log2

from ..methods.key import NullKey
from ..null.request import statistic_seconds
from ..options import Options


def result_seconds(key: NullKey, options: Options) -> float:
    """Roughly how long one core takes over a series once its nulls are at hand."""
    seconds = 5e-5 + 3 * statistic_seconds(key)
    if options.slope:
        seconds += 2e-4 + (1.5e-7 if key.order else 4e-7) * key.n * log2(key.n)
    return seconds
