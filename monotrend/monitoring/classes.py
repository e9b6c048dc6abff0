"""The classes of Aziz and others' MAROS (2003), from a trend's confidence and the scatter."""

import numpy as np

from ..arrays import Flags, Floats

FEWEST_VALUES = 4
EDGES = PROBABLE, SURE = 0.90, 0.95

# A confidence of exactly 90% or 95% is "probably", however 1 − p was rounded.
_ROUNDING = 1e-9


def class_of(s: float, confidence: float, cov: float | None) -> str:
    direction = "increasing" if s > 0 else "decreasing"
    if confidence > SURE + _ROUNDING:
        return direction
    if confidence >= PROBABLE - _ROUNDING:
        return f"probably {direction}"
    return "stable" if s <= 0 and cov is not None and cov < 1 else "no trend"


def is_near_an_edge(confidence: float, standard_error: float) -> bool:
    return any(abs(confidence - edge) < 2 * standard_error for edge in EDGES)


def coefficient_of_variation(values: Floats, below: Flags) -> float | None:
    """With non-detects at half their limit. None unless all values are positive."""
    if values.min() <= 0:
        return None
    shares = np.where(below, 0.5, 1.0) * (values / values.max())  # whose squares cannot overflow
    return float(shares.std(ddof=1) / shares.mean())
