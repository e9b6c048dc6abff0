"""What a batch of trend tests returns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from ..arrays import Floats
from ..errors import short_repr
from ..reports.notebook import batch_html
from ..reports.rows import batch_counts
from ..results.columns import Columns
from ..results.fields import BatchFailure, ItemRecord
from ..results.table import table_of
from .result import TrendResult

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, repr=False)
class BatchItem(ItemRecord, TrendResult):
    """One series' result, with its `id`, `p_adjusted` and `trend_adjusted`."""

    def __repr__(self) -> str:
        adjusted = f"adjusted p = {self.p_adjusted:.2g}, trend {self.trend_adjusted}"
        return f"Series {self.id!r} ({adjusted})\n{super().__repr__()}"


Outcome = BatchItem | BatchFailure


class Outcomes(Sequence[Outcome]):
    """A list whose items are built on first access: formatting is slower than testing."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._made: dict[int, Outcome] = {}

    def __len__(self) -> int:
        return len(self._columns)

    @overload
    def __getitem__(self, index: int) -> Outcome: ...
    @overload
    def __getitem__(self, index: slice) -> list[Outcome]: ...
    def __getitem__(self, index: int | slice) -> Outcome | list[Outcome]:
        places = range(len(self))
        if isinstance(index, slice):
            return [self[place] for place in places[index]]
        if (place := places[index]) not in self._made:
            self._made[place] = self._columns.outcome(place, BatchItem)
        return self._made[place]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<{len(self):,} results>"


@dataclass(frozen=True, repr=False, eq=False)
class BatchResult:
    """The results of many series. `batch["id"]` gives one, and iterating gives each in turn.

    Attributes
    ----------
    results
        In input order. Each is a `TrendResult` that also has `id`, `p_adjusted` and
        `trend_adjusted`, or has only `id` and `error`.
    statistics, p_values, p_adjusted, trends_adjusted, slopes
        An entry for each series. One that failed has NaN, or "error".
    """

    results: Sequence[Outcome]
    adjust: str
    statistics: Floats
    p_values: Floats
    p_adjusted: Floats
    trends_adjusted: list[str]
    slopes: Floats  # NaN too where there is no slope
    _columns: Columns = field(kw_only=True)

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Outcome]:
        return iter(self.results)

    def __contains__(self, id: object) -> bool:
        return id in self._places

    def __getitem__(self, id: Any) -> Outcome:
        if id not in self._places:
            raise KeyError(f"No series has the id {short_repr(id)}. By position, use .results.")
        if (place := self._places[id]) is None:
            raise KeyError(f"Several series have the id {short_repr(id)}. Use .results.")
        return self.results[place]

    @cached_property
    def _places(self) -> dict[Any, int | None]:
        places: dict[Any, int | None] = {}
        for place, id in enumerate(self._columns.ids):
            places[id] = None if id in places else place
        return places

    def to_dict(self) -> dict[str, Any]:
        """The batch as plain values, ready for JSON."""
        return self._columns.to_dict()

    def to_frame(self) -> "DataFrame":
        """A pandas DataFrame with a row for each series, in which `slope.low` is `slope_low`."""
        import pandas as pd

        table: dict[str, Any] = table_of(self._columns)
        return pd.DataFrame(table | {"id": list(self._columns.ids)})

    def __repr__(self) -> str:
        return batch_counts(self._columns)

    def _repr_html_(self) -> str:
        return batch_html(self._columns)


def batch_result(columns: Columns) -> BatchResult:
    """The arrays are copies, so that changing one cannot change a result that is built later."""
    found = columns.findings
    return BatchResult(
        Outcomes(columns),
        columns.adjust,
        found.statistic.copy(),
        found.p_value.copy(),
        columns.p_adjusted.copy(),
        columns.trends_adjusted,
        found.slope.copy(),
        _columns=columns,
    )
