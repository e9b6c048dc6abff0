"""`monotrend tables build` in this process, on threads that stand in for worker processes."""

import errno
import json
import os
import socket
from contextlib import contextmanager, nullcontext

import dask
import h5py
import numpy as np
import pytest
from click.testing import CliRunner
from distributed import Client
from made_up_tables import made_up, write

from monotrend.cli import main
from monotrend.null.catalog import Catalog, table_paths
from monotrend.tablegen import cluster, folder, job
from monotrend.tablegen.display import status


@pytest.fixture(scope="module")
def client():
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    with Client(processes=False, threads_per_worker=1, set_as_default=False, **loopback) as client:
        yield client


@pytest.fixture
def build(tmp_path, client, monkeypatch):
    monkeypatch.setattr(cluster, "local_cluster", lambda _: nullcontext(client))

    def run(*arguments):
        fixed = ["tables", "build", "--out", str(tmp_path), "--permutations", "500"]
        return CliRunner().invoke(main, [*fixed, *arguments])

    return run


@pytest.fixture
def blocks_run(monkeypatch):
    """Cuts jobs into blocks of 100, and notes each one that is drawn."""
    blocks, draw = [], job.draw

    def noting(keys, **named):
        blocks.append(named["block"])
        return draw(keys, **named)

    monkeypatch.setattr(job, "_BLOCK_PERMUTATIONS", 100)
    monkeypatch.setattr(job, "draw", noting)
    return blocks


def listed(path):
    return json.loads(CliRunner().invoke(main, ["tables", "list", str(path), "--json"]).stdout)


def files(path):
    return {file.name: file.read_bytes() for file in table_paths(path)}


@contextmanager
def disk_full_after(writes):
    fsync, left = os.fsync, iter(range(writes))

    def failing(descriptor):
        if os.path.isfile(descriptor) and next(left, None) is None:  # noqa: PTH113
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        fsync(descriptor)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", failing)
        yield


def test_every_flag_reaches_the_listed_key(build, tmp_path):
    local = ["--order", "4", "--run-length", "3", "--bandwidth", "2", "--method", "romano-tirlea"]
    assert build("--n", "20", *local, "--seed", "9").stdout == "Built 1 table.\n"
    assert "Leaving out 3 tables" in build("--n", "21:24", "--period", "4", "--seed", "9").stderr
    assert [list(entry.values())[:10] for entry in listed(tmp_path)] == [
        ["local", "romano-tirlea", 20, 2, 4, 3, None, 500, False, 9],
        ["seasonal", "robust", 24, 4, None, 2, 4, 500, False, 9],
    ]
    lines = CliRunner().invoke(main, ["tables", "list", str(tmp_path)]).stdout.splitlines()
    digest = listed(tmp_path)[1]["digest"]
    assert " ".join(lines[2].split()) == f"seasonal robust 24 4 - 2 4 500 no 9 {digest[:16]}"


def test_what_is_done_is_skipped_and_its_files_are_left_alone(build, tmp_path):
    build("--n", "20:21")
    before = files(tmp_path)
    assert build("--n", "20:21").stdout == "Built 0 tables; 2 already there.\n"
    assert files(tmp_path) == before
    assert build("--n", "20:22").stdout == "Built 1 table; 2 already there.\n"
    assert before.items() < files(tmp_path).items()
    assert (tmp_path / "manifest.txt").read_text().split() == list(files(tmp_path))


def test_a_table_with_too_few_permutations_or_an_old_definition_is_built_again(build, tmp_path):
    write(tmp_path / "old.h5", made_up(40, 499), made_up(41, definition=0), made_up(42))
    assert build("--n", "40:42").stdout == "Built 2 tables; 1 already there.\n"
    assert [entry["permutations"] for entry in listed(tmp_path)] == [500, 500, 1_000]


def test_building_again_repairs_a_damaged_file(build, tmp_path):
    build("--n", "20:21")
    before = listed(tmp_path)
    os.truncate(table_paths(tmp_path)[0], 900)
    assert "damaged" in build("--n", "20:21").stderr
    assert listed(tmp_path) == before
    assert Catalog([tmp_path]).problems == []


def verified(path):
    return CliRunner().invoke(main, ["tables", "verify", str(path)]).exit_code == 0


@pytest.mark.parametrize("lengths", ["20:21", "20", "20:23", "30"])
def test_a_damaged_file_is_set_aside_whatever_is_built_over_it(build, tmp_path, lengths):
    build("--n", "20:21")
    (path,) = table_paths(tmp_path)
    os.truncate(path, 900)
    damaged = path.read_bytes()
    result = build("--n", lengths)
    assert f"aside as '{path.name}.1.unusable': it is damaged" in result.stderr
    assert (tmp_path / f"{path.name}.1.unusable").read_bytes() == damaged
    assert result.exit_code == 0
    assert verified(tmp_path)


@pytest.mark.parametrize("flaw", [{"definition": 0}, {"counts": np.array([1, 1, 1])}])
def test_the_usable_tables_of_a_file_that_is_set_aside_are_kept(build, tmp_path, flaw):
    for copy in (1, 2):
        write(tmp_path / "old.h5", made_up(40), made_up(41, **flaw))
        assert f"'old.h5.{copy}.unusable'" in build("--n", "42").stderr
        assert [entry["n"] for entry in listed(tmp_path)] == [40, 42]
        assert verified(tmp_path)


