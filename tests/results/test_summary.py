"""The summary and the printed report say what the fields say."""

import numpy as np
import pytest
from trend_cases import noise, quick, rising

from monotrend import trend_test

FALLING = [9, 8, 6, 7, 3, 2, 1]


def test_the_summary_gives_the_finding_the_evidence_and_the_slope():
    result = trend_test(FALLING, [str(year) for year in range(2001, 2008)], method="classical")
    slope = result.slope
    assert result.summary == (
        "Decreasing trend detected (p = 0.0028; classical Mann-Kendall test, n = 7). "
        f"Sen's slope is -1.4 per year (95% interval {slope.low:.3g} to {slope.high:.3g})."
    )


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        (noise(30), {}, "No trend detected (p = "),
        (FALLING, {"alternative": "increasing"}, "No increasing trend detected (one-sided p = "),
        (range(1_200), {}, "(p <= 0.005; robust Mann-Kendall test, n = 1,200)"),
        (noise(30), {"order": 2}, "No local trend detected"),
        (noise(30), {"order": 2}, "test of order 2,"),
        (noise(30), {"order": 3, "run_length": 3}, "test of order 3 with runs of 3,"),
        (rising(48), {"period": 12}, "robust seasonal Mann-Kendall test, 12 seasons"),
        (rising(48), {"period": 12}, "per cycle"),
        (rising(48), {"times": range(48)}, "per unit of time"),
        (rising(48), {"alpha": 0.025}, "(97.5% interval"),
        ([1, 3, 2], {}, "per step (95% interval unbounded)."),
        (np.arange(9) * 12_345.6, {}, "slope is 12,346 per step"),
        (np.arange(9) * 1.234e-7, {}, "slope is 1.23e-07 per step"),
    ],
)
def test_the_summary_names_what_was_tested(x, options, words):
    assert words in quick(x, **options).summary


def test_the_summary_has_no_slope_or_interval_that_was_not_found():
    assert "slope" not in quick(FALLING, slope=False).summary
    assert "interval" not in quick(FALLING, order=2).summary


@pytest.mark.parametrize(("alpha", "words"), [(0.0831, "p = 0.0833;"), (0.0834, "p = 0.083;")])
def test_rounding_never_carries_p_across_alpha(alpha, words):
    assert words in trend_test([1, 2, 3, 4], alpha=alpha).summary


def test_rounding_never_makes_a_narrow_interval_a_point():
    result = quick(1.0004 * np.arange(50) + noise(50) / 1_000)
    low, high = map(float, result.summary.removesuffix(").").split("interval ")[1].split(" to "))
    assert low < high
    assert (low, high) == pytest.approx((result.slope.low, result.slope.high), abs=high - low)


def test_a_result_prints_its_source_its_textbook_figures_and_its_warnings():
    result = trend_test([0, 0, None, 0, 0, 0, 0, 2])
    text = " ".join(repr(result).split())
    assert text.startswith(result.summary)
    for words in ("all orderings (5,040 permutations)", "7 used, 1 missing", "S = 6"):
        assert words in text
    assert result.warnings
    assert all(f"Warning: {caution.message}" in text for caution in result.warnings)
    assert max(map(len, repr(result).splitlines())) <= 88
