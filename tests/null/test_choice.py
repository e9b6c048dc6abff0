"""Which null serves, on both sides of every edge."""

import naive
import numpy as np
import pytest
from made_up_tables import made_up
from trend_cases import analysis, every_test, label, noise, refused, without_tables

from monotrend import trend_test
from monotrend.null.catalog import shipped_folder
from monotrend.null.store import NullStore

SOURCES = {"enumerate": "enumerated", "inversions": "enumerated", "sample": "live"}


class EveryTable:
    """A catalog with some table for any key, so that only the rules decide."""

    def find(self, key):
        return made_up(key=key)


def chosen(values, *, tables=False, **options):
    """The null's source and its treatment of ties, found without any sampling."""
    nulls = NullStore(EveryTable()) if tables else without_tables()
    pending = analysis(values, nulls=nulls, slope=False, **options)
    if pending.pending:
        return SOURCES[pending.pending[0].route], pending.nulls.ties
    null = pending.run().null
    return null.source, null.ties


def with_ties(n, *groups):
    """Noise in which each group of that many leading values is made equal."""
    x = noise(n)
    x[: sum(groups)] = np.repeat(x[: len(groups)], groups)
    return x


@pytest.mark.parametrize(
    ("x", "options", "orderings"),
    [
        (noise(7), {}, 5_040),
        (with_ties(7, 4), {"order": 2}, 5_040),
        (noise(12), {"period": 4}, 6**4),
        (noise(13), {"period": 4, "method": "classical"}, 24 * 6**3),
    ],
)
def test_orderings_are_enumerated_when_they_number_no_more_than_permutations(x, options, orderings):
    assert chosen(x, tables=True, permutations=orderings, **options)[0] == "enumerated"
    assert chosen(x, permutations=orderings - 1, **options)[0] == "live"


def test_the_recurrence_serves_the_global_classical_test_up_to_a_thousand():
    assert chosen(noise(1_000), tables=True, method="classical") == ("enumerated", "none")
    assert chosen(noise(1_001), method="classical") == ("live", "none")
    assert chosen(noise(100), method="classical", order=1) == ("live", "none")
    assert chosen(noise(100), method="classical", period=4) == ("live", "none")


def test_the_recurrence_serves_ties_unless_two_groups_are_so_large_that_it_loses_digits():
    exact, live = ("enumerated", "conditioned"), ("live", "conditioned")
    assert chosen(with_ties(100, 2), tables=True, method="classical") == exact
    assert chosen(with_ties(1_000, 850, 150), method="classical") == exact
    assert chosen(with_ties(302, 151, 151), tables=True, method="classical") == live
    assert chosen(with_ties(1_001, 2), method="classical") == live
    assert chosen(with_ties(100, 2), method="classical", source="live") == live


def test_the_recurrence_never_serves_non_detects_that_are_compared_pairwise():
    given = {"censored": np.arange(30) % 4 == 1, "method": "classical", "slope": False}
    assert trend_test(noise(30), non_detects="pairwise", **given).null.source == "live"
    assert trend_test(noise(30), **given).null.source == "enumerated"


