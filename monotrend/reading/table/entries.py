"""Finding the entries of a column that an option such as `--where site=A,B` names."""

import re
from typing import NamedTuple

import numpy as np

from monotrend.arrays import Flags
from monotrend.errors import InputError, short_repr

from ..cells.month_names import folded
from .table import Table, listed, split_list


class Condition(NamedTuple):
    column: int
    entries: str | None = None  # as they were typed
    negated: bool = False

    @property
    def codes(self) -> str | None:
        """Such as "=U,UJ" or "!=1"."""
        return None if self.entries is None else f"{'!' * self.negated}={self.entries}"


def read_condition(table: Table, text: str, option: str) -> Condition:
    """`COL=A,B` or `COL!=A,B`. The column's name may hold an equals sign itself."""
    signs = list(re.finditer("!?==?", text))
    if not signs:
        raise InputError(
            f"invalid_{option}",
            f"--{option} takes a column and its entries, as COL=A,B or COL!=A, not "
            f"{short_repr(text)}.",
        )
    sign = next((s for s in signs if text[: s.start()].strip() in table.names), signs[0])
    column = table.find(text[: sign.start()], option)
    return Condition(column, text[sign.end() :], sign[0].startswith("!"))


def matching(table: Table, condition: Condition, labels: list[str], option: str) -> Flags:
    """Which of a column's distinct entries meet the condition. An exact match outranks others."""
    loose: dict[str, list[int]] = {}
    for at, label in enumerate(labels):
        for spelling in {label, short_repr(label)[1:-1]}:
            loose.setdefault(_loosely(spelling), []).append(at)
    chosen = np.zeros(len(labels), np.bool_)
    for entry in split_list(condition.entries or "", lambda piece: _loosely(piece) in loose):
        found = loose.get(_loosely(entry))
        if found is None:
            raise InputError(
                f"invalid_{option}",
                f"Column {table.listed([condition.column])} has no entry {short_repr(entry)}. "
                f"Give --{option} one of those that it has: {listed(labels)}.",
            )
        chosen[[at for at in found if labels[at] == entry.strip()] or found] = True
    return ~chosen if condition.negated else chosen


def _loosely(entry: str) -> str:
    return re.sub(r"^(-?\d+)\.0+$", r"\1", folded(entry))
