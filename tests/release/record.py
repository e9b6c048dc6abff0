"""Writes recorded/*.json. They were recorded from the release, commit b63c566, with

    PYTHONPATH=tests python -m release.record

Do not record them again from later code, which would pin whatever that code broke. Where a
released answer was wrong, edit its line, and say why in the commit.
"""

import dataclasses
import json
from pathlib import Path

from fastapi.testclient import TestClient
from release import cases, observing

import monotrend
from monotrend.service.app import create_app

# A batch may keep its columns as it likes, and its items have a result's fields before their own.
_UNORDERED = ("BatchResult", "BatchResult.results[tested]")


def members(name, record):
    names = [n for n in dir(record) if not n.startswith("_") and not hasattr(ValueError, n)]
    methods = [n for n in names if callable(getattr(record, n))]
    is_ordered = dataclasses.is_dataclass(record) and name not in _UNORDERED
    return {
        "attributes": [n for n in names if n not in methods],
        "fields": [f.name for f in dataclasses.fields(record) if f.name in names]
        if is_ordered
        else [],
        "methods": {n: observing.parameters(getattr(record, n)) for n in methods},
    }


def keyword_options(name, flags):
    """What a function's **options took: its command's flags, less its named parameters."""
    named = observing.parameters(getattr(monotrend, name))
    if name == "trend_test_many":
        wanted = observing.parameters(monotrend.trend_test)
        flags = {flag: facts for flag, facts in flags.items() if _keyword(flag) in wanted}
        flags["--censored"] = {"default": None, "choices": []}
    skipped = {*named, "json", "csv", "plot", "help", "no_slope"}
    return {
        _keyword(flag): {"default": facts["default"], "choices": facts["choices"]}
        for flag, facts in flags.items()
        if flag.startswith("--") and _keyword(flag) not in skipped
    }


def _keyword(flag):
    return flag.removeprefix("--").replace("-", "_")


def release(client):
    commands = observing.commands()
    public = {name: getattr(monotrend, name) for name in monotrend.__all__}
    return {
        "functions": {
            name: observing.parameters(value)
            for name, value in public.items()
            if not isinstance(value, type)
        },
        "options": {
            name: keyword_options(name, commands[f"monotrend {n}"])
            for name, n in zip(cases.OPTION_CALLS, ("test", "test", "power"), strict=True)
        },
        "records": {name: members(name, one) for name, one in observing.records().items()},
        "commands": commands,
        "routes": observing.routes(client.get("/openapi.json").json()),
        "columns": {name: observing.columns(name) for name in cases.TABLES},
        "answers": {name: observing.answer(case) for name, case in cases.ANSWERS.items()},
        "printed": {name: observing.command_answer(name) for name in cases.COMMANDS},
        "replies": {name: observing.reply(client, name) for name in cases.REQUESTS},
        "names": {
            "public": monotrend.__all__,
            "errors": sorted(cases.ERRORS),
            "warnings": sorted(cases.WARNINGS),
            "other_codes": sorted(cases.OTHER_CODES),
        },
        "settings": observing.settings(),
    }


def lines(value, depth):
    """JSON that has one line for each entry at this depth."""
    if not (depth and value and isinstance(value, dict)):
        return json.dumps(value, allow_nan=False)
    entries = (f"{json.dumps(name)}: {lines(item, depth - 1)}" for name, item in value.items())
    return "{\n  " + ",\n".join(entries).replace("\n", "\n  ") + "\n}"


if __name__ == "__main__":
    with TestClient(create_app()) as client:
        for name, content in release(client).items():
            depth = {"routes": 3, "answers": 1, "replies": 1, "names": 1}.get(name, 2)
            path = Path(__file__).parent / "recorded" / f"{name}.json"
            path.write_text(lines(content, depth) + "\n")
