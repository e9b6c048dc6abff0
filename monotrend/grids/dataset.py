"""A grid's results as a Dataset that follows the CF conventions."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from .. import __version__
from ..errors import pluralize
from ..series.selection import Selection
from ..series.times import Times
from .cells import FLAGS, Answers
from .field import Field

VARIABLES = {
    "trend": "Trend detected",
    "trend_adjusted": "Trend detected, allowing for the number of cells",
    "p_value": "p-value",
    "p_adjusted": "p-value, adjusted for the number of cells",
    "statistic": "Test statistic",
    "slope": "Sen's slope",
    "slope_low": "Lower end of the slope's interval",
    "slope_high": "Upper end of the slope's interval",
    "s": "Mann-Kendall S",
    "tau_a": "Kendall's tau-a",
    "n": "Number of values",
    "warnings": "Warnings",
    "period": "Seasons a year that were found, or 0 for no cycle",
}
_SLOPES = ("slope", "slope_low", "slope_high")
# Whole numbers that can be missing are floats in memory, as xarray has it, and integers in a file.
_WHOLE = {"trend": np.int8, "trend_adjusted": np.int8, "warnings": np.int32, "period": np.int16}
_FLAGS: dict[str, dict[str, Any]] = {
    name: {
        "flag_values": np.array([-1, 0, 1], np.int8),
        "flag_meanings": "decreasing none increasing",
    }
    for name in ("trend", "trend_adjusted")
}
_FLAGS["warnings"] = {
    "flag_masks": 1 << np.arange(len(FLAGS), dtype=np.int32),
    "flag_meanings": " ".join(FLAGS),
}


def dataset_of(
    field: Field,
    answers: Answers,
    times: Times | None,
    unit: str,
    selection: Selection,
    options: Mapping[str, Any],
) -> Any:
    """`times` are those that were tested, and `unit` is the slope's unit of time."""
    given = field.attrs.get("long_name") or field.attrs.get("standard_name") or field.name
    quantity = selection.label(str(given or "the values"))
    if selection.aggregate:
        quantity = quantity[0].lower() + quantity[1:]
    units = str(field.attrs.get("units", "")).strip()
    is_log = options["scale"] == "log"
    mapping = field.attrs["grid_mapping"]
    variables = {}
    for name in filter(answers.columns.__contains__, VARIABLES):
        attrs = {"long_name": VARIABLES[name], **_FLAGS.get(name, {"units": "1"})}
        if name in _SLOPES:
            attrs["long_name"] += ", of the natural logarithm" * is_log
            attrs["units"] = _slope_units("" if is_log else units, unit)
        if isinstance(mapping, str) and mapping in field.coords:
            attrs["grid_mapping"] = mapping
        encoding = {"dtype": _WHOLE[name], "_FillValue": -127} if name in _WHOLE else {}
        values = answers.columns[name].reshape(tuple(field.sizes.values()))
        variables[name] = xr.Variable(tuple(field.sizes), values, attrs, encoding)
    about = {
        "Conventions": "CF-1.10",
        "title": f"Trends in {quantity}",
        "history": f"Tested with monotrend {__version__}",
        "variable": None if field.name is None else str(field.name),
        "quantity": quantity,
        "quantity_units": units or None,
        "time_dimension": str(field.dim),
        "time_unit": unit,
        **_span(times, answers.used),
        "comment": " ".join(field.notes) or None,
        "untested": _untested(answers) or None,
    }
    described = {**about, **options}
    dataset = xr.Dataset(variables, field.coords.coords).assign(field.coords.data_vars)
    return dataset.assign_attrs({k: _storable(v) for k, v in described.items() if v is not None})


def is_trends(given: Any) -> bool:
    """Whether this is a Dataset that `dataset_of` made, with some cells left in it."""
    return (
        isinstance(given, xr.Dataset)
        and {"trend_adjusted", *_SLOPES} <= given.data_vars.keys()
        and {"quantity", "time_unit", "adjust"} <= given.attrs.keys()
        and given["slope"].size > 0
    )


def _slope_units(units: str, per: str) -> str:
    per = f"({per})-1" if " " in per else f"{per}-1"
    return per if units in ("", "1") else f"{units} {per}"


def _span(times: Times | None, used: Any) -> dict[str, str]:
    """From the first value to the last, so that periods which were dropped are left out."""
    if times is None or not used.any():
        return {}
    times = times.take(used)
    times = times.take([times.instants.argmin(), times.instants.argmax()])
    if times.dates is None:
        first, last = (f"{time + times.origin:.10g}" for time in times.instants)
    else:
        first, last = (str(date) for date in times.dates.astype("M8[D]"))
    return {"time_coverage_start": first, "time_coverage_end": last}


def _untested(answers: Answers) -> str:
    """A line for each cause, the commonest first, with the message of its first cell."""
    causes = sorted(answers.untested.items(), key=lambda cause: (-cause[1], cause[0]))
    return "\n".join(
        f"{pluralize(count, 'cell')} ({code}): {answers.examples[code][1]}"
        for code, count in causes
    )


def _storable(value: Any) -> Any:
    """NetCDF has no booleans."""
    return str(value).lower() if isinstance(value, bool) else value
