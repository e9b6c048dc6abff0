import subprocess
import sys
import tempfile

import numpy as np
import pytest
import xarray as xr
from click.testing import CliRunner
from made_up_grids import grid, saved

from monotrend import progress, trend_test_grid
from monotrend.cli import main
from monotrend.grids import blocks, cells
from monotrend.grids.analysis import GridAnalysis


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(grid(times=120, step="MS"), "in.nc")
    return lambda line: CliRunner().invoke(main, ["grid", *line.split()])


def said(done):
    return " ".join(done.output.split())


def test_the_file_holds_what_the_function_gives(run, tmp_path):
    flags = "--from 1982 --to 1989 --months 6-8 --aggregate year:max --alpha 0.2 --adjust holm"
    done = run(f"in.nc --out out.nc --plot map.png --workers 2 {flags}")
    assert done.exit_code == 0, done.output
    options = {"start": 1982, "end": 1989, "months": "6-8", "aggregate": "year:max"}
    expected = trend_test_grid(grid(times=120, step="MS"), alpha=0.2, adjust="holm", **options)
    xr.testing.assert_identical(xr.load_dataset("out.nc", engine="h5netcdf"), expected)
    assert "maximum, from 1982 to 1989, in June to August: up to 8 values a cell" in said(done)
    assert "a cell, 1982 to 1989" in said(done)
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")


def test_the_summary_counts_the_verdicts_and_warns_of_a_cycle(run):
    data = grid(times=120, step="MS")
    data[:, 0] += 9 * np.sin(np.arange(120) * np.pi / 6)[:, None]
    data[:, 1, 0] = np.nan
    saved(data.rename("a\x1b[2J"), "odd.nc")
    done, verdicts = run("odd.nc --out out.nc"), trend_test_grid(data).trend_adjusted
    rising, falling = (int((verdicts == way).sum()) for way in (1, -1))
    assert f"Of 11 cells tested, {rising} have an increasing trend and {falling} a" in said(done)
    assert "Not tested: 1 cell (too_few_values)" in said(done)
    assert "seasonal_cycle in 4 cells. Give --aggregate year" in said(done)
    assert "\x1b" not in done.output


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("absent.nc --out out.nc", "No such file"),
        ("in.nc --out in.nc", "which is an input"),
        ("in.nc in.nc --out out.nc", "a time in common"),
        ("in.nc --out nowhere/out.nc", "no folder"),
        ("in.nc --out out.csv", "End it in .nc"),
        ("in.nc --out out.nc --plot map.gif", ".png, .svg or .pdf"),
        ("in.nc --out out.nc --plot map.png --no-slope", "there are none"),
        ("in.nc --out out.nc --from 1989 --aggregate year", "which leave 2"),
        ("in.nc --out out.nc --min-coverage 0.9", "Give both"),
        ("in.nc --out out.nc --workers 2 --scheduler tcp://127.0.0.1:1", "not both"),
        ("deep.nc --out out.nc --plot map.png", "at most 12 panels"),
    ],
)
def test_bad_input_is_refused_before_any_cell_is_tested(line, words, run, monkeypatch, tmp_path):
    saved(grid().expand_dims(level=13), "deep.nc")
    monkeypatch.delattr(GridAnalysis, "run")
    done = run(line)
    assert (done.exit_code, words in said(done)) == (2, True), done.output
    assert {path.name for path in tmp_path.iterdir()} == {"in.nc", "deep.nc"}


def test_a_grid_of_which_no_cell_can_be_tested_says_why(run):
    saved(-grid(), "negative.nc")
    done = run("negative.nc --out out.nc --scale log")
    assert (done.exit_code, "12 cells (invalid_scale)" in said(done)) == (2, True)


def test_a_write_that_runs_out_of_room_leaves_the_old_results(run, tmp_path):
    resource = pytest.importorskip("resource")
    assert run("in.nc --out out.nc").exit_code == 0  # so that no kernel is left to be cached
    (tmp_path / "out.nc").write_text("old")
    done = subprocess.run(
        [sys.executable, "-m", "monotrend", "grid", "in.nc", "--out", "out.nc"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "could not be saved" in done.stderr) == (2, True), done.stderr
    assert (tmp_path / "out.nc").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2


def test_a_scratch_folder_that_fails_is_not_blamed_on_the_file(run, tmp_path, monkeypatch):
    saved(grid(), "chunked.nc", chunksizes=(1, 3, 4))
    monkeypatch.setattr(blocks, "_HELD_VALUES", 100)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    assert "set TMPDIR" in said(run("chunked.nc --out out.nc"))


def test_progress_counts_the_cells_and_can_stop_the_work(monkeypatch):
    def watch(*report):
        reports.append(report)
        if report[1] == 6:
            raise KeyboardInterrupt

    monkeypatch.setattr(cells, "_TESTED_VALUES", 60)
    reports = []
    with progress.watching(watch), pytest.raises(KeyboardInterrupt):
        trend_test_grid(grid(), workers=1)
    assert reports == [("Testing cells", done, 12) for done in (2, 4, 6)]
