"""The lines and small tables of a result, which the text and the notebook's display share."""

from collections.abc import Iterator
from math import isfinite

from ..limits import SMALLEST_P
from ..null.distribution import NullReport
from ..options import Options
from ..results.columns import Columns
from ..results.fields import TrendRecord
from ..results.findings import TRENDS
from ..results.summary import number, p_phrase, percent

Rows = list[list[str]]  # the first is the headings

BATCH_HEADINGS = ["series", "n", "adjusted trend", "p", "adjusted p", "slope", "low", "high"]
ADJUSTMENTS = {"bh": "Benjamini-Hochberg", "by": "Benjamini-Yekutieli", "holm": "Holm"}
_MOST_GROUPS = 60
_SOURCES = {
    "enumerated": "all orderings",
    "table": "a table",
    "asymptotic": "a large-sample formula",
    "live": "shuffling this series",
}
_TIES = {"none": "", "negligible": "; too few ties to matter", "conditioned": "; p allows for ties"}


def null_source(null: NullReport) -> str:
    source = _SOURCES[null.source]
    if null.permutations:
        source += f" ({null.permutations:,} permutations)"
    if null.standard_error and not null.p_is_bound:
        source += f", standard error {null.standard_error:.1g}"
    return source


def values_used(n: int, n_missing: int, null: NullReport) -> str:
    return f"{n:,} used, {n_missing:,} missing{_TIES[null.ties]}"


def facts(result: TrendRecord) -> Iterator[tuple[str, str]]:
    """What stands under the summary, as names and texts."""
    textbook, is_regional = result.mann_kendall, result.test == "regional"
    yield "statistic", f"{result.statistic:.6g}"
    yield "p-value from", null_source(result.null)
    used = sum(group.n for group in result.groups or ()) if is_regional else result.n
    yield "values", values_used(used, result.n_missing, result.null)
    yield "autocorrelation", f"{result.lag1_autocorrelation:z.2f} at lag 1"
    figures = f"S = {textbook.s}, tau = {textbook.tau_a:.3g}, z = {textbook.z:.3g}"
    yield "textbook test", f"{figures}, {_p(textbook.p_value, result.alpha)}"
    if (same := result.homogeneity) is not None:
        figures = f"chi-square = {number(same.chi_square)} on {same.df:,} df"
        parts = "sites" if is_regional else "seasons"
        verdict = (
            f"the {parts} differ"
            if same.p_value <= result.alpha
            else f"no sign that the {parts} differ"
        )
        yield "homogeneity", f"{figures}, {_p(same.p_value, result.alpha)}: {verdict}"


def _p(p_value: float, alpha: float) -> str:
    return p_phrase(p_value, p_value <= SMALLEST_P, alpha)


def group_rows(result: TrendRecord) -> Rows:
    """Empty without groups. A long list is cut short."""
    if not result.groups:
        return []
    options = result._trial.options
    rows = [["site" if result.test == "regional" else "season", "n", "S", "tau", "slope"]]
    for group in result.groups[:_MOST_GROUPS]:
        tau = "" if group.tau_a is None else f"{group.tau_a:.2f}"
        rows.append([group.name, f"{group.n:,}", str(group.s), tau, _slope(group.slope, options)])
    if (more := len(result.groups) - _MOST_GROUPS) > 0:
        rows.append([f"and {more:,} more", "", "", "", ""])
    return rows


def comparison_rows(result: TrendRecord) -> Rows:
    if not result.comparisons:
        return []
    rows = [["for comparison", "z", "p", "notes"]]
    for name, other in result.comparisons.items():
        figures = ("" if value is None else f"{value:.3g}" for value in (other.z, other.p_value))
        rows.append([name, *figures, other.reason or ""])
    return rows


def batch_row(columns: Columns, place: int) -> list[str]:
    """Under `BATCH_HEADINGS`."""
    f, name = columns.findings, str(columns.ids[place])
    if place in columns.problems:
        return [name, "", "not tested", "", "", "", "", ""]
    bound = "<=" if f.p_is_bound[place] else ""
    return [
        name,
        f"{f.n[place]:,}",
        TRENDS[columns.directions_adjusted[place]],
        *(f"{bound}{p[place]:.3g}" for p in (f.p_value, columns.p_adjusted)),
        *(_slope(end.item(place), columns.options) for end in (f.slope, f.slope_low, f.slope_high)),
    ]


def _slope(value: float | None, options: Options) -> str:
    if value is None or not isfinite(value):
        return ""
    return percent(value) if options.scale == "log" else number(value)


def adjustment_words(adjust: str) -> str:
    return f"{ADJUSTMENTS[adjust]} adjustment" if adjust in ADJUSTMENTS else "no adjustment"


def batch_counts(columns: Columns) -> str:
    up, down = (int((columns.directions_adjusted == sign).sum()) for sign in (1, -1))
    failed = len(columns.problems)
    return (
        f"{len(columns):,} series ({adjustment_words(columns.adjust)}): {up:,} increasing, "
        f"{down:,} decreasing, {len(columns) - up - down - failed:,} with no trend detected, "
        f"{failed:,} not tested."
    )


def batch_caption(columns: Columns) -> str:
    f, options = columns.findings, columns.options
    text = f"{batch_counts(columns)} Trends are judged by the adjusted p."
    if units := dict.fromkeys(f.unit[f.slope == f.slope].tolist()):
        text += f" Slopes are per {' or per '.join(units)}"
        if options.interval and options.order is None:
            text += (
                f", and low to high is each one's own {100 * (1 - options.alpha):.10g}% interval"
            )
        text += "."
    if options.finds_period and (seasonal := int((f.period > 0).sum())):
        text += f" The seasonal test was used for the {seasonal:,} with a yearly cycle."
    return text
