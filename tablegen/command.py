"""`monotrend tables`: build, list and verify. Dask and SciPy load only where they are used."""

import json
import logging
import secrets
import signal
from pathlib import Path
from typing import Any

import click

from monotrend.cpus import usable_cpus
from monotrend.errors import InputError, pluralize
from monotrend.methods.key import NullKey
from monotrend.null.catalog import Catalog, default_folders, problem
from monotrend.null.table import Table
from monotrend.options import Option

from .display import say, showing_time_left
from .plan import PERMUTATIONS, SEED, Plan, is_tabulable, make_plan, read_plan

_WORKERS = Option("workers", int, None, "", low=1, high=1_024)
_DRAWS = Option("draws", int, 10_000, "Fresh draws a table.", low=100, high=1_000_000)
_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
_PLAN_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_RESUMABLE = "What was saved is whole. Run the same command again to go on."
_FAULTS_SHOWN = 50


@click.group()
def command() -> None:
    """Build, list and verify tables of null distributions."""


@command.command()
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write.",
)
@click.option("--plan", "plan_file", type=_PLAN_FILE, help="A TOML file that says what to build.")
@click.option("--n", multiple=True, metavar="LIST", help="Series lengths, such as 40,50:60.")
@click.option(
    "--test", multiple=True, metavar="LIST", help="Give change-point for that test's tables."
)
@click.option("--method", multiple=True, metavar="LIST", help="Methods.  [default: robust]")
@click.option("--bandwidth", multiple=True, metavar="LIST", help="Bandwidths.  [default: by n]")
@click.option("--order", multiple=True, metavar="LIST", help="Orders of the local test.")
@click.option("--run-length", multiple=True, metavar="LIST", help="Its run lengths.  [default: 2]")
@click.option("--period", multiple=True, metavar="LIST", help="Periods of the seasonal test.")
@click.option(
    "--permutations", type=int, help=f"{PERMUTATIONS.help}  [default: {PERMUTATIONS.default}]"
)
@click.option("--seed", type=int, help=f"{SEED.help}  [default: {SEED.default}]")
@click.option(
    "--workers", type=int, help="Processes on this machine.  [default: one for each usable CPU]"
)
@click.option("--scheduler", metavar="ADDRESS", help="Use this running Dask cluster instead.")
def build(
    out: Path,
    plan_file: Path | None,
    permutations: int | None,
    seed: int | None,
    workers: int | None,
    scheduler: str | None,
    **lists: tuple[str, ...],
) -> None:
    """Build the tables that a folder lacks. A stopped build goes on when run again."""
    entry = {name: list(values) for name, values in lists.items() if values}
    if bool(entry) == (plan_file is not None) or (entry and "n" not in entry):
        raise InputError(
            "conflicting_options",
            "Say what to build with either --plan FILE, or --n and the options that go with it.",
        )
    if workers is not None and scheduler is not None:
        raise InputError("conflicting_options", "Give --workers or --scheduler, not both.")
    if plan_file is None:
        plan = make_plan([entry], permutations, seed)
    else:
        plan = read_plan(plan_file, permutations=permutations, seed=seed)
    # Save on SIGTERM as on Ctrl-C. A container's first process would otherwise ignore it.
    handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        built = _build(plan, out, _WORKERS.checked(workers), scheduler)
    except OSError as error:
        cause = error.strerror or error
        raise click.ClickException(f"The build stopped: {cause}. {_RESUMABLE}") from error
    except KeyboardInterrupt as error:
        raise click.ClickException(f"The build was interrupted. {_RESUMABLE}") from error
    finally:
        signal.signal(signal.SIGTERM, handler)
    there = len(plan.keys) - built
    click.echo(
        f"Built {pluralize(built, 'table')}" + (f"; {there:,} already there." if there else ".")
    )


def _build(plan: Plan, out: Path, workers: int | None, scheduler: str | None) -> int:
    from monotrend.clusters import ClusterError, remote_cluster

    from .build import missing_jobs, run_jobs
    from .cluster import local_cluster
    from .folder import locked

    with locked(out) as folder:
        jobs = missing_jobs(plan, folder)
        for line in folder.set_aside_unusable():
            say(line)
        count = sum(len(job.keys) for job in jobs)
        if plan.left_out:
            left_out = pluralize(plan.left_out, "table")
            say(f"Leaving out {left_out} whose n does not suit the other options.")
        if jobs:
            workers = min(workers or usable_cpus(), sum(job.blocks for job in jobs))
            cluster = local_cluster(workers) if scheduler is None else remote_cluster(scheduler)
            try:
                with cluster as client:
                    present = len(client.nthreads())
                    where = (
                        f"on {pluralize(present, 'worker')}" if present else "once a worker joins"
                    )
                    say(f"Building {pluralize(count, 'table')} {where}.")
                    with showing_time_left():
                        run_jobs(jobs, folder, client)
            except ClusterError as error:
                raise click.ClickException(f"The build stopped: {error}. {_RESUMABLE}") from error
        folder.pack()
    return count


