"""Planning a study: the chance of detecting a slope, and the n or slope that reaches a chance."""

from .question import POWER_OPTIONS
from .result import PowerResult
from .study import PowerStudy, power

__all__ = ["POWER_OPTIONS", "PowerResult", "PowerStudy", "power"]
