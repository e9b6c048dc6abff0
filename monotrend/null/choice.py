"""Which null serves a series."""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags
from ..errors import InputError
from ..kernels.ranking import tie_summary
from ..methods import method_named
from ..methods.key import NullKey
from ..options import Options
from ..ranks.layout import Layout, regular_layout
from ..ranks.orderings import Orderings, untied
from ..ranks.pairwise import PairwiseOrderings
from . import inversion_counts
from .catalog import Catalog
from .request import NullRequest
from .sampling import count_orderings

# A limit law is trusted only above this many values.
LONGEST_SAMPLED = 20_000

_SHORTEST_WITH_NEGLIGIBLE_TIES = 20


def choose_null(
    key: NullKey, layout: Layout, ties: Orderings | None, options: Options, catalog: Catalog
) -> tuple[NullRequest, str]:
    """The first null that applies, and how it treats the ties (None where there are none)."""
    method, source = method_named(key.method), options.source
    treatment = "none" if ties is None else "conditioned"
    pairwise = isinstance(ties, PairwiseOrderings)
    if source != "table":
        orderings = count_orderings(layout, options.permutations)
        if orderings is not None:
            request = NullRequest(
                "enumerate", key, layout, _pattern(ties), orderings, None, pairwise
            )
            return request, treatment
    if source != "live":
        if _may_count(key, options) and not pairwise:
            if ties is None:
                return NullRequest("inversions", key), treatment
            if inversion_counts.can_count(ties.rising)[0]:
                return counted_request(key, ties), treatment
        obstacle = _table_obstacle(key, layout, ties, catalog)
        if obstacle is None:
            return NullRequest("table", key), "none" if ties is None else "negligible"
        if source == "table":
            raise InputError("no_table", f"No table can serve: {obstacle}. Use source 'auto'.")
        if key.n > LONGEST_SAMPLED and _limit_law_holds(key, ties or untied(layout)):
            # Only the textbook variance is corrected for ties. The other laws do not need it.
            if ties is not None and not (method.counts_inversions and key.order is None):
                treatment = "negligible"
            return NullRequest("limit", key, layout, _pattern(ties)), treatment
    request = NullRequest(
        "sample", key, layout, _pattern(ties), options.permutations, options.seed, pairwise
    )
    return request, treatment


def _may_count(key: NullKey, options: Options) -> bool:
    counts = key.test == "global" and method_named(key.method).counts_inversions
    return counts and options.source == "auto" and key.n <= inversion_counts.LONGEST


def counted_request(key: NullKey, ties: Orderings) -> NullRequest:
    """The request for the exact null of one tied row's inversions."""
    return NullRequest("inversions", key, ties=inversion_counts.tie_pattern(ties.rising))


def have_counted_nulls(ranks: Orderings, key: NullKey, options: Options) -> Flags:
    """Which of many rows get the exact null of their inversions from `choose_null`."""
    if not _may_count(key, options) or count_orderings(ranks.layout, options.permutations):
        return np.zeros(len(ranks.rising), np.bool_)
    return inversion_counts.can_count(ranks.rising)


def share_a_table(ranks: Orderings, key: NullKey, options: Options, catalog: Catalog) -> Flags:
    """Which of many rows get one null from `choose_null`, whatever the pattern of their ties."""
    usable = options.source != "live" and _table_obstacle(key, ranks.layout, None, catalog) is None
    if options.source == "auto" and count_orderings(ranks.layout, options.permutations):
        usable = False
    return _negligible(ranks, key) & usable


def _negligible(ties: Orderings, key: NullKey) -> Flags:
    most = method_named(key.method).negligible_ties.get(key.test, 0.0)
    return (ties.tie_share <= most) & (key.n >= _SHORTEST_WITH_NEGLIGIBLE_TIES)


def _pattern(ties: Orderings | None) -> bytes:
    return b"" if ties is None else ties.items.tobytes()


def _table_obstacle(
    key: NullKey, layout: Layout, ties: Orderings | None, catalog: Catalog
) -> str | None:
    if key.period is not None and (
        key.n % key.period or layout != regular_layout(key.n, key.period)
    ):
        return "a seasonal table needs whole cycles without gaps"
    if isinstance(ties, PairwiseOrderings):
        return "non-detects that are compared pairwise change the null distribution"
    if ties is not None and not _negligible(ties, key)[0]:
        return "the series has ties that change its null distribution"
    if catalog.find(key) is None:
        return (
            f"there is none for this {key.test} {key.method} test of {key.n:,} values "
            "(`monotrend tables build` makes one)"
        )
    return None


def _limit_law_holds(key: NullKey, ties: Orderings) -> bool:
    method = method_named(key.method)
    if isinstance(ties, PairwiseOrderings):
        return False
    if method.default_bandwidth and key.bandwidth != method.default_bandwidth(key.n):
        return False
    if tie_summary(ties.rising[0], ties.layout.edges)[1] < 200:
        return False
    if key.order is not None and (
        key.run_length != 2 or key.n < 100 * key.order**2 or ties.tie_share[0] > 0.005
    ):
        return False
    return method.limit_law(key, ties) is not None


class Nulls(NamedTuple):
    """The nulls that a series needs."""

    test: NullRequest
    ties: str  # how `test` treats the ties
    interval: NullRequest | None  # the tie-free null, where an interval is wanted


def choose_nulls(ranks: Orderings, key: NullKey, options: Options, catalog: Catalog) -> Nulls:
    ties = ranks if ranks.tied_pairs.item() else None
    request, treatment = choose_null(key, ranks.layout, ties, options, catalog)
    if not (options.slope and options.interval) or key.test == "local":
        return Nulls(request, treatment, None)
    if ties is None or request.route == "table":
        return Nulls(request, treatment, request)
    return Nulls(request, treatment, choose_null(key, ranks.layout, None, options, catalog)[0])
