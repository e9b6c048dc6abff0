import os
from concurrent.futures import ThreadPoolExecutor

import h5py
import pytest
from made_up_tables import contents, made_up, write

from monotrend.null.catalog import Catalog, default_folders, shipped_folder
from monotrend.null.table_file import digest

KEY = made_up().key


@pytest.fixture(params=["lazily", "checked first"])
def opened(request):
    def catalog_of(*folders):
        catalog = Catalog(folders)
        if request.param == "checked first":
            catalog.check()
        return catalog

    return catalog_of


def spoil_first_table(path):
    with h5py.File(path, "r+") as file:
        file["knots"][1] += 0.125


def test_a_table_is_found_by_its_whole_key_only(tmp_path, opened):
    write(tmp_path / "a.h5", made_up(39), made_up(40))
    catalog = opened(tmp_path)
    assert contents(catalog.find(KEY)) == contents(made_up(40))
    for change in ({"n": 41}, {"bandwidth": 5}, {"method": "romano-tirlea"}, {"period": 4}):
        assert catalog.find(KEY._replace(**change)) is None
    assert catalog.problems == []


@pytest.mark.parametrize("sizes", [(1_000, 2_000), (2_000, 1_000)])
def test_the_table_with_more_permutations_serves(tmp_path, opened, sizes):
    folders = [write(tmp_path / str(size) / "a.h5", made_up(40, size)).parent for size in sizes]
    catalog = opened(*folders)
    assert catalog.find(KEY).permutations == 2_000
    assert [entry["permutations"] for entry in catalog.entries()] == [2_000]


def test_all_orderings_beat_any_number_of_random_ones(tmp_path, opened):
    write(tmp_path / "a.h5", made_up(40, 9_000), made_up(40, 720, enumerated=True))
    assert opened(tmp_path).find(KEY).enumerated


def test_a_damaged_table_gives_way_to_the_next_best_and_is_logged(tmp_path, opened, caplog):
    write(tmp_path / "a-small.h5", made_up(40, 1_000))
    spoil_first_table(write(tmp_path / "large.h5", made_up(40, 2_000), made_up(41)))
    catalog = opened(tmp_path)
    assert catalog.find(KEY).permutations == 1_000
    assert catalog.find(KEY._replace(n=41)) is not None
    problem = "large.h5, table global robust n=40 bandwidth=6: its digest does not match"
    assert catalog.problems == [problem]
    assert caplog.messages == [f"Not using {problem}"]


@pytest.mark.parametrize("change", [{"definition": 0}, {"key": KEY._replace(method="future")}])
def test_a_table_of_another_definition_never_serves(tmp_path, opened, change):
    table = made_up(**change)
    write(tmp_path / "a.h5", table)
    catalog = opened(tmp_path)
    assert catalog.find(table.key) is None
    assert "another version of the statistic" in catalog.problems[0]
    assert catalog.entries() == []


def test_no_changed_byte_gives_a_wrong_table(tmp_path, caplog):
    caplog.set_level("ERROR")
    path = write(tmp_path / "a.h5", made_up())
    whole, right, refused = path.read_bytes(), contents(made_up()), 0
    for position, byte in enumerate(whole):
        changed = bytes([byte ^ (1 << position % 8)])
        path.write_bytes(whole[:position] + changed + whole[position + 1 :])
        catalog = Catalog([tmp_path])
        table = catalog.find(KEY)
        if table is None:
            refused += 1
            assert catalog.problems[0].startswith("a.h5")
        else:  # the byte was padding
            assert contents(table) == right
    assert refused > len(whole) / 2


@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.999])
def test_a_file_cut_short_costs_only_its_own_tables(tmp_path, opened, share):
    path = write(tmp_path / "cut.h5", made_up(40))
    os.truncate(path, int(share * path.stat().st_size))
    write(tmp_path / "whole.h5", made_up(41))
    catalog = opened(tmp_path)
    assert catalog.find(KEY) is None
    assert catalog.find(KEY._replace(n=41)) is not None
    assert catalog.problems == ["cut.h5: it is damaged or cut short"]


@pytest.mark.parametrize("fate", ["removed", "replaced"])
def test_a_file_that_changes_after_its_index_was_read_gives_no_table(tmp_path, fate):
    path = write(tmp_path / "a.h5", made_up(40))
    catalog = Catalog([tmp_path])
    assert len(catalog.entries()) == 1
    path.unlink()
    if fate == "replaced":
        write(path, made_up(41))
    assert catalog.find(KEY) is None
    assert str(tmp_path) not in catalog.problems[0]


def test_a_checked_catalog_needs_the_disk_no_more(tmp_path):
    path = write(tmp_path / "a.h5", made_up(40))
    catalog = Catalog([tmp_path])
    catalog.check()
    path.unlink()
    assert catalog.find(KEY) is not None


def test_missing_files_and_folders_are_problems_that_name_no_path(tmp_path):
    write(tmp_path / "a.h5", made_up())
    (tmp_path / "manifest.txt").write_text("a.h5\r\nlost.h5\r\n")
    assert Catalog([tmp_path, tmp_path / "absent"]).problems == [
        "lost.h5: it is named in manifest.txt but missing",
        "absent: the folder cannot be read (No such file or directory)",
    ]


def test_hidden_files_and_folders_named_like_tables_are_passed_over(tmp_path):
    (tmp_path / "._a.h5").write_text("a resource fork")
    (tmp_path / "b.h5").mkdir()
    assert Catalog([tmp_path]).problems == []


def test_a_file_name_cannot_send_control_codes_to_a_terminal(tmp_path):
    (tmp_path / "\x1b[2J.h5").touch()
    assert Catalog([tmp_path]).problems[0].isprintable()


def test_entries_give_the_key_and_the_provenance(tmp_path):
    table = made_up(seed=7)
    write(tmp_path / "a.h5", table)
    provenance = {"permutations": 1_000, "enumerated": False, "seed": 7, "file": "a.h5"}
    assert Catalog([tmp_path]).entries() == [
        {**KEY._asdict(), **provenance, "definition": table.definition, "digest": digest(table)}
    ]


def test_threads_that_race_get_one_table(tmp_path):
    write(tmp_path / "good.h5", made_up(40, 1_000))
    spoil_first_table(write(tmp_path / "bad.h5", made_up(40, 2_000)))
    catalog = Catalog([tmp_path])
    with ThreadPoolExecutor(8) as pool:
        (table,) = set(pool.map(catalog.find, [KEY] * 32))
    assert table.permutations == 1_000


def test_the_environment_adds_folders_after_the_shipped_one(tmp_path, monkeypatch):
    assert default_folders() == [shipped_folder()]
    monkeypatch.setenv("MONOTREND_TABLES", f"{tmp_path / 'a'}{os.pathsep * 2}{tmp_path / 'b'}")
    assert default_folders() == [shipped_folder(), tmp_path / "a", tmp_path / "b"]
