"""The report's table, one row a series, which frames, workbooks and CSV files share."""

from collections.abc import Iterator
from math import expm1, isfinite
from typing import Any

import numpy as np

from ... import progress
from ...monitoring.assessment import Assessment, Monitoring, Tested
from .notes import notes_of
from .wording import without_advice

LEVELS = ("minimum", "median", "maximum", "latest")

#: Each column's type and meaning. Programs read columns by their place, so new ones go last.
COLUMNS: dict[str, tuple[type, str]] = {
    "unit": (str, "The unit of the values."),
    "first": (object, "The time of the first sample."),
    "last": (object, "The time of the last sample."),
    "n": (int, "The number of values tested. Samples that share a time count once."),
    "non_detects": (int, "How many of them are below a detection limit."),
    "minimum": (float, "The lowest sample, with non-detects at their limits."),
    "median": (float, "The median of the samples, with non-detects at their limits."),
    "maximum": (float, "The highest detection, or the highest limit if there is none."),
    "latest": (float, "The last sample, or the highest of those that share the last time."),
    "cov": (float, "The standard deviation over the mean, with non-detects at half their limit."),
    "s": (int, "Mann-Kendall's S: the pairs of values that rise, less those that fall."),
    "confidence": (float, "1 minus the textbook test's one-sided p-value, in the direction of S."),
    "class": (str, "The conventional class, from S, the confidence and the COV."),
    "confidence_autocorrelation": (float, "The lower of that confidence and the robust test's."),
    "class_autocorrelation": (str, "The class that allows for autocorrelation."),
    "p_value": (float, "The robust test's two-sided p-value."),
    "p_adjusted": (float, "That p-value, adjusted for the number of series that were classed."),
    "slope": (float, "The change in one unit of time. On the log scale it is that of ln(value)."),
    "slope_low": (float, "The lower end of the slope's interval. Empty where it is open."),
    "slope_high": (float, "The upper end of the slope's interval. Empty where it is open."),
    "percent_per_year": (
        float,
        "The yearly change: compounded on the log scale, and otherwise "
        "as a percentage of the median.",
    ),
    "half_life_years": (float, "The time to halve, for a falling slope on the log scale."),
    "notes": (str, "Why the series has no class, and what to know before relying on it."),
    "scale": (str, "The scale of the slope: linear or log."),
    "per": (str, "The slope's unit of time."),
    "period": (int, "The seasons a cycle, where the seasonal test was used."),
    "limits": (str, "Which of minimum, median, maximum and latest are limits, as in latest<."),
    "standard": (float, "The standard, in the unit of the values."),
    "above_standard": (
        bool,
        "Whether the latest sample is above the standard. Empty where its "
        "limit leaves that unknown.",
    ),
}

_IN_A_YEAR = {"year": 1, "decade": 0.1, "day": 365.25, "hour": 8_766, "second": 31_557_600}


def headings(found: Monitoring) -> list[str]:
    """A column of the user's that is named like one of ours gets an underscore."""
    names: list[str] = []
    for name in found.key_names:
        while name in COLUMNS or name in names:
            name += "_"
        names.append(name)
    return [*names, *COLUMNS]


def rows(found: Monitoring) -> Iterator[list[Any]]:
    """Plain values under `headings`, with None where a series has none."""
    of_all = [without_advice(caution.message) for caution in found.warnings]
    for done, entry in enumerate(found.assessments):
        progress.report("Writing the table", done, len(found.assessments))
        cells = cells_of(entry)
        cells["notes"] = " ".join(filter(None, [entry.reason, *notes_of(entry), *of_all])) or None
        yield [*entry.key, *map(cells.get, COLUMNS)]


def cells_of(entry: Assessment) -> dict[str, Any]:
    """By column, for those that the series has, other than its notes."""
    samples = entry.samples
    cells: dict[str, Any] = {
        "unit": entry.unit,
        "n": len(entry.selected.values),
        "non_detects": int(entry.selected.below.sum()),
        "standard": entry.standard,
        "above_standard": entry.above_standard,
    }
    if len(samples.values):
        levels = {name: getattr(samples, name)() for name in LEVELS}
        cells |= {name: level.value for name, level in levels.items()}
        signs = (name + level.sign for name, level in levels.items() if level.sign)
        cells["limits"] = " ".join(signs) or None
        cells["first"], cells["last"] = map(_time, samples.times[[0, -1]])
    return cells | _tested_cells(entry.tested, entry.scale) if entry.tested else cells


def _tested_cells(tested: Tested, scale: str) -> dict[str, Any]:
    f = tested.findings
    cells = {
        "n": f.n,
        "non_detects": tested.non_detects,
        "cov": tested.cov,
        "s": int(f.s),
        "confidence": tested.usual.confidence,
        "class": tested.usual.name,
        "confidence_autocorrelation": tested.allowing.confidence,
        "class_autocorrelation": tested.allowing.name,
        "p_value": float(f.p_value),
        "p_adjusted": tested.p_adjusted,
        "period": f.period or None,
    }
    if not isfinite(f.slope):
        return cells
    numbers = {"slope": f.slope, "slope_low": f.slope_low, "slope_high": f.slope_high}
    if steps := _IN_A_YEAR.get(f.unit):
        compounded = 100 * expm1(min(f.slope * steps, 700))
        numbers["percent_per_year"] = compounded if scale == "log" else f.percent * steps
        numbers["half_life_years"] = f.half_life / steps
    known = {name: float(value) for name, value in numbers.items() if isfinite(value)}
    return cells | known | {"scale": scale, "per": f.unit}


def _time(time: Any) -> Any:
    """A date, a date with its time of day, or a number. Python has no dates beyond 9999."""
    if not isinstance(time, np.datetime64):
        return int(time) if float(time).is_integer() and abs(time) < 2**53 else float(time)
    time = day if (day := time.astype("M8[D]")) == time else time
    return str(time) if isinstance(time.item(), int) else time.item()