def test_files_of_another_program_or_a_later_release_are_named_and_left_alone(build, tmp_path):
    write(tmp_path / "later.h5", made_up(40, definition=99))
    h5py.File(tmp_path / "measurements.h5", "w").close()
    before = files(tmp_path)
    assert build("--n", "20").stderr.count("alone, though `verify` will report it") == 2
    assert before.items() < files(tmp_path).items()


def test_change_point_tables_are_built_listed_and_verified(build, tmp_path):
    assert build("--test", "change-point,global", "--n", "20").stdout == "Built 2 tables.\n"
    assert [entry["test"] for entry in listed(tmp_path)] == ["change-point", "global"]
    verify = ["tables", "verify", str(tmp_path), "--resample", "--seed", "1"]
    assert CliRunner().invoke(main, verify).exit_code == 0


def test_the_default_workers_are_the_cpus_that_may_be_used(build, client, monkeypatch):
    asked = []
    monkeypatch.setattr("monotrend.tablegen.command.usable_cpus", lambda: 3)
    monkeypatch.setattr(cluster, "local_cluster", lambda n: asked.append(n) or nullcontext(client))
    build("--n", "20:24")
    assert asked == [3]


def test_two_seeds_are_never_mixed(build, tmp_path):
    build("--n", "20", "--seed", "1")
    result = build("--n", "21", "--seed", "2")
    assert (result.exit_code, len(listed(tmp_path))) == (2, 1)
    assert "Pass --seed 1" in result.stderr


@pytest.mark.parametrize("writes", range(4))
def test_a_full_disk_leaves_earlier_tables_whole_and_the_build_resumable(build, tmp_path, writes):
    build("--n", "20")
    before = files(tmp_path)
    wanted = ["--n", "20:22", "--method", "robust,classical"]
    with disk_full_after(writes):
        result = build(*wanted)
    assert result.exit_code == 1
    assert "No space left on device" in result.stderr
    assert before.items() <= files(tmp_path).items()
    assert CliRunner().invoke(main, ["tables", "verify", str(tmp_path)]).exit_code == 0
    assert build(*wanted).exit_code == 0
    assert len(listed(tmp_path)) == 6
    assert len(files(tmp_path)) == 3
    assert not any(name.startswith("unpacked") for name in files(tmp_path))


@pytest.mark.parametrize(("damaged", "expected"), [(False, [1, 2, 3, 4]), (True, [0, 1, 2, 3, 4])])
def test_only_blocks_that_no_sound_checkpoint_holds_are_drawn(
    build, tmp_path, blocks_run, damaged, expected
):
    (work,) = job.jobs_for([made_up(40).key], 500, 0)
    tree = job.MergeTree(work)
    tree.add(0, job.run_block(work, 0))
    folder.Folder(tmp_path).save_checkpoint(tree)
    (checkpoint,) = tmp_path.glob("checkpoint-*")
    if damaged:
        knot = tree.nodes[0, 0][0].knots[5].tobytes()
        checkpoint.write_bytes(checkpoint.read_bytes().replace(knot, bytes(8)))
    blocks_run.clear()
    assert build("--n", "40").exit_code == 0
    assert sorted(blocks_run) == expected
    assert not checkpoint.exists()


def test_a_block_that_keeps_failing_ends_the_build_with_its_cause(build, monkeypatch):
    monkeypatch.setattr(job, "draw", lambda *_, **__: 1 / 0)
    result = build("--n", "20")
    assert result.exit_code == 1
    assert "a block failed: division by zero" in result.stderr


def test_a_scheduler_that_does_not_answer_is_bad_input(build):
    with socket.socket() as silent, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        silent.bind(("127.0.0.1", 0))
        result = build("--n", "20", "--scheduler", f"tcp://127.0.0.1:{silent.getsockname()[1]}")
    assert result.exit_code == 2
    assert "No Dask scheduler answers" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "either --plan FILE, or --n"),
        (["--order", "3"], "either --plan FILE, or --n"),
        (["--n", "20", "--plan", __file__], "either --plan FILE, or --n"),
        (["--n", "20", "--test", "change-point", "--period", "4"], "no seasonal form"),
        (["--n", "24", "--period", "auto"], "period takes whole numbers"),
        (["--n", "20", "--workers", "0"], "workers must be"),
        (["--n", "20", "--workers", "1", "--scheduler", "tcp://127.0.0.1"], "not both"),
        (["--n", "20", "--scheduler", "tcp://127.0.0.1:port"], "check the address"),
        (["--n", "20", "--permutations", "5"], "permutations must be"),
        (["--n", "20", "--out", f"{__file__}/tables"], "cannot be written"),
    ],
)
def test_bad_arguments_exit_with_2_and_their_cause(build, arguments, cause):
    result = build(*arguments)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_progress_estimates_the_time_left():
    assert status(25, 100, 60.0) == "25% in 0:01:00, about 0:03:00 left"
