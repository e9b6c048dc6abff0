"""Everything in the first release is still there, and answers as it did. Additions are allowed."""

import dataclasses
import json
import math
import pkgutil
from importlib import import_module, resources
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from release import cases, observing

import monotrend
from monotrend.service.app import create_app

RELEASED = {
    path.stem: json.loads(path.read_text())
    for path in (Path(__file__).parent / "recorded").glob("*.json")
}
NAMES = RELEASED["names"]


def each(kind):
    return pytest.mark.parametrize("name", RELEASED[kind])


@pytest.fixture(scope="module")
def client():
    with TestClient(create_app()) as client:
        yield client


@pytest.fixture(scope="module")
def records():
    return observing.records()


def assert_kept(old, new, where=""):
    """The old values are in the new, whose objects may have more fields and more warnings."""
    if where.endswith(".warnings"):
        by_code = {warning["code"]: warning for warning in new}
        for warning in old:
            assert_kept(warning, by_code.get(warning["code"]), f"{where}.{warning['code']}")
    elif isinstance(old, dict):
        assert isinstance(new, dict), where
        assert [name for name in new if name in old] == list(old), where
        for name in old:
            assert_kept(old[name], new[name], f"{where}.{name}")
    elif isinstance(old, list):
        assert len(new) == len(old), where
        for place, item in enumerate(old):
            assert_kept(item, new[place], f"{where}[{place}]")
    elif isinstance(old, float):
        # Only a zero has an absolute tolerance, which would let any tiny p-value pass.
        assert new == pytest.approx(old, rel=1e-9, abs=0 if old else 1e-12), where
    else:
        assert (new, isinstance(new, bool)) == (old, isinstance(old, bool)), where


def assert_same_calls_work(old, function):
    new = observing.parameters(function)
    assert [item for item in new.items() if item[0] in old] == list(old.items())
    positional = [name for name in old if old[name]["kind"] != "KEYWORD_ONLY"]
    assert list(new)[: len(positional)] == positional
    assert [name for name in new if name not in old and "default" not in new[name]] == []


def test_the_public_names_remain():
    assert set(NAMES["public"]) <= set(monotrend.__all__)
    assert issubclass(monotrend.InputError, ValueError)


@each("functions")
def test_a_function_keeps_its_parameters(name):
    assert_same_calls_work(RELEASED["functions"][name], getattr(monotrend, name))


@each("options")
def test_a_function_keeps_its_keyword_options_with_their_defaults(name):
    case = cases.OPTION_CALLS[name]
    defaults = {option: facts["default"] for option, facts in RELEASED["options"][name].items()}
    assert observing.answer(case, **defaults) == observing.answer(case)


@each("options")
def test_a_keyword_option_keeps_its_choices(name):
    function, arguments = cases.OPTION_CALLS[name]
    for option, facts in RELEASED["options"][name].items():
        for choice in facts["choices"]:
            code = observing.error_code((function, arguments | {option: choice}))
            assert code not in (f"invalid_{option}", "unknown_field"), (option, choice)


@each("records")
def test_a_record_keeps_its_fields_and_methods(name, records):
    old, record = RELEASED["records"][name], records[name]
    if name in NAMES["public"]:
        assert isinstance(record, getattr(monotrend, name))
    assert [field for field in old["attributes"] if not hasattr(record, field)] == []
    if old["fields"]:
        fields = [f.name for f in dataclasses.fields(record) if not f.name.startswith("_")]
        assert fields[: len(old["fields"])] == old["fields"]
    for method, parameters in old["methods"].items():
        assert_same_calls_work(parameters, getattr(record, method))


@each("commands")
def test_a_command_keeps_its_flags(name):
    old, new = RELEASED["commands"][name], observing.commands()[name]
    for flag, was in old.items():
        now = new[flag]
        assert (now["default"], now["takes_value"]) == (was["default"], was["takes_value"]), flag
        assert now["repeats"] or not was["repeats"], flag
        assert_choices_kept(was["choices"], now["choices"], flag)
    assert required(new) <= required(old)


