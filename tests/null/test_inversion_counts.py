"""The exact null of S with ties is that of enumeration and of integer arithmetic."""

from collections import Counter
from itertools import accumulate, permutations
from math import comb, sqrt

import numpy as np
import pytest

from monotrend.kernels.multinomials import lower_half
from monotrend.null.inversion_counts import InversionNull, can_count, tails_of_rows, tie_pattern
from monotrend.ranks.layout import regular_layout
from monotrend.ranks.orderings import rank

ALTERNATIVES = ("two-sided", "increasing", "decreasing")


def ranked(rows):
    rows = np.array(rows, float, ndmin=2)
    return rank(rows, regular_layout(rows.shape[1], None))


def null_of(values):
    return InversionNull(len(values), tie_pattern(ranked(values).rising))


def statistic(s, n):
    return sqrt(n) * s / comb(n, 2)


def lower_half_in_integers(sizes):
    """The q-multinomial in whole numbers, with nothing mirrored."""
    n = sum(sizes)
    length = (n * n - sum(size * size for size in sizes)) // 4 + 1
    counts, m, total = np.array([1] + [0] * (length - 1), object), sizes[0], 1
    for size in sizes[1:]:
        for k in range(1, size + 1):
            m += 1
            counts[m:] = counts[m:] - counts[: max(length - m, 0)]
            padded = np.append(counts, np.zeros(-length % k, object))
            counts, total = padded.reshape(-1, k).cumsum(axis=0).ravel()[:length], total * m // k
    return np.array([count / total for count in accumulate(counts)])


@pytest.mark.parametrize("values", ["0001112", "0011223", "0000001", "0123455", "0111111", "333"])
def test_every_tail_is_the_share_of_all_orderings(values):
    x, n = [int(digit) for digit in values], len(values)
    counts = Counter(
        sum((b > a) - (b < a) for i, a in enumerate(order) for b in order[i:])
        for order in set(permutations(x))
    )
    null, total = null_of(x), counts.total()
    for s in counts:
        reach = (
            [abs(v) >= abs(s) for v in counts],
            [v >= s for v in counts],
            [v <= s for v in counts],
        )
        for alternative, reached in zip(ALTERNATIVES, reach, strict=True):
            hits = int(np.dot(reached, list(counts.values())))
            assert null.tail(statistic(s, n), alternative) == (hits / total, False)


@pytest.mark.parametrize(
    "sizes",
    [
        (11, 10, 7, 6, 3, 2, 1),
        (190, 150, 20),  # the second group is as large as may be
        (960, 40),
        (300, *[1] * 40),
        (70, 60, 50, 40, 20, 10, 5, 2, 1, 1),
        (*[2] * 60, *[1] * 70),  # its far tail is under 1e-300
    ],
    ids=lambda sizes: str(sizes[:3]),
)
def test_every_tail_is_that_of_integer_arithmetic_down_to_the_smallest_p(sizes):
    found, expected = lower_half(np.array(sizes, np.int32)), lower_half_in_integers(sizes)
    np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-309)


@pytest.mark.parametrize("sizes", [(850, 150), (400, 150, 150, 150, 150), (10,) * 100])
def test_the_longest_nulls_have_the_textbook_variance_and_half_their_chance_on_each_side(sizes):
    n, at_most = sum(sizes), lower_half(np.array(sizes, np.int32))
    s = (n * n - sum(t * t for t in sizes)) // 2 - 2 * np.arange(len(at_most))
    chances = np.diff(at_most, prepend=0)
    variance = (n * (n - 1) * (2 * n + 5) - sum(t * (t - 1) * (2 * t + 5) for t in sizes)) / 18
    assert chances.min() >= 0
    assert chances @ np.where(s, 2, 1) == pytest.approx(1, rel=1e-9)
    assert 2 * chances @ s**2 == pytest.approx(variance, rel=1e-9)


def test_ties_for_which_the_recurrence_loses_digits_are_not_counted():
    sizes = (230, 220)
    found, expected = lower_half(np.array(sizes, np.int32)), lower_half_in_integers(sizes)
    assert np.abs(found / expected - 1).max() > 1e-9
    rows = [np.arange(450) < 220, np.arange(450) < 151, np.arange(450) < 150]
    assert can_count(ranked(rows).rising).tolist() == [False, False, True]


def test_a_p_value_of_exactly_alpha_is_not_rounded_above_it():
    assert null_of([0] * 39 + [1]).p_value(statistic(39, 40)) == 0.05


def test_the_pattern_depends_on_the_sizes_of_the_groups_and_not_on_their_order():
    first, second, third = ([0, 0, 0, 1, 2, 2], [5, 7, 7, 9, 9, 9], [0, 0, 1, 1, 2, 2])
    patterns = [tie_pattern(ranked(values).rising) for values in (first, second, third)]
    assert patterns[0] == patterns[1] != patterns[2]


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize(("n", "count"), [(9, 150), (40, 150), (300, 6)])
def test_the_tails_of_many_rows_are_those_of_each_rows_own_null(n, count, alternative):
    random = np.random.default_rng(n)
    means = random.choice([0.05, 0.5, 3], (count, 1)) * np.linspace(1, [1, 3] * (count // 2), n).T
    rows = random.poisson(means)
    rows[:3] = np.zeros(n), np.arange(n) // 2, -(np.arange(n) // 2)
    ranks = ranked(rows)
    found = np.transpose(tails_of_rows(ranks.rising, ranks.s, alternative)).tolist()
    for row, s, its in zip(rows, ranks.s, found, strict=True):
        null, t = null_of(row), statistic(s, n)
        assert its == [*null.tail(t, alternative), null.smallest_p(alternative), null.p_value(t)]
