"""The page's files and routes, without a browser."""

import io
import json
import os
import re
import subprocess
import sys
from csv import DictReader
from pathlib import Path

import httpx2
import numpy as np
import pytest
from fastapi.testclient import TestClient

from monotrend import trend_test
from monotrend.service.app import create_app
from monotrend.service.http.upload import FORM_OPTIONS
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
    assert sorted(re.findall(r' name="(\w+)"', form)) == sorted(FORM_OPTIONS)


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
    assert answer["result"] == public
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
    reply = post_example(client, "methods", "synthetic-monthly-temperature.csv").json()
    robust, published, classical = reply["methods"]
    assert "no seasonal test" in published["error"]["message"]
    assert robust["result"]["test"] == classical["result"]["test"] == "seasonal"
    assert reply["why"].startswith("The two agree.")


@pytest.mark.parametrize(("rho", "said"), [(0.8, "alike"), (-0.8, "alternate"), (0, "little")])
def test_the_reason_follows_the_autocorrelation(rho, said):
    values = np.random.default_rng(0).normal(size=100)
    for i in range(1, 100):
        values[i] += rho * values[i - 1]
    results = {name: trend_test(values, method=name) for name in ("robust", "classical")}
    assert said in why_they_differ(results)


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


AWKWARD = '@it\'s $(echo x); `a` "b" \\ !é'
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
        (PAGE / "examples/synthetic-wells.csv").read_bytes(),
        {"by": "well", "adjust": "holm", "order": "3", "run_length": "3", "method": "classical"},
    ),
}


@pytest.mark.parametrize("case", SNIPPET_CASES)
def test_the_code_shown_runs_and_gives_the_same_answer(remote, tmp_path, monkeypatch, case):
    name, data, fields = SNIPPET_CASES[case]
    (tmp_path / name).write_bytes(data)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    answer = post(remote, "/page/analysis", data, name=name, **fields).json()
    code, expected = answer["code"], answer["result"]

    for line in (code["curl"], code["command"] + " --json"):
        assert line.replace("\n", "").isprintable()
        ran = subprocess.run(["bash", "-c", line], capture_output=True, check=True)
        assert json.loads(ran.stdout) == expected
    names = {}
    exec(code["python"], names)
    assert {**names["result"].to_dict(), "input": expected["input"]} == expected
