"""Telling what separates a text file's cells."""

import csv
import re
from itertools import islice, pairwise

from monotrend.errors import InputError, short_repr

from ..cells.cell_kinds import DATA, kind_of

SPACES = " "
NOTHING = "\x1f"  # for a single column whose numbers hold commas
_CANDIDATES = ("\t", ";", "|", ",", SPACES)
_LINES = 60


def find_delimiter(text: bytes, decimal: str | None) -> str:
    """The candidate that leaves the most digits in cells that read as numbers or dates."""
    declared = re.match(rb'"?sep=([\t;|,:])', text)
    if declared:
        return declared[1].decode()
    lines = _sample(text)
    present = [mark for mark in _CANDIDATES if mark == SPACES or any(mark in s for s in lines)]
    if len(present) == 1:
        return SPACES
    best = max(present, key=lambda mark: sum(_digits_read(line, mark) for line in lines))
    return NOTHING if best == "," and _is_one_column(lines, decimal) else best


def _sample(text: bytes) -> list[str]:
    """The first lines that are not comments, and some from further on."""
    line = re.compile(rb"^[^#%\n][^\n]{0,2000}", re.MULTILINE)
    found = {}
    for start in (0, len(text) // 3, 2 * len(text) // 3):
        for match in islice(line.finditer(text, start), _LINES):
            found[match.start()] = match[0].decode(errors="replace")
    if not any(re.search(r"\d", line) for line in found.values()):
        return text[:20_000].decode(errors="replace").split("\n")
    return list(found.values())


def _digits_read(line: str, mark: str) -> int:
    cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])
    if mark == SPACES and re.fullmatch(r"[-+\d.eE \t]+", line):
        cells = line.split()  # numbers alone, with spaces between some and tabs between others
    return sum(
        len(re.findall(r"\d", cell)) for cell in cells[:100] if kind_of(cell.strip()) in DATA
    )


def _is_one_column(lines: list[str], decimal: str | None) -> bool:
    """Whether lines such as 12,5 are one number each."""
    lines = [line.strip() for line in lines if line.strip()]
    numeric = [line for line in lines if kind_of(line) == "number"]
    others = [line for line in lines if kind_of(line) != "number"]
    if not numeric or any("," in line for line in others) or any('"' in s for s in numeric):
        return False
    if decimal == "comma" or not all("," in line for line in numeric):
        return True
    firsts = [line.partition(",")[0] for line in numeric]
    if all(first.isascii() and first.isdigit() for first in firsts):
        steps = [int(b) - int(a) for a, b in pairwise(firsts[: _LINES // 2])]
        is_years = all(1500 <= int(first) <= 2200 for first in firsts)
        if set(steps) <= {1} or (is_years and (min(steps) >= 0 or max(steps) <= 0)):
            return False
    if any("." in line for line in numeric):
        return all(re.search(r",\d{3}\b", line) or re.search(r"\.\d{3},", line) for line in numeric)
    if lines[0] in others:
        return True  # under one name
    if decimal == "point":
        return all(re.search(r",\d{3}$", line) for line in numeric)
    raise InputError(
        "ambiguous_decimal",
        f"A line such as {short_repr(numeric[0])} could be one number or two. Give --decimal comma "
        "if the comma is a decimal mark, and --decimal point if it is not.",
        {"decimal": "comma"},
        {"decimal": "point"},
    )
