"""Laying the series out as sites down the page and constituents across it."""

from typing import NamedTuple

from ...monitoring.assessment import Monitoring

_MOST_ACROSS = 6  # that fit the width of a printed page


class Block(NamedTuple):
    corner: str
    columns: list[str]
    rows: list[tuple[str, list[int | None]]]  # each cell is the place of a series


def blocks_of(found: Monitoring) -> list[Block]:
    """More columns than fit go in further blocks, each with only the rows that it needs."""
    entries, names = found.assessments, found.key_names
    if len(names) < 2:
        return [Block("".join(names), ["Class"], [(e.name, [at]) for at, e in enumerate(entries)])]
    # The last part of the key goes across, unless it is too long for that and the first is shorter.
    first, last = (len({entry.key[at] for entry in entries}) for at in (0, -1))
    across = 0 if last > _MOST_ACROSS >= first else len(names) - 1

    def down(key: tuple[str, ...]) -> tuple[str, ...]:
        return key[:across] + key[across + 1 :]

    columns = list(dict.fromkeys(entry.key[across] for entry in entries))
    count = -(-len(columns) // _MOST_ACROSS)
    width = -(-len(columns) // count)
    parts = [columns[start : start + width] for start in range(0, len(columns), width)]
    where = {name: divmod(at, width) for at, name in enumerate(columns)}
    cells: list[dict[tuple[str, ...], list[int | None]]] = [{} for _ in parts]
    for place, entry in enumerate(entries):
        block, at = where[entry.key[across]]
        cells[block].setdefault(down(entry.key), [None] * len(parts[block]))[at] = place
    return [
        Block(" / ".join(down(names)), part, [(" / ".join(key), row) for key, row in rows.items()])
        for part, rows in zip(parts, cells, strict=True)
    ]
