"""What to call the values of a file's series on an axis."""

import re

from ...reading import Reading


def value_label(reading: Reading, place: int | None = None) -> str:
    """With their unit. Without a `place`, it is the label that all series share, if they do."""
    places = range(len(reading.series)) if place is None else [place]
    labels = {with_unit(reading.label(at), reading.series[at].unit) for at in places}
    return labels.pop() if len(labels) == 1 else ""


def with_unit(label: str, unit: str | None) -> str:
    """A label such as "flow (m3/s)" has its unit already, and "temperature" does not have "m"."""
    if not unit or re.search(rf"(?<![^\W_]){re.escape(unit)}(?![^\W_])", label):
        return label
    return f"{label}, {unit}"
