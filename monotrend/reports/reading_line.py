"""The sentence that says what was read from a file."""

from collections.abc import Mapping
from typing import Any


def reading_line(read: Mapping[str, Any]) -> str:
    """Which columns and rows were used, from a reading's `input`. It is not wrapped or escaped."""
    text = f"Read {_names([read['value']] if read['wide'] else read['values'])}"
    if read["sheet"] is not None:
        text += f" of sheet {read['sheet']!r}"
    if read["time"]:
        text += f" against {_names(read['time'])} ({read['time_format']})"
    else:
        text += " in row order, with no times"
    if read["by"]:
        text += f", by {_names(read['by'])}"
    if read["where"]:
        text += f", where {' and '.join(read['where'])}"
    sources = {"non-detects from": "flag", "limits from": "limit", "the covariate": "covariate"}
    if used := [f"{what} {_names([read[key]])}" for what, key in sources.items() if read[key]]:
        text += f", with {' and '.join(used)}"
    text += f": {read['rows_used']:,} of {read['rows']:,} rows used"
    if read["aggregate"]:
        unit, how = read["aggregate"].split(":")
        text += f", as each {unit}'s {how}"
    return text + "."


def _names(names: list[str]) -> str:
    return ", ".join(f"column {name}" if name.isdigit() else repr(name) for name in names)
