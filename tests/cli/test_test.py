import csv
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from small_files import FLOWS, workbook, yearly

import monotrend
from monotrend.cli import main
from monotrend.options import OPTIONS
from monotrend.reading import FILE_OPTIONS

NILE = Path(__file__).parents[2] / "examples" / "nile.csv"
ESCAPE = "\x1b]0;title\x07\u202e"


def run(*arguments, given=None):
    return CliRunner().invoke(main, ["test", *map(str, arguments)], input=given, color=True)


def words(text):
    return " ".join(text.split())


def wells(*names):
    rows = [f"{name},{2001 + k},{k}.5" for name in names for k in range(8)]
    return "\n".join(["well,year,level", *rows, "short,2001,4.5"])


def test_the_report_says_what_was_read_and_what_was_found():
    monotrend.trend_test_file(NILE)  # compiles the kernels, which a first run says it is doing
    done = run(NILE)
    assert (done.exit_code, done.stderr) == (0, "")
    report = words(done.stdout)
    assert report.startswith("Read 'flow' against 'year' (years): 100 of 100 rows used.")
    assert "Decreasing trend detected" in report
    assert "-2.6 per year" in report


def test_json_is_the_librarys_result_and_what_was_read():
    found = json.loads(run(NILE, "--json", "--alpha", "0.1", "--no-slope").stdout)
    assert found.pop("input")["rows_used"] == 100
    assert found == monotrend.trend_test_file(NILE, alpha=0.1, slope=False).to_dict()
    assert (found["mann_kendall"]["s"], found["slope"]) == (-1387, None)


def test_csv_keeps_standard_output_for_the_table():
    done = run("-", "--by", "well", "--csv", given=wells("A", "B"))
    assert [row["id"] for row in csv.DictReader(io.StringIO(done.stdout))] == ["A", "B", "short"]
    assert "17 of 17 rows used" in words(done.stderr)


def test_csv_spells_out_warnings_on_standard_error():
    done = run("-", "--csv", given=yearly(*FLOWS, "dry"))
    assert "missing_markers" in done.stdout
    assert "'dry' (1)" in words(done.stderr)


def test_standard_input_takes_a_workbook():
    data = workbook(Data=[("year", "flow"), *enumerate(FLOWS, 2001)])
    assert "'flow' of sheet 'Data'" in run("-", given=data).stdout


def test_a_batch_is_a_table_with_its_problems_below():
    done = run("-", "--by", "well", given=wells("A", "B"))
    table = {line.split()[0]: line.split() for line in done.stdout.splitlines() if line}
    assert done.exit_code == 0
    assert table["A"][1:3] == ["8", "increasing"]
    assert table["A"][5] == "1"
    assert table["short"][1:3] == ["not", "tested"]
    assert f"{table['short'][3]}." in table
    assert "3 series" in done.stdout
    assert "Slopes are per year" in words(done.stdout)


def test_the_tables_verdict_is_headed_as_the_adjusted_one():
    assert "n adjusted trend p adjusted p" in words(run("-", "--by=well", given=wells("A")).stdout)


def test_each_series_that_was_not_tested_has_its_own_reason():
    given = wells("A") + "".join(f"\nB,{year},Dry" for year in range(2001, 2006))
    assert "'Dry' (5)" in words(run("-", "--by", "well", given=given).stdout)


def test_repeated_flags_that_take_columns_are_joined():
    rows = [f"{w},{a},2001,{m},{m}.5,{9 - m}.5" for w in "AB" for a in "xy" for m in range(1, 7)]
    given = "\n".join(['well,analyte,year,month,"zinc, total",lead', *rows])
    flags = ["--by=well", "--by=analyte", "--time=year", "--time=month"]
    done = run("-", *flags, "--value=zinc, total", "--value=lead", "--json", given=given)
    found = json.loads(done.stdout)
    assert found["input"]["time"] == ["year", "month"]
    assert [(one["id"], one["mann_kendall"]["s"]) for one in found["results"][:3]] == [
        ("A / x / zinc, total", 15),
        ("A / x / lead", -15),
        ("A / y / zinc, total", 15),
    ]


