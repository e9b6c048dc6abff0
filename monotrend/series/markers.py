"""Numbers such as -999 that stand for a missing value."""

import numpy as np

from ..arrays import Floats

_NINES = [99, 999, 9999, 99999, 999999, 9999999, 99999999, 9.99, 9.999, 99.9, 99.99, 99.999]
_NINES += [999.9, 999.99, 999.999, 9999.9, 9999.99, 99999.9, 99999.99]
_NINES += [999999.9, 999999.99, 9999999.9, 9999999.99]
_FILL_VALUES = [32767, 1e20, 1e30, 1e36, 9.96921e36]  # of netCDF and its users
_EITHER_SIGN = [*_NINES, *_FILL_VALUES, 7777, 8888]
# With a plus sign these are too like real values to earn more than a warning.
_ORDINARY = {99, 9.99, 9.999}
_WRITTEN = {*_EITHER_SIGN, *(-value for value in _EITHER_SIGN), -9.9, -888, -32768, 65535}
_WRITTEN -= _ORDINARY
# Files often hold them in single precision, where the longest nines become round numbers.
_SINGLE = {float(np.float32(value)) for value in _WRITTEN} - {1e5, 1e6, 1e7, 1e8}
_CANDIDATES = frozenset(_WRITTEN | _SINGLE)
#: Every number that may be a marker, in order.
MARKERS: Floats = np.array(sorted(_CANDIDATES))
_RANGES_AWAY = 3


def is_marker(extreme: float, values: Floats) -> bool:
    """Whether the least or greatest value, with none missing, is a marker far from the others."""
    if extreme not in _CANDIDATES or abs(extreme) <= 99:
        return False
    others = values[values != extreme]
    return bool(
        len(others) and np.abs(others - extreme).min() > min(np.ptp(others), abs(extreme) / 2)
    )


def find_markers(values: Floats) -> tuple[list[float], list[float]]:
    """The usual markers that lie far outside the other values, and those that lie only outside."""
    low, high = np.fmin.reduce(values, initial=np.inf), np.fmax.reduce(values, initial=-np.inf)
    if low not in _CANDIDATES and high not in _CANDIDATES and high not in _ORDINARY:
        return [], []
    is_candidate = np.isin(values, MARKERS)
    found, counts = np.unique(values[is_candidate], return_counts=True)
    others = values[~is_candidate & ~np.isnan(values)]
    if not len(others):
        return [value for value in found.tolist() if value <= -99], []
    low, high, spread = _extent(others)
    sure, doubtful = [], []
    for value, count in zip(found.tolist(), counts.tolist(), strict=True):
        gap = max(low - value, value - high)
        if gap > _RANGES_AWAY * spread or (value <= -99 and low >= 0):
            sure.append(value)
        elif gap > 0 and (count > 1 or value <= -999):
            doubtful.append(value)
    rest = others[others < high]
    if high in _ORDINARY and 0 < len(rest) < len(others) - 1:
        _, next_highest, spread = _extent(rest)
        if high - next_highest > _RANGES_AWAY * spread:
            doubtful.append(high)
    return sure, doubtful


def _extent(values: Floats) -> tuple[float, float, float]:
    low, high = float(values.min()), float(values.max())
    # Values nearly all alike say little of how far the next may lie.
    return low, high, max(high - low, 0.05 * max(-low, high))
