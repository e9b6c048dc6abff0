"""What the product does, seen only through its public names, its command and its routes."""

import inspect
import json
import math
import os
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args, get_type_hints
from unittest.mock import patch

import click
from click.testing import CliRunner
from release import cases

import monotrend
from monotrend.cli import main
from monotrend.service.app import create_app

_ALTERNATIVES = ("two-sided", "increasing", "decreasing")
_NULL_REPORT = ("source", "permutations", "standard_error", "p_is_bound", "ties")
_WORDING = ("summary", "message", "detail", "title")
_BOUNDS = {
    **dict.fromkeys(("minimum", "exclusiveMinimum", "minItems"), "low"),
    **dict.fromkeys(("maximum", "exclusiveMaximum", "maxItems"), "high"),
}


def call(case, **options):
    name, arguments = case
    arguments = arguments | options
    if name != "trend_test_file":
        return getattr(monotrend, name)(**arguments)
    with TemporaryDirectory() as folder:
        path, content = Path(folder, "data.csv"), arguments["path"]
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return monotrend.trend_test_file(**arguments | {"path": path})


def without_wording(value):
    """JSON values, in which each sentence is reduced to the fact that there is one."""
    if isinstance(value, dict):
        return {
            name: bool(item) if name in _WORDING else without_wording(item)
            for name, item in value.items()
        }
    if isinstance(value, list):
        return [without_wording(item) for item in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def answer(case, **options):
    result = call(case, **options)
    if isinstance(result, monotrend.NullDistribution):
        report = result.report(1.5)
        found = {
            "source": result.source,
            "permutations": result.permutations,
            "p_values": [result.p_value(t, side) for t in (-1, 2.5) for side in _ALTERNATIVES],
            "critical_values": [result.critical_value(0.05, side) for side in _ALTERNATIVES],
            "report": {name: getattr(report, name) for name in _NULL_REPORT},
        }
    else:
        found = result.to_dict()
    if isinstance(result, monotrend.BatchResult):
        for name in ("statistics", "p_values", "p_adjusted", "slopes"):
            found[name] = getattr(result, name).tolist()
        found["trends_adjusted"] = list(result.trends_adjusted)
    return without_wording(found)


def error_code(case):
    try:
        call(case)
    except monotrend.InputError as error:
        return error.code
    return None


def warning_codes(case):
    result = call(case)
    results = result.results if isinstance(result, monotrend.BatchResult) else [result]
    return {warning.code for one in results for warning in getattr(one, "warnings", ())}


def parameters(function):
    """Each named parameter's kind and default, in order."""
    return {
        name: {"kind": p.kind.name} | ({} if p.default is p.empty else {"default": p.default})
        for name, p in inspect.signature(function).parameters.items()
        if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
    }


def records():
    """One of each kind of object that users are handed."""
    result = call(cases.one([1, 2, 3]))
    batch = call(cases.many({"good": cases.TEN, "bad": [1]}))
    return {
        "TrendResult": result,
        "TrendResult.null": result.null,
        "TrendResult.slope": result.slope,
        "TrendResult.mann_kendall": result.mann_kendall,
        "TrendResult.warnings[]": result.warnings[0],
        "BatchResult": batch,
        "BatchResult.results[tested]": batch.results[0],
        "BatchResult.results[failed]": batch.results[1],
        "BatchResult.results[failed].error": batch.results[1].error,
        "NullDistribution": call(cases.null(50)),
        "PowerResult": call(cases.power(n=20, slope=0.1)),
        "InputError": monotrend.InputError("code", "message"),
    }


def commands(command=main, path="monotrend"):
    """Every command's flags and arguments, by how they are typed."""
    context = click.Context(command, **command.context_settings)
    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    flags = {}
    for parameter in command.get_params(context):
        about = parameter.to_info_dict()
        default = about["default"]
        if isinstance(default, tuple | list):
            default = default[0] if len(default) == 1 else list(default) or None
        facts = {
            "default": str(default) if isinstance(default, Path) else default,
            "required": about["required"],
            "takes_value": not about.get("is_flag"),
            "repeats": about["multiple"] or about["nargs"] == -1,
            "choices": list(about["type"].get("choices", ())),
        }
        names = [*parameter.opts, *parameter.secondary_opts]
        if parameter in arguments:
            names = [f"argument {arguments.index(parameter) + 1}"]
        flags |= dict.fromkeys(names, facts)
    found = {path: flags}
    if isinstance(command, click.Group):
        for name in command.list_commands(context):
            found |= commands(command.get_command(context, name), f"{path} {name}")
    return found


def _printed(arguments, text):
    done = CliRunner().invoke(main, arguments, input=text, catch_exceptions=False)
    return done.exit_code, done.stdout


def command_answer(name):
    status, text = _printed(cases.COMMANDS[name], cases.COMMAND_INPUTS.get(name))
    return {"status": status, "output": without_wording(json.loads(text))}


def columns(name):
    text, options = cases.TABLES[name]
    flags = [f"--{k}={v}" if v else f"--no-{k}" for k, v in options.items()]
    found = {"csv": _printed(["test", "-", "--csv", *flags], text)[1].splitlines()[0].split(",")}
    if "by" in options:
        found["frame"] = list(call(cases.file(text, **options)).to_frame().columns)
    return found


def reply(client, name):
    method, url, content = cases.REQUESTS[name]
    got = client.request(method, url, **content)
    kind = got.headers["content-type"]
    return {"status": got.status_code, "type": kind, "body": without_wording(got.json())}


def settings():
    """The service's settings by default, and with every variable set."""
    kind = get_args(get_type_hints(create_app)["settings"])[0]
    default = kind().model_dump(mode="json")
    with patch.dict(os.environ, {f"MONOTREND_{k}": v for k, v in cases.SETTINGS.items()}):
        return {"default": default, "set": kind().model_dump(mode="json")}


def routes(document):
    """Each route's request and reply fields, by their paths and whatever schemas are named."""
    found = {}
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            request, replies = {}, {}
            for p in operation.get("parameters", ()):
                _add(request, f"{p['in']} {p['name']}", p["schema"], p.get("required"), document)
            for kind, body in operation.get("requestBody", {}).get("content", {}).items():
                _add(request, kind, body["schema"], False, document)
            for status, response in operation["responses"].items():
                for kind, body in response.get("content", {}).items():
                    _add(replies, f"{status} {kind}", body["schema"], False, document)
            found[f"{method.upper()} {path}"] = {"request": request, "reply": replies}
    return found


def _add(fields, path, schema, required, document):
    field = fields.setdefault(path, {"types": []})
    if required:
        field["required"] = True
    if "$ref" in schema:
        target = document
        for part in schema["$ref"].split("/")[1:]:
            target = target[part]
        _add(fields, path, target, False, document)
    for branch in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), *schema.get("allOf", ())):
        _add(fields, path, branch, False, document)
    types = schema.get("type", [])
    field["types"] = sorted({*field["types"], *([types] if isinstance(types, str) else types)})
    if choices := [schema["const"]] if "const" in schema else schema.get("enum"):
        field["choices"] = list(dict.fromkeys([*field.get("choices", ()), *choices]))
    if schema.get("default") is not None:
        field["default"] = schema["default"]
    field.update({end: schema[key] for key, end in _BOUNDS.items() if key in schema})
    for name, part in schema.get("properties", {}).items():
        _add(fields, f"{path}.{name}", part, name in schema.get("required", ()), document)
    for key in ("items", "additionalProperties"):
        if isinstance(schema.get(key), dict):
            _add(fields, f"{path}.*", schema[key], False, document)
