"""Power once a test's threshold is moved so that it gives exactly 5% false alarms.

No user can do this, since it takes the true noise. It shows what power is left when a test is not
paid for its false alarms.
"""

import numpy as np

ALPHA = 0.05
_STEP = 0.02  # in level, over which the slope of power against level is measured


def rejections(quiet: np.ndarray, p_values: np.ndarray, level: float = ALPHA) -> np.ndarray:
    """Each p-value's chance of rejection by the rule that rejects `level` of `quiet`.

    A p-value on the threshold is rejected by lot, so that tests with few p-values reach the level.
    """
    threshold = np.quantile(quiet, level, method="inverted_cdf")
    lot = (level - np.mean(quiet < threshold)) / np.mean(quiet == threshold)
    return (p_values < threshold) + lot * (p_values == threshold)


def contributions(quiet: np.ndarray, trending: np.ndarray) -> np.ndarray:
    """A term for each series, given its p-values without and with the trend.

    The terms' mean is the power at equal level. Their spread gives its standard error, with that
    of the threshold, and two tests' terms can be subtracted in pairs.
    """
    low, high = (rejections(quiet, trending, ALPHA + step).mean() for step in (-_STEP, _STEP))
    gain = (high - low) / (2 * _STEP)
    return rejections(quiet, trending) - gain * (rejections(quiet, quiet) - ALPHA)
