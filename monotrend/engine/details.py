"""The parts of a result that only one series' reader needs: its groups and its comparisons."""

import numpy as np

from .. import progress
from ..arrays import Floats, Ints
from ..methods.comparisons import (
    CORRECTIONS,
    Comparison,
    corrections,
    hirsch_slack,
    partial,
    undefined,
)
from ..null.request import NullRequest
from ..ranks.layout import Layout, regular_layout
from ..ranks.pairwise import PairwiseOrderings
from ..results.fields import GroupTrend, Trial
from ..results.findings import Findings
from ..series.covariate import AdjustedSeries
from ..slope.censored import censored_slope, has_slope
from ..slope.fit import Scaling
from ..slope.sen import sen_slope
from .case import Case

_MOST_CELLS = 50_000_000  # in Hirsch and Slack's table of blocks by cycles


def trial_of(case: Case, request: NullRequest, f: Findings) -> Trial:
    groups = _groups(case, f) if f.period or f.sites else None
    comparisons = comparisons_of(case, f) if case.options.compare else None
    return Trial(case.series, case.options, request, f, groups, comparisons)


def _groups(case: Case, f: Findings) -> list[GroupTrend]:
    edges, sizes = case.blocks.layout.edges, case.blocks.layout.sizes
    s = case.blocks.by_season()[0][0].tolist()
    slopes = _PartSlopes(case, f.censored_slope) if f.slope == f.slope else None
    groups = []
    for name, first, stop, withheld in case.parts():
        progress.report("Describing the groups", 0, 1)
        pairs, total = sum(m * (m - 1) // 2 for m in sizes[first:stop]), sum(s[first:stop])
        slope = slopes.of(edges[first : stop + 1]) if slopes and pairs and not withheld else None
        tau_a = total / pairs if pairs else None
        groups.append(GroupTrend(name, sum(sizes[first:stop]), total, tau_a, slope))
    return groups


class _PartSlopes:
    def __init__(self, case: Case, censored: bool) -> None:
        x = case.values()
        self._scaling = Scaling(x, case.series.times)
        self._x, self._t = self._scaling.applied(x, case.times())
        self._below = case.below() if censored else None

    def of(self, edges: Ints) -> float | None:
        """The slope within some neighbouring blocks."""
        span, edges = slice(edges[0], edges[-1]), edges - edges[0]
        x, t = self._x[span], self._t[span]
        if self._below is None:
            slope = sen_slope(x, t, _layout(edges))
        elif has_slope(self._below[span], edges):
            slope = censored_slope(x, t, self._below[span], edges)
        else:
            return None
        slope = self._scaling.slope(slope)
        return slope if abs(slope) < np.inf else None


def _layout(edges: Ints) -> Layout:
    n = int(edges[-1])
    if len(edges) == 2:
        return regular_layout(n, None)
    return Layout(n, np.repeat(np.arange(len(edges) - 1), np.diff(edges)))


def comparisons_of(case: Case, f: Findings) -> dict[str, Comparison]:
    """The older tests that suit this one. With a covariate, all but `partial` see what it left."""
    in_blocks = bool(f.period or f.sites)
    if isinstance(case.blocks, PairwiseOrderings):
        reason = undefined("The test has no form for non-detects that are compared pairwise.")
        return dict.fromkeys(["hirsch-slack"] if in_blocks else CORRECTIONS, reason)
    found = {"hirsch-slack": _hirsch_slack(case)} if in_blocks else _corrections(case.values())
    series, layout = case.series, case.blocks.layout
    if isinstance(series, AdjustedSeries) and series.covariate is not None:
        x, w = layout.by_season(series.unadjusted), layout.by_season(series.covariate)
        found["partial"] = partial(x, w, layout.edges)
    return found


def _corrections(x: Floats) -> dict[str, Comparison]:
    steps = np.arange(float(len(x)))
    scaling = Scaling(x, steps)
    slope = sen_slope(*scaling.applied(x, steps), regular_layout(len(x), None))
    return corrections(x, scaling.slope(slope))


def _hirsch_slack(case: Case) -> Comparison:
    sizes = case.blocks.layout.sizes
    cycles, columns = np.unique(case.steps() // (case.options.period or 1), return_inverse=True)
    if len(sizes) * len(cycles) > _MOST_CELLS:
        return undefined("The sites or seasons have too few cycles in common to be compared.")
    table = np.full((len(sizes), len(cycles)), np.nan)
    table[np.repeat(np.arange(len(sizes)), sizes), columns] = case.blocks.scores[0]
    return hirsch_slack(table)
