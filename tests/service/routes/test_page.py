"""The page's files and routes, without a browser."""

import io
import itertools
import json
import os
import re
import shutil
import subprocess
import sys
from csv import DictReader
from pathlib import Path

import httpx2
import numpy as np
import pytest
from fastapi.testclient import TestClient
from scipy.signal import lfilter

from monotrend import trend_test
from monotrend.service.app import create_app
from monotrend.service.http.upload import TREND_FORM
from monotrend.service.routes.page_comparison import why_they_differ
from monotrend.service.settings import Settings

ROOT = Path(__file__).parents[3]
PAGE = ROOT / "service/page"
NILE = (ROOT / "examples/nile.csv").read_bytes()
EXAMPLES = {item["file"]: item for item in json.loads((PAGE / "examples/index.json").read_bytes())}
ROUTES = ["preview", "analysis", "methods", "figure"]


def post(client, route, data=NILE, **fields):
    return client.post(route, files={"file": data}, data=fields)


def post_example(client, route, name, **fields):
    data = client.get(f"/page/examples/{name}").content
    return post(client, f"/page/{route}", data, **{**EXAMPLES[name]["options"], **fields})


def public_part(result):
    if "results" in result:
        return result | {"results": [*map(public_part, result["results"])]}
    return {name: value for name, value in result.items() if name != "page"}


def test_everything_the_page_refers_to_is_served_by_the_service(client):
    links = re.findall(r'(?:href|src)="([^"]*)"', client.get("/").text)
    for script in PAGE.glob("*.js"):
        links += [f"page/{name}" for name in re.findall(r'from "\./(.*)"', script.read_text())]
    assert len(links) > 10
    for link in set(links):
        assert ":" not in link
        assert client.get(f"/{link}").status_code == 200


def test_the_form_has_a_control_for_every_option(client):
    form = client.get("/").text.partition("<form")[2]
    names = set(re.findall(r'[ -]name="(\w+)"', form))
    assert names - {"question"} == TREND_FORM.keys() - {"regional"}  # which is a question


@pytest.mark.parametrize("name", ["absent.js", "examples", "..%2Fapp.py"])
def test_only_the_pages_own_files_are_served(client, name):
    reply = client.get(f"/page/{name}")
    assert (reply.status_code, reply.json()["code"]) == (404, "not_found")


def test_the_pages_routes_are_no_part_of_the_public_interface(client):
    assert not [path for path in client.get("/openapi.json").json()["paths"] if "page" in path]


def test_the_examples_are_the_nile_and_files_that_say_they_are_synthetic(client):
    assert client.get("/page/examples/nile.csv").content == NILE
    for name in EXAMPLES.keys() - {"nile.csv"}:
        assert EXAMPLES[name]["note"].startswith("Synthetic")
        assert client.get(f"/page/examples/{name}").text.startswith("# Synthetic")


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_page_gives_the_public_routes_answer_and_the_same_as_csv(client, name):
    data = (PAGE / "examples" / name).read_bytes()
    public = post(client, "/v1/trend/file", data, **EXAMPLES[name]["options"]).json()
    answer = post_example(client, "analysis", name).json()
    assert public_part(answer["result"]) == public
    rows = DictReader(io.StringIO(answer["csv"]))
    expected = [result["p_value"] for result in public.get("results", [public])]
    assert [float(row["p_value"]) for row in rows] == expected


def test_each_method_gives_what_it_gives_alone_and_a_bandwidth_stays_with_its_own(client):
    methods = post(client, "/page/methods", bandwidth=7, alpha=0.1).json()["methods"]
    assert [item["method"] for item in methods] == ["robust", "romano-tirlea", "classical"]
    for item, own in zip(methods, [{"bandwidth": 7}, {}, {}], strict=True):
        alone = post(client, "/v1/trend/file", method=item["method"], alpha=0.1, **own).json()
        for name in ("statistic", "p_value", "bandwidth", "alpha"):
            assert item["result"][name] == alone[name]


def test_the_persistent_example_fools_the_textbook_test_and_the_page_says_why(client):
    reply = post_example(client, "methods", "synthetic-persistent-noise.csv").json()
    robust, _, classical = (item["result"]["trend"] for item in reply["methods"])
    assert robust == "none" != classical
    assert "disagree. Neighbouring values are alike" in reply["why"]


