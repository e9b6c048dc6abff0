"""Tables that hold many series, one under another or interleaved."""

from dataclasses import replace

import numpy as np

from monotrend import limits
from monotrend.arrays import Int32s, Ints
from monotrend.errors import Caution, InputError, short_repr

from ..cells.month_names import folded
from ..table.table import Table
from .block_names import filled_down, filled_warning, mostly_under_names

Key = tuple[str, ...]
BLANK = "(blank)"


def series_codes(
    table: Table, by: list[int], left_out: Int32s, filtered: Int32s
) -> tuple[Int32s, list[Key], list[Caution]]:
    """Each row's series, numbered in order of first appearance, and the series' keys.

    `left_out` are the rows that had no time, and `filtered` those that --where took out.
    """
    if len(filtered) and any("" in table.samples[at] for at in by):
        # A block's name may stand on a row that was filtered out.
        whole = replace(table, rows=np.union1d(table.rows, filtered))
        codes, keys, warnings = _keyed(whole, by, left_out)
        codes, present = _renumbered(codes[np.isin(whole.rows, table.rows)])
        keys = [keys[code] for code in present]
    else:
        codes, keys, warnings = _keyed(table, by, left_out)
    for index, labels in zip(by, zip(*keys, strict=True), strict=True):
        warnings += _label_warnings(table.names[index], list(dict.fromkeys(labels)))
    return codes, keys, warnings


def _keyed(
    table: Table, by: list[int], left_out: Int32s
) -> tuple[Int32s, list[Key], list[Caution]]:
    codes, warnings = np.zeros(len(table.rows), np.int32), []
    keys: list[Key] = [()]
    for position, index in enumerate(by):
        found = table.column(index).labels(limits.MAX_BATCH_SERIES)
        if found is None:
            raise too_many_series()
        its_codes, labels = found
        if "" in labels and (
            named := _named_blocks(table, index, found, codes, left_out, is_first=not position)
        ):
            its_codes, labels = named
            warnings.append(filled_warning(table.names[index]))
        codes, keys = divided(codes, keys, its_codes, [label or BLANK for label in labels])
    return codes, keys, warnings


def divided(
    codes: Int32s, keys: list[Key], parts: Int32s, labels: list[str]
) -> tuple[Int32s, list[Key]]:
    """The series split further by each row's part, whose label is added to its key."""
    if keys == [()]:
        return parts, [(label,) for label in labels]
    codes, pairs = _renumbered(codes.astype(np.int64) * len(labels) + parts)
    return codes, [(*keys[pair // len(labels)], labels[pair % len(labels)]) for pair in pairs]


def _renumbered(codes: Ints | Int32s) -> tuple[Int32s, list[int]]:
    """Codes from 0 in order of first appearance, and the old code of each."""
    distinct, firsts = np.unique(codes, return_index=True)
    if len(distinct) > limits.MAX_BATCH_SERIES:
        raise too_many_series()
    order = np.argsort(firsts)
    renumbered = np.argsort(order).astype(np.int32).take(distinct.searchsorted(codes))
    return renumbered, distinct[order].tolist()


def _named_blocks(
    table: Table,
    index: int,
    found: tuple[Int32s, list[str]],
    outer: Int32s,
    left_out: Int32s,
    is_first: bool,
) -> tuple[Int32s, list[str]] | None:
    """The codes and labels without blanks, if these stand for the name above them."""
    codes, labels = found
    blank = labels.index("")
    filled = filled_down(codes, blank, outer)
    lost_names = set(table.column(index, left_out).texts()) - {"", table.header[index]}
    if filled is not None and not lost_names:
        return filled - (filled > blank), [label for label in labels if label]
    is_doubtful = (is_first or blank > 0) and mostly_under_names(codes, blank)
    if filled is not None or is_doubtful or (is_first and len(labels) == 1):
        raise InputError(
            "invalid_by",
            f"Column {table.listed([index])} is empty on {(codes == blank).sum():,} rows, the "
            f"first on {table.grid.place(int(table.rows[(codes == blank).argmax()]))}, and it is "
            "not clear which series they belong to. Write the name on every row.",
        )
    return None


def too_many_series() -> InputError:
    return InputError(
        "too_many_series",
        f"The columns give more than {limits.MAX_BATCH_SERIES:,} series. "
        "Check that --by names the right ones, or split the file.",
    )


def loosely(label: str) -> str:
    return folded(label).rstrip(".")


def _label_warnings(name: str, labels: list[str]) -> list[Caution]:
    warnings = []
    if BLANK in labels:
        message = f"Rows with nothing in column {short_repr(name)} were tested together as {BLANK}."
        warnings.append(Caution("blank_ids", message))
    seen: dict[str, str] = {}
    for label in labels:
        if (other := seen.setdefault(loosely(label), label)) != label:
            message = (
                f"{short_repr(other)} and {short_repr(label)} in column {short_repr(name)} were "
                "kept apart. If they are one series, spell them alike."
            )
            return [*warnings, Caution("similar_ids", message)]
    return warnings


def rows_by_series(codes: Int32s, count: int) -> list[Ints]:
    order = np.argsort(codes.astype(np.uint16) if count < 2**16 else codes, kind="stable")
    return np.split(order, np.cumsum(np.bincount(codes, minlength=count))[:-1])
