"""The tables that share their shuffles, and the blocks of work that make them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import expm1, factorial

import monotrend
from monotrend.arrays import Floats
from monotrend.methods import method_named
from monotrend.methods.key import NullKey
from monotrend.null.sampling import draw, enumerate_all, orderings_at_most
from monotrend.null.table import Table

from .tally import Tally, coarsened, merged, tally_of, thinned

MAX_ENUMERATED = factorial(10)

# These three fix the streams and the merging, so changing one changes every digest.
_BLOCK_PERMUTATIONS = 10**6
_BLOCK_ELEMENTS = 10**9
_MERGING_ONE_IN = 500  # all levels of merging together overcount by about one part in this

_DRAWS_IN_MEMORY = 24 * 10**6

# A node of the merge tree, as (level, index): the blocks whose number >> level is the index.
Node = tuple[int, int]


class MismatchedWorkerError(RuntimeError):
    """A worker runs other code than the build that sent it work."""


@dataclass(frozen=True)
class Job:
    """Keys with one n and period. No table depends on which others are here."""

    keys: tuple[NullKey, ...]
    permutations: int
    seed: int
    enumerated: bool
    made_by: str

    @property
    def block_size(self) -> int:
        if self.enumerated:
            return self.permutations
        return min(_BLOCK_PERMUTATIONS, _BLOCK_ELEMENTS // self.keys[0].n)

    @property
    def blocks(self) -> int:
        return -(-self.permutations // self.block_size)

    @property
    def height(self) -> int:
        """The level of the merge tree's root."""
        return (self.blocks - 1).bit_length()

    def count(self, block: int) -> int:
        return min(self.block_size, self.permutations - block * self.block_size)

    @property
    def cost(self) -> int:
        """The work of one permutation, roughly and in no unit, to estimate the time left."""
        return self.keys[0].n * (3 + len(self.keys)) + 20 * len(self.keys)

    def shrunk(self, tally: Tally, level: int) -> Tally:
        """A node's tally, made small: a little below the root, and to a table's size at it."""
        if level < self.height:
            return coarsened(tally, _MERGING_ONE_IN * self.height)
        spent = expm1(1 / _MERGING_ONE_IN) if self.height else 0.0
        return thinned(tally, enumerated=self.enumerated, spent=spent)


def jobs_for(keys: Iterable[NullKey], permutations: int, seed: int) -> list[Job]:
    """The jobs for some keys, the longest first so that the workers finish together."""
    groups = defaultdict(list)
    for key in keys:
        groups[key.n, key.period].append(key)
    jobs = []
    for group in groups.values():
        orderings = orderings_at_most(group[0], MAX_ENUMERATED)
        size, enumerated = orderings or permutations, orderings is not None
        jobs.append(Job(tuple(group), size, seed, enumerated, _code_version(group)))
    return sorted(jobs, key=lambda job: job.cost * job.permutations, reverse=True)


def _code_version(keys: Sequence[NullKey]) -> str:
    names = sorted({key.method for key in keys})
    definitions = ", ".join(f"{name} v{method_named(name).definition}" for name in names)
    return f"monotrend {monotrend.__version__} ({definitions})"


def run_block(job: Job, block: int) -> list[Tally]:
    """One block's tally for each key. This is all that a worker runs."""
    here = _code_version(job.keys)
    if here != job.made_by:
        raise MismatchedWorkerError(f"a worker has {here}, and this build needs {job.made_by}")
    if job.enumerated:
        batches = _batches(job.keys, job.permutations)
        return [job.shrunk(tally, 0) for keys in batches for tally in _tallies(enumerate_all(keys))]
    tallies = sampled_tallies(job.keys, seed=job.seed, block=block, count=job.count(block))
    return [job.shrunk(tally, 0) for tally in tallies]


def sampled_tallies(
    keys: Sequence[NullKey], *, seed: int, block: int, count: int
) -> Iterator[Tally]:
    """Each key's tally of one block of draws, with only a bounded number in memory at once."""
    for batch in _batches(keys, count):
        yield from _tallies(draw(batch, seed=seed, block=block, count=count))


def _batches(keys: Sequence[NullKey], count: int) -> list[Sequence[NullKey]]:
    step = max(1, _DRAWS_IN_MEMORY // count)
    return [keys[start : start + step] for start in range(0, len(keys), step)]


def _tallies(draws: Floats) -> Iterator[Tally]:
    return map(tally_of, draws)


class MergeTree:
    """Merges a job's blocks in pairs fixed by their numbers, whatever order they arrive in."""

    def __init__(self, job: Job, nodes: dict[Node, list[Tally]] | None = None) -> None:
        self.job = job
        self.nodes = nodes or {}

    def holds(self, block: int) -> bool:
        return any((level, block >> level) in self.nodes for level in range(self.job.height + 1))

    @property
    def permutations_held(self) -> int:
        return sum(int(tallies[0].counts.sum()) for tallies in self.nodes.values())

    def add(self, block: int, tallies: list[Tally]) -> None:
        job, level, index = self.job, 0, block
        while level < job.height:
            sibling = index ^ 1
            if sibling << level < job.blocks:
                if (level, sibling) not in self.nodes:
                    break
                pairs = zip(tallies, self.nodes.pop((level, sibling)), strict=True)
                tallies = [job.shrunk(merged(*pair), level + 1) for pair in pairs]
            level, index = level + 1, index >> 1
        self.nodes[level, index] = tallies

    def tables(self) -> list[Table] | None:
        """The job's tables, once every block is in."""
        job = self.job
        if (job.height, 0) not in self.nodes:
            return None
        facts = job.permutations, job.seed, job.enumerated
        return [
            Table(key, method_named(key.method).definition, *facts, *tally)
            for key, tally in zip(job.keys, self.nodes[job.height, 0], strict=True)
        ]