def test_a_method_with_no_seasonal_test_says_so_beside_the_others(client):
    reply = post_example(
        client, "methods", "synthetic-monthly-temperature.csv", period="auto"
    ).json()
    robust, published, classical = reply["methods"]
    assert "no seasonal test" in published["error"]["message"]
    assert robust["result"]["test"] == classical["result"]["test"] == "seasonal"
    assert reply["why"].startswith("The two agree.")


def test_what_is_said_of_the_methods_is_true_of_each_case():
    rng, seen = np.random.default_rng(0), set()
    for rho, slope, n in itertools.product([-0.7, 0, 0.7], [0, 0.02, 0.1], [15, 60] * 15):
        values = lfilter([1], [1, -rho], rng.normal(size=n)) + slope * np.arange(n)
        results = {m: trend_test(values, method=m, slope=False) for m in ("robust", "classical")}
        robust, classical = (result.trend != "none" for result in results.values())
        lag, why = results["robust"].lag1_autocorrelation, why_they_differ(results)
        claims = {
            "disagree": robust != classical,
            "are alike": lag > 0.25,
            "alternate": lag < -0.25,
            "may be a false alarm": classical and not robust and lag > 0.25,
            "can miss a trend": robust and not classical and lag < -0.25,
            "trend stands": robust and classical,
            "No trend is found": not robust and not classical,
            "costs it power": classical and not robust,
            "as short as": n == 15,
            "less variance": robust and not classical,
        }
        said = {claim for claim in claims if claim in why}
        assert all(claims[claim] for claim in said), why
        seen |= said
    assert seen == claims.keys()


def test_a_shift_is_compared_and_drawn_as_a_shift(client):
    reply = post(client, "/page/methods", change_point="true").json()
    assert [item["result"]["change"] for item in reply["methods"]] == ["fall", "fall"]
    assert "shift" in post(client, "/page/figure", change_point="true").text


def test_where_only_the_textbook_finds_a_trend_the_question_of_a_shift_is_offered(client):
    result = post_example(client, "analysis", "synthetic-persistent-noise.csv").json()["result"]
    codes = [warning["code"] for warning in result["warnings"]]
    assert result["page"]["cures"][codes.index("textbook_disagrees")] == [{"question": "change"}]


def test_a_series_that_fails_in_a_batch_brings_its_cure(client):
    rows = "".join(f"{site},{2000 + i},{i}\n" for site in "AB" for i in range(9))
    answer = post(client, "/page/analysis", f"site,year,x\n{rows}".encode(), by="site", scale="log")
    first, second = answer.json()["result"]["results"]
    assert (first["page"]["cures"], second["page"]["cures"]) == ([{"scale": "linear"}], [])


@pytest.mark.parametrize(
    ("values", "fields", "offered"),
    [
        ([1, 5, 4, 11], {}, True),
        ([1, 5, 4, 9], {}, False),
        ([1, 5, 4, 11], {"scale": "log"}, False),
        ([1, 5, 4, 11, 0, 2, 1, 3], {"by": "site"}, False),
    ],
)
def test_the_log_scale_is_offered_where_it_fits_and_fails_no_series(
    client, values, fields, offered
):
    rows = "".join(f"{'AB'[i // 4]},{2000 + i},{x}\n" for i, x in enumerate(values))
    tips = post(client, "/page/analysis", f"site,year,x\n{rows}".encode(), **fields).json()["tips"]
    assert [tip["cures"] for tip in tips] == [[{"scale": "log"}]] * offered


def test_a_series_of_a_batch_is_found_by_its_place(client):
    wells = "synthetic-wells.csv"
    third = post_example(client, "analysis", wells).json()["result"]["results"][2]
    robust = post_example(client, "methods", wells, series=2).json()["methods"][0]["result"]
    assert robust["statistic"] == third["statistic"]
    assert f">{third['id']}: nitrate<" in post_example(client, "figure", wells, series=2).text


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"series": 1}, "invalid_series"),
        ({"series": "first"}, "invalid_series"),
        ({"format": "exe"}, "invalid_format"),
        ({"stacked": "maybe"}, "invalid_stacked"),
        ({"value": "depth"}, "invalid_value"),
    ],
)
def test_a_bad_field_is_a_problem_document(client, fields, code):
    reply = post(client, "/page/figure", **fields)
    assert (reply.status_code, reply.json()["code"]) == (422, code)


