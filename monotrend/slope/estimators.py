"""For each kind of series: its slope, and the test that the slope's interval inverts."""

from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..kernels.ranking import score_tilted, tie_widths
from ..methods import method_named
from ..methods.key import NullKey
from ..ranks.layout import Layout
from ..ranks.orderings import Orderings, rank, untied
from ..ranks.pairwise import compared
from ..ranks.regional import regional_index
from .censored import censored_slope
from .interval import spread_by, spread_ties
from .sen import sen_slope


class Sen:
    """The median slope within seasons. Values and times come season by season, as `ranks` do."""

    def __init__(self, ranks: Orderings, key: NullKey, seed: int | None) -> None:
        self._ranks, self._layout, self._key, self._seed = ranks, ranks.layout, key, seed
        self._statistic = method_named(key.method).statistics[key.test]

    def slope(self, x: Floats, t: Floats) -> float:
        return sen_slope(x, t, self._layout)

    def without_ties(self, x: Floats) -> Floats:
        """`x` itself, if it has none."""
        return spread_ties(x, self._ranks, self._seed)

    def tilted(self, y: Floats, t: Floats, down: float, up: float) -> Floats:
        """The statistics of y + down·t and y − up·t, on the scale of the null without ties."""
        scores, tied = score_tilted(y, t, down, up, self._layout.edges)
        ranks = (
            Orderings.of_scores(self._layout, scores) if tied else self._untied.rearranged(scores)
        )
        return self._statistic(ranks, self._key)[0]

    def is_borne_out(self, critical: float) -> bool:
        """Whether the test accepts the slope that the interval was searched from."""
        return True  # that slope makes S zero

    @cached_property
    def _untied(self) -> Orderings:
        return untied(self._layout)


class AkritasTheilSen(Sen):
    """The slope that leaves no trend among the pairs whose order is certain."""

    def __init__(self, ranks: Orderings, key: NullKey, seed: int | None, below: Flags) -> None:
        super().__init__(ranks, key, seed)
        self._below = below

    def slope(self, x: Floats, t: Floats) -> float:
        return censored_slope(x, t, self._below, self._layout.edges)

    def without_ties(self, x: Floats) -> Floats:
        """Equal limits stay as they are: two non-detects are never compared."""
        spread = np.where(self._below, x, super().without_ties(x))
        return x if (spread == x).all() else spread

    def tilted(self, y: Floats, t: Floats, down: float, up: float) -> Floats:
        ranks = compared(np.array([y + down * t, y - up * t]), self._below, self._layout)
        statistics = self._statistic(ranks, self._key)[0]
        if self._key.bandwidth is not None:
            return statistics
        # An unstudentized statistic shrinks with every pair that cannot be compared.
        shrunk = ranks.by_season()[1].sum(axis=1) / self._untied.by_season()[1].sum()
        scaled: Floats = statistics / np.sqrt(np.where(shrunk > 0, shrunk, 1))
        return scaled


class PooledSen(Sen):
    """The median of all slopes within sites. The test is that of the regional index."""

    def __init__(
        self,
        ranks: Orderings,
        key: NullKey,
        seed: int | None,
        site_edges: Ints,
        slots: Ints,
        index_layout: Layout,
    ) -> None:
        super().__init__(ranks, key, seed)
        self._site_edges, self._slots, self._index_layout = site_edges, slots, index_layout
        self._residuals: tuple[Floats, Floats] | None = None

    def is_borne_out(self, critical: float) -> bool:
        """The slope weighs a site by its pairs and the index by its values, so they can differ."""
        return self._residuals is None or abs(self.tilted(*self._residuals, 0.0, 0.0)[0]) < critical

    def without_ties(self, x: Floats) -> Floats:
        """Each site by its own rounding, and about its own level, which no rank depends on."""
        sites = np.split(x, self._site_edges[1:-1])
        widths = np.concatenate([tie_widths(site)[0] for site in sites])
        levels = np.concatenate([np.full(len(site), site[0]) for site in sites])
        return spread_by(x - levels, widths, self._ranks, self._seed)

    def tilted(self, y: Floats, t: Floats, down: float, up: float) -> Floats:
        self._residuals = y, t
        scores, _ = score_tilted(y, t, down, up, self._layout.edges)
        indexes = np.array([regional_index(row, self._layout, self._slots) for row in scores])
        ranks = rank(self._index_layout.by_season(indexes), self._index_layout)
        return self._statistic(ranks, self._key)[0]