@every_test
def test_source_table_takes_a_table_or_fails_and_source_live_never_takes_one(options):
    assert chosen(noise(24), tables=True, source="table", **options) == ("table", "none")
    assert chosen(noise(24), tables=True, source="live", **options) == ("live", "none")
    assert chosen(noise(20_004), source="live", **options) == ("live", "none")
    with refused("no_table", "tables build"):
        chosen(noise(24), source="table", **options)
    with refused("no_table", "ties"):
        chosen(np.arange(24) // 12, tables=True, source="table", **options)


@pytest.mark.parametrize(
    ("options", "limit"),
    [
        ({"method": "robust"}, 0.1),
        ({"method": "romano-tirlea"}, 0.1),
        ({"method": "robust", "order": 2}, 0.005),
    ],
)
def test_a_table_serves_up_to_the_negligible_tie_share(options, limit):
    most = max(t for t in range(2, 60) if naive.tie_share(with_ties(60, t)) <= limit)
    assert chosen(with_ties(60, most), tables=True, **options) == ("table", "negligible")
    assert chosen(with_ties(60, most + 1), tables=True, **options) == ("live", "conditioned")
    assert chosen(with_ties(20, 2), tables=True, **options) == ("table", "negligible")
    assert chosen(with_ties(19, 2), tables=True, **options) == ("live", "conditioned")


@pytest.mark.parametrize(
    "options",
    [
        {"method": "classical", "order": 2},
        {"method": "classical", "period": 4},
        {"method": "romano-tirlea", "order": 2},
    ],
    ids=label,
)
def test_no_tie_is_negligible_for_the_other_tests(options):
    x = noise(400)
    x[4] = x[0]
    assert chosen(x, tables=True, **options) == ("live", "conditioned")


def test_seasonal_ties_are_those_within_a_season_averaged_over_the_seasons():
    assert chosen(np.arange(40) // 4, tables=True, period=4) == ("table", "none")
    for tied, source in ((7, "table"), (8, "live")):  # θ is 0.339 or 0.509 in one season of four
        x = noise(40)
        x[: 4 * tied : 4] = 0
        assert chosen(x, tables=True, period=4)[0] == source


def test_a_seasonal_table_needs_whole_cycles_without_gaps():
    gapped = noise(52)
    gapped[[5, 10, 22, 31]] = np.nan
    assert chosen(noise(48), tables=True, period=4)[0] == "table"
    assert chosen([np.nan, *noise(48), np.nan], tables=True, period=4)[0] == "table"
    assert chosen(noise(49), tables=True, period=4)[0] == "live"
    assert chosen(gapped, tables=True, period=4)[0] == "live"
    with refused("no_table", "whole cycles"):
        chosen(gapped, tables=True, period=4, source="table")


LONG = 20_001
LOCAL_TIES = 3_420  # the largest group that keeps θ within 0.005


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        *(
            ((noise(LONG), {"method": method}), (noise(LONG - 1), {"method": method}))
            for method in ("robust", "romano-tirlea", "classical")
        ),
        ((noise(LONG), {"bandwidth": 64}), (noise(LONG), {"bandwidth": 63})),
        ((with_ties(LONG, LONG - 200), {}), (with_ties(LONG, LONG - 199), {})),
        ((noise(22_500), {"order": 15}), (noise(22_499), {"order": 15})),
        ((noise(LONG), {"order": 2}), (noise(LONG), {"order": 2, "run_length": 3})),
        (
            (with_ties(LONG, LOCAL_TIES), {"order": 2}),
            (with_ties(LONG, LOCAL_TIES + 1), {"order": 2}),
        ),
        (
            (noise(27_000), {"order": 6, "method": "romano-tirlea"}),
            (noise(26_999), {"order": 6, "method": "romano-tirlea"}),
        ),
        ((noise(20_200), {"period": 101}), (noise(20_199), {"period": 101})),
        ((noise(LONG), {"period": 365, "method": "classical"}), (noise(LONG), {"period": 365})),
    ],
)
def test_a_limit_law_serves_only_inside_its_range(inside, outside):
    assert chosen(inside[0], **inside[1])[0] == "asymptotic"
    assert chosen(outside[0], **outside[1])[0] == "live"


def test_a_table_comes_before_a_limit_law():
    assert chosen(noise(LONG), tables=True)[0] == "table"


def test_a_constant_series_costs_next_to_no_sampling():
    constant = analysis(np.zeros(100_000), nulls=without_tables())
    almost = analysis(np.arange(100_000) // 99_999, nulls=without_tables())
    assert constant.seconds < almost.seconds / 10


@pytest.mark.skipif(not any(shipped_folder().glob("*.h5")), reason="no tables are installed")
@pytest.mark.parametrize(
    "options", [{}, {"method": "romano-tirlea"}, {"order": 3}, {"period": 12}], ids=label
)
def test_an_ordinary_rounded_record_is_answered_from_a_shipped_table(options):
    x = np.round(noise(120) + np.linspace(0, 0.4, 120), 1)
    table, live = (trend_test(x, source=source, **options) for source in ("auto", "live"))
    assert (table.null.source, table.null.ties) == ("table", "negligible")
    error = np.hypot(live.null.standard_error, table.null.standard_error)
    assert abs(table.p_value - live.p_value) <= 4 * error + 0.01 * table.p_value
