"""OpenAPI's description of the change-point test's replies."""

from typing import Literal

from pydantic import Field

from .reply_schemas import BatchFailure, FromFile, Notice, NullReport, Reply

Change = Literal["rise", "fall", "none"]


class Pettitt(Reply):
    u: int
    """Pettitt's statistic."""
    p_value: float
    """Its approximate two-sided p-value."""


class ChangeReply(Reply):
    """The change-point test's answer for one series."""

    change: Change
    """The verdict. "none" means that no shift was detected, not that there is none."""
    p_value: float = Field(gt=0, le=1)
    """The chosen method's p-value."""
    statistic: float
    """The chosen method's statistic, which is positive for a rise."""
    test: Literal["change-point"]
    """The test."""
    method: str
    """The statistic."""
    alternative: str
    """The direction tested for."""
    alpha: float
    """The significance level."""
    bandwidth: int | None
    """The number of terms in the variance estimate. Null where the method has none."""
    n: int
    """The number of values tested."""
    n_missing: int
    """The number of missing values."""
    n_before: int
    """The number of values before the likeliest shift."""
    last_before: int | float | str
    """The time of the last of them: a number, an ISO 8601 date or, without times, its index."""
    first_after: int | float | str
    """The time of the next value."""
    shift: float | None
    """The median of all differences, after less before. Null with too many non-detects."""
    level_before: float | None
    """The level before the shift."""
    level_after: float | None
    """The level after it."""
    scale: Literal["linear", "log"]
    """On the log scale the shift is that of ln x."""
    approximate: bool
    """Non-detects stand at their detection limit."""
    better_fit: Literal["step", "steady", "unclear"]
    """Whether a step or a steady trend describes the ranks better. It is not a test."""
    lag1_autocorrelation: float
    """The lag-1 autocorrelation of the ranks, less the step."""
    pettitt: Pettitt
    """The textbook figures, which assume independent values."""
    null: NullReport
    """Where the p-value came from, and how precise it is."""
    warnings: list[Notice]
    """What to know before relying on the result."""
    summary: str
    """A few plain sentences for a report."""


class ChangeItem(ChangeReply):
    id: str | int
    """The series' id."""
    p_adjusted: float = Field(gt=0, le=1)
    """The p-value, adjusted for the number of series tested."""
    change_adjusted: Change
    """The verdict by the adjusted p-value."""


class FileChangeReply(FromFile, ChangeReply):
    """The change-point test's answer for a file with one series."""


class FileChangeBatchReply(FromFile):
    """The change-point test's answer for a file with many series."""

    adjust: str
    """How the p-values were adjusted."""
    results: list[ChangeItem | BatchFailure]
    """One for each series, in the file's order."""
