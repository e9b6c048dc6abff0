"""The random stream is SplitMix64, and the shuffles made from it are uniform."""

import math
from collections import Counter
from itertools import islice, permutations

import naive
import numpy as np
import pytest
from scipy import stats

from monotrend.kernels import shuffle
from monotrend.null.sampling import stream_for

STREAM = np.uint64(2024)
# The chance that a sound generator fails one statistical check.
FALSE_ALARM = 1e-4


def words(state, count):
    return list(islice(naive.splitmix64(state), count))


def drawn_below(bounds, stream=STREAM):
    bounds = np.array(bounds, np.uint32)
    picks = np.empty_like(bounds)
    shuffle.draw_below(stream, bounds, np.empty((len(bounds) + 1) // 2 * 2, np.uint32), picks)
    return picks


def shuffled(n, count, edges=None, first=0, stream=STREAM):
    edges = np.array(edges or [0, n])
    return shuffle.shuffled(np.arange(n, dtype=np.int32), edges, stream, first, count)


def test_the_plain_generator_gives_the_published_first_outputs():
    assert words(0, 3) == [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]


@pytest.mark.parametrize("seed", [0, 1, 2**63, 2**64 - 1])
def test_words_and_uniforms_are_splitmix64(seed):
    expected = words(seed, 50)
    assert [shuffle.random_word(np.uint64(seed), i) for i in range(50)] == expected
    assert shuffle.uniforms(np.uint64(seed), 50).tolist() == [(w >> 11) / 2**53 for w in expected]


def test_a_shuffle_is_fisher_yates_on_the_halves_of_its_rows_own_stream():
    expected = []
    for row_seed in words(int(STREAM), 20):
        halves = [half for word in words(row_seed, 6) for half in (word % 2**32, word >> 32)]
        row = []
        for item in range(11):
            row.append(item)
            place = item - (halves[item] * (item + 1) >> 32)
            row[item], row[place] = row[place], row[item]
        expected.append(row)
    assert shuffled(11, 20).tolist() == expected


def test_a_streams_name_always_gives_the_same_stream():
    # Shipped tables can be rebuilt only while this holds.
    digest = bytes.fromhex("47d9dcdb3c6807ad")  # printf table/0/40/None/0 | b2sum -l 64
    assert stream_for("table", 0, 40, None, 0) == int.from_bytes(digest, "little")
    assert stream_for(1, 23) != stream_for(12, 3)


@pytest.mark.parametrize("bound", [3 * 2**30, 5 * 2**29, 15 * 2**28])
def test_draws_below_a_bound_near_two_to_the_32_have_no_modulo_bias(bound):
    picks = drawn_below([bound] * 60_001).astype(np.int64)
    assert picks.max() < bound
    # A remainder would favour the low values, and a bare multiplication some residues.
    for cells in (picks * 30 // bound, picks % 30):
        assert stats.chisquare(np.bincount(cells, minlength=30)).pvalue > FALSE_ALARM
    raw = np.array(words(1, 6_000), np.uint64) >> np.uint64(32)
    by_remainder, by_product = raw % bound * 30 // bound, (raw * bound >> np.uint64(32)) % 30
    for biased in (by_remainder, by_product):
        assert stats.chisquare(np.bincount(biased.astype(np.int64))).pvalue < 1e-20


def test_a_redraw_does_not_reuse_bits():
    picks = drawn_below([2**31 + 1] * 4_000)
    assert len(np.unique(picks)) >= 3_999  # 0.004 chance coincidences are expected


@pytest.mark.parametrize(("edges", "orderings"), [([0, 3], 6), ([0, 6], 720), ([0, 3, 4, 8], 144)])
def test_every_ordering_within_seasons_is_equally_likely(edges, orderings):
    n = edges[-1]
    rows = shuffled(n, 100_000, edges)
    seasons = np.searchsorted(edges, np.arange(n), side="right")
    assert (seasons[rows] == seasons).all()
    _, counts = np.unique(rows @ n ** np.arange(n), return_counts=True)
    assert len(counts) == orderings
    assert stats.chisquare(counts).pvalue > FALSE_ALARM


def test_in_a_long_shuffle_every_value_is_equally_likely_in_every_place():
    n, count = 101, 20_000
    rows = shuffled(n, count)
    assert (np.sort(rows) == np.arange(n)).all()
    cells = np.bincount((rows * n + np.arange(n)).ravel())
    statistic = stats.chisquare(cells).statistic * (n - 1) / n
    assert stats.chi2.sf(statistic, (n - 1) ** 2) > FALSE_ALARM


def test_neighbouring_rows_and_neighbouring_streams_are_independent():
    ours, theirs = (shuffled(4, 60_000, stream=np.uint64(s)) @ 4 ** np.arange(4) for s in (1, 2))
    for first, second in ((ours[::2], ours[1::2]), (ours, theirs)):
        _, counts = np.unique(first * 256 + second, return_counts=True)
        assert len(counts) == 24**2
        assert stats.chisquare(counts).pvalue > FALSE_ALARM


def test_a_row_does_not_depend_on_where_the_work_was_cut():
    assert (shuffled(9, 30)[17:] == shuffled(9, 13, first=17)).all()


@pytest.mark.parametrize("n", [3, 6])
def test_enumeration_gives_each_ordering_once(n):
    items, edges, count = np.arange(n, dtype=np.int32), np.array([0, n]), math.factorial(n)
    pieces = shuffle.enumerated(items, edges, 0, 4), shuffle.enumerated(items, edges, 4, count - 4)
    assert Counter(map(tuple, np.vstack(pieces).tolist())) == Counter(permutations(range(n)))
