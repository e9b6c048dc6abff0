"""Reads and writes files of quantile tables. docs/tables.md describes the format."""

import hashlib
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from ..methods.key import NullKey
from .table import Table

FORMAT = b"monotrend-tables"
FORMAT_VERSION = 1

# One row a table. A bandwidth, order or period of 0 means that the key has none.
_INDEX = np.dtype(
    [
        ("test", "S16"),
        ("method", "S32"),
        ("n", "<i4"),
        ("bandwidth", "<i4"),
        ("order", "<i4"),
        ("run_length", "<i4"),
        ("period", "<i4"),
        ("definition", "<i4"),
        ("permutations", "<i8"),
        ("seed", "<i8"),
        ("enumerated", "u1"),
        ("start", "<i8"),
        ("length", "<i8"),
        ("digest", "S64"),
    ]
)
_CHUNK = 16_384


class UnusableTableError(Exception):
    """A file or a table that must not serve. The message holds no path."""


class ForeignFileError(UnusableTableError):
    """A file that may well be sound, but belongs to another program, release or user."""


def digest(table: Table) -> str:
    """The SHA-256 of all that a table says, whatever file it is in."""
    summed = hashlib.sha256(" ".join(map(str, _heading(table))).encode() + b"\n")
    summed.update(np.ascontiguousarray(table.knots, "<f8").data)
    summed.update(np.ascontiguousarray(table.counts, "<i8").data)
    return summed.hexdigest()


def _heading(table: Table) -> tuple[str | int, ...]:
    key = (field or 0 for field in table.key)
    return (*key, table.definition, table.permutations, table.seed, int(table.enumerated))


def encode(tables: Sequence[Table]) -> bytes:
    """The bytes of a file that holds `tables`. Made in memory, as HDF5 takes a full disk badly."""
    rows, start = [], 0
    for table in tables:
        rows.append((*_heading(table), start, len(table.knots), digest(table)))
        start += len(table.knots)
    arrays = {
        "index": np.array(rows, _INDEX),
        "knots": np.concatenate([table.knots for table in tables]).astype("<f8"),
        "counts": np.concatenate([table.counts for table in tables]).astype("<i8"),
    }
    buffer = io.BytesIO()
    # The 1.10 layout checksums its metadata, and fixed-length strings stay off the unchecked
    # heap. So HDF5 refuses a damaged file before it follows a bad address.
    with h5py.File(buffer, "w", libver=("v110", "v110")) as file:
        file.attrs["format"] = np.bytes_(FORMAT)
        file.attrs["format_version"] = np.int32(FORMAT_VERSION)
        for name, array in arrays.items():
            file.create_dataset(
                name,
                data=array,
                chunks=(min(len(array), _CHUNK),),
                shuffle=name != "index",
                compression="gzip",
                compression_opts=6,
                fletcher32=True,
            )
    return buffer.getvalue()


class TableFile:
    """A file's index. Tables are read when asked for, and the file is not held open."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._opened() as file:
            self._index = file["index"][:]
            if self._index.dtype != _INDEX or self._index.ndim != 1:
                raise UnusableTableError("its index has the wrong columns")
            columns = [self._index[name].tolist() for name in NullKey._fields]
            self.keys = [
                NullKey(test.decode(), method.decode(), n, b or None, m or None, r, p or None)
                for test, method, n, b, m, r, p in zip(*columns, strict=True)
            ]

    def entry(self, row: int) -> dict[str, Any]:
        """What the index says of one table."""
        definition, permutations, seed, enumerated, _, _, stated = self._index[row].item()[-7:]
        return {
            **self.keys[row]._asdict(),
            "permutations": permutations,
            "enumerated": bool(enumerated),
            "seed": seed,
            "definition": definition,
            "digest": stated.decode("ascii", "replace"),
            "file": self.path.name,
        }

    def read(self, rows: Iterable[int]) -> list[Table | UnusableTableError]:
        """For each row its checked table, or what is wrong with it."""
        results: list[Table | UnusableTableError] = []
        with self._opened() as file:
            knots, counts = file["knots"], file["counts"]
            for row in rows:
                try:
                    results.append(self._table(row, knots, counts))
                except UnusableTableError as fault:
                    results.append(fault)
        return results

    def tables(self) -> list[Table]:
        """Every table, or an `UnusableTableError` if any is damaged."""
        with self._opened() as file:
            knots, counts = file["knots"], file["counts"]
            return [self._table(row, knots, counts) for row in range(len(self.keys))]

    def _table(self, row: int, knots: Any, counts: Any) -> Table:
        entry = self.entry(row)
        start, length = self._index[row].item()[-3:-1]
        span = slice(start, start + length)
        try:
            arrays = np.asarray(knots[span], np.float64), np.asarray(counts[span], np.int64)
        except OSError as error:
            raise UnusableTableError("its data cannot be read") from error
        for array in arrays:
            array.flags.writeable = False
        facts = (entry[name] for name in ("definition", "permutations", "seed", "enumerated"))
        definition, permutations, seed, enumerated = facts
        table = Table(self.keys[row], definition, permutations, seed, enumerated, *arrays)
        if digest(table) != entry["digest"]:
            raise UnusableTableError("its digest does not match")
        if not _is_well_formed(table):
            raise UnusableTableError("its knots and counts do not make a distribution")
        return table

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        try:
            # Through a Python file, HDF5 takes no lock and cannot clash with another opener.
            with self.path.open("rb") as stream, h5py.File(stream, "r") as file:
                if file.attrs.get("format") != FORMAT:
                    raise ForeignFileError("it is not a file of monotrend tables")
                version = int(file.attrs["format_version"])
                if version != FORMAT_VERSION:
                    raise ForeignFileError(
                        f"it has format version {version}, and this release reads {FORMAT_VERSION}"
                    )
                yield file
        except (UnusableTableError, MemoryError):
            raise
        except (FileNotFoundError, PermissionError) as error:
            raise ForeignFileError(f"it cannot be opened ({error.strerror})") from error
        except Exception as error:  # h5py reports damage as any of half a dozen kinds
            raise UnusableTableError("it is damaged or cut short") from error


def _is_well_formed(table: Table) -> bool:
    knots, counts = table.knots, table.counts
    return bool(
        knots.ndim == 1
        and knots.shape == counts.shape
        and knots.size > 0
        and 0 <= knots[0] <= knots[-1] < np.inf
        and (knots[1:] > knots[:-1]).all()
        and counts.min() > 0
        and counts.sum() == table.permutations
    )
