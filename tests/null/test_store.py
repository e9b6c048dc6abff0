"""The cache of nulls never mixes two up, keeps to its bound and computes each once."""

import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from built_tables import built
from made_up_tables import write
from trend_cases import QUICK, analysis, every_test, noise, without_tables

from monotrend import progress, trend_test
from monotrend.null.catalog import Catalog
from monotrend.null.store import NullStore
from monotrend.options import check_options


def request(nulls, n=30, **options):
    return nulls.request(n, check_options(options))


def answers(cases, nulls):
    return [analysis(x, nulls=nulls, **options).run() for x, options in cases]


@every_test
def test_series_of_one_length_get_the_same_answers_whichever_is_asked_first(options):
    gapped = [np.insert(noise(24), place, np.nan) for place in (3, 14)]
    series = [noise(24), np.round(noise(24)), np.maximum(noise(24), 0.3), *gapped]
    cases = [(x, options | {"permutations": 499}) for x in series]
    alone = [answers([case], without_tables())[0] for case in cases]
    assert answers(cases, without_tables()) == alone
    assert answers(cases[::-1], without_tables()) == alone[::-1]


def test_a_table_at_hand_is_not_used_for_heavy_ties_in_either_order(tmp_path):
    write(tmp_path / "one.h5", *built(2_000, method="robust", n=30))
    cases = [(noise(30), {}), (np.maximum(noise(30), 0.5), {})]
    forward = answers(cases, NullStore(Catalog([tmp_path])))
    assert [result.null.source for result in forward] == ["table", "live"]
    assert answers(cases[::-1], NullStore(Catalog([tmp_path]))) == forward[::-1]


def test_every_option_that_changes_a_null_has_its_own_entry():
    nulls = without_tables()
    changes = [
        {},
        {"seed": 0},
        {"seed": 1},
        {"permutations": 200},
        {"bandwidth": 2},
        {"method": "romano-tirlea", "bandwidth": 5},
        {"order": 2},
        {"order": 3},
        {"order": 3, "run_length": 3},
        {"period": 2},
        {"period": 3},
    ]
    found = [nulls.get(request(nulls, **QUICK | change)) for change in changes]
    assert len({null.critical_value(0.2) + null.p_value(1) for null in found}) == len(changes)
    assert nulls.get(request(nulls, **QUICK, alpha=0.1, alternative="increasing")) is found[0]
    assert (nulls.misses, nulls.hits) == (len(changes), 1)


def test_the_least_recently_used_null_goes_first():
    nulls = without_tables(cache_bytes=200_000)  # room for two nulls of 9,999 draws
    first, second, third = (request(nulls, seed=seed) for seed in range(3))
    for wanted in (first, second, first, third):
        nulls.get(wanted)
    assert [nulls.has(wanted) for wanted in (first, second, third)] == [True, False, True]


def test_a_null_larger_than_the_cache_is_served_and_evicts_nothing():
    nulls = without_tables(cache_bytes=50_000)
    small, large = request(nulls, **QUICK), request(nulls)
    nulls.get(small)
    assert nulls.get(large).permutations == 9_999
    assert (nulls.has(small), nulls.has(large)) == (True, False)


@pytest.mark.parametrize(
    ("n", "options"), [(40, {"permutations": 999}), (3_000, {"permutations": 99, "period": 12})]
)
def test_the_memory_really_held_stays_within_the_bound(n, options):
    bound = 300_000
    nulls = without_tables(cache_bytes=bound)
    series = [np.round(noise(n, seed), 1) for seed in range(40)]
    analysis(series[0], nulls=without_tables(), slope=False, **options).run()
    tracemalloc.start()
    try:
        for x in series:
            analysis(x, nulls=nulls, slope=False, **options).run()
            assert 0 < nulls.cached_bytes <= bound
        with_cache, _ = tracemalloc.get_traced_memory()
        del nulls
        without_cache, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert bound / 2 < with_cache - without_cache <= bound


def test_threads_that_race_for_one_null_compute_it_once():
    nulls, everyone = without_tables(), threading.Barrier(6, timeout=60)
    wanted = request(nulls)

    def ask(_):
        stages = []

        def watch(stage, _done, _total):
            # Nobody goes on until one is at work and the rest are waiting for it.
            if not stages:
                everyone.wait()
            stages.append(stage)

        with progress.watching(watch):
            return nulls.get(wanted), stages[0]

    with ThreadPoolExecutor(6) as pool:
        found, stages = zip(*pool.map(ask, range(6)), strict=True)
    assert sorted(stages) == ["Permuting"] + ["Waiting"] * 5
    assert all(null is found[0] for null in found)
    assert (nulls.misses, nulls.hits) == (1, 5)


def test_a_waiting_thread_takes_over_from_one_that_was_stopped():
    nulls, working, waiting = without_tables(), threading.Event(), threading.Event()
    wanted = request(nulls)

    def stop(*_):
        working.set()
        assert waiting.wait(60)
        raise InterruptedError

    def ask(watcher):
        with progress.watching(watcher):
            return nulls.get(wanted)

    with ThreadPoolExecutor(2) as pool:
        stopped = pool.submit(ask, stop)
        assert working.wait(60)
        patient = pool.submit(ask, lambda *_: waiting.set())
        assert isinstance(stopped.exception(60), InterruptedError)
        assert patient.result(60).p_value(1) == without_tables().get(wanted).p_value(1)


def test_threads_get_the_answers_that_one_thread_gets():
    cases = [(np.round(noise(40, seed % 6), 1), QUICK) for seed in range(36)]
    shared = without_tables(cache_bytes=20_000)
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda case: answers([case], shared)[0], cases))
    assert together == answers(cases, without_tables())


def test_pending_names_the_nulls_still_to_compute():
    nulls, x = without_tables(), np.round(noise(30))
    before = analysis(x, nulls=nulls)
    assert len(before.pending) == 2  # with the ties for the test, and without for the interval
    seconds = before.seconds
    before.run()
    after = analysis(x, nulls=nulls)
    assert after.pending == ()
    assert 0 < after.seconds < seconds


def test_tables_in_the_folder_that_the_environment_names_serve(tmp_path, monkeypatch):
    write(tmp_path / "one.h5", *built(2_000, method="robust", n=30, bandwidth=2))
    assert trend_test(noise(30), bandwidth=2).null.source == "live"
    monkeypatch.setenv("MONOTREND_TABLES", str(tmp_path))
    null = trend_test(noise(30), bandwidth=2).null
    assert (null.source, null.permutations) == ("table", 2_000)
