"""Numbers such as -999 that stand for a missing value."""

import numpy as np

from monotrend.arrays import Floats

_NINES = [99, 999, 9999, 99999, 999999, 9999999, 99999999, 9.99, 9.999, 99.9, 99.99, 99.999]
_NINES += [999.9, 999.99, 999.999, 9999.9, 9999.99, 99999.9, 99999.99]
_EITHER_SIGN = [*_NINES, 7777, 8888, 32767, 1e20, 1e30, 1e36, 9.96921e36, 9.969209968386869e36]
# Too like real values to be taken for markers with a plus sign.
_ORDINARY = {99, 9.99, 9.999}
_CANDIDATES = frozenset(
    {*_EITHER_SIGN, *(-value for value in _EITHER_SIGN), -9.9, -888, -32768, 65535} - _ORDINARY
)
_SORTED = np.array(sorted(_CANDIDATES))
_RANGES_AWAY = 3


def find_sentinels(values: Floats) -> tuple[list[float], list[float]]:
    """The usual markers that lie far outside the other values, and those that lie only outside."""
    low, high = np.fmin.reduce(values, initial=np.inf), np.fmax.reduce(values, initial=-np.inf)
    if low not in _CANDIDATES and high not in _CANDIDATES:
        return [], []
    is_candidate = np.isin(values, _SORTED)
    found, counts = np.unique(values[is_candidate], return_counts=True)
    others = values[~is_candidate & ~np.isnan(values)]
    if not len(others):
        return [value for value in found.tolist() if value <= -99], []
    low, high = float(others.min()), float(others.max())
    # Values nearly all alike say little of how far the next may lie.
    spread = max(high - low, 0.05 * max(-low, high))
    sure, doubtful = [], []
    for value, count in zip(found.tolist(), counts.tolist(), strict=True):
        gap = max(low - value, value - high)
        if gap > _RANGES_AWAY * spread or (value <= -99 and low >= 0):
            sure.append(value)
        elif gap > 0 and (count > 1 or value <= -999):
            doubtful.append(value)
    return sure, doubtful
