"""How long a test will take, for the service to plan with."""

from math import log2

from ..methods.comparisons import MOST_COMPARED
from ..methods.key import NullKey
from ..null.request import statistic_seconds
from ..options import Options
from .case import Case, is_pairwise


def result_seconds(case: Case) -> float:
    """Roughly how long one core takes over a series, once its nulls are computed."""
    layout = case.blocks.layout
    seconds = row_seconds(
        case.key._replace(n=layout.n) if case.blocks is not case.ranks else case.key, case.options
    )
    if case.options.slope and is_pairwise(case.series, case.options):
        seconds += 1e-3 + 1e-6 * layout.n * log2(layout.n)
    return seconds + (len(layout.sizes) * 5e-5 if case.blocks is not case.ranks else 0.0)


def row_seconds(key: NullKey, options: Options) -> float:
    """The same for a series with ordinary ranks, with the writing of its result."""
    seconds = 5e-5 + 3 * statistic_seconds(key) + 2e-5 * (key.period or 0)
    if options.slope:
        seconds += 2e-4 + (1.5e-7 if key.order else 4e-7) * key.n * log2(key.n)
    if options.compare:
        seconds += 1e-3 + 2e-7 * key.n * log2(key.n)
        if key.period:
            seconds += 1e-9 * min(key.n**2 / key.period / 2, MOST_COMPARED)
    return seconds
