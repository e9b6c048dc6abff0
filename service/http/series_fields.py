"""Takes the series out of a JSON body's fields. What they hold is the library's to check."""

from collections.abc import Collection
from typing import Any

from monotrend.errors import InputError, check_names, short_repr
from monotrend.series.collection import Entry, require_batch_size
from monotrend.series.times import read_times
from monotrend.series.values import read_numbers

LISTS = ("values", "times", "censored")
LISTS_AND_COVARIATE = (*LISTS, "covariate")


def take_series(fields: dict[str, Any]) -> Entry:
    """Remove one series' lists from the fields, which leaves the options."""
    if "values" not in fields:
        raise InputError("invalid_values", "values is missing. Give the series as a list.")
    return Entry(None, *(fields.pop(name, None) for name in LISTS_AND_COVARIATE))


def take_entries(fields: dict[str, Any], lists: Collection[str]) -> list[Entry]:
    """Remove `series`, whose objects may have these lists, and the lists that they share."""
    series = fields.pop("series", None)
    if not isinstance(series, list):
        found = "is missing" if series is None else "holds no objects"
        raise InputError(
            "invalid_series", f"series {found}. Give a list of objects with an id and values."
        )
    require_batch_size(len(series), 0)
    shared: dict[str, Any] = {}
    if (times := fields.pop("times", None)) is not None:
        shared["times"] = read_times(times)
    if (covariate := fields.pop("covariate", None)) is not None:
        shared["covariate"] = read_numbers(covariate, "covariate")[0]
    known = ("id", *lists)
    return [_entry(place, item, known, shared) for place, item in enumerate(series)]


def _entry(place: int, item: object, known: Collection[str], shared: dict[str, Any]) -> Entry:
    if not isinstance(item, dict):
        raise InputError(
            "invalid_series",
            f"series[{place}] must be an object with an id and values, not {short_repr(item)}.",
        )
    check_names(item, known, "field", f" in series[{place}]")
    id = item.get("id", place)
    if type(id) not in (str, int):
        raise InputError(
            "invalid_series",
            f"series[{place}].id must be text or an integer, not {short_repr(id)}.",
        )
    lists = shared | {name: own for name, own in item.items() if own is not None}
    return Entry(id, *map(lists.get, LISTS_AND_COVARIATE))
