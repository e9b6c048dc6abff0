"""OpenAPI's description of each request, made from the library's option declarations.

These only describe. The library does the checking, so that an error is the same everywhere.
"""

from collections.abc import Iterable
from math import isfinite
from typing import Any

from monotrend import limits
from monotrend.options import ADJUST, OPTIONS, Option
from monotrend.planning import POWER_OPTIONS

from ..http.query_options import NULL_QUERY, TABLE_FILTERS
from ..http.upload import FORM_OPTIONS

Schema = dict[str, Any]

_TYPES = {str: "string", bool: "boolean", int: "integer", float: "number"}


def option_schema(option: Option, *, nullable: bool = False) -> Schema:
    schema: Schema = {"type": _TYPES[option.kind]}
    if option.choices:
        schema["enum"] = list(option.choices)
    ends = (
        ("minimum", "maximum") if option.kind is int else ("exclusiveMinimum", "exclusiveMaximum")
    )
    for name, end in zip(ends, (option.low, option.high), strict=True):
        if end is not None and isfinite(end):
            schema[name] = end
    if option.words:
        schema = {"anyOf": [schema, {"type": "string", "enum": list(option.words)}]}
    if getattr(option, "repeatable", False):
        schema = {"type": "array", "items": schema}
    if option.default not in (None, ...):  # an ellipsis marks an option that must be given
        schema["default"] = option.default
    elif nullable and option.default is None:
        schema = {"anyOf": [schema, {"type": "null"}]}
    return {**schema, "description": option.help}


def json_options(options: Iterable[Option]) -> Schema:
    return {option.name: option_schema(option, nullable=True) for option in options}


def closed_object(title: str, properties: Schema, *required: str) -> Schema:
    return {
        "title": title,
        "type": "object",
        "properties": properties,
        "required": list(required),
        "additionalProperties": False,
    }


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


def _optional_list(description: str, *item_types: str) -> Schema:
    lists = [
        {"type": "array", "items": {"type": kind}, "maxItems": limits.MAX_VALUES}
        for kind in item_types
    ]
    return {"anyOf": [*lists, {"type": "null"}], "description": description}


_SERIES = {
    "values": {
        "type": "array",
        "items": {"type": ["number", "null"]},
        "minItems": limits.MIN_VALUES,
        "maxItems": limits.MAX_VALUES,
        "description": "The series. A missing value is null.",
    },
    "times": _optional_list(
        "One time a value, in any order: numbers, or ISO 8601 text such as 2020, 2020-03 or "
        "2020-03-04T12:00Z. Without times the values are evenly spaced.",
        "number",
        "string",
    ),
    "censored": _optional_list(
        "One flag a value. True marks a non-detect, whose value is its detection limit.", "boolean"
    ),
}
_ID = {"type": ["string", "integer"], "description": "Names the result. The default is its place."}
_MANY = {
    "series": {
        "type": "array",
        "items": closed_object("Series", {"id": _ID, **_SERIES}, "values"),
        "maxItems": limits.MAX_BATCH_SERIES,
        "description": f"The series, with at most {limits.MAX_BATCH_VALUES:,} values in all.",
    },
    "times": {**_SERIES["times"], "description": "The times of each series that has none."},
}

# Made-up records.
_RISING = [4.1, 3.8, 4.6, 4.4, 5.2, 4.9, 5.0, 5.9, 5.5, 6.3, 6.1, 6.8]
_LEVEL = [7.2, 6.4, 7.9, 6.8, 7.5, 6.1, 7.7, 7.0, 6.6, 7.8, 6.9, 7.1]
_YEARS = list(range(2011, 2023))
_CSV = "year,level\n" + "".join(f"{t},{x}\n" for t, x in zip(_YEARS, _RISING, strict=True))

TREND = body(
    closed_object("TrendRequest", {**_SERIES, **json_options(OPTIONS.values())}, "values"),
    {
        "Yearly values": {"values": _RISING, "times": _YEARS},
        "Dates, a gap and a non-detect": {
            "values": [0.5, 0.9, None, 1.4, 1.2, 1.9, 2.3, 2.1, 2.8, 3.0, 3.6, 3.3],
            "times": [f"2023-{month:02}-15" for month in range(1, 13)],
            "censored": [True] + [False] * 11,
        },
        "The textbook test, one-sided": {
            "values": _RISING,
            "method": "classical",
            "alternative": "increasing",
        },
    },
)
BATCH = body(
    closed_object("BatchRequest", {**_MANY, **json_options([ADJUST, *OPTIONS.values()])}, "series"),
    {
        "Two stations": {
            "series": [{"id": "upstream", "values": _LEVEL}, {"id": "outfall", "values": _RISING}],
            "times": _YEARS,
        }
    },
)
_FILE = {
    "type": "string",
    "format": "binary",
    "description": "The file as it was downloaded. Its format is told from its contents.",
}
FILE = body(
    closed_object(
        "FileRequest",
        {"file": _FILE, **{name: option_schema(option) for name, option in FORM_OPTIONS.items()}},
        "file",
    ),
    {"A CSV file": {"file": _CSV}},
    "multipart/form-data",
)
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
