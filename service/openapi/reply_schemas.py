"""OpenAPI's description of each reply. The tests hold real replies to these models."""

from http import HTTPStatus
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from ..http.replies import CSV_TYPE, PROBLEM_TYPE

Verdict = Literal["increasing", "decreasing", "none"]


class Reply(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class Problem(Reply):
    """An error, as an RFC 9457 problem document."""

    type: str
    """Always about:blank."""
    title: str
    """The name of the status."""
    status: int
    """The HTTP status."""
    code: str
    """A stable name for the cause, the same as the library's InputError.code."""
    detail: str
    """The cause and the cure, in words."""
    cures: list[dict[str, Any]] = []
    """Sets of options that the detail suggests. An option that is null is to be left out."""


class Key(Reply):
    test: Literal["global", "local", "seasonal", "regional", "change-point"]
    """The test. For one series it is local with an order, seasonal with a period, or global."""
    method: str
    """The statistic."""
    n: int
    """The number of values tested."""
    bandwidth: int | None
    """The number of terms in the variance estimate. Null where the method has none."""
    order: int | None
    """The local test's longest span, in steps."""
    run_length: int
    """The points in each run of the local test."""
    period: int | None
    """The seasonal test's seasons a cycle."""


class NullReport(Reply):
    source: Literal["enumerated", "table", "asymptotic", "live"]
    """Every ordering, a stored table, a limit law, or permutations drawn for this request."""
    permutations: int | None
    """The orderings behind p. Null for a limit law, and for more than 2^53."""
    standard_error: float | None
    """The Monte Carlo error of p: 0 when enumerated, and null for a limit law or without a p."""
    p_is_bound: bool
    """No draw reached the statistic, so the true p is at most the one given."""
    ties: Literal["none", "negligible", "conditioned"]
    """Whether there were no ties, too few to matter, or ties that the null was drawn with."""


class Slope(Reply):
    estimate: float
    """Sen's slope, or Akritas-Theil-Sen's for pairwise non-detects. It is of ln x with log."""
    low: float | None
    """The lower end of the 1 - alpha interval. Null if it is open, or there is no interval."""
    high: float | None
    """The upper end of the interval. Null if it is open, or there is no interval."""
    intercept: float
    """The line's value at time 0."""
    per: Literal["year", "day", "hour", "second", "unit", "step", "cycle", "decade"]
    """The unit of time: unit for numeric times, and step or cycle without times."""
    approximate: bool
    """Non-detects stand at their detection limit."""
    intercept_joint: float
    """The median of x - slope * t: an intercept that keeps the line on the data beside a gap."""
    scale: Literal["linear", "log"]
    """On the log scale the slope, its interval and the intercepts are those of ln x."""
    percent: float | None
    """The percent change in one unit of time. Null unless all values are positive."""
    half_life: float | None
    """The time in which the values halve. Only a fall on the log scale has one."""


class MannKendall(Reply):
    s: int
    """Rising pairs less falling pairs."""
    variance: float
    """The variance of S, corrected for ties."""
    z: float
    """S standardized, with the continuity correction."""
    p_value: float
    """The two-sided normal p-value of z."""
    tau_a: float
    """S over the number of pairs."""
    tau_b: float | None
    """Kendall's tau, corrected for ties. Null for a constant series."""


class Notice(Reply):
    code: str
    """A stable name."""
    message: str
    """What happened and what to do about it."""


class GroupTrend(Reply):
    name: str
    """The season or the site."""
    n: int
    """The number of its values."""
    s: int
    """Its rising pairs less its falling pairs."""
    tau_a: float | None
    """S over the number of pairs. Null for a single value."""
    slope: float | None
    """Its own slope. Null when that was not asked for, or is withheld."""


class Homogeneity(Reply):
    chi_square: float
    """Van Belle and Hughes' statistic."""
    df: int
    """Its degrees of freedom."""
    p_value: float
    """A small p says that the groups' trends differ. It assumes independent values."""


class Comparison(Reply):
    z: float | None
    """The other test's standardized statistic."""
    p_value: float | None
    """Its two-sided p-value."""
    variance: float | None
    """Its variance of S."""
    reason: str | None
    """Why the test is undefined for this series, where its figures are null."""


class TrendReply(Key):
    """The answer for one series, or for a region."""

    trend: Verdict
    """The verdict. "none" means that no trend was detected, not that there is none."""
    p_value: float = Field(gt=0, le=1)
    """The chosen method's p-value."""
    statistic: float
    """The chosen method's statistic."""
    alternative: str
    """The direction tested for."""
    alpha: float
    """The significance level."""
    n_missing: int
    """The number of missing values."""
    lag1_autocorrelation: float
    """The lag-1 autocorrelation of the detrended ranks."""
    null: NullReport
    """Where the p-value came from, and how precise it is."""
    slope: Slope | None
    """Null when it was not asked for, or is withheld."""
    mann_kendall: MannKendall
    """The textbook figures, which assume independent values."""
    warnings: list[Notice]
    """What to know before relying on the result."""
    summary: str
    """One or two plain sentences for a report."""
    groups: list[GroupTrend] | None
    """Each season of a seasonal test, or each site of a regional one, taken alone."""
    homogeneity: Homogeneity | None
    """Whether those groups share one trend."""
    comparisons: dict[str, Comparison] | None
    """With compare, the older corrections by name. They never set the verdict."""


class BatchItem(TrendReply):
    id: str | int
    """The series' id."""
    p_adjusted: float = Field(gt=0, le=1)
    """The p-value, adjusted for the number of series tested."""
    trend_adjusted: Verdict
    """The verdict by the adjusted p-value."""


class BatchFailure(Reply):
    id: str | int
    """The series' id."""
    error: Notice
    """Why this series could not be tested."""


class BatchReply(Reply):
    adjust: str
    """How the p-values were adjusted."""
    results: list[BatchItem | BatchFailure]
    """One for each series, in the order given."""


class FileInput(Reply):
    format: str
    """The kind of file: text, xlsx, json or parquet. For a zip or gzip, the kind inside."""
    encoding: str | None
    """The encoding of a text file."""
    sheet: str | None
    """The sheet of a workbook, or the file in a zip."""
    value: str
    """The column that was tested, or a list of them in words."""
    values: list[str]
    """Each column that gave values."""
    time: list[str]
    """The columns that gave the times. Empty where the rows were taken in order."""
    time_format: str | None
    """How the times were read."""
    by: list[str]
    """The columns that tell the series apart."""
    flag: str | None
    """The column that marks non-detects."""
    wide: bool
    """The table's columns were times, such as the twelve months."""
    aggregate: str | None
    """How the values were aggregated."""
    lines: list[int]
    """The lines of the file that hold the first and the last data row, counted from 1."""
    rows: int
    """The data rows in the table."""
    rows_used: int
    """The rows that gave a value."""
    where: list[str]
    """The filters that the rows passed."""
    limit: str | None
    """The column of detection limits."""
    covariate: str | None
    """The covariate's column."""
    flag_codes: str | None
    """The flag column's codes that were taken for non-detects, where they were given."""
    repeats: str | None
    """What was done with rows that share a time, where that was given."""
    rolling: int | None
    """The steps in each moving mean."""
    start: str | None
    """The start of the span that was kept."""
    end: str | None
    """Its end."""
    months: str | None
    """The months that were kept."""
    each: str | None
    """Whether there is one series for each month, or for each season."""
    min_coverage: float | None
    """The share of its steps that an aggregated period had to have."""


class FromFile(Reply):
    input: FileInput
    """What was read from the file."""


class FileTrendReply(FromFile, TrendReply):
    """The answer for a file with one series."""


class FileBatchReply(FromFile, BatchReply):
    """The answer for a file with many series."""


class NullReply(Key):
    alternative: str
    """The direction tested for."""
    critical_values: dict[str, float | None]
    """The statistic's critical value at each level. Null where the level cannot be reached."""
    null: NullReport
    """Where the distribution came from."""
    statistic: float | None = None
    """The statistic, if one was given."""
    p_value: float | None = None
    """Its p-value."""


class PowerReply(Key):
    """The answer for a planned study."""

    power: float
    """The share of simulated series in which the test finds a trend."""
    standard_error: float
    """The Monte Carlo error of power."""
    limiting_power: float | None
    """The power by the formula for long series. Null for the local test."""
    false_alarm_rate: float
    """The share in which it finds a trend on the same noise with no slope."""
    slope: float
    """The true change from one value to the next."""
    sd: float
    """The standard deviation of the noise."""
    rho: float
    """The lag-1 autocorrelation of the noise."""
    solved_for: Literal["power", "n", "slope"]
    """The figure that was not given."""
    target: float | None
    """The power wanted. Null where n and slope were both given."""
    simulations: int
    """The number of series simulated."""
    alternative: str
    """The direction tested for."""
    alpha: float
    """The significance level."""
    null: NullReport
    """Where the null distribution came from."""
    warnings: list[Notice]
    """What to know before relying on the result."""
    summary: str
    """One plain sentence for a report."""


class TableEntry(Key):
    permutations: int
    """The number of permutations that made the table."""
    enumerated: bool
    """They were all the orderings."""
    seed: int
    """The seed that the table can be rebuilt from."""
    definition: int
    """The version of the statistic's definition."""
    digest: str
    """A digest of the table's contents."""
    file: str
    """The name of the file that holds it."""


class TablesReply(Reply):
    count: int
    """The number of tables listed."""
    tables: list[TableEntry]
    """For each key that passes the filters, the sound table with the most permutations."""


class HealthReply(Reply):
    status: Literal["ok", "degraded"]
    """Degraded where a table is damaged or missing. Answers are still right, and may be slower."""
    version: str
    """The version of monotrend."""
    tables: int
    """The number of tables that serve."""
    problems: list[str]
    """What is wrong with each table file that is not used."""


_CAUSES = {
    408: "The body stopped coming.",
    413: "The body, or what is in it, is past a limit of size.",
    422: "The input is bad, or asks for too much work.",
    503: "The service is busy, starting or stopping.",
}
_RETRY = {"Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}}}


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """A route's error replies."""
    content = {PROBLEM_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {
        status: {
            "description": _CAUSES[status],
            "content": content,
            **({"headers": _RETRY} if status == HTTPStatus.SERVICE_UNAVAILABLE else {}),
        }
        for status in statuses
    }


OR_CSV: dict[int | str, dict[str, Any]] = {
    200: {
        "description": f"JSON, or a row for each series if the Accept header is {CSV_TYPE}.",
        "content": {CSV_TYPE: {"schema": {"type": "string"}}},
    }
}
