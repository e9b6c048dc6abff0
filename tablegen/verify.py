"""Checks sound tables against a plan, and against fresh draws of their statistics."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from scipy.stats import betabinom, binom

from monotrend.arrays import Floats, Ints
from monotrend.null.catalog import Catalog, described
from monotrend.null.distribution import TOLERANCE
from monotrend.null.table import Table, allowed_excess
from monotrend.progress import report

from .job import jobs_for, sampled_tallies
from .plan import Plan
from .tally import Tally

# The chance that `unlike_fresh_draws` faults any table when all are right, however many there are.
FALSE_ALARM_RATE = 1e-6

_TAIL_SHARES = (0.0001, 0.001, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97, 0.99)
# No build reaches this block, so the draws are fresh even under a table's own seed.
_FRESH_BLOCK = 2**31 - 1


def unmet(plan: Plan, catalog: Catalog) -> Iterator[str]:
    """What the plan asks for and the catalog lacks."""
    for job in jobs_for(plan.keys, plan.permutations, plan.seed):
        for key in job.keys:
            table = catalog.find(key)
            if table is None:
                yield f"{described(key)}: planned, but there is no usable table"
            elif table.permutations < job.permutations or table.enumerated != job.enumerated:
                wanted = f"{'all ' if job.enumerated else ''}{job.permutations:,}"
                yield f"{described(key)}: has {table.permutations:,} permutations, not {wanted}"
            elif table.seed != plan.seed:
                yield f"{described(key)}: has seed {table.seed}, not {plan.seed}"


def unlike_fresh_draws(
    tables: Sequence[Table], *, draws: int, seed: int, false_alarm_rate: float = FALSE_ALARM_RATE
) -> Iterator[tuple[Table, str]]:
    """The tables that fresh draws under their keys contradict, each with the evidence."""
    groups: dict[tuple[int, int | None], list[Table]] = {}
    for table in tables:
        groups.setdefault((table.key.n, table.key.period), []).append(table)
    done, total = 0, sum(table.key.n for table in tables)
    for (n, _), group in groups.items():
        risk = false_alarm_rate / (2 * len(_TAIL_SHARES) * len(tables))
        keys = [table.key for table in group]
        fresh = sampled_tallies(keys, seed=seed, block=_FRESH_BLOCK, count=draws)
        for table, tally in zip(group, fresh, strict=True):
            if evidence := _contradiction(table, tally, risk):
                yield table, evidence
        done += n * len(group)
        report("Resampling", done, total)


def _contradiction(table: Table, fresh: Tally, risk: float) -> str | None:
    """Bracket a few of the table's order statistics, and count the fresh draws beyond each."""
    beyond = np.append(np.cumsum(fresh.counts[::-1])[::-1], 0)
    draws = int(beyond[0])
    for share in _TAIL_SHARES:
        rank = max(1, round(share * table.permutations))
        fewest, most = _likely_counts(rank, table.permutations, table.enumerated, draws, risk)
        low, high = _bracket(table, rank)
        above = beyond[np.searchsorted(fresh.knots, high + TOLERANCE * max(1, high), "right")]
        if above > most:
            return f"{above:,} of {draws:,} fresh draws exceed {high:.6g}; at most {most:,} should"
        reach = beyond[np.searchsorted(fresh.knots, low - TOLERANCE * max(1, low))]
        if reach < fewest:
            return f"{reach:,} of {draws:,} fresh draws reach {low:.6g}; at least {fewest:,} should"
    return None


def _bracket(table: Table, rank: int) -> tuple[float, float]:
    """Two numbers between which the rank-th largest draw lay before it was moved to a knot."""
    hits: Ints = np.cumsum(table.counts[::-1])
    knots: Floats = np.append(table.knots[::-1], 0.0)
    certain = rank + int(allowed_excess(rank - 1, table.permutations, table.enumerated))
    low, high = knots[np.searchsorted(hits, [certain, rank])]
    return float(low), float(high)


@lru_cache(maxsize=1024)
def _likely_counts(
    rank: int, permutations: int, enumerated: bool, draws: int, risk: float
) -> tuple[int, int]:
    """The range of the number of fresh draws beyond the rank-th largest, with `risk` at each end.

    The laws are exact for a statistic without atoms, and atoms only make the range safer.
    """
    counts = np.arange(draws + 1)
    if enumerated:
        chances = binom.pmf(counts, draws, rank / permutations)
    else:
        chances = betabinom.pmf(counts, draws, rank, permutations + 1 - rank)
    fewest = np.searchsorted(np.cumsum(chances), risk, "right")
    most = draws - np.searchsorted(np.cumsum(chances[::-1]), risk, "right")
    return int(fewest), int(most)
