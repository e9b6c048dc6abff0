"""The product's kernels give the same answers compiled and uncompiled."""

import numpy as np
import pytest
from uncompiled_kernels import uncompiled

import monotrend
from monotrend.kernels import inversions, ranking, shuffle, slopes
from monotrend.planning import simulation
from monotrend.slope.many.medians import tilted_medians

pytestmark = pytest.mark.filterwarnings("error")


def series(n, kind):
    random = np.random.default_rng(n)
    x = random.normal(size=n) + np.arange(n) / n
    if "ties" in kind:
        x = np.round(x * 2)
    if "gaps" in kind:
        x[random.choice(n, n // 6, replace=False)] = np.nan
    return x * (1e300 if "huge" in kind else 1)


def assert_same(found, expected):
    """Compiled sums are added in another order, which can change a float's last digits."""
    assert type(found) is type(expected)
    if isinstance(expected, dict):
        assert list(found) == list(expected)
        found, expected = list(found.values()), list(expected.values())
    if isinstance(expected, list | tuple):
        for pair in zip(found, expected, strict=True):
            assert_same(*pair)
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, rel=1e-11, abs=0)
    else:
        np.testing.assert_array_equal(found, expected, strict=True)


@pytest.mark.parametrize("kind", ["plain", "ties", "ties and gaps"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"period": 4},
        {"order": 3},
        {"method": "classical"},
        {"method": "classical", "period": 4},
        {"method": "romano-tirlea"},
        {"method": "romano-tirlea", "order": 2},
        {"order": 3, "run_length": 3},
    ],
    ids=str,
)
def test_a_result_is_the_same_uncompiled(options, kind):
    def result():
        # A live null is kept from the first call. Its shuffles are compared below.
        return monotrend.trend_test(series(28, kind), permutations=99, **options).to_dict()

    expected = result()
    with uncompiled() as called:
        assert_same(result(), expected)
    assert called


@pytest.mark.parametrize(("n", "kind"), [(5, "ties"), (30, "huge"), (170, "ties")])
def test_a_result_is_the_same_uncompiled_at_other_lengths_and_scales(n, kind):
    expected = monotrend.trend_test(series(n, kind), permutations=99).to_dict()
    with uncompiled():
        assert_same(monotrend.trend_test(series(n, kind), permutations=99).to_dict(), expected)


@pytest.mark.parametrize(
    "options", [{"period": 2}, {"method": "classical", "interval": False}], ids=str
)
def test_a_batch_is_the_same_uncompiled(options):
    rows = np.random.default_rng(0).poisson(np.linspace(2, 5, 10), (16, 10))

    def results():
        return monotrend.trend_test_many(rows, permutations=99, **options).to_dict()

    expected = results()
    with uncompiled() as called:
        assert_same(results(), expected)
    assert called & {"_digests", "_fill_tails"}


def test_a_cycle_and_pairwise_non_detects_are_the_same_uncompiled():
    x, below = np.exp(series(36, "plain") + 3 * np.sin(np.arange(36) * np.pi / 6)), [True, False]

    def result():
        flags = below + [False] * 20 + below * 7
        given = {"censored": flags, "non_detects": "pairwise", "interval": False}
        return monotrend.trend_test(x, permutations=99, **given).to_dict()

    expected = result()
    assert "seasonal_cycle" in [warning["code"] for warning in expected["warnings"]]
    with uncompiled():
        assert_same(result(), expected)


def assert_same_call(kernel, *arguments):
    expected = kernel(*arguments)
    with uncompiled():
        assert_same(kernel(*arguments), expected)


@pytest.mark.parametrize("stream", [0, 2**63 + 12345, 2**64 - 1])
def test_random_streams_wrap_around_in_the_same_way(stream):
    items, edges = np.arange(21, dtype=np.int32), np.array([0, 8, 21])
    assert_same_call(shuffle.shuffled, items, edges, np.uint64(stream), 2**40, 5)
    assert_same_call(shuffle.uniforms, np.uint64(stream), 20)


def test_orderings_are_enumerated_in_the_same_order():
    assert_same_call(shuffle.enumerated, np.arange(5, dtype=np.int32), np.array([0, 2, 5]), 0, 12)


@pytest.mark.parametrize("n", [64, 65, 1024, 1025])
def test_the_counting_instructions_have_faithful_stand_ins(n):
    for slots in (np.arange(n)[::-1], np.random.default_rng(n).permutation(n)):
        assert_same_call(inversions.inversions, slots.astype(np.uint32), inversions.tree_for(n))


def test_the_kernels_of_long_series_and_of_planning_are_the_same_uncompiled():
    random = np.random.default_rng(0)
    slots = random.permutation(300).astype(np.uint32)
    count = inversions._inversions_of_any_length
    assert_same_call(count, slots, inversions.tree_for(300))
    assert_same_call(ranking.tie_summary, np.sort(slots % 7).astype(np.int32), np.array([0, 300]))
    assert_same_call(lambda: tilted_medians(slots[None] * 1.0, np.arange(300.0)[None], np.ones(1)))
    assert_same_call(simulation._trending_rows, random.normal(size=(20, 3)), 0.5, 0.1)


def test_sums_of_squared_scores_do_not_overflow_32_bits():
    n = 2001
    scores = np.arange(1 - n, n, 2, dtype=np.int32)[np.newaxis]
    assert_same_call(ranking.sort_scores, scores, np.array([0, n]))


def test_slopes_are_cut_and_sampled_in_the_same_way():
    x, t, edges = series(120, "ties") / 10, np.arange(120.0), np.array([0, 120])
    assert_same_call(slopes.cut, x, t, edges, 0.1 / 7)
    low, high = (slopes.cut(x, t, edges, beta)[0] for beta in (-0.01, 0.01))
    assert_same_call(slopes.slopes_between, x, t, low, high, 9.5, 500)
