import csv
import io
import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from scipy.stats import false_discovery_control
from trend_cases import noise

from monotrend import change_point_test
from monotrend.cli import main
from monotrend.engine.change_point import ChangeFileAnalysis, check_change_options
from monotrend.null.catalog import Catalog
from monotrend.null.store import NullStore

NILE = str(Path(__file__).parents[2] / "examples" / "nile.csv")
SITES = {
    "up": noise(30, 1) + 4 * (np.arange(30) >= 12),
    "short": np.array([1.0, 2.0]),
    "=calm": noise(30, 2),
    "flat": np.ones(30),
}
ROWS = [f"{name},{1991 + i},{x!r}" for name in SITES for i, x in enumerate(SITES[name].tolist())]
BATCH = "\n".join(["site,year,level", *ROWS])


def change(*arguments, text=None):
    return CliRunner().invoke(main, ["change", *arguments], input=text)


def test_the_report_says_what_was_read_and_when_the_level_shifted():
    words = " ".join(change(NILE).stdout.split())
    assert words.startswith("Read ")
    assert "Fall in level detected after 1898" in words
    assert "Pettitt's test U = 1617, p = 3.6e-07" in words


def test_json_and_csv_hold_the_library_s_answer():
    years, flows = np.loadtxt(NILE, delimiter=",", skiprows=1).T
    expected = change_point_test(flows, years, method="classical", alpha=0.01).to_dict()
    options = NILE, "--method", "classical", "--alpha", "0.01"
    found = json.loads(change(*options, "--json").stdout)
    assert found.pop("input")["rows_used"] == 100
    assert found == expected
    (row,) = csv.DictReader(io.StringIO(change(*options, "--csv").stdout))
    assert (row["last_before"], row["shift"], row["pettitt_u"]) == ("1898", "-260.0", "1617")


def test_a_batch_adjusts_the_p_values_of_the_series_that_could_be_tested():
    results = json.loads(change("-", "--by", "site", "--json", text=BATCH).stdout)["results"]
    assert [result["id"] for result in results] == list(SITES)
    assert results.pop(1)["error"]["code"] == "too_few_values"
    alone = [change_point_test(SITES[result["id"]]).p_value for result in results]
    assert [result["p_value"] for result in results] == alone
    assert [r["p_adjusted"] for r in results] == pytest.approx(false_discovery_control(alone))
    assert [result["change_adjusted"] for result in results] == ["rise", "none", "none"]


def test_a_shift_that_the_adjustment_removes_is_not_announced():
    alpha = str(2 * change_point_test(SITES["up"]).p_value)
    found = change("-", "--by", "site", "--json", "--alpha", alpha, text=BATCH)
    up = json.loads(found.stdout)["results"][0]
    assert (up["change"], up["change_adjusted"]) == ("rise", "none")
    assert up["summary"].startswith("No shift in level detected")


def test_a_batch_prints_as_a_table_and_as_csv_that_is_safe_in_a_spreadsheet():
    words = " ".join(change("-", "--by", "site", text=BATCH).stdout.split())
    assert "1 with a rise, 0 with a fall, 2 with no shift detected, 1 not tested" in words
    printed = change("-", "--by", "site", "--csv", text=BATCH).stdout
    rows = [(r["id"], r["n"], r["error_code"]) for r in csv.DictReader(io.StringIO(printed))]
    assert rows[:3] == [("up", "30", ""), ("short", "", "too_few_values"), ("'=calm", "30", "")]


@pytest.mark.parametrize("form", [[], ["--csv"], ["--json"]])
def test_a_batch_in_which_every_series_fails_is_still_an_answer(form):
    text = "site,year,level\na,2001,1\na,2002,2\nb,2001,3\nb,2002,5\n"
    result = change("-", "--by", "site", "--time", "year", *form, text=text)
    assert result.exit_code == 0
    assert "at least 3 values" in " ".join(result.stdout.split())


def test_a_batch_gets_a_figure_of_each_series_that_was_tested(tmp_path):
    result = change("-", "--by", "site", "--plot", str(tmp_path / "f.svg"), text=BATCH)
    assert "3 of 4 series" in result.stderr
    assert "up: a rise detected (adjusted p" in (tmp_path / "f-up.svg").read_text()
    assert len(list(tmp_path.iterdir())) == 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--period", "12"], "no seasonal form"),
        (["--order", "2"], "no local form"),
        (["--covariate", "year"], "takes no covariate"),
        (["--json", "--csv"], "not both"),
        (["--plot", "f.bmp"], "must end in"),
    ],
)
def test_flags_that_make_no_sense_exit_with_2_and_their_cause(arguments, cause):
    result = change(NILE, *arguments)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_a_file_s_cost_counts_a_shared_null_once_and_only_until_it_is_computed():
    options, nulls = check_change_options({}), NullStore(Catalog([]))
    analysis = ChangeFileAnalysis(BATCH.encode(), {"by": "site"}, options, "bh", nulls)
    before = analysis.seconds
    assert [bool(request.ties) for request in analysis.pending] == [False, True]
    analysis.run()
    assert analysis.pending == ()
    assert 0 < analysis.seconds < before


@pytest.mark.parametrize(
    ("unit", "periods"),
    [
        ("year", "2004 and 2005"),
        ("water-year", "water year 2004 and water year 2005"),
        ("quarter", "2004-Q4 and 2005-Q1"),
        ("month", "2004-12 and 2005-01"),
    ],
)
def test_a_shift_in_aggregated_values_is_placed_between_periods_and_not_their_dates(unit, periods):
    months = np.arange("1995-01", "2015-01", dtype="M8[M]")
    levels = noise(len(months), 3) + 100 * (months >= np.datetime64("2005-01"))
    text = "\n".join(["date,level", *map("{}-15,{}".format, months, levels)])
    words = " ".join(change("-", "--aggregate", unit, text=text).stdout.split())
    assert f"between {periods}," in words
