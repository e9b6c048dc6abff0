"""Compiled loops. The formulas they serve are in `monotrend.methods`."""
