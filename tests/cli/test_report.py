"""`monotrend report`."""

import shlex
from contextlib import chdir
from html import unescape
from pathlib import Path

import pytest
from click.testing import CliRunner
from monitoring_files import BY, WELLS, file_of

import monotrend
from monotrend.cli import main


@pytest.fixture(autouse=True)
def folder(tmp_path):
    (tmp_path / "wells.csv").write_bytes(WELLS.read_bytes())
    (tmp_path / "zero.csv").write_bytes(file_of({"A/lead": [1, 2, 4, 3], "B/lead": [3, 0, 1, 2]}))
    with chdir(tmp_path):
        yield tmp_path


def run(line, **more):
    return CliRunner().invoke(main, ["report", *shlex.split(line)], **more)


def test_the_command_saves_what_the_library_saves_and_says_what_it_found():
    done = run("wells.csv --by well,constituent --standard benzene=5 --title Depot --out a.html")
    made = monotrend.report("wells.csv", "b.html", **BY, standard={"benzene": 5}, title="Depot")
    assert Path("a.html").read_bytes() == Path("b.html").read_bytes()
    assert " ".join(done.stdout.split()).endswith(f"{made!r} Saved a.html.")


def test_the_options_that_a_report_states_make_it_again():
    given = {"where": ["well!=MW-6"], "start": 2020, "months": [2, 5, 8], "interval": False}
    monotrend.report("wells.csv", "a.html", by=["well", "constituent"], title="A 'b'", **given)
    page = Path("a.html").read_text(encoding="utf-8")
    flags = [unescape(part.partition("</code>")[0]) for part in page.split("<code>")[1:]]
    assert run(f"wells.csv --out b.html {' '.join(flags)}").exit_code == 0
    assert Path("b.html").read_text(encoding="utf-8") == page


def test_it_reads_standard_input():
    assert run("- --by well,constituent --out r.csv", input=WELLS.read_bytes()).exit_code == 0
    assert len(Path("r.csv").read_bytes().splitlines()) == 19


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("wells.csv --out r.html --where well=MW-9", "MW-9"),
        ("wells.csv --out r.html --where depth=3", "depth"),
        ("wells.csv --out r.html --from 2031", "2031"),
        ("wells.csv --out r.html --standard lead=5", "matches no series"),
        ("zero.csv --out r.html --scale log", "In 'B / lead': The log scale needs positive"),
        ("wells.csv --out r.pdf", "must end in .html, .xlsx or .csv"),
        ("wells.csv --out none/r.html", "There is no folder 'none'"),
        ("wells.csv --out ./wells.csv", "its own data"),
        ("wells.csv", "--out"),
    ],
)
def test_bad_input_is_named_and_no_file_is_touched(folder, line, said):
    Path("r.html").write_text("older")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    done = run(f"{line} --by well,constituent")
    assert (done.exit_code, said in done.stderr) == (2, True), done.output
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
