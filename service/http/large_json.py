"""Parses a large JSON body a piece at a time.

Parsed whole, it would take up to twenty times its size in Python objects, and the parser would
hold Python's lock for seconds, so that no lookup could be answered. Instead the flat lists are
found and counted in the bytes, and only the outline around them is parsed at once.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np
from pydantic_core import from_json

from monotrend import limits, progress
from monotrend.arrays import Ints
from monotrend.errors import InputError

_BLOCK_BYTES = 2**18
_LISTS_A_SERIES = 4  # values, times, censored and covariate
_SPARE = 500  # room for the options, and for the library to name a small mistake itself
_IS_BRACKET = np.isin(np.arange(256), list(b"[]{}"))


class FlatList(Sequence[Any]):
    """A list of numbers or strings that stays as text. Its items live only while they are used."""

    def __init__(self, body: bytes, edges: list[int], length: int) -> None:
        """`edges` are the places of its two brackets, and of some commas between them."""
        self._body, self._edges, self._length = body, edges, length

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(self._pieces())

    def __getitem__(self, index: Any) -> Any:
        return list(self)[index]

    def check(self) -> None:
        """Raise the parser's `ValueError` now, while it can still be the whole request's."""
        if not all(self._pieces()):
            raise ValueError(f"an item is missing in the list at byte {self._edges[0]:,}")

    def _pieces(self) -> Iterator[list[Any]]:
        for start, stop in pairwise(self._edges):
            progress.report("Reading the request", stop, len(self._body))
            yield _parsed(b"[%b]" % self._body[start + 1 : stop], f" after byte {start:,}")


class _Marks(NamedTuple):
    """What stands outside the strings."""

    brackets: Ints  # their places
    commas_before: Ints  # each bracket
    commas: int
    cuts: Ints  # the place of the first comma in each block


def parse_in_pieces(body: bytes, most_series: int) -> Any:
    """As `from_json`, for a body that may hold so many series. Its flat lists are not `list`s."""
    marks = _marks_of(body, most_series)
    kinds, commas = np.frombuffer(body, np.uint8)[marks.brackets], np.diff(marks.commas_before)
    (flat,) = ((kinds[:-1] == ord("[")) & (kinds[1:] == ord("]")) & (commas > 0)).nonzero()
    if marks.commas - commas[flat].sum() > (1 + _LISTS_A_SERIES) * most_series + _SPARE:
        raise _misshapen()
    starts, stops = marks.brackets[flat], marks.brackets[flat + 1]
    first_cuts, last_cuts = marks.cuts.searchsorted([starts, stops])
    cuts, outline, end = marks.cuts.tolist(), [], 0
    lists: list[Sequence[Any]] = []
    for start, stop, first, last, length in zip(
        *(each.tolist() for each in (starts, stops, first_cuts, last_cuts, commas[flat] + 1)),
        strict=True,
    ):
        outline += [body[end:start], b"[%d,0]" % len(lists)]
        end = stop + 1
        # The library refuses a list that is too long by its length alone, so it is never parsed.
        too_long = length > limits.MAX_VALUES
        lists.append(
            range(length) if too_long else FlatList(body, [start, *cuts[first:last], stop], length)
        )
    fields = _parsed(b"".join([*outline, body[end:]]))
    for each in lists:
        if isinstance(each, FlatList):
            each.check()
    return _filled(fields, lists)


def _marks_of(body: bytes, most_series: int) -> _Marks:
    brackets, commas_before, cuts = [], [], []
    commas = objects = count = 0
    in_string = escaped = False
    for start in range(0, len(body), _BLOCK_BYTES):
        text = b"_" * escaped + body[start + escaped : start + _BLOCK_BYTES]
        text = text.replace(b"\\\\", b"__").replace(b'\\"', b"__")
        block, escaped = np.frombuffer(text, np.uint8), text.endswith(b"\\")
        inside = np.logical_xor.accumulate(block == ord('"')) ^ in_string
        block, in_string = block * ~inside, bool(inside[-1])
        at, its_commas = np.flatnonzero(_IS_BRACKET[block]), np.flatnonzero(block == ord(","))
        objects, count = objects + int((block[at] == ord("{")).sum()), count + len(at)
        if most_series > 1 and objects > most_series + _SPARE:
            raise InputError(
                "too_many_series",
                f"A batch holds at most {most_series:,} series. Send it in parts.",
            )
        if count > 2 * ((1 + _LISTS_A_SERIES) * most_series + _SPARE):
            raise _misshapen()
        brackets.append(start + at)
        commas_before.append(commas + its_commas.searchsorted(at))
        cuts.append(start + its_commas[:1])
        commas += len(its_commas)
    return _Marks(
        np.concatenate(brackets), np.concatenate(commas_before), commas, np.concatenate(cuts)
    )


def _misshapen() -> InputError:
    return InputError(
        "invalid_values",
        "The body holds nested lists or objects, or a list that is not closed. values, times and "
        "censored must each be a flat list, and several series go to /v1/trend/batch.",
    )


def _parsed(text: bytes, where: str = "") -> Any:
    try:
        return from_json(text, cache_strings="keys")
    except ValueError as error:  # its line and column are not the body's
        raise ValueError(str(error).partition(" at line ")[0] + where) from None


def _filled(node: Any, lists: list[Sequence[Any]]) -> Any:
    """The outline with its lists put back. Any pair of integers in it stands for one of them."""
    if isinstance(node, dict):
        return {name: _filled(child, lists) for name, child in node.items()}
    if not isinstance(node, list):
        return node
    if len(node) == 2 and type(node[0]) is type(node[1]) is int:
        return lists[node[0]]
    return [_filled(child, lists) for child in node]
