"""Reads a JSON body, after counting what is in it.

A parser spends up to twenty times a body's size on Python objects, so the limits on values and
series are checked on the bytes first.
"""

import re
from typing import Any

import numpy as np
from pydantic_core import from_json
from starlette.requests import Request

from monotrend import limits
from monotrend.errors import InputError, short_repr

_UNCOUNTED_BYTES = 2**20  # too few to pass a limit on values, or to cost much memory
_ARRAYS_A_SERIES = 3  # values, times and censored
_SPARE = 100  # room for the options, and for the library to name a small mistake itself
_VALUES = re.compile(rb'"values"\s*:\s*\[[^\]]*')
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[{,:"'))


def refuse_query(request: Request) -> None:
    """Options in a POST's query would otherwise be passed over without a word."""
    if request.scope["query_string"]:
        raise InputError(
            "unknown_field", "This route takes no query string. Put the options in the body."
        )


async def body_of(request: Request) -> bytes:
    refuse_query(request)
    return await request.body()


def parse_object(body: bytes, *, batch: bool = False) -> dict[str, Any]:
    """The body's fields. NaN and Infinity, which Python writes, are left to the library."""
    body = body.removeprefix(b"\xef\xbb\xbf")
    if len(body) > _UNCOUNTED_BYTES:
        _check_counts(body, batch)
    try:
        fields = from_json(body, cache_strings="keys")
    except ValueError as error:
        hint = "" if body.lstrip()[:1] == b"{" else " A file goes to /v1/trend/file, as a form."
        raise InputError("invalid_json", f"The body is not valid JSON: {error}.{hint}") from None
    if not isinstance(fields, dict):
        raise InputError(
            "invalid_json",
            f"The body must be a JSON object of named fields, not {short_repr(fields)}.",
        )
    return fields


def _check_counts(body: bytes, batch: bool) -> None:
    series = limits.MAX_BATCH_SERIES if batch else 1
    most_values = limits.MAX_BATCH_VALUES if batch else limits.MAX_VALUES
    marks = _structure(body)
    objects, arrays, commas, fields = (int(np.count_nonzero(marks == mark)) for mark in b"{[,:")
    if batch and objects > series + _SPARE:
        raise InputError(
            "too_many_series", f"A batch holds at most {series:,} series. Send it in parts."
        )
    if objects + arrays > (1 + _ARRAYS_A_SERIES) * series + 2 * _SPARE:
        raise InputError(
            "invalid_values",
            "The body holds nested lists or objects. values, times and censored must each be a "
            "flat list, and several series go to /v1/trend/batch.",
        )
    if fields > (1 + _ARRAYS_A_SERIES) * series + 5 * _SPARE:
        raise InputError(
            "unknown_field",
            f"The body has {fields:,} named fields. values, times and censored must each be a "
            "list, and /docs names the other fields.",
        )
    values = sum(1 + body.count(b",", *found.span()) for found in _VALUES.finditer(body))
    # An empty list was counted as one value, so the last word on a near miss is the library's.
    if values > most_values + series or commas > _ARRAYS_A_SERIES * most_values + series + _SPARE:
        raise InputError(
            "too_many_values",
            f"A {'batch' if batch else 'series'} holds at most {most_values:,} values. "
            + ("Send it in parts." if batch else "Aggregate it, or test a part of it."),
        )


def _structure(body: bytes) -> np.typing.NDArray[np.uint8]:
    """The commas, colons and opening brackets that stand outside strings."""
    unescaped = body.replace(b"\\\\", b"").replace(b'\\"', b"") if b"\\" in body else body
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), np.uint8)
    return marks[~np.logical_xor.accumulate(marks == ord('"'))]
