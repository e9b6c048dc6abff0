"""The shapes of trend. Each maps the share of the record that has passed to a rise from 0 to 1."""

import numpy as np

TRENDS = {
    "linear": lambda t: t,
    "curved": lambda t: np.expm1(-3 * t) / np.expm1(-3),  # it levels off
    "step": lambda t: (t > 0.5) * 1.0,
    "flat then rising": lambda t: np.maximum(3 * t - 2, 0),
}


def trend_with_slope(shape: str, steps: int, slope: float) -> np.ndarray:
    """The trend of this shape whose least-squares slope per step is `slope`."""
    rise = TRENDS[shape](np.linspace(0, 1, steps))
    return rise * slope / np.polyfit(np.arange(steps), rise, 1)[0]
