"""No state of the cache stops a run, and compiling is announced once."""

import importlib
import json
import os
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from monotrend.kernels.compiler import allowance, cache

NILE = Path(__file__).parents[3] / "examples" / "nile.csv"
SOURCE = """
from monotrend.kernels.compiler import kernel

@kernel
def double(x):
    return 2 * x
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Returns a kernel as a new process would find it. It is cached in tmp_path/__pycache__."""
    (tmp_path / "doubling.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")

    def start(steps=0):
        monkeypatch.setattr(cache, "_announced", False)
        monkeypatch.setattr(allowance, "_steps_left", steps)
        sys.modules.pop("doubling", None)
        return importlib.import_module("doubling").double

    yield start
    del sys.modules["doubling"]


def test_compiling_is_announced_once_and_loading_not_at_all(start, caplog):
    double = start()
    assert (double(1), double(1.5)) == (2, 3.0)
    assert start()(1) == 2
    [notice] = caplog.messages
    assert "compiling" in notice
    assert "NUMBA_CACHE_DIR" not in notice


def test_a_cached_kernel_is_used_however_small_the_job(start):
    start()(1)
    double = start(steps=10**6)
    assert (double(1), double.stats.cache_hits.total()) == (2, 1)
    assert allowance._steps_left == 10**6


@pytest.mark.parametrize("steps", [0, 10**6])
@pytest.mark.parametrize(("suffix", "share"), [("nbi", 0), ("nbi", 0.5), ("nbc", 0), ("nbc", 0.5)])
def test_a_damaged_file_is_a_miss_and_is_replaced(start, tmp_path, suffix, share, steps):
    start()(1)
    [file] = tmp_path.glob(f"__pycache__/*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(file.stat().st_size * share)])
    assert start(steps)(2) == 4
    start()(3)
    double = start()
    assert (double(4), double.stats.cache_hits.total()) == (8, 1)


def test_code_saved_for_other_types_is_a_miss(start, tmp_path):
    double = start()
    double(1), double(1.5)
    for_integers, for_floats = sorted(tmp_path.glob("__pycache__/*.nbc"))
    for_floats.write_bytes(for_integers.read_bytes())
    assert start()(1.25) == 2.5


def test_a_failed_save_is_ignored(start, tmp_path):
    start()(1)
    [file] = tmp_path.glob("__pycache__/*.nbc")
    file.unlink()
    file.mkdir()  # nothing can be saved under its name
    assert start()(2) == 4


@pytest.mark.skipif(sys.platform != "linux", reason="XDG_CACHE_HOME moves the folder on Linux")
class TestAnInstallThatCannotBeWrittenTo:
    @pytest.fixture(autouse=True)
    def _blocked(self, tmp_path):
        (tmp_path / "__pycache__").touch()  # unlike a permission, this stops root too

    def test_it_is_cached_in_the_users_folder(self, start, tmp_path, monkeypatch):
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
        start()(1)
        double = start()
        assert (double(1), double.stats.cache_hits.total()) == (2, 1)
        assert list(tmp_path.glob("home/**/*.nbi"))

    def test_with_no_users_folder_the_notice_names_the_setting(self, start, monkeypatch, caplog):
        monkeypatch.setenv("XDG_CACHE_HOME", os.devnull)
        assert start()(1) == 2
        [notice] = caplog.messages
        assert "NUMBA_CACHE_DIR" in notice


def first_run(folder, *arguments):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(folder), "_MONOTREND_COMPILE": ""}
    command = [sys.executable, "-W", "error", *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True)


def test_a_first_answer_for_a_short_series_compiles_nothing(tmp_path):
    done = first_run(tmp_path, "-m", "monotrend", "test", NILE, "--json")
    assert "decreasing" in json.dumps(json.loads(done.stdout))
    assert (done.stderr, list(tmp_path.glob("**/*.nbi"))) == ("", [])


def test_a_big_job_in_the_library_says_on_standard_error_that_it_is_compiling(tmp_path):
    script = "import numpy; from monotrend.kernels.sums import total; total(numpy.ones(10**6))"
    done = first_run(tmp_path, "-c", script)
    assert (done.stdout, done.stderr.count("compiling")) == ("", 1)
