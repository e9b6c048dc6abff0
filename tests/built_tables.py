"""Real tables, made by the generator's own steps but without a cluster."""

from monotrend.tablegen.job import MergeTree, jobs_for, run_block
from monotrend.tablegen.plan import make_plan


def built(permutations=20_000, seed=0, **entry):
    tables = []
    for job in jobs_for(make_plan([entry]).keys, permutations, seed):
        tree = MergeTree(job)
        for block in range(job.blocks):
            tree.add(block, run_block(job, block))
        tables += tree.tables()
    return tables