def test_a_batch_gives_one_named_figure_a_series_under_safe_distinct_names(tmp_path):
    flags = ["--by=well", "--aggregate=year:max", "--plot", tmp_path / "out.svg"]
    done = run("-", *flags, given=wells("../$a$", "A"))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out-A-2.svg", "out-a.svg"]
    assert "2 of 3 series" in done.stderr
    figure = (tmp_path / "out-a.svg").read_text(encoding="utf-8")
    assert "../$a$: increasing trend detected (adjusted p" in figure
    assert "Each year's maximum of level" in figure


def test_too_many_figures_are_refused_before_any_work(tmp_path):
    given = wells(*(f"W{k}" for k in range(200)))
    done = run("-", "--by=well", "--plot", tmp_path / "out.png", given=given)
    assert (done.exit_code, done.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert "at most 200" in done.stderr


def test_missing_can_be_given_more_than_once():
    done = run("-", "--missing=-1", "--missing", "M2", "--json", given=yearly(*FLOWS, -1, "M2"))
    assert json.loads(done.stdout)["n_missing"] == 2


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["no-such-file.csv"], "No such file"),
        ([NILE.parent], "directory"),
        ([NILE, "--value", "rain"], "'flow'"),
        ([NILE, "--alpha", "2"], "alpha"),
        ([NILE, "--alpha", "nan"], "alpha"),
        ([NILE, "--method", "best"], "robust"),
        ([NILE, "--json", "--csv"], "not both"),
        ([NILE, "--plot", "out.docx"], "svg"),
        ([NILE, "--plot", "no-such-folder/out.png"], "no folder"),
        ([NILE, "--alpha", "0.1", "--alpha", "0.2"], "--alpha takes one value"),
        ([NILE, "--sheet", "A", "--sheet", "B"], "'A' and 'B'"),
        ([NILE, "--plot", "a.png", "--plot", "b.png"], "Give it once"),
        (["-"], "empty"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_bad_input_exits_with_2_and_its_cause_on_standard_error(arguments, named):
    done = run(*arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert named in done.stderr


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_a_plot_is_saved_beside_the_report(tmp_path, kind, start):
    done = run(NILE, "--plot", tmp_path / f"nile.{kind}")
    assert "Decreasing" in done.stdout
    assert (tmp_path / f"nile.{kind}").read_bytes().startswith(start)


def test_a_columns_name_stays_text_in_a_plot(tmp_path):
    given = yearly(*FLOWS, header=r"year,$\frac$ <b>")
    assert run("-", "--plot", tmp_path / "out.svg", given=given).exit_code == 0
    assert r"$\frac$ &lt;b&gt;" in (tmp_path / "out.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("form", [[], ["--csv"], ["--json"]], ids=str)
@pytest.mark.parametrize(
    ("given", "arguments"),
    [
        (yearly(*FLOWS, header=f"year,flow{ESCAPE}"), []),
        (yearly(*FLOWS, "dry\x1b[m"), []),
        (yearly(*FLOWS, f"4{ESCAPE}"), []),
        (wells("A") + f"\nB{ESCAPE},2001,1", ["--by", "well"]),
    ],
    ids=["column", "marker", "error", "series"],
)
def test_control_characters_never_reach_the_terminal(given, arguments, form):
    output = run("-", *arguments, *form, given=given).output
    assert output.replace("\n", "").isprintable()
    assert "\\x1b" in output or "\\u001b" in output


def test_every_option_has_a_flag():
    text = run("--help").stdout
    names = [one.flag or name for name, one in (OPTIONS | FILE_OPTIONS).items()]
    assert [name for name in names if f"--{name.replace('_', '-')}" not in text] == []


def test_a_whole_process_survives_an_ascii_terminal_and_imports_only_what_it_needs():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "monotrend", "test", "-"],
        input=yearly(*FLOWS, header="year,Höhe").encode(),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert b"'H\\xf6he'" in done.stdout, done.stderr[-500:]
    imported = {line.split(b"|")[-1].strip().decode() for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"pandas", "matplotlib", "fastapi", "dask", "scipy.stats", "rich"}
