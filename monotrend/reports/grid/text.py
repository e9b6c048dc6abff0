"""What `monotrend grid` prints."""

import textwrap
from typing import Any

import numpy as np

from ...errors import pluralize
from ...grids.field import Field
from ..escaping import printable
from ..rows import ADJUSTMENTS

# The warnings that concern the data or the options, and so may put the whole map in doubt.
_ADVICE = {
    "seasonal_cycle": "Give --aggregate year, or --period 12 for monthly values.",
    "sparse_periods": "Some periods lack many of their values. Give --min-coverage 0.9.",
    "possible_missing_marker": "A number such as -999 was tested. If it marks missing values, "
    "name it in the variable's _FillValue attribute.",
    "merged_times": "Values that share a time or a seasonal step became their median.",
    "short_cycle": "The period makes no year. Give --aggregate month --period 12.",
    "drifting_seasons": "The seasons slip. Give --aggregate month --period 12.",
    "doubtful_times": "The times look like dates written as numbers. Give them CF units.",
    "strong_autocorrelation": "There, the test gives more false alarms than alpha.",
    "cannot_reach_alpha": "There, the record is too short or too tied for any trend to be found.",
}
# What the other common warnings say of the cells that have them.
_MEANINGS = {
    "textbook_disagrees": "only the textbook test finds a trend",
    "textbook_finds_none": "the textbook test is far from finding the trend",
    "may_be_random_walk": "the trend may be a random walk",
    "slope_pinned_by_ties": "equal values put the slope at exactly 0",
    "open_interval": "the slope's interval has an open end",
    "dropped_periods": "incomplete periods were left out",
    "constant_series": "all values are equal",
    "opposite_trends": "some seasons rise while others fall",
    "seasonal_cycle": "the values seem to follow a cycle, as a few will by chance",
}


def grid_text(field: Field, trends: Any, files: int, choices: str) -> str:
    shape = " by ".join(f"{size:,} {dim}" for dim, size in field.sizes.items()) or "1 cell"
    read = (
        f"Read {field.name} from {pluralize(files, 'file')}: {shape}, at "
        f"{pluralize(field.length, 'time')}. Tested {choices}"
    )
    span = span_of(trends)
    read += f"{': ' if choices else ''}up to {int(trends['n'].max()):,} values a cell"
    lines = [
        " ".join([read + (f", {span}." if span else "."), *field.notes]),
        _finding(trends),
        *(f"Not tested: {line}" for line in trends.attrs.get("untested", "").splitlines()),
        *_warnings(trends["warnings"]),
    ]
    return "\n".join(textwrap.fill(printable(line), 88, break_on_hyphens=False) for line in lines)


def span_of(trends: Any) -> str:
    """Such as "1981 to 2020". A short record is given its dates."""
    ends = [trends.attrs.get(f"time_coverage_{end}", "") for end in ("start", "end")]
    years = [end[:-6] for end in ends if end[-3:-2] == end[-6:-5] == "-"]
    if len(years) == 2 and int(years[1]) - int(years[0]) > 2:
        ends = years
    return " to ".join(filter(None, ends))


def criterion(trends: Any) -> str:
    """What makes a cell significant."""
    about, rule = trends.attrs, ADJUSTMENTS.get(trends.attrs["adjust"])
    test = (
        "local "
        if "order" in about
        else "seasonal "
        if about.get("period", "auto") != "auto"
        else ""
    )
    side = "" if about["alternative"] == "two-sided" else "one-sided "
    p_value = f"{rule} adjusted p" if rule else "unadjusted p"
    return f"{side}{about['method']} {test}Mann-Kendall test, {p_value} <= {about['alpha']:g}"


def slope_unit(trends: Any) -> str:
    """Of `shown_slopes`."""
    unit = "%" if trends.attrs["scale"] == "log" else trends.attrs.get("quantity_units", "1")
    return f"{'' if unit == '1' else unit} per {trends.attrs['time_unit']}".strip()


def shown_slopes(trends: Any, name: str = "slope") -> Any:
    """On the log scale, people read a change in percent."""
    with np.errstate(over="ignore"):
        return 100 * np.expm1(trends[name]) if trends.attrs["scale"] == "log" else trends[name]


def _finding(trends: Any) -> str:
    verdicts, slopes = trends["trend_adjusted"].values, shown_slopes(trends).values
    rising, falling, neither = (int((verdicts == way).sum()) for way in (1, -1, 0))
    text = (
        f"Of {pluralize(rising + falling + neither, 'cell')} tested, {rising:,} "
        f"{'has' if rising == 1 else 'have'} an increasing trend and {falling:,} a decreasing one "
        f"({criterion(trends)})."
    )
    if trends.attrs["adjust"] != "none":
        text += f" Unadjusted, {int((abs(trends['trend']) == 1).sum()):,} would have one."
    if len(slopes := slopes[slopes == slopes]):
        low, middle, high = np.quantile(slopes, [0, 0.5, 1], method="nearest")
        text += (
            f" Slopes run from {low:.3g} to {high:.3g} {slope_unit(trends)}, with a median of "
            f"{middle:.3g}."
        )
    return text


def _warnings(flags: Any) -> list[str]:
    bits = flags.fillna(0).values.astype(np.int32)
    masks = zip(flags.flag_meanings.split(), flags.flag_masks, strict=True)
    counts = {code: count for code, mask in masks if (count := np.count_nonzero(bits & mask))}
    # Chance alone gives a cycle to a few of many cells.
    is_cyclic = counts.get("seasonal_cycle", 0) > 0.05 * int(flags.count())
    lines = [
        f"Warning: {code} in {pluralize(counts.pop(code), 'cell')}. {advice}"
        for code, advice in _ADVICE.items()
        if code in counts and (is_cyclic or code != "seasonal_cycle")
    ]
    for code, count in counts.items():
        meaning = _MEANINGS.get(code, "there is a warning")
        lines.append(f"Note: in {pluralize(count, 'cell')}, {meaning} ({code}).")
    return lines
