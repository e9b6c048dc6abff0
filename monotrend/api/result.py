"""What a trend test returns."""

from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING

from ..reports.notebook import result_html
from ..reports.text import result_text
from ..results.fields import TrendRecord

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class TrendResult(TrendRecord):
    """The answer for one series. It prints as a short report, and as a table in a notebook.

    Attributes
    ----------
    trend
        "increasing", "decreasing", or "none" where no trend was detected.
    p_value, statistic
        Those of the chosen method.
    slope
        The slope with its interval, or None if it was turned off or withheld.
    mann_kendall
        The textbook figures, which assume independent values.
    groups, homogeneity
        Each season's or site's own figures, and whether they agree.
    comparisons
        With `compare=True`, the older tests by name.
    warnings, summary
        What to know before relying on the result, and a sentence or two for a report.

    Notes
    -----
    docs/library.md lists every field.
    """

    def plot(self, path: str | PathLike[str] | None = None, *, label: str = "") -> "Figure":
        """Draw the series with its slope beside the null distribution, and save it to `path`.

        `label` names the values on their axis.
        """
        from ..reports.figures.trend import plot_result

        return plot_result(self, path, label=label)

    def __repr__(self) -> str:
        return result_text(self)

    def _repr_html_(self) -> str:
        return result_html(self)
