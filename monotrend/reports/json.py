"""Results as JSON, written a few series at a time so that a large batch is never held whole."""

import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from ..results.columns import Columns
from ..results.fields import TrendRecord

_RESULTS_A_CHUNK = 500
_PLACE = "results"


def json_chunks(
    result: TrendRecord | Columns, *, indent: int | None = None, **after: Any
) -> Iterator[str]:
    """The result's dictionary, with the fields `after` at its end."""
    if isinstance(result, TrendRecord):
        return iter([_encoded(result.to_dict() | after, indent)])
    return batch_chunks({"adjust": result.adjust}, result.dicts(), after, indent)


def batch_chunks(
    before: Mapping[str, Any],
    results: Iterable[dict[str, Any]],
    after: Mapping[str, Any],
    indent: int | None = None,
) -> Iterator[str]:
    """An object with the fields `before`, a list of one or more `results`, and the fields "
    "`after`."""
    # Each piece is encoded where it will stand, and then cut out of what surrounds it.
    opening, closing = _encoded({_PLACE: [0]}, indent).split("0")
    yield _encoded({**before, _PLACE: [0]}, indent).removesuffix("0" + closing)
    separator, remaining = "", iter(results)
    while some := list(islice(remaining, _RESULTS_A_CHUNK)):
        yield separator + _encoded({_PLACE: some}, indent)[len(opening) : -len(closing)]
        separator = "," + opening.partition("[")[2]
    yield _encoded({_PLACE: [0], **after}, indent).removeprefix(opening + "0")


def _encoded(content: object, indent: int | None) -> str:
    separators = (",", ": " if indent else ":")
    return json.dumps(content, indent=indent, separators=separators, allow_nan=False)
