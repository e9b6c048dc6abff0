"""Figures of results. `style` and `marks` need no matplotlib, and nothing here touches pyplot.

Every mark differs in shape or lightness as well as in colour.
"""
