"""A file is replaced whole or not at all."""

import os
import stat

import pytest

from monotrend import InputError
from monotrend.reports.whole_file import check_writable, explaining, write_whole


@pytest.fixture
def older(tmp_path):
    path = tmp_path / "report.csv"
    path.write_bytes(b"older")
    return path


@pytest.mark.parametrize("fault", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_write_that_stops_leaves_the_older_file_and_nothing_else(older, fault):
    def chunks():
        yield b"half"
        raise fault

    with pytest.raises((InputError, KeyboardInterrupt)), explaining(older, "report"):
        write_whole(older, chunks())
    assert [(p.name, p.read_bytes()) for p in older.parent.iterdir()] == [(older.name, b"older")]


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX's")
def test_a_replaced_file_keeps_its_links_and_its_permissions(older):
    older.chmod(0o640)
    link = older.with_name("latest.csv")
    link.symlink_to(older)
    write_whole(link, [b"new", b"er"])
    assert link.is_symlink()
    assert (older.read_bytes(), stat.S_IMODE(older.stat().st_mode)) == (b"newer", 0o640)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("missing/a.csv", "no folder"), ("", "could not be saved"), ("x" * 300, "could not be saved")],
)
def test_a_path_that_cannot_be_written_is_refused_beforehand(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        check_writable(tmp_path / name, "report")
    assert not list(tmp_path.iterdir())


def test_checking_a_path_changes_nothing(older):
    check_writable(older, "report")
    assert [(p.name, p.read_bytes()) for p in older.parent.iterdir()] == [(older.name, b"older")]
