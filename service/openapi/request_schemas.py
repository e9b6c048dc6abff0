"""OpenAPI's description of each request, made from the library's option declarations.

These only describe. The library does the checking, so that an error is the same everywhere.
"""

from collections.abc import Iterable
from math import isfinite
from typing import Any

from monotrend import limits
from monotrend.engine.change_point import CHANGE_OPTIONS
from monotrend.errors import InputError
from monotrend.options import ADJUST, OPTIONS, Option
from monotrend.planning import POWER_OPTIONS

from ..http.query_options import NULL_QUERY, TABLE_FILTERS
from ..http.upload import CHANGE_FORM, REPORT_FORM, TREND_FORM, Form

Schema = dict[str, Any]

#: The request bodies by name, for the document's components. Client generators use the names.
NAMED: dict[str, Schema] = {}

_TYPES = {str: "string", bool: "boolean", int: "integer", float: "number"}


def option_schema(option: Option, *, nullable: bool = False) -> Schema:
    schema: Schema = {"type": _TYPES[option.kind]}
    if option.choices:
        schema["enum"] = list(option.choices)
    for name, end in (("minimum", option.low), ("maximum", option.high)):
        if end is not None and isfinite(end):
            schema[name if _takes(option, end) else f"exclusive{name.capitalize()}"] = float(end)
    if option.words:
        schema = {"anyOf": [schema, {"type": "string", "enum": list(option.words)}]}
    if getattr(option, "repeatable", False):
        schema = {"type": "array", "items": schema}
    if option.default not in (None, ...):  # an ellipsis marks an option that must be given
        schema["default"] = option.default
    elif nullable and option.default is None:
        schema = {"anyOf": [schema, {"type": "null"}]}
    return {**schema, "description": option.help}


def _takes(option: Option, value: float) -> bool:
    try:
        option.checked(value)
    except InputError:
        return False
    return True


def json_options(options: Iterable[Option]) -> Schema:
    return {option.name: option_schema(option, nullable=True) for option in options}


def closed_object(title: str, properties: Schema, *required: str) -> Schema:
    """A reference to a new named schema."""
    NAMED[title] = {
        "title": title,
        "type": "object",
        "properties": properties,
        "required": list(required),
        "additionalProperties": False,
    }
    return {"$ref": f"#/components/schemas/{title}"}


def body(schema: Schema, examples: dict[str, Any], media_type: str = "application/json") -> Schema:
    named = {name: {"value": value} for name, value in examples.items()}
    content = {media_type: {"schema": schema, "examples": named}}
    return {"requestBody": {"required": True, "content": content}}


def _query(options: Iterable[Option], example: dict[str, Any], *required: str) -> Schema:
    parameters = [
        {
            "name": option.name,
            "in": "query",
            "required": option.name in required,
            "description": option.help,
            "schema": option_schema(option),
            **({"example": example[option.name]} if option.name in example else {}),
        }
        for option in options
    ]
    return {"parameters": parameters}


def _optional_list(description: str, *items: Schema) -> Schema:
    lists = [{"type": "array", "items": item, "maxItems": limits.MAX_VALUES} for item in items]
    return {"anyOf": [*lists, {"type": "null"}], "description": description}


def _many(title: str, lists: Schema) -> Schema:
    id = {"type": ["string", "integer"], "description": "Its name. The default is its place."}
    return {
        "series": {
            "type": "array",
            "items": closed_object(title, {"id": id, **lists}, "values"),
            "maxItems": limits.MAX_BATCH_SERIES,
            "description": f"The series, with at most {limits.MAX_BATCH_VALUES:,} values in all.",
        },
        **{
            name: {**lists[name], "description": f"The {name} of each series that has none."}
            for name in ("times", "covariate")
            if name in lists
        },
    }


def _form(title: str, form: Form, examples: dict[str, Any]) -> Schema:
    file = {
        "type": "string",
        "format": "binary",
        "description": "The file as it was downloaded. Its format is told from its contents.",
    }
    fields = {"file": file, **{name: option_schema(option) for name, option in form.items()}}
    return body(closed_object(title, fields, "file"), examples, "multipart/form-data")


