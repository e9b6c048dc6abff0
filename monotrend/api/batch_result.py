"""What a batch of trend tests returns."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, ClassVar, overload

from ..arrays import Floats
from ..methods.textbook import MannKendall
from ..null.distribution import NullReport
from ..slope.fit import Slope
from .result import TrendResult

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, repr=False)
class BatchItem(TrendResult):
    """One series' result, with its verdict after allowing for the others."""

    id: Any
    p_adjusted: float
    trend_adjusted: str
    error: ClassVar[None] = None

    def to_dict(self) -> dict[str, Any]:
        return {"id": self.id, **super().to_dict()}

    def __repr__(self) -> str:
        adjusted = f"adjusted p = {self.p_adjusted:.2g}, trend {self.trend_adjusted}"
        return f"Series {self.id!r} ({adjusted})\n{super().__repr__()}"


@dataclass(frozen=True)
class Problem:
    """The code and message of an `InputError`."""

    code: str
    message: str


@dataclass(frozen=True)
class BatchFailure:
    """A series that could not be tested."""

    id: Any
    error: Problem

    def to_dict(self) -> dict[str, Any]:
        return {"id": self.id, "error": vars(self.error).copy()}


Outcome = BatchItem | BatchFailure


class Outcomes(Sequence[Outcome]):
    """A list whose items are written out when first read: words cost more than the test does."""

    def __init__(self, count: int, make: Callable[[int], Outcome]) -> None:
        self._made: list[Outcome | None] = [None] * count
        self._make = make

    def __len__(self) -> int:
        return len(self._made)

    @overload
    def __getitem__(self, index: int) -> Outcome: ...
    @overload
    def __getitem__(self, index: slice) -> list[Outcome]: ...
    def __getitem__(self, index: int | slice) -> Outcome | list[Outcome]:
        places = range(len(self))
        if isinstance(index, slice):
            return [self[place] for place in places[index]]
        outcome = self._made[index] = self._made[index] or self._make(places[index])
        return outcome

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self[:],)

    def __repr__(self) -> str:
        return f"<{len(self):,} results>"


@dataclass(frozen=True, repr=False, eq=False)
class BatchResult:
    """The results in input order. In the arrays, a series that failed has NaN, or "error"."""

    results: Sequence[Outcome]
    adjust: str
    statistics: Floats
    p_values: Floats
    p_adjusted: Floats
    trends_adjusted: list[str]
    slopes: Floats  # NaN too where there is no slope

    def to_dict(self) -> dict[str, Any]:
        """The batch as plain values, ready for JSON."""
        return {"adjust": self.adjust, "results": [result.to_dict() for result in self.results]}

    def to_frame(self) -> "DataFrame":
        """A pandas DataFrame with a row for each series."""
        import pandas as pd

        return pd.DataFrame([flat(result.to_dict()) for result in self.results], columns=COLUMNS)

    def __repr__(self) -> str:
        counts = Counter(self.trends_adjusted)
        return (
            f"{len(self.results):,} series (adjustment: {self.adjust}): "
            f"{counts['increasing']:,} increasing, {counts['decreasing']:,} decreasing, "
            f"{counts['none']:,} with no trend detected, {counts['error']:,} not tested."
        )


def flat(result: Mapping[str, Any]) -> dict[str, Any]:
    """A result's dictionary as one row of a table: `slope.low` becomes `slope_low`."""
    row = {}
    for name, value in result.items():
        if name == "slope" and value is None:
            value = _blank(Slope)
        if name == "warnings":
            row[name] = " ".join(caution["code"] for caution in value)
        elif isinstance(value, dict):
            row.update({f"{name}_{part}": item for part, item in value.items()})
        else:
            row[name] = value
    return row


def _blank(kind: Any) -> dict[str, Any]:
    return dict.fromkeys(field.name for field in fields(kind) if not field.name.startswith("_"))


# A batch's table has these columns, even when every series failed.
_PARTS = {"null": NullReport, "slope": Slope, "mann_kendall": MannKendall, "error": Problem}
COLUMNS = list(
    flat(
        {"id": None, **_blank(BatchItem), "warnings": []}
        | {name: _blank(kind) for name, kind in _PARTS.items()}
    )
)