def assert_choices_kept(old, new, where):
    """Having no choices allows any value."""
    assert not new or (old and set(old) <= set(new)), where


def required(fields):
    return {name for name, facts in fields.items() if facts.get("required")}


@each("routes")
def test_a_route_keeps_its_request_and_reply_fields(name, client):
    old, new = RELEASED["routes"][name], observing.routes(client.get("/openapi.json").json())[name]
    for path, was in old["request"].items():
        now = new["request"][path]
        types = {*now["types"], *(["integer"] if "number" in now["types"] else [])}
        assert set(was["types"]) <= types, path
        assert now.get("default") == was.get("default"), path
        assert now.get("low", -math.inf) <= was.get("low", -math.inf), path
        assert now.get("high", math.inf) >= was.get("high", math.inf), path
        if "string" in was["types"]:  # words that a number's field gains do not narrow it
            assert_choices_kept(was.get("choices"), now.get("choices"), path)
    # A new object may require fields of its own, but an old one may require no more than it did.
    for path in required(new["request"]) - required(old["request"]):
        assert path.rpartition(".")[0] not in ("", *old["request"]), path
    for path, was in old["reply"].items():
        now = new["reply"][path]
        assert set(was["types"]) <= set(now["types"]), path
        assert "choices" not in now or set(was.get("choices", ())) <= set(now["choices"]), path
    assert required(old["reply"]) <= required(new["reply"])


@pytest.mark.parametrize("path", ["/", "/docs", "/healthz", "/metrics"])
def test_a_page_is_still_served(path, client):
    assert client.get(path).status_code == 200


@each("columns")
def test_columns_keep_their_places(name):
    new = observing.columns(name)
    for kind, old in RELEASED["columns"][name].items():
        assert new[kind][: len(old)] == old, kind


@each("answers")
def test_the_library_answers_as_it_did(name):
    assert_kept(RELEASED["answers"][name], observing.answer(cases.ANSWERS[name]))


@each("printed")
def test_the_command_answers_as_it_did(name):
    assert_kept(RELEASED["printed"][name], observing.command_answer(name))


@each("replies")
def test_the_service_answers_as_it_did(name, client):
    assert_kept(RELEASED["replies"][name], observing.reply(client, name))


@pytest.mark.parametrize("code", NAMES["errors"])
def test_bad_input_keeps_its_error_code(code):
    assert observing.error_code(cases.ERRORS[code]) == code


@pytest.mark.parametrize("code", NAMES["warnings"])
def test_doubtful_input_keeps_its_warning_code(code):
    assert code in observing.warning_codes(cases.WARNINGS[code])


def test_the_codes_that_are_costly_to_provoke_are_still_in_the_source():
    packages = ("monotrend", "monotrend.service", "monotrend.tablegen")
    folders = [Path(import_module(name).__file__).parent for name in packages]
    source = "".join(path.read_text("utf-8") for one in folders for path in one.rglob("*.py"))
    assert [code for code in NAMES["other_codes"] if f'"{code}"' not in source] == []


def test_the_settings_keep_their_variables_and_defaults():
    new = observing.settings()
    for kind, old in RELEASED["settings"].items():
        assert {name: new[kind][name] for name in old} == old


def test_the_workers_entry_point_remains():
    assert_same_calls_work({}, pkgutil.resolve_name("monotrend.service.server:worker_app"))


def test_the_shipped_tables_are_a_resource():
    names = {entry.name for entry in resources.files("monotrend.tables").iterdir()}
    assert {"manifest.txt", "plan.toml"} <= names
    assert any(name.endswith(".h5") for name in names)


def test_the_tables_logger_reports_a_bad_file_in_the_named_folder(tmp_path, monkeypatch, caplog):
    (tmp_path / "damaged.h5").write_text("not a table")
    monkeypatch.setenv("MONOTREND_TABLES", str(tmp_path))
    monotrend.null_distribution(50)
    loggers = {record.name for record in caplog.records if "damaged.h5" in record.getMessage()}
    assert "monotrend.tables" in loggers
