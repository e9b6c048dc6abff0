"""A series as it is tested."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Dates, Flags, Floats, Ints
from .times import Times


@dataclass(slots=True)
class Series:
    """Values in time order, one a time, with the missing ones dropped."""

    values: Floats  # less `value_origin`; those that tie at an end stand at `limit` or `ceiling`
    times: Floats  # in the slope's unit, less `time_origin`; strictly increasing
    per: str  # the slope's unit, which is "unit" for plain numbers
    unit: str  # the words after "per" in a sentence, such as "year" or "unit of time"
    value_origin: float = 0.0  # not 0 only for integers too large for a float to tell apart
    time_origin: float = 0.0
    timing: Times | None = None  # the times as they were given, in this order
    below_limit: Flags | None = None  # the values that tie at the bottom, if any do
    limit: float = 0.0  # the highest detection limit, less `value_origin`
    above_limit: Flags | None = None  # the values that tie at the top, if any do
    ceiling: float = 0.0  # the lowest ceiling, less `value_origin`
    measured: Floats | None = None  # as `values`, but each at its own limit; None if none has one
    censored: Flags | None = None  # the non-detects in `measured`; None where that is
    exceeds: Flags | None = None  # the ceilings in `measured`, if there are any
    covariate: Floats | None = None
    steps: Ints | None = None  # each value's place on the time grid; None where there is no grid
    cycle_days: float | None = None  # a seasonal cycle's length, unless the calendar gave seasons
    season: str = "season"  # what one is, such as "month" or "week"
    time_doubt: str | None = None  # why the times may not be those that the caller meant
    n_missing: int = 0  # rows that lack a value, or the covariate
    n_without_covariate: int = 0  # those of them that have a value
    n_merged: int = 0  # values that shared a time or a step with another
    n_absorbed: int = 0  # detected values below the highest detection limit
    n_absorbed_above: int = 0  # measured values above the lowest ceiling

    @property
    def dates(self) -> Dates | None:
        """The times on the local clock, where they were given as dates."""
        return None if self.timing is None else self.timing.dates

    @property
    def ranked_values(self) -> Floats:
        """The values as they are ranked: a non-detect is below a detection at the very limit."""
        ranked = self.values
        if self.below_limit is not None:
            ranked = np.where(self.below_limit, -np.inf, ranked)
        if self.above_limit is not None:
            ranked = np.where(self.above_limit, np.inf, ranked)
        return ranked
