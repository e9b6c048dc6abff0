"""Choosing what to test: moving means, a span, some months, and one value a period."""

from .choices import Selection, needs_dates
from .plan import Plan

__all__ = ["Plan", "Selection", "needs_dates"]
