"""One series out of a file."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from ..arrays import Floats
from ..errors import Caution
from ..series.times import Times


@dataclass(frozen=True)
class FileSeries:
    id: str
    values: Floats  # NaN where missing
    times: Times | None
    censored: NDArray[Any] | None  # true for non-detects; with ceilings, "<", ">" and ""
    warnings: list[Caution]
    key: tuple[str, ...] = ()  # one part for each of `Reading.key_names`
    unit: str | None = None  # of the values
    covariate: Floats | None = None
