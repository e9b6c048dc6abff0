"""The table found in a file: named columns over its data rows."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property

import numpy as np

from monotrend.arrays import Flags, Int32s
from monotrend.errors import Caution, InputError, short_repr

from ..cells.cell_kinds import Kind, kind_of, usual_kind
from ..cells.column import Column
from ..cells.month_names import folded
from .grid import Grid

_SAMPLE_ROWS = 400
_SAMPLE_CELLS = 100_000
MOST_CURES = 8
_MOST_COMMAS = 20
_LONGEST_REFERENCE = 100


@dataclass
class Table:
    grid: Grid
    rows: Int32s  # of the grid
    header: list[str]  # one a column, and empty where it has no name
    warnings: list[Caution] = field(default_factory=list)
    typed: bool = False  # its numbers were stored as numbers, so they say nothing of its text
    near_header: list[int] = field(default_factory=list)  # other rows just above the data
    under_header: list[int] = field(default_factory=list)  # those of them that may hold units

    def __post_init__(self) -> None:
        self.found_rows = self.rows  # before any is dropped

    @cached_property
    def names(self) -> list[str]:
        """Distinct names. A column without one goes by its number."""
        names: dict[str, None] = {}
        for number, given in enumerate(self.header, 1):
            name = given or str(number)
            while name in names:
                name = f"{name} ({number})"
            names[name] = None
        return list(names)

    @cached_property
    def sample_rows(self) -> Int32s:
        """The first rows, and others from all over, at no stride that a cycle could match."""
        size = min(_SAMPLE_ROWS, max(6, _SAMPLE_CELLS // len(self.header)))
        if len(self.rows) <= size:
            return self.rows
        spread = (np.arange(size // 2) * 0.6180339887 % 1 * len(self.rows)).astype(int)
        return self.rows[sorted({*range(size // 2), *spread.tolist(), len(self.rows) - 1})]

    @cached_property
    def samples(self) -> list[list[str]]:
        return [self.column(at, self.sample_rows).texts() for at in range(len(self.header))]

    @cached_property
    def kinds(self) -> list[Kind]:
        return [usual_kind(map(kind_of, sample)) for sample in self.samples]

    def column(self, index: int, rows: Int32s | None = None) -> Column:
        return self.grid.column(self.names[index], index, self.rows if rows is None else rows)

    def keep(self, chosen: Flags) -> None:
        """Drop the other rows. The columns keep their kinds."""
        self.rows = self.rows[chosen]
        for stale in ("sample_rows", "samples"):
            vars(self).pop(stale, None)

    def listed(self, columns: Iterable[int]) -> str:
        return listed([self.names[at] for at in columns])

    def reference(self, *columns: int) -> str:
        """These columns as an option takes them: by name, or by number if the name is awkward."""
        names = [(self.names[at], at) for at in columns]
        return ",".join(name if self._is_plain(name) else str(at + 1) for name, at in names)

    def _is_plain(self, name: str) -> bool:
        is_unique = self.header.count(name) < 2 and folded(name) != "none"
        return is_unique and name.isprintable() and len(name) <= _LONGEST_REFERENCE

    def find(self, wanted: str, option: str) -> int:
        """The column with this name, in any case or padding, or with this number."""
        key = folded(wanted)
        matches = [at for at, name in enumerate(self.header) if name == wanted.strip()]
        matches = matches or [at for at, name in enumerate(self.names) if folded(name) == key]
        if not matches and not key.isdigit():
            matches = [at for at, name in enumerate(self.names) if _bare(key) in _spellings(name)]
        if len(matches) > 1:
            raise InputError(
                f"ambiguous_{option}",
                f"Columns {matches[0] + 1} and {matches[1] + 1} are both named "
                f"{short_repr(wanted)}. Give --{option} the number of one.",
                *({option: str(at + 1)} for at in matches[:MOST_CURES] if option != "where"),
            )
        if matches:
            return matches[0]
        if key.isascii() and key.isdigit() and 1 <= int(key) <= len(self.names):
            return int(key) - 1
        raise InputError(
            f"invalid_{option}",
            f"There is no column {short_repr(wanted)}. Give --{option} a number from 1 to "
            f"{len(self.names)}, or one of {listed(self.names)}.",
            *({option: self.reference(at)} for at in self._alike(key) if option != "where"),
        )

    def _alike(self, key: str) -> list[int]:
        """The column whose name may have been mistyped, if there is one."""
        names = [folded(name)[:_LONGEST_REFERENCE] for name in self.names[:1_000]]
        return [names.index(name) for name in get_close_matches(key, names, 1, 0.75)]

    def find_all(self, wanted: str, option: str) -> list[int]:
        """The columns in a list with commas between them; "none" is the empty list."""
        known = {spelling for name in self.names for spelling in _spellings(name)}
        if folded(wanted) == "none" and "none" not in known:
            return []
        pieces = split_list(wanted, lambda piece: _bare(piece) in known)
        return list(dict.fromkeys(self.find(piece, option) for piece in pieces))


def split_list(text: str, is_known: Callable[[str], bool]) -> list[str]:
    """The names in a list. One may hold commas itself, so the longest that is known comes first."""
    if is_known(text):
        return [text]
    pieces, names = text.split(","), []
    while pieces:
        counts = range(min(len(pieces), _MOST_COMMAS), 1, -1)
        count = next((n for n in counts if is_known(",".join(pieces[:n]))), 1)
        names.append(",".join(pieces[:count]))
        del pieces[:count]
    return names


def _bare(name: str) -> str:
    return folded(name).replace(" ", "").replace("_", "")


def _spellings(name: str) -> tuple[str, str]:
    """A name as it is, and as a message shows it, which may be shortened."""
    return _bare(name), _bare(short_repr(name)[1:-1])


def listed(texts: list[str], most: int = 20) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(short_repr, texts[:most])) + more
