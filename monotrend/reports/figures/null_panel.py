"""The panel that shows where a statistic falls in its null distribution."""

from math import isfinite
from typing import Any, Protocol

import numpy as np
from matplotlib.axes import Axes

from ...arrays import Floats
from ...null.distribution import NullDistribution, NullReport
from ...null.outline import Outline, outline_of
from ...results.summary import number, p_phrase
from .frame import add_note, set_title
from .style import GREY, INK, ORANGE, PALE_GREY, plain, typeset


class Tested(Protocol):
    """What the panel asks of a result."""

    @property
    def statistic(self) -> float: ...
    @property
    def p_value(self) -> float: ...
    @property
    def alpha(self) -> float: ...
    @property
    def alternative(self) -> str: ...
    @property
    def method(self) -> str: ...
    @property
    def test(self) -> str: ...
    @property
    def null(self) -> NullReport: ...


def item_title(name: object, finding: str, p_adjusted: float, result: Tested) -> str:
    """For the figure of one series of a batch, whose verdict allows for the others."""
    is_bound = result.null.p_is_bound and p_adjusted < 1
    evidence = typeset(p_phrase(p_adjusted, is_bound, result.alpha))
    return f"{plain(name)}: {finding} (adjusted {evidence})"


def draw_null(
    axes: Axes, result: Tested, null: NullDistribution, title: str = "The statistic under no trend"
) -> None:
    critical = null.critical_value(result.alpha, result.alternative)
    low, high = {
        "two-sided": (-critical, critical),
        "increasing": (-np.inf, critical),
        "decreasing": (critical, np.inf),
    }[result.alternative]
    outline = outline_of(null, (result.statistic, critical))
    reach = outline.reach
    if outline.discrete:
        low, high = _between_atoms(outline, null, result)

    beyond = f" ({outline.beyond:.0%} off the scale)" if outline.beyond >= 0.01 else ""
    _draw_part(axes, outline, low, high, PALE_GREY, f"Shuffled records{beyond}")
    name = f"Significant at α = {result.alpha:g}"
    if not isfinite(critical):
        add_note(axes, f"No value reaches α = {result.alpha:g}")
    else:
        name += " (off the scale)" if abs(critical) > reach else ""
        _draw_part(axes, outline, high, np.inf, GREY, name)
        _draw_part(axes, outline, -np.inf, low, GREY, "")
        for end in (low, high):
            if abs(end) < reach:
                axes.axvline(end, ymax=0.3, color=GREY, linewidth=0.8, linestyle=":")

    observed = result.statistic
    p_value = p_phrase(result.p_value, result.null.p_is_bound, result.alpha)
    name = f"Observed: {typeset(number(observed))}, {typeset(p_value)}"
    if getattr(result, "p_adjusted", result.p_value) != result.p_value:
        name += " unadjusted"
    if abs(observed) < reach:
        axes.axvline(observed, color=ORANGE, linewidth=2.2, label=name)
    else:
        side, marker = (0.97, ">") if observed > 0 else (0.03, "<")
        where: dict[str, Any] = {"transform": axes.transAxes, "color": ORANGE}
        axes.plot(side, 0.5, marker, markersize=9, label=name, **where)
        align = "right" if observed > 0 else "left"
        axes.text(side, 0.55, "off the\nscale", ha=align, va="bottom", fontsize=8.5, **where)

    axes.set_xlim(-reach, reach)
    axes.set_ylim(0, 1.08 * outline.heights.max(initial=0) or 1)
    axes.set_xlabel(f"Statistic ({result.method}, {result.test})")
    axes.set_ylabel("Probability" if outline.discrete else "Density")
    set_title(axes, title)


def _between_atoms(outline: Outline, null: NullDistribution, result: Tested) -> tuple[float, float]:
    """Critical values that no bar sits on, since a bar's rounded place may be on the wrong side."""
    ends = np.concatenate([[-np.inf], (outline.places[1:] + outline.places[:-1]) / 2, [np.inf]])

    def first_significant(side: str, outward: Floats) -> float:
        if result.alternative in (side, "two-sided"):
            for end in outward[np.isfinite(outward)].tolist():
                if null.p_value(end, result.alternative) <= result.alpha:
                    return float(end)
        return float(outward[-1])

    return (
        first_significant("decreasing", ends[ends < 0][::-1]),
        first_significant("increasing", ends[ends > 0]),
    )


def _draw_part(axes: Axes, outline: Outline, low: float, high: float, fill: str, name: str) -> None:
    """The part of the null between two values."""
    if outline.discrete:
        part = (outline.places > low) & (outline.places < high)
        colour = "#a3afba" if fill == PALE_GREY else INK  # thin lines look paler
        axes.vlines(
            outline.places[part], 0, outline.heights[part], colour, linewidth=2.2, label=name
        )
    else:
        edges = outline.places.clip(low, high).clip(-outline.reach, outline.reach)
        axes.stairs(outline.heights, edges, fill=True, color=fill, linewidth=0, label=name)
