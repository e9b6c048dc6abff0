"""Each example runs, draws its plot, and shows what it says it shows."""

import re
import runpy
from math import sqrt
from pathlib import Path

import matplotlib
import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.fixture
def printed_by(tmp_path, monkeypatch, capsys):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)

    def run(name):
        runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")
        return dict(re.findall(r"^(\S+): (.*)$", capsys.readouterr().out, re.MULTILINE))

    return run


def share(line):
    return float(re.search(r"([\d.]+)%", line)[1]) / 100


def test_the_walk_rises_locally_and_falls_globally(printed_by):
    lines = printed_by("rising_and_falling_walk")
    assert lines["local"].startswith("increasing")
    assert lines["global"].startswith("decreasing")


def test_the_chain_has_a_local_trend_and_no_global_one(printed_by):
    lines = printed_by("resetting_chain")
    assert share(lines["local"]) == 1
    assert share(lines["global"]) < 0.05 + 3 * sqrt(0.05 * 0.95 / 300)


def test_only_the_unstudentized_test_loses_its_level_on_the_moving_average(printed_by):
    lines = printed_by("moving_average")
    most = 0.05 + 3 * sqrt(0.05 * 0.95 * (1 / 4_000 + 1 / 9_999))
    assert share(lines["classical"]) > most
    assert share(lines["romano-tirlea"]) < most
    assert share(lines["robust"]) < most


def test_the_examples_readme_links_every_script_and_data_file():
    linked = set(
        re.findall(r"\]\(([^/)]*)\)", (EXAMPLES / "README.md").read_text(encoding="utf-8"))
    )
    assert linked == {
        path.name for kind in ("*.py", "*.csv", "*.nc") for path in EXAMPLES.glob(kind)
    }
