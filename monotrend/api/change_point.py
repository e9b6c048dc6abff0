"""Testing one series for a shift in level."""

from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, Never

from ..engine.change_point import ChangeAnalysis, check_change_options
from ..options import Alternative, Scale, Source
from ..reports.change_point import change_html, change_text
from ..results.change_point import ChangeRecord

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class ChangePointResult(ChangeRecord):
    """Whether the level shifted, and when. It prints as a short report.

    Attributes
    ----------
    change
        "rise", "fall", or "none" where no shift was detected.
    p_value, statistic
        Those of the chosen method. A positive statistic is a rise.
    n_before, last_before, first_after
        The count of values before the likeliest shift, and the times on either side of it.
    shift, level_before, level_after
        The median of all differences, after less before, and two levels that differ by it.
    better_fit
        "step", "steady" or "unclear": which of a step and a steady trend describes the ranks best.
    pettitt
        The textbook `u` and `p_value`, which assume independent values.
    warnings, summary
        What to know before relying on the result, and a few sentences for a report.

    Notes
    -----
    Every series has a likeliest shift, so its time and size mean little where `change` is "none".
    docs/change-point.md lists every field.
    """

    def plot(self, path: str | PathLike[str] | None = None, *, label: str = "") -> "Figure":
        """Draw the series with its step beside the null distribution, and save it to `path`.

        `label` names the values on their axis.
        """
        from ..reports.figures.change import plot_change

        return plot_change(self, path, label=label)

    def __repr__(self) -> str:
        return change_text(self)

    def _repr_html_(self) -> str:
        return change_html(self)


def change_point_test(
    values: Any,
    times: Any = None,
    *,
    method: Literal["robust", "classical"] = "robust",
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    censored: Any = None,
    scale: Scale = "linear",
    bandwidth: int | None = None,
    source: Source = "auto",
    permutations: int = 9_999,
    seed: int | None = None,
    **refused: Never,
) -> ChangePointResult:
    """Test whether the level of a series shifted, and find when, allowing for autocorrelation.

    Parameters
    ----------
    values, times, censored
        As for `trend_test`. Values under the highest detection limit all tie.
    method
        "robust", or "classical" for Pettitt's statistic with its permutation p-value.
    alternative
        "two-sided", "increasing" for a rise, or "decreasing" for a fall.
    alpha
        The significance level.
    scale
        With "log", the shift is that of ln x, and the summary gives it in percent.
    bandwidth, source, permutations, seed
        As for `trend_test`.
    **refused
        The other options of `trend_test`, such as `period`, raise an error that says why.

    Returns
    -------
    ChangePointResult
        The verdict and p-value, the time and size of the shift, and warnings.

    Raises
    ------
    InputError
        For bad input, with a stable `code` and a message that names the cause and the cure.

    Notes
    -----
    Pettitt's statistic is divided by an estimate of its long-run standard deviation, and compared
    with its distribution over the orderings of the values. That construction is this project's
    own, and its evidence is simulation. The test looks for one shift. It can also reject under a
    steady trend, and `better_fit` says which of the two describes the series better.

    References
    ----------
    Pettitt (1979), Applied Statistics 28, 126-135.

    Hodges and Lehmann (1963), Annals of Mathematical Statistics 34, 598-611, for the shift.

    Examples
    --------
    >>> flows = [12, 15, 11, 16, 13, 14, 10, 6, 9, 4, 7, 3, 8, 5]
    >>> result = change_point_test(flows, times=range(2001, 2015))
    >>> result.change, result.last_before, result.shift, result.better_fit
    ('fall', 2007, -7.0, 'step')
    """
    given = dict(locals())
    del given["values"], given["times"], given["censored"], given["refused"]
    options = check_change_options(given | refused)
    return ChangeAnalysis(values, times, censored, options).run(ChangePointResult)
