"""What holds for a null from any source."""

import math
import pickle
from itertools import accumulate

import naive
import numpy as np
import pytest
from built_tables import built
from scipy import stats
from trend_cases import ALTERNATIVES, QUICK, every_test, noise, refused

from monotrend import null_distribution, trend_test
from monotrend.null.tabulated import TabulatedNull

NULLS = {
    "enumerated": lambda: null_distribution(6),
    "with heavy atoms": lambda: null_distribution(7, method="classical", order=1),
    "with a floor": lambda: null_distribution(7, method="romano-tirlea"),
    "inversions": lambda: null_distribution(30, method="classical"),
    "live": lambda: null_distribution(30, source="live"),
    "exact table": lambda: TabulatedNull(*built(method="classical", n=8, order=2)),
    "sampled table": lambda: TabulatedNull(*built(5_000, method="robust", n=30)),
    "student": lambda: null_distribution(20_001),
    "normal": lambda: null_distribution(20_001, method="romano-tirlea"),
    "textbook": lambda: null_distribution(20_001, method="classical"),
}


@pytest.fixture(scope="module", params=NULLS)
def null(request):
    return NULLS[request.param]()


def test_p_values_are_monotone_positive_and_at_most_one(null):
    sizes = [*np.linspace(0, 8, 200).tolist(), 1e3, 1e7, 1e300]
    statistics = [-size for size in reversed(sizes)] + sizes
    for alternative, outward in zip(
        ALTERNATIVES, (sizes, statistics, statistics[::-1]), strict=True
    ):
        p = [null.p_value(statistic, alternative) for statistic in outward]
        assert p == sorted(p, reverse=True)
        assert 0 < p[-1] < p[0] == 1


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_the_tails_of_many_statistics_are_those_of_each(null, alternative):
    atoms = [null.critical_value(alpha) for alpha in (0.05, 0.3, 0.8)]
    sizes = np.array([*np.linspace(0, 8, 200), 1e-12, 1e7, *atoms, *np.add(atoms, 1e-9)])
    statistics = np.concatenate([sizes, -sizes])
    each = [null.tail_with_error(statistic, alternative) for statistic in statistics.tolist()]
    np.testing.assert_array_equal(np.transpose(null.tails(statistics, alternative)), each)


def test_the_two_sides_together_cover_every_ordering(null):
    for statistic in (-2.0, -0.3, 0.0, 0.7, 1.5):
        sides = null.p_value(statistic, "increasing") + null.p_value(statistic, "decreasing")
        assert sides >= 1 - 1e-8
        assert null.p_value(statistic) == null.p_value(-statistic)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_the_critical_value_is_the_least_extreme_statistic_that_rejects(null, alternative):
    outward = -1 if alternative == "decreasing" else 1
    for alpha in (1e-9, 0.001, 0.01, 0.05, 0.3, 0.8):
        critical = null.critical_value(alpha, alternative)
        if math.isinf(critical):
            assert critical == outward * math.inf
            assert null.p_value(outward * 1e300, alternative) > alpha
        else:
            nearer = critical - outward * 1e-11 * max(1, abs(critical))
            assert null.p_value(critical, alternative) <= alpha < null.p_value(nearer, alternative)


def test_a_null_survives_pickling(null):
    assert pickle.loads(pickle.dumps(null)).report(1.3) == null.report(1.3)


@every_test
def test_a_series_p_value_is_that_of_its_statistic_in_the_public_null(options):
    result = trend_test(noise(24), slope=False, **options)
    null = null_distribution(24, **options)
    assert null.p_value(result.statistic) == result.p_value
    assert null.report(result.statistic) == result.null


@pytest.mark.parametrize("n", [8, 9, 10, 11, 14, 15, 40])
def test_the_recurrence_gives_every_tail_of_the_exact_inversion_counts(n):
    null, pairs = null_distribution(n, method="classical"), math.comb(n, 2)
    for inversions, at_most in enumerate(accumulate(naive.inversion_counts(n))):
        statistic = math.sqrt(n) * (pairs - 2 * inversions) / pairs
        p = pytest.approx(at_most / math.factorial(n), rel=1e-11, abs=0)
        assert null.p_value(statistic, "increasing") == p
        assert null.p_value(-statistic, "decreasing") == p


def test_the_recurrence_at_its_longest_is_nearly_normal_and_flags_underflow():
    n = 1_000
    null = null_distribution(n, method="classical")
    sd = math.sqrt(n * n * (n - 1) * (2 * n + 5) / 18) / math.comb(n, 2)
    for z in (0.5, 1.96, 3):
        assert null.p_value(z * sd) == pytest.approx(2 * stats.norm.sf(z), rel=0.01)
    assert null.p_value(math.sqrt(n)) > 0
    assert null.report(math.sqrt(n)).p_is_bound
    assert not null.report(20 * sd).p_is_bound


@pytest.mark.parametrize(
    ("options", "law"),
    [
        ({"method": "robust"}, stats.t(64)),
        ({"method": "robust", "order": 2}, stats.t(64)),
        ({"method": "robust", "period": 12}, stats.t(64)),
        ({"method": "romano-tirlea"}, stats.norm()),
        ({"method": "romano-tirlea", "order": 2}, stats.norm()),
        ({"method": "classical", "order": 2}, stats.norm(0, 3**-0.5)),
    ],
)
def test_limit_laws_are_scipys(options, law):
    null = null_distribution(20_001, **options)
    assert (null.source, null.permutations) == ("asymptotic", None)
    for t in (-2.5, 0.1, 9.0):
        expected = 2 * law.sf(abs(t)), law.sf(t), law.cdf(t)
        found = [null.p_value(t, side) for side in ALTERNATIVES]
        assert found == pytest.approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize("period", [None, 12])
def test_the_classical_limit_law_is_the_textbook_z_with_its_ties(period):
    result = trend_test(np.round(noise(20_001)), method="classical", period=period, slope=False)
    assert result.null.source == "asymptotic"
    assert result.p_value == pytest.approx(result.mann_kendall.p_value, rel=1e-7)


@pytest.mark.parametrize("statistic", [math.nan, math.inf, 10**400, "1", True, None, [1.0]])
def test_a_statistic_that_is_no_finite_number_is_refused(statistic):
    with refused("invalid_statistic", "finite number"):
        null_distribution(6).p_value(statistic)


@pytest.mark.parametrize("n", [2, 1_000_001, 10.5, "30", True, None, math.nan])
def test_a_length_out_of_range_is_refused(n):
    with refused("invalid_n", "3 to 1,000,000"):
        null_distribution(n, **QUICK)


def test_a_level_or_an_alternative_out_of_range_is_refused():
    with refused("invalid_alpha"):
        null_distribution(6).critical_value(1)
    with refused("invalid_alternative"):
        null_distribution(6).p_value(1.0, "greater")
