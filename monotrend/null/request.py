"""Everything that a null distribution depends on, and how to compute it."""

from math import comb
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..methods import method_named
from ..methods.key import NullKey
from ..ranks.layout import Layout
from ..ranks.orderings import Orderings, untied
from ..ranks.pairwise import PairwiseOrderings
from . import sampling
from .catalog import Catalog
from .distribution import NullDistribution
from .drawn import DrawnNull
from .inversion_counts import InversionNull, null_seconds
from .limit_laws import null_of
from .tabulated import TabulatedNull

# Named one by one, so that a new field in the key cannot change a released p-value.
_seeding_fields = attrgetter("test", "method", "n", "bandwidth", "order", "run_length", "period")


class NullRequest(NamedTuple):
    """Equal requests have equal nulls. A field that the route does not depend on is left empty."""

    route: str  # table, inversions, limit, enumerate or sample
    key: NullKey
    layout: Layout | None = None
    ties: bytes = b""  # the sorted items, or for inversions the groups' sizes; empty without ties
    permutations: int = 0
    seed: int | None = None
    pairwise: bool = False  # the items are those of a `PairwiseOrderings`

    @property
    def seconds(self) -> float:
        """Roughly how long one core takes to compute it."""
        if self.route == "inversions":
            return null_seconds(self.key.n)
        each = statistic_seconds(self.key) * (3 if self.pairwise else 1)
        return self.permutations * (1e-8 if self._is_constant else each)

    @property
    def _is_constant(self) -> bool:
        """Every value ties within its season, so every ordering has T = 0."""
        return bool(self.ties) and not self.ties.lstrip(b"\0")

    @property
    def nbytes(self) -> int:
        return len(self.ties) + (self.layout.nbytes if self.layout else 0)

    def compute(self, catalog: Catalog) -> NullDistribution:
        if self.route == "table":
            table = catalog.find(self.key)
            assert table is not None
            return TabulatedNull(table)
        if self.route == "inversions":
            return InversionNull(self.key.n, self.ties)
        ties = self._ranks()
        if self.route == "limit":
            law = method_named(self.key.method).limit_law(self.key, ties)
            assert law is not None
            return null_of(law)
        if self._is_constant:
            return DrawnNull(np.zeros(self.permutations), enumerated=self.route == "enumerate")
        if self.route == "enumerate":
            return DrawnNull(sampling.exhaust([self.key], ties)[0], enumerated=True)
        stream = sampling.stream_for("live", self.seed, *_seeding_fields(self.key))
        draws = sampling.sample([self.key], ties, stream, self.permutations)[0]
        return DrawnNull(draws, enumerated=False)

    def _ranks(self) -> Orderings:
        assert self.layout is not None
        if not self.ties:
            return untied(self.layout)
        items = np.frombuffer(self.ties, np.int32)[None].copy()
        return (PairwiseOrderings.of_keys if self.pairwise else Orderings.of_scores)(
            self.layout, items
        )


def statistic_seconds(key: NullKey) -> float:
    """Roughly how long one core takes to shuffle a series and compute its statistic."""
    nanoseconds = 8.0 if key.n <= 2**14 else 14.0 if key.n <= 2**16 else 30.0
    # A long series fills a chunk alone, and no longer shares its cosines with other rows.
    nanoseconds += (key.bandwidth or 0) * (0.04 if key.n <= 2**15 else 0.15)
    if key.order is not None and key.run_length == 2:
        nanoseconds += 0.25 * key.order
    elif key.order is not None:
        nanoseconds += (key.run_length - 2) * comb(key.order, 2) + 8 * key.order * key.run_length
    return 1e-7 + 1e-9 * nanoseconds * key.n
