"""Names of series that are written only on the first row of each block."""

import numpy as np

from monotrend.arrays import Int32s
from monotrend.errors import Caution, short_repr


def filled_down(codes: Int32s, blank: int, outer: Int32s) -> Int32s | None:
    """Each blank as the name above it, if every name plainly heads a block.

    `outer` numbers the larger blocks, in each of which the names may start again.
    """
    named = np.flatnonzero(codes != blank)
    if not len(named) or named[0]:
        return None
    heads = codes[named].astype(np.int64) + (outer[named].astype(np.int64) << 32)
    is_sparse = 2 * len(named) < len(codes) and (np.diff(heads) != 0).all()
    if not is_sparse and len(np.unique(heads)) < len(heads):
        return None
    filled = codes[named].repeat(np.diff(named, append=len(codes)))
    starts_outer = np.flatnonzero(np.diff(outer)) + 1
    return None if (codes[starts_outer] == blank).any() else filled


def filled_warning(name: str) -> Caution:
    return Caution(
        "filled_ids",
        f"Column {short_repr(name)} has a name only at the top of each block, so each row with "
        "nothing in it took the name above.",
    )


def mostly_under_names(codes: Int32s, blank: int) -> bool:
    """Whether most blanks lie in runs under a name that is written once."""
    starts = np.flatnonzero(np.diff(codes, prepend=-1))
    lengths, is_blank = np.diff(starts, append=len(codes)), codes[starts] == blank
    under = is_blank[1:] & (lengths[1:] > 1) & (lengths[:-1] == 1)
    return bool(2 * lengths[1:][under].sum() >= lengths[is_blank].sum())