@command.command("list")
@click.argument("folder", required=False, type=_FOLDER)
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with whole digests.")
def list_tables(folder: Path | None, as_json: bool) -> None:
    """List the usable tables in FOLDER, or else the shipped ones and MONOTREND_TABLES."""
    catalog = _checked_catalog(folder)
    entries = catalog.entries()
    for fault in catalog.problems:
        say(f"Not listing {fault}")
    if as_json:
        click.echo(json.dumps(entries, indent=2))
    elif entries:
        click.echo(_columns(entries))
    else:
        say("There are no tables.")


def _columns(entries: list[dict[str, Any]]) -> str:
    names = [*NullKey._fields, "permutations", "enumerated", "seed", "digest"]
    rows = [names]
    for entry in entries:
        shown = {**entry, "digest": entry["digest"][:16]}
        shown["enumerated"] = "yes" if entry["enumerated"] else "no"
        rows.append(["-" if shown[name] is None else str(shown[name]) for name in names])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


@command.command()
@click.argument("folder", required=False, type=_FOLDER)
@click.option("--plan", "plan_file", type=_PLAN_FILE, help="Also require all that this plan asks.")
@click.option("--resample", is_flag=True, help="Also check the tables against fresh draws.")
@click.option("--draws", type=int, help=f"{_DRAWS.help}  [default: {_DRAWS.default}]")
@click.option("--seed", type=int, help="Repeat the fresh draws of an earlier run.")
def verify(
    folder: Path | None, plan_file: Path | None, resample: bool, draws: int | None, seed: int | None
) -> None:
    """Check the tables in FOLDER, or else the shipped ones and MONOTREND_TABLES.

    Exits with status 1 if anything is wrong.
    """
    from .verify import unmet

    if not resample and (draws is not None or seed is not None):
        raise InputError("conflicting_options", "--draws and --seed belong to --resample.")
    draws = _DRAWS.checked(_DRAWS.default if draws is None else draws)
    seed = SEED.checked(secrets.randbits(32) if seed is None else seed)
    plan = read_plan(plan_file) if plan_file else None
    catalog = _checked_catalog(folder)
    files = {NullKey(*(e[f] for f in NullKey._fields)): e["file"] for e in catalog.entries()}
    wrong = {key: "no test has that key" for key in files if not is_tabulable(key)}
    if resample:
        tables = [table for key in files if key not in wrong and (table := catalog.find(key))]
        wrong |= _resampled(tables, draws, seed)
    faults = catalog.problems + [problem(files[key], why, [key]) for key, why in wrong.items()]
    if not files:
        faults.append("there are no usable tables")
    if plan:
        faults += unmet(plan, catalog)
    for fault in faults[:_FAULTS_SHOWN]:
        click.echo(f"FAILED {fault}")
    if len(faults) > _FAULTS_SHOWN:
        click.echo(f"... and {len(faults) - _FAULTS_SHOWN:,} more.")
    if faults:
        raise SystemExit(1)
    click.echo(f"Verified {pluralize(len(files), 'table')}.")


def _resampled(tables: list[Table], draws: int, seed: int) -> dict[NullKey, str]:
    from .verify import FALSE_ALARM_RATE, unlike_fresh_draws

    click.echo(
        f"Resampling with {draws:,} fresh draws a table (--seed {seed}). The false-alarm rate "
        f"for the whole run is at most 1 in {1 / FALSE_ALARM_RATE:,.0f}."
    )
    with showing_time_left():
        return {table.key: why for table, why in unlike_fresh_draws(tables, draws=draws, seed=seed)}


def _checked_catalog(folder: Path | None) -> Catalog:
    """A fully checked catalog, with its log held back since the caller prints its problems."""
    log = logging.getLogger("monotrend.tables")
    log.disabled = True
    try:
        catalog = Catalog([folder] if folder else default_folders())
        catalog.check()
        return catalog
    finally:
        log.disabled = False
