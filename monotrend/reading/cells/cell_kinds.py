"""What one cell looks like, for finding the table and telling its columns apart."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from .column import MAX_CELL, shape_of
from .date_forms import date_form
from .number_forms import number_form, says_below_limit

Kind = Literal["number", "date", "clock", "text", "empty"]
DATA: tuple[Kind, ...] = ("number", "date", "clock")

_MARKER = re.compile(r"[-.*?_/ ]*|n/?a|nan|nat|null|none|missing|#n/a|#[a-z/0]+[!?]", re.IGNORECASE)
_RDB_FORMAT = re.compile(r"\d+[sdn]")


def kind_of(text: str) -> Kind:
    """The usual missing markers count as empty."""
    return _kind(shape_of(text)) if len(text) < MAX_CELL else "text"


@lru_cache(maxsize=4096)
def _kind(shape: str) -> Kind:
    if _MARKER.fullmatch(shape) or ("0" not in shape and says_below_limit(shape)):
        return "empty"
    if number_form(shape):
        return "number"
    form = date_form(shape)
    if form is None:
        return "text"
    return "date" if "year" in form.spans else "clock"


def usual_kind(kinds: Iterable[Kind]) -> Kind:
    """A column's kind. Words may outnumber its numbers, since they can mark missing values."""
    counts = Counter(kinds)
    best = max(DATA, key=counts.__getitem__)
    if counts[best] and 2 * counts[best] >= counts["text"]:
        return best
    return "text" if counts["text"] else "empty"


def is_format_row(cells: list[str]) -> bool:
    """Whether this is the row of widths and types, such as 5s 20d 14n, under an RDB header."""
    return len(cells) > 1 and all(map(_RDB_FORMAT.fullmatch, cells))


def is_garbled_number(text: str) -> bool:
    """Whether a cell such as "about 12" or "inf" is more likely a bad value than a name."""
    return any(kind_of(word) == "number" or word.lower() == "inf" for word in text.split())


def is_mostly_digits(cells: list[str]) -> bool:
    """Whether a row that is not valid data was probably meant to be."""
    text = "".join(cells)
    return len(re.findall(r"\d", text)) > len(re.findall(r"[^\W\d]", text))
