"""What a report holds: an assessment of each series, and where they came from."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..errors import Caution
from ..results.findings import Findings
from ..series.record import Series
from .options import ReportOptions
from .samples import Samples


class Verdict(NamedTuple):
    confidence: float
    name: str  # of the class


@dataclass
class Tested:
    """The two tests of a series that could be classed."""

    series: Series
    findings: Findings  # of the robust test
    non_detects: int
    cov: float | None
    usual: Verdict  # the class that regulators know
    allowing: Verdict  # for autocorrelation
    is_borderline: bool  # a class could change with the sampling error of its confidence
    p_adjusted: float = 1.0


@dataclass
class Assessment:
    key: tuple[str, ...]
    label: str  # what the values are
    unit: str | None
    samples: Samples  # as they were taken
    selected: Samples  # the same, or their moving means or aggregates, if those are tested
    scale: str
    standard: float | None
    warnings: list[Caution] = field(default_factory=list)
    tested: Tested | None = None
    reason: str = ""  # why it has no class

    @property
    def name(self) -> str:
        return " / ".join(self.key) or self.label

    @property
    def above_standard(self) -> bool | None:
        """Of the latest sample. None without a standard, or where a limit leaves it unknown."""
        if self.standard is None or not len(self.samples.values):
            return None
        value, sign = self.samples.latest()
        if sign == "<":
            return False if value <= self.standard else None
        if sign == ">":
            return True if value >= self.standard else None
        return value > self.standard


class Origin(NamedTuple):
    name: str  # of the file; empty for a data frame, or for a file without one
    digest: str  # SHA-256 of the file, or of the series in a data frame
    is_file: bool


@dataclass(frozen=True)
class Monitoring:
    assessments: list[Assessment]
    key_names: tuple[str, ...]
    input: dict[str, Any]  # the columns and rows that were used
    warnings: list[Caution]  # about the whole file
    options: ReportOptions
    origin: Origin
