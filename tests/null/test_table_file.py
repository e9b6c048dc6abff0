import hashlib
import struct
from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np
import pytest
from made_up_tables import contents, made_up, write

from monotrend.null.table_file import TableFile, UnusableTableError, digest

# Written by the first release. It must never be regenerated.
FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format-1.h5"


def test_a_file_of_format_version_1_still_opens():
    assert [list(contents(table).values()) for table in TableFile(FORMAT_1).tables()] == [
        [
            ["global", "classical", 4, None, None, 2, None],
            *(1, 24, 0, True, [0, 2 / 3, 4 / 3, 2], [6, 10, 6, 2]),
        ],
        [
            ["local", "romano-tirlea", 30, 3, 5, 3, None],
            *(7, 5_000_000_000, 2**63 - 1, False, [0.5, 1.75], [4_999_999_999, 1]),
        ],
        [["seasonal", "robust", 48, 6, None, 2, 12], 1, 1000, 3, False, [1.0], [1000]],
    ]


def test_tables_come_back_as_they_were_written(tmp_path):
    knots = np.sort(np.random.default_rng(0).random(40_000))  # over several chunks
    long = made_up(41, 40_000, knots=knots, counts=np.ones(40_000, int))
    tables = [made_up(), long, made_up(42, 10**12, seed=5, enumerated=True)]
    read = TableFile(write(tmp_path / "a.h5", *tables)).tables()
    assert list(map(contents, read)) == list(map(contents, tables))
    assert not read[0].knots.flags.writeable


def test_the_digest_is_the_documented_one():
    heading = b"global robust 14 6 0 2 0 3 1000 0 0\n"
    body = struct.pack("<3d3q", 0, 1.25, 2, 890, 100, 10)
    assert digest(made_up(14, definition=3)) == hashlib.sha256(heading + body).hexdigest()


@pytest.mark.parametrize(
    ("column", "value"),
    [
        ("test", b"local"),
        ("method", b"classical"),
        *((name, 3) for name in ("n", "bandwidth", "order", "run_length", "period", "seed")),
        *((name, 999) for name in ("definition", "permutations", "start")),
        ("enumerated", 1),
        ("start", -1),
        ("length", 2),
    ],
)
def test_an_index_edited_with_another_program_fails_the_digest(tmp_path, column, value):
    path = write(tmp_path / "a.h5", made_up())
    with h5py.File(path, "r+") as file:
        index = file["index"][:]
        index[column] = value
        file["index"][:] = index
    with pytest.raises(UnusableTableError, match="digest"):
        TableFile(path).tables()


@pytest.mark.parametrize(
    "changes",
    [
        {"knots": [0, 2, 1]},
        {"knots": [0, 1, 1]},
        {"knots": [-1, 1, 2]},
        {"knots": [0, np.nan, 2]},
        {"knots": [0, 1, np.inf]},
        {"counts": [990, 0, 10]},
        {"counts": [1, 2, 3]},
        {"knots": [], "counts": []},
    ],
)
def test_a_true_digest_does_not_excuse_a_malformed_table(tmp_path, changes):
    bad = replace(made_up(), **{name: np.array(value) for name, value in changes.items()})
    fault, sound = TableFile(write(tmp_path / "a.h5", bad, made_up(41))).read([0, 1])
    assert "do not make a distribution" in str(fault)
    assert sound.key.n == 41


def test_a_later_format_version_is_refused_by_name(tmp_path):
    path = write(tmp_path / "a.h5", made_up())
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 2
    with pytest.raises(UnusableTableError, match="format version 2"):
        TableFile(path)


def test_other_hdf5_files_are_refused(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["index"] = [1, 2]
    with pytest.raises(UnusableTableError, match="not a file of monotrend tables"):
        TableFile(tmp_path / "a.h5")


def test_a_file_can_be_read_while_the_user_has_it_open(tmp_path):
    path = write(tmp_path / "a.h5", made_up())
    with h5py.File(path):
        assert len(TableFile(path).tables()) == 1
