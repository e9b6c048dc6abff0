"""The sentence that says what was read from a file."""

from collections.abc import Mapping
from typing import Any

from ..reading.selection import Selection

_REPEATS = {
    "first": "the first row of each time",
    "last": "the last row of each time",
    "separate": "the rows of one time as separate series",
    "merge": "the rows of one time as repeated samples",
}


def reading_line(read: Mapping[str, Any]) -> str:
    """Which columns and rows were used, from a reading's `input`. It is not wrapped or escaped."""
    text = f"Read {_names([read['value']] if read['wide'] else read['values'])}"
    if read["sheet"] is not None:
        text += f" of {'sheet ' * (read['format'] == 'xlsx')}{read['sheet']!r}"
    if read["time"]:
        text += f" against {_names(read['time'])} ({read['time_format']})"
    else:
        text += " in row order, with no times"
    if read["by"]:
        text += f", by {_names(read['by'])}"
    if read["where"]:
        text += f", where {' and '.join(read['where'])}"
    sources = {"flag": "non-detects from", "limit": "limits from", "covariate": "the covariate"}
    used = {key: f"{what} {_names([read[key]])}" for key, what in sources.items() if read[key]}
    if read["flag_codes"]:
        used["flag"] += read["flag_codes"]
    if used:
        text += f", with {' and '.join(used.values())}"
    if read["repeats"]:
        text += f", taking {_REPEATS[read['repeats']]}"
    selection = Selection.of(read)
    verb = "read" if selection.leaves_out_times else "used"
    text += f": {read['rows_used']:,} of {read['rows']:,} rows {verb}."
    return f"{text} Tested {selection.in_words()}." if selection else text


def _names(names: list[str]) -> str:
    return ", ".join(f"column {name}" if name.isdigit() else repr(name) for name in names)
