"""Builds the tables of a plan that a folder lacks."""

from collections.abc import Iterator
from contextlib import suppress
from time import monotonic

from distributed import Client

from monotrend.errors import InputError
from monotrend.null.catalog import is_current
from monotrend.null.table import Table
from monotrend.progress import report

from .cluster import finished_blocks
from .folder import Folder
from .job import Job, MergeTree, jobs_for
from .plan import Plan
from .tally import Tally


def missing_jobs(plan: Plan, folder: Folder) -> list[Job]:
    """The work that the folder still needs. Refuses a folder that was begun with another seed."""
    done = set()
    for table in folder.tables():
        if table.seed != plan.seed:
            raise InputError(
                "mixed_seeds",
                f"That folder has tables made with seed {table.seed}, and this build has seed "
                f"{plan.seed}. Pass --seed {table.seed}, or choose another folder.",
            )
        if is_current(table) and (table.enumerated or table.permutations >= plan.permutations):
            done.add(table.key)
    return jobs_for((key for key in plan.keys if key not in done), plan.permutations, plan.seed)


def run_jobs(jobs: list[Job], folder: Folder, client: Client) -> None:
    """Do the jobs and save their tables. What is done is kept, however this ends."""
    build = _Build(jobs, folder)
    try:
        for tree, block, tallies in finished_blocks(client, build.blocks()):
            build.add(tree, block, tallies)
    except BaseException:
        with suppress(OSError):
            build.save()
        raise
    build.save()


class _Build:
    """Collects finished blocks, and saves them every so often."""

    def __init__(self, jobs: list[Job], folder: Folder) -> None:
        self._jobs, self._folder = jobs, folder
        self._unsaved: dict[Job, MergeTree] = {}
        self._done = 0
        self._total = sum(job.cost * job.permutations for job in jobs)
        self._started = self._next_save = monotonic()

    def blocks(self) -> Iterator[tuple[MergeTree, int]]:
        for job in self._jobs:
            tree = self._folder.resumed(job)
            self._total -= job.cost * tree.permutations_held
            report("Building", self._done, self._total)
            yield from ((tree, block) for block in range(job.blocks) if not tree.holds(block))

    def add(self, tree: MergeTree, block: int, tallies: list[Tally]) -> None:
        tree.add(block, tallies)
        self._unsaved[tree.job] = tree
        self._done += tree.job.cost * tree.job.count(block)
        now = monotonic()
        if now >= self._next_save:
            self.save()
            # A kill costs at most a twentieth of the time so far, and at most a minute.
            self._next_save = monotonic() + min(60, 0.5 + (now - self._started) / 20)
        report("Building", self._done, self._total)

    def save(self) -> None:
        finished: dict[Job, list[Table]] = {}
        for job, tree in self._unsaved.items():
            if tables := tree.tables():
                finished[job] = tables
        if finished:
            self._folder.save([table for tables in finished.values() for table in tables])
        for job, tree in self._unsaved.items():
            if job in finished:
                self._folder.drop_checkpoint(job)
            elif tree.nodes:
                self._folder.save_checkpoint(tree)
        self._unsaved.clear()
