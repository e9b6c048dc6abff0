"""Numbers such as -999 that stand for a missing value."""

from monotrend.series.markers import find_markers as find_sentinels

__all__ = ["find_sentinels"]
