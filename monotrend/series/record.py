"""A series as it is tested."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Dates, Flags, Floats, Ints


@dataclass(slots=True)
class Series:
    """Values in time order, one a time, with the missing ones dropped."""

    values: Floats  # less `value_origin`; non-detects stand at the highest detection limit
    times: Floats  # in the slope's unit, less `time_origin`; strictly increasing
    per: str  # the slope's unit
    value_origin: float = 0.0  # not 0 only for integers too large for a float to tell apart
    time_origin: float = 0.0
    dates: Dates | None = None  # the times on the local clock, where they were given as dates
    below_limit: Flags | None = None  # the values that tie at the bottom, if any do
    limit: float = 0.0  # the highest detection limit, less `value_origin`
    steps: Ints | None = None  # each value's place on the time grid; None where there is no grid
    cycle_days: float | None = None  # a seasonal cycle's length, unless the calendar gave seasons
    time_doubt: str | None = None  # why the times may not be those that the caller meant
    n_missing: int = 0
    n_merged: int = 0  # values that shared a time or a step with another
    n_absorbed: int = 0  # detected values below the highest detection limit

    @property
    def ranked_values(self) -> Floats:
        """The values as they are ranked: a non-detect is below a detection at the very limit."""
        if self.below_limit is None:
            return self.values
        return np.where(self.below_limit, -np.inf, self.values)
