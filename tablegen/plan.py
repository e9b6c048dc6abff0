"""What to tabulate, from a plan file or from the command line."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain, product
from math import prod
from pathlib import Path
from typing import Any

from monotrend import limits
from monotrend.errors import InputError, short_repr
from monotrend.methods.key import NullKey
from monotrend.null.key import TEST, key_for
from monotrend.null.store import LENGTH
from monotrend.options import KEY_OPTIONS, Option, Options, check_null_options

MAX_TABLES = 100_000

PERMUTATIONS = Option(
    "permutations",
    int,
    1_000_000,
    "Random orderings a table. Where there are at most 10! orderings, all are used.",
    low=limits.MIN_PERMUTATIONS,
    high=10**12,
)
SEED = Option("seed", int, 0, "Chooses the random streams.", low=0, high=limits.MAX_SEED)

_CYCLES = Option("cycles", int, 0, "", low=2, high=limits.MAX_VALUES // 2)
_FIELDS = {"n": LENGTH, "cycles": _CYCLES, "test": TEST, **KEY_OPTIONS}


@dataclass(frozen=True)
class Plan:
    """The tables wanted. `left_out` counts the lengths that their options do not allow."""

    keys: tuple[NullKey, ...]
    permutations: int
    seed: int
    left_out: int = 0


def read_plan(path: Path, **overrides: int | None) -> Plan:
    """The plan in a TOML file. `permutations` and `seed`, where given, replace the file's."""
    try:
        with path.open("rb") as stream:
            content = tomllib.load(stream)
    except (OSError, ValueError, RecursionError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(
            "invalid_plan", f"The plan {short_repr(path.name)} cannot be read as TOML: {cause}."
        ) from error
    _refuse_unknown(content, ("permutations", "seed", "tables"))
    entries = content.pop("tables", None)
    if not (entries and isinstance(entries, list) and all(isinstance(e, dict) for e in entries)):
        raise InputError("invalid_plan", "A plan needs at least one [[tables]] section.")
    given = {name: value for name, value in overrides.items() if value is not None}
    return make_plan(entries, **(content | given))


def make_plan(
    entries: Iterable[Mapping[str, Any]], permutations: int | None = None, seed: int | None = None
) -> Plan:
    """The plan for every combination of each entry's lengths and options."""
    permutations = PERMUTATIONS.checked(
        PERMUTATIONS.default if permutations is None else permutations
    )
    seed = SEED.checked(SEED.default if seed is None else seed)
    keys: list[NullKey] = []
    asked = 0
    for entry in entries:
        choices = _choices(entry)
        asked += prod(map(len, choices.values()))
        _refuse_too_many(asked)
        lengths, cycles = choices.pop("n", []), choices.pop("cycles", [])
        for values in product(*choices.values()):
            given = dict(zip(choices, values, strict=True))
            test = given.pop("test", None)
            options = check_null_options(given)
            whole = [LENGTH.checked(count * (options.period or 0)) for count in cycles]
            keys += _allowed_keys(lengths or whole, options, test)
    return Plan(tuple(dict.fromkeys(keys)), permutations, seed, asked - len(keys))


def _choices(entry: Mapping[str, Any]) -> dict[str, list[Any]]:
    _refuse_unknown(entry, _FIELDS)
    if ("n" in entry) == ("cycles" in entry) or ("cycles" in entry and "period" not in entry):
        raise InputError("invalid_plan", "Give the lengths either as n, or as cycles and a period.")
    return {name: _values(_FIELDS[name], given) for name, given in entry.items()}


def _values(option: Option, given: Any) -> list[Any]:
    """The values in a number, in text such as "40,50:60", or in a list of either."""
    items = given if isinstance(given, list) else [given]
    pieces = (item.split(",") if isinstance(item, str) else [item] for item in items)
    values: list[Any] = []
    for piece in chain.from_iterable(pieces):
        if isinstance(piece, str) and option.kind is int:
            span = _span(option, piece)
            _refuse_too_many(len(values) + len(span))
            values += span
        else:
            values.append(option.checked(piece.strip() if isinstance(piece, str) else piece))
    if not values:
        raise InputError(f"invalid_{option.name}", f"{option.name} is empty. Give it a value.")
    return values


def _span(option: Option, text: str) -> range:
    match = re.fullmatch(r"\s*([0-9]{1,18})\s*(?::\s*([0-9]{1,18})\s*)?", text)
    if match is None or int(match[1]) > int(match[2] or match[1]):
        raise InputError(
            f"invalid_{option.name}",
            f"{option.name} takes whole numbers and rising ranges, such as 4,10:12, "
            f"not {short_repr(text)}.",
        )
    return range(option.checked(int(match[1])), option.checked(int(match[2] or match[1])) + 1)


def _allowed_keys(lengths: list[int], options: Options, test: str | None) -> list[NullKey]:
    """The keys of the lengths that these options allow. It is an error if they allow none."""
    keys, refusals = [], []
    for n in lengths:
        try:
            keys.append(_tabulable_key(n, options, test))
        except InputError as refusal:
            refusals = [refusal]
    if not keys:
        raise refusals[0]
    return keys


def is_tabulable(key: NullKey) -> bool:
    """Whether some plan could ask for this key."""
    try:
        options = check_null_options({name: getattr(key, name) for name in KEY_OPTIONS})
        return _tabulable_key(LENGTH.checked(key.n), options, TEST.checked(key.test)) == key
    except InputError:
        return False


def _tabulable_key(n: int, options: Options, test: str | None) -> NullKey:
    key = key_for(n, options, test)
    if key.period and n % key.period:
        raise InputError(
            "invalid_n",
            f"A seasonal table needs whole cycles, so n must be a multiple of {key.period:,}.",
        )
    return key


def _refuse_unknown(given: Iterable[str], known: Iterable[str]) -> None:
    for name in sorted({*given} - {*known}):
        raise InputError(
            "unknown_field", f"A plan has no {short_repr(name)} there. It takes {', '.join(known)}."
        )


def _refuse_too_many(count: int) -> None:
    if count > MAX_TABLES:
        raise InputError(
            "invalid_plan",
            f"This asks for over {MAX_TABLES:,} tables. Narrow the ranges, or build in parts.",
        )