@pytest.mark.parametrize("route", ROUTES)
def test_an_empty_file_is_refused(client, route):
    assert post(client, f"/page/{route}", b"").json()["code"] == "empty_file"


@pytest.mark.parametrize("route", ROUTES[1:])
def test_the_services_limit_on_work_holds_for_the_page(route):
    client = TestClient(create_app(Settings(max_work_seconds=1)))
    reply = post(client, f"/page/{route}", source="live", permutations=10_000_000)
    assert reply.json()["code"] == "too_much_work"


def test_a_label_that_the_font_lacks_stays_out_of_the_log(server, remote):
    reply = post(remote, "/page/figure", NILE.replace(b"flow", "流量".encode()))
    assert ">流量<" in reply.text
    assert "Glyph" not in server.log()


@pytest.fixture
def remote(server):
    with httpx2.Client(base_url=server.url, trust_env=False, timeout=120) as client:
        yield client


AWKWARD = '@it\'s $(echo x); `a` "b" \\ !é‘“'
WELLS = (PAGE / "examples/synthetic-wells.csv").read_bytes()
SNIPPET_CASES = {
    "plain": ("nile.csv", NILE, {}),
    "awkward names": (
        f"-{AWKWARD},\x1b\n.csv",
        f"year\tother\t{AWKWARD}\n".encode()
        + "".join(f"{2000 + i}\t{i}\t{i * 7 % 11}\n" for i in range(20)).encode(),
        {"value": AWKWARD, "missing": ["<none>", "-1", "3"], "alpha": "0.1", "slope": "false"},
    ),
    "batch": (
        "my wells.csv",
        WELLS,
        {"by": "well", "adjust": "holm", "order": "3", "run_length": "3", "method": "classical"},
    ),
    "region": (
        "wells.csv",
        WELLS,
        {"by": "well", "regional": "true", "where": ["well!=MW-2,MW-4"], "start": "2016"}
        | {"aggregate": "year:p50", "period": "auto"},
    ),
    "shift": ("nile.csv", NILE, {"change_point": "true", "end": "1950", "scale": "log"}),
}


@pytest.fixture
def shown(remote, tmp_path, monkeypatch):
    """Gives the code for a file and the public answer, in a folder that holds the file."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    def code_and_answer(name, data, fields):
        (tmp_path / name).write_bytes(data)
        answer = post(remote, "/page/analysis", data, name=name, **fields).json()
        return answer["code"], public_part(answer["result"])

    return code_and_answer


@pytest.mark.parametrize("shell", ["bash", "pwsh"])
@pytest.mark.parametrize("case", SNIPPET_CASES)
def test_the_commands_shown_run_and_give_the_same_answer(shown, case, shell):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed.")
    code, expected = shown(*SNIPPET_CASES[case])
    suffix = "-powershell" if shell == "pwsh" else ""
    for line in (code[f"curl{suffix}"], code[f"command{suffix}"] + " --json"):
        assert line.replace("\n", "").isprintable()
        line = line.replace("curl.exe", "curl", 1)
        ran = subprocess.run([shell, "-c", line], capture_output=True, check=True)
        assert json.loads(ran.stdout) == expected


@pytest.mark.parametrize("case", SNIPPET_CASES)
def test_the_python_shown_runs_and_gives_the_same_answer(shown, case):
    code, expected = shown(*SNIPPET_CASES[case])
    exec(code["python"], names := {})
    assert {**names["result"].to_dict(), "input": expected["input"]} == expected


def test_the_python_for_many_shifts_tests_each_series(shown, capsys):
    code, expected = shown("wells.csv", WELLS, {"by": "well", "change_point": "true"})
    exec(code["python"], names := {})
    assert len(capsys.readouterr().out.splitlines()) == 6
    assert names["result"].statistic == expected["results"][-1]["statistic"]


def test_powershell_gets_its_own_quotes_continuations_and_curl(shown):
    code, _ = shown("Bob's wells.csv", WELLS, {"by": "well", "months": "2,5,8", "start": "2016"})
    assert code["command-powershell"] == (
        "monotrend test 'Bob''s wells.csv' --by well --months '2,5,8' --from 2016"
    )
    assert re.match(r"curl.exe \S+ `\n  -F 'file=@Bob''s wells.csv' `\n", code["curl-powershell"])
