import pytest
from built_tables import built

from monotrend.null.catalog import MANIFEST, Catalog, shipped_folder, table_paths
from monotrend.null.table_file import digest
from monotrend.tablegen.plan import read_plan
from monotrend.tablegen.verify import unlike_fresh_draws, unmet

PLAN = read_plan(shipped_folder() / "plan.toml")


@pytest.fixture(scope="module")
def shipped():
    catalog = Catalog([shipped_folder()])
    catalog.check()
    return catalog


def test_the_plan_asks_for_the_promised_tables():
    wanted = {(m, n, None, None) for m in ("robust", "romano-tirlea") for n in range(8, 1001)}
    wanted |= {
        (method, n, order, None)
        for method in ("robust", "romano-tirlea", "classical")
        for order in (1, 2, 3, 5, 7, 12)
        for n in (*range(max(8, order + 2), 251), 365, 500, 1000)
    }
    wanted |= {
        (method, period * cycles, None, period)
        for method in ("robust", "classical")
        for period in (4, 12)
        for cycles in range(3, 101)
    }
    trends = [key for key in PLAN.keys if key.test != "change-point"]
    assert {(key.method, key.n, key.order, key.period) for key in trends} == wanted
    shifts = {(key.method, key.n) for key in PLAN.keys if key.test == "change-point"}
    assert shifts == {(m, n) for m in ("robust", "classical") for n in range(8, 501)}
    assert PLAN.permutations >= 1_000_000


def test_the_set_is_sound_and_is_what_its_plan_asks(shipped):
    assert shipped.problems == []
    assert next(unmet(PLAN, shipped), None) is None
    assert len(shipped.entries()) == len(PLAN.keys)


def test_the_files_are_small_and_all_in_the_manifest():
    sizes = {path.name: path.stat().st_size for path in table_paths(shipped_folder())}
    assert list(sizes) == (shipped_folder() / MANIFEST).read_text().split()
    assert max(sizes.values()) <= 4_000_000
    assert sum(sizes.values()) <= 25_000_000


def test_every_table_agrees_with_fresh_draws_of_the_present_statistic(shipped):
    tables = [shipped.find(key) for key in PLAN.keys]
    assert [(t.key, why) for t, why in unlike_fresh_draws(tables, draws=1_000, seed=1)] == []


# Catches a change to a statistic or a stream that is far too small for resampling to see.
@pytest.mark.parametrize(
    "entry",
    [
        {"n": "8,27", "method": "robust,romano-tirlea"},
        {"n": "8,27", "method": "robust,romano-tirlea,classical", "order": 3},
        {"n": "12,28", "method": "robust,classical", "period": 4},
        {"n": "8,27", "method": "robust,classical", "test": "change-point"},
    ],
)
def test_the_present_code_rebuilds_shipped_tables_exactly(shipped, entry):
    for table in built(PLAN.permutations, PLAN.seed, **entry):
        assert digest(table) == digest(shipped.find(table.key)), table.key
