"""What a method has to supply."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..arrays import Flags, Floats
from ..ranks.orderings import Orderings
from .key import NullKey

# T for each row, and whether the row's variance estimate was raised to its floor.
Statistic = Callable[[Orderings, NullKey], tuple[Floats, Flags]]


class LimitLaw(NamedTuple):
    """Student's t where it has degrees of freedom, and otherwise a centred normal law."""

    sd: float = 1.0
    continuity: float = 0.0  # half the distance between a discrete T's values
    degrees_of_freedom: int | None = None


@dataclass(frozen=True)
class Method:
    """A rank statistic, with what is known of its null distribution."""

    #: Raise this when a statistic's value changes, so that older tables stop serving.
    definition: int
    #: By the name of the test. Without ties, each must be symmetric about 0.
    statistics: Mapping[str, Statistic]
    #: The default b for n values. None where the method has no bandwidth.
    default_bandwidth: Callable[[int], int] | None
    #: The lag-1 autocorrelations at which false alarms stay under 1.5 alpha, in AR(1) simulations.
    trusted_autocorrelation: Callable[[NullKey], tuple[float, float]]
    #: The null of a very long series with the given ties, or None where none is trusted.
    limit_law: Callable[[NullKey, Orderings], LimitLaw | None]
    #: By test, the tie share up to which a tie-free table may serve.
    negligible_ties: Mapping[str, float] = field(default_factory=dict)
    #: Whether the global statistic is √n·U, whose exact null follows from counting inversions.
    counts_inversions: bool = False
    #: What to tell the user when the variance floor is hit, if that is a cause for worry.
    floor_warning: str | None = None
