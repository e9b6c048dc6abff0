"""What a power study returns."""

import textwrap
from dataclasses import asdict, dataclass, field
from typing import Any

from ..errors import Caution
from ..null.distribution import NullReport


@dataclass(frozen=True, repr=False)
class PowerResult:
    """The chance of finding a trend. It prints as a report; docs/planning.md lists the fields."""

    power: float
    standard_error: float  # of power
    limiting_power: float | None  # None for the local test
    false_alarm_rate: float  # on the same noise with no slope
    n: int
    slope: float
    sd: float
    rho: float
    solved_for: str  # power, n or slope
    target: float | None
    simulations: int
    test: str
    method: str
    alternative: str
    alpha: float
    bandwidth: int | None
    order: int | None
    run_length: int
    period: int | None
    null: NullReport
    warnings: list[Caution] = field(hash=False)
    summary: str

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, ready for JSON."""
        return asdict(self) | {"warnings": [caution.to_dict() for caution in self.warnings]}

    def __repr__(self) -> str:
        limit = ""
        if self.limiting_power is not None:
            limit = f"{self.limiting_power:.3f} by the large-sample formula, often too high"
        rows = {
            "power": f"{self.power:.3f} (standard error {self.standard_error:.3f}, "
            f"{self.simulations:,} series)",
            "limiting power": limit,
            "false alarms": f"{self.false_alarm_rate:.3f} with no slope",
            "test": f"{self.test}, {self.method}, {self.alternative}, alpha = {self.alpha:g}",
        }
        lines = [textwrap.fill(self.summary, 88)]
        lines += [f"  {name:<16}{text}" for name, text in rows.items() if text]
        lines += [textwrap.fill(f"Warning: {caution.message}", 88) for caution in self.warnings]
        return "\n".join(lines)
