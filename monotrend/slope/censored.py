"""The Akritas-Theil-Sen slope, for series whose non-detects are compared pairwise."""

from ..arrays import Flags, Floats, Ints
from ..kernels.compiler import kernel
from ..kernels.sure_pairs import order_keys, sure_pairs

FEWEST_DETECTIONS = 3


def has_slope(below: Flags, edges: Ints) -> bool:
    """Whether there are detections enough, and the range where S is 0 ends on both sides.

    A steep slope makes S count the detections that are not first in their season, or less those
    that are not last.
    """
    detected = ~below
    count = detected.sum()
    only_first, only_last = (count == detected[ends].sum() for ends in (edges[:-1], edges[1:] - 1))
    return bool(count >= FEWEST_DETECTIONS and not only_first and not only_last)


def censored_slope(x: Floats, t: Floats, below: Flags, edges: Ints) -> float:
    """The middle of the range of β for which S of x − β·t is 0 or changes sign.

    The arrays are season by season, and no gap in t is under 1.
    """
    x, t = x - x.min(), t - t.min()
    spread = float(x.max())
    if not spread:
        return 0.0
    # Ties make S jump at exactly 0, which bisection would only come near.
    tiny = 2.0**-40 * spread / float(t.max())
    lower, upper = (_last_above(level, x, t, below, edges, 2 * spread, tiny) for level in (0, -1))
    return lower / 2 + upper / 2


@kernel
def _last_above(
    level: int, x: Floats, t: Floats, below: Flags, edges: Ints, steepest: float, tiny: float
) -> float:
    """Where S of x − β·t, which never rises with β, stops being above `level`."""
    low, high, beta = -steepest, steepest, -tiny
    while high - low > 2.0**-50 * max(abs(low), abs(high)):
        keys = order_keys(x - beta * t, below, edges)
        if sure_pairs(keys.reshape(1, len(keys)), edges)[1].sum() > level:
            low = beta
        else:
            high = beta
        if low == -tiny and high == tiny:
            return 0.0
        beta = tiny if low == -tiny else low / 2 + high / 2
    return low / 2 + high / 2
