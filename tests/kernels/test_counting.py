"""Ranks, S, selection and the cosine sums, at each length where a kernel changes its path."""

import numpy as np
import pytest
from scipy import fft, stats
from trend_cases import noise

from monotrend.kernels.cosines import first_cosine, squared_coefficients
from monotrend.kernels.sorting import select
from monotrend.methods.textbook import MannKendall, textbook_figures
from monotrend.ranks.layout import Layout
from monotrend.ranks.orderings import rank

EDGES = [edge + step for edge in (*(2**k for k in range(6, 17)), 160) for step in (-1, 0, 1)]


@pytest.mark.parametrize("n", [3, *EDGES, 200_001])
def test_ranks_ties_and_s_are_scipys(n):
    rows = np.array([noise(n, n), np.round(noise(n, n + 1)), -np.arange(n), np.arange(n) // 2])
    ranks = rank(rows, Layout(n))
    assert (ranks.scores == 2 * stats.rankdata(rows, axis=1) - n - 1).all()
    pairs = n * (n - 1) // 2
    for index, row in enumerate(rows):
        sizes = np.unique(row, return_counts=True)[1]
        tied = int((sizes * (sizes - 1) // 2).sum())
        tau = stats.kendalltau(np.arange(n), row, method="asymptotic").statistic
        assert ranks.tied_pairs[index] == tied
        assert ranks.tie_share[index] == pytest.approx((sizes**3 - sizes).sum() / (n**3 - n))
        assert ranks.s[index] == round(tau * (pairs * (pairs - tied)) ** 0.5)


@pytest.mark.parametrize("n", [500, 40_000])
def test_ranks_are_scipys_however_far_apart_or_close_the_values_lie(n):
    x, largest = noise(n), np.finfo(float).max
    rows = np.array(
        [
            x * 10.0 ** np.resize(range(-320, 300), n),
            np.where(np.arange(n) == 7, 1e300, x),
            np.where(np.arange(n) == n // 2, -1e300, x),
            np.where(x < 0.3, -np.inf, x),
            x / np.abs(x).max() * largest,
            np.sign(x) * largest,
            1 + x * 1e-15,
            x * 1e-320,
        ]
    )
    assert (rank(rows, Layout(n)).scores == 2 * stats.rankdata(rows, axis=1) - n - 1).all()


def test_seasons_of_very_different_lengths_each_count_their_own_s():
    seasons = np.random.default_rng(0).permutation(np.repeat(range(5), [1, 2, 70, 1_024, 1_500]))
    x, layout = np.round(noise(len(seasons)), 1), Layout(len(seasons), seasons)
    parts = [x[seasons == season] for season in range(5)]
    expected = sum(np.triu(np.sign(part - part[:, None])).sum() for part in parts)
    assert rank(layout.by_season(x)[None], layout).s.item() == expected


def test_s_and_its_variance_do_not_overflow_at_a_million_values():
    n = 1_000_000
    ranks = rank(-np.arange(n, dtype=np.float64)[None], Layout(n))
    figures = MannKendall(*textbook_figures(ranks)[0])
    assert (figures.s, figures.tau_a, figures.tau_b) == (-n * (n - 1) // 2, -1, -1)
    assert figures.variance == pytest.approx(n * (n - 1) * (2 * n + 5) / 18, rel=1e-15)
    assert figures.p_value > 0


def test_the_two_zeros_are_a_tie():
    for n in (4, 400):
        assert rank(np.resize([0.0, -0.0], (1, n)), Layout(n)).tied_pairs == n * (n - 1) // 2


@pytest.mark.parametrize("n", [3, 4, 15, 16, 17, 511, 512, 513, 514, 1_025, 4_097, 300_001])
@pytest.mark.parametrize("first", [1, 2])
def test_cosine_coefficients_are_scipys_dct(n, first):
    rows, terms = noise(3 * n).reshape(3, n), min(n - 2, 255)
    expected = fft.dct(rows, norm="ortho")[:, first : first + terms] ** 2
    found = squared_coefficients(rows, first_cosine(n), first, terms)
    np.testing.assert_allclose(found, expected, rtol=1e-8, atol=1e-9)


@pytest.mark.parametrize("n", [2, 511, 512, 513, 4950])
def test_selection_gives_the_values_that_sorting_does(n):
    x, steps = noise(n, n), np.arange(float(n))
    with_infinities = np.where(abs(x) > 0.5, np.copysign(np.inf, x), x)
    for values in (x, np.round(x), 1.0 * (x > 2), with_infinities, steps, -steps, steps % 32):
        rising = np.sort(values)
        for lower in (0, n // 20, (n - 1) // 2, n - 2):
            for upper in (lower, lower + 1):
                assert select(values.copy(), lower, upper) == (rising[lower], rising[upper])