_NUMBER_OR_NULL = {"type": ["number", "null"]}
_SERIES = {
    "values": {
        "type": "array",
        "items": _NUMBER_OR_NULL,
        "minItems": limits.MIN_VALUES,
        "maxItems": limits.MAX_VALUES,
        "description": "The series. A missing value is null.",
    },
    "times": _optional_list(
        "One time a value, in any order: numbers, or ISO 8601 text such as 2020, 2020-03 or "
        "2020-03-04T12:00Z. Without times the values are evenly spaced.",
        {"type": "number"},
        {"type": "string"},
    ),
    "censored": _optional_list(
        'One flag a value: true or "<" for a non-detect, whose value is its detection limit, ">" '
        'for a value that is a ceiling, and false or "" for a measured one.',
        {"type": "boolean"},
        {"type": "string", "enum": ["", "<", ">"]},
    ),
}
_WITH_COVARIATE = _SERIES | {
    "covariate": _optional_list(
        "One number a value, such as the flow. The test is of what it leaves unexplained.",
        _NUMBER_OR_NULL,
    )
}
_OPTIONS = json_options(OPTIONS.values())

# Made-up records.
_RISING = [4.1, 3.8, 4.6, 4.4, 5.2, 4.9, 5.0, 5.9, 5.5, 6.3, 6.1, 6.8]
_LEVEL = [7.2, 6.4, 7.9, 6.8, 7.5, 6.1, 7.7, 7.0, 6.6, 7.8, 6.9, 7.1]
_YEARS = list(range(2011, 2023))
_CSV = "year,level\n" + "".join(f"{t},{x}\n" for t, x in zip(_YEARS, _RISING, strict=True))
_STATIONS = {
    "series": [{"id": "upstream", "values": _LEVEL}, {"id": "outfall", "values": _RISING}],
    "times": _YEARS,
}

TREND = body(
    closed_object("TrendRequest", {**_WITH_COVARIATE, **_OPTIONS}, "values"),
    {
        "Yearly values": {"values": _RISING, "times": _YEARS},
        "Dates, a gap and a non-detect": {
            "values": [0.5, 0.9, None, 1.4, 1.2, 1.9, 2.3, 2.1, 2.8, 3.0, 3.6, 3.3],
            "times": [f"2023-{month:02}-15" for month in range(1, 13)],
            "censored": [True] + [False] * 11,
        },
        "Beyond a covariate": {"values": _RISING, "times": _YEARS, "covariate": _LEVEL},
        "The textbook test, one-sided": {
            "values": _RISING,
            "method": "classical",
            "alternative": "increasing",
        },
    },
)
BATCH = body(
    closed_object(
        "BatchRequest",
        {**_many("Series", _WITH_COVARIATE), **json_options([ADJUST]), **_OPTIONS},
        "series",
    ),
    {"Two stations": _STATIONS},
)
REGIONAL = body(
    closed_object("RegionalRequest", {**_many("Site", _SERIES), **_OPTIONS}, "series"),
    {"Two stations": _STATIONS},
)
FILE = _form("FileRequest", TREND_FORM, {"A CSV file": {"file": _CSV}})
CHANGE_POINT = body(
    closed_object(
        "ChangePointRequest", {**_SERIES, **json_options(CHANGE_OPTIONS.values())}, "values"
    ),
    {"Yearly values": {"values": _RISING[:6] + _LEVEL[6:], "times": _YEARS}},
)
CHANGE_POINT_FILE = _form("ChangePointFileRequest", CHANGE_FORM, {"A CSV file": {"file": _CSV}})
REPORT = _form("ReportRequest", REPORT_FORM, {"A CSV file": {"file": _CSV}})
POWER = body(
    closed_object("PowerRequest", json_options(POWER_OPTIONS.values())),
    {
        "The power of 50 values": {"n": 50, "slope": 0.03, "rho": 0.3},
        "The smallest slope for 80% power": {"n": 40, "sd": 2.5, "simulations": 2000},
        "The n for 90% power": {"slope": 0.1, "target": 0.9, "simulations": 2000},
    },
)
NULL = _query(NULL_QUERY.values(), {"n": 100, "statistic": -2.77258}, "n")
TABLES = _query(TABLE_FILTERS.values(), {"n": 100})
