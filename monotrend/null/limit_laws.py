"""The distributions that the statistics of very long series tend to."""

from math import erfc, sqrt

from ..methods.method import LimitLaw
from .distribution import SymmetricNull


class NormalNull(SymmetricNull):
    """A centred normal law. `continuity` is half the distance between a discrete T's values."""

    source = "asymptotic"

    def __init__(self, sd: float, continuity: float = 0.0) -> None:
        super().__init__()
        self._sd = sd
        self._continuity = continuity

    def _share_from(self, threshold: float) -> float:
        return erfc(max(threshold - self._continuity, 0.0) / (self._sd * sqrt(2)))

    def _least_share_from(self, threshold: float) -> float:
        return erfc((threshold + self._continuity) / (self._sd * sqrt(2)))


class StudentNull(SymmetricNull):
    """Student's t."""

    source = "asymptotic"

    def __init__(self, degrees_of_freedom: int) -> None:
        super().__init__()
        self._degrees_of_freedom = degrees_of_freedom

    def _share_from(self, threshold: float) -> float:
        from scipy.special import stdtr  # slow to import, and seldom needed

        return 2 * float(stdtr(self._degrees_of_freedom, -max(threshold, 0.0)))


def null_of(law: LimitLaw) -> SymmetricNull:
    if law.degrees_of_freedom is None:
        return NormalNull(law.sd, law.continuity)
    return StudentNull(law.degrees_of_freedom)
