"""Reads a JSON body."""

import codecs
from typing import Any

from pydantic_core import from_json
from starlette.requests import Request

from monotrend import limits
from monotrend.errors import InputError, short_repr

from .large_json import parse_in_pieces

_WHOLE_BYTES = 2**20  # too few to pass a limit on values, or to cost much time or memory
_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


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
    """The body's fields. NaN and Infinity, which Python writes, are left to the library.

    A large body's lists of values come as sequences that are parsed when they are used.
    """
    body = body.removeprefix(codecs.BOM_UTF8)
    if b"{" in body[:16] and (body.startswith(_WIDE_MARKS) or b"\0" in body[:2]):
        raise InputError(
            "invalid_json",
            "The body is in UTF-16 or UTF-32, and JSON must be sent in UTF-8. Save it as UTF-8: "
            "in Windows PowerShell, use Set-Content -Encoding UTF8 in place of >.",
        )
    try:
        if len(body) <= _WHOLE_BYTES:
            fields = from_json(body, cache_strings="keys")
        else:
            fields = parse_in_pieces(body, limits.MAX_BATCH_SERIES if batch else 1)
    except InputError:
        raise
    except ValueError as error:
        is_object = body[:1024].lstrip().startswith(b"{")
        hint = "" if is_object else " A file goes as a form, to a route such as /v1/trend/file."
        raise InputError("invalid_json", f"The body is not valid JSON: {error}.{hint}") from None
    if not isinstance(fields, dict):
        raise InputError(
            "invalid_json",
            f"The body must be a JSON object of named fields, not {short_repr(fields)}.",
        )
    return fields
