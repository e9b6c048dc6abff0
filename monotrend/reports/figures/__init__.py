"""Figures of results. `style`, `marks` and `labels` need no matplotlib, and none touches pyplot.

Every mark differs in shape or lightness as well as in colour.
"""
