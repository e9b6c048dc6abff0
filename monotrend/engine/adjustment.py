"""p-values adjusted for testing many series at once."""

import numpy as np

from ..arrays import Floats


def adjusted(p_values: Floats, rule: str) -> Floats:
    """Adjust by `bh`, `by`, `holm` or `none`. A NaN stands for a test not made, and stays one."""
    result = p_values.copy()
    count = int((~np.isnan(p_values)).sum())
    if rule == "none" or not count:
        return result
    # SciPy has the first two, but importing scipy.stats would double the time of a short command.
    order, ranks = np.argsort(p_values)[:count], np.arange(1, count + 1)
    if rule == "holm":
        rising = np.maximum.accumulate(p_values[order] * ranks[::-1])
    else:
        dependence = (1 / ranks).sum() if rule == "by" else 1.0
        rising = np.minimum.accumulate((p_values[order] * (count / ranks) * dependence)[::-1])[::-1]
    result[order] = np.minimum(rising, 1.0)
    return result
