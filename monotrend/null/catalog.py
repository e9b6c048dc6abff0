"""Finds the best sound table for a key among folders of table files."""

import logging
import os
from collections import defaultdict
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from threading import RLock
from typing import Any

from ..methods import MODULES, method_named
from ..methods.key import NullKey
from .table import Table
from .table_file import TableFile, UnusableTableError

# Names a folder's files, one a line, so that a lost one is noticed.
MANIFEST = "manifest.txt"

OUTDATED = "it was made for another version of the statistic"

_log = logging.getLogger("monotrend.tables")

_Place = tuple[TableFile, int]


def shipped_folder() -> Path:
    """The folder of the tables that come with the package."""
    return Path(str(import_module("monotrend.tables").__file__)).parent


def default_folders() -> list[Path]:
    """The shipped folder, then those that MONOTREND_TABLES names."""
    named = os.environ.get("MONOTREND_TABLES", "").split(os.pathsep)
    return [shipped_folder(), *(Path(name).expanduser() for name in named if name)]


def table_paths(folder: Path) -> list[Path]:
    """The table files in a folder. Hidden ones are other programs' litter."""
    paths = (path for path in folder.iterdir() if path.suffix == ".h5")
    return sorted(path for path in paths if not path.name.startswith(".") and path.is_file())


def is_current(table: Table) -> bool:
    """Whether a table was made with this release's definition of its statistic."""
    name = table.key.method
    return name in MODULES and method_named(name).definition == table.definition


def described(key: NullKey) -> str:
    """A key in words, such as "local robust n=40 bandwidth=6 order=3"."""
    numbers = key._replace(run_length=0) if key.run_length == 2 else key
    named = list(numbers._asdict().items())[2:]
    text = " ".join([key.test, key.method, *(f"{name}={value}" for name, value in named if value)])
    return _printable(text)


def _printable(text: str) -> str:
    return text if text.isprintable() else ascii(text)


class Catalog:
    """The tables in some folders. Reads the indexes at first use, and each table when wanted.

    Thread-safe. A table that fails a check is logged, and the next best for its key serves.
    """

    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = list(dict.fromkeys(Path(folder).resolve() for folder in folders))
        self._lock = RLock()
        self._places: dict[NullKey, list[_Place]] | None = None  # each key's, the best first
        self._serving: dict[NullKey, Table] = {}
        self._faults: dict[tuple[str, str], list[NullKey]] = {}  # by file name and cause

    def find(self, key: NullKey) -> Table | None:
        """The sound table with this key that has the most permutations, if there is one."""
        table = self._serving.get(key)
        if table is not None or key not in self._indexed():
            return table
        with self._lock:
            while key not in self._serving and key in self._indexed():
                file, row = self._indexed()[key][0]
                self._load(file, [row])
            return self._serving.get(key)

    def check(self) -> None:
        """Read and check every table now, so that no later `find` touches the disk."""
        with self._lock:
            rows = defaultdict(list)
            for places in self._indexed().values():
                for file, row in places:
                    rows[file].append(row)
            for file in rows:
                self._load(file, sorted(rows[file]))
            for key in list(self._indexed()):
                self.find(key)

    def entries(self) -> list[dict[str, Any]]:
        """What the indexes say of each key's best table, less those found to be unusable."""
        with self._lock:
            indexed = self._indexed()
            keys = sorted(indexed, key=lambda key: [field or 0 for field in key])
            return [file.entry(row) for file, row in (indexed[key][0] for key in keys)]

    @property
    def problems(self) -> list[str]:
        """The faults met so far, by file name. After `check`, all of them."""
        with self._lock:
            self._indexed()
            return [problem(name, cause, keys) for (name, cause), keys in self._faults.items()]

    def _indexed(self) -> dict[NullKey, list[_Place]]:
        if self._places is None:
            with self._lock:
                if self._places is None:
                    self._places = self._read_indexes()
        return self._places

    def _read_indexes(self) -> dict[NullKey, list[_Place]]:
        places: dict[NullKey, list[_Place]] = {}
        for path in [path for folder in self._folders for path in self._paths(folder)]:
            try:
                file = TableFile(path)
            except UnusableTableError as fault:
                self._note(path.name, str(fault))
                continue
            for row, key in enumerate(file.keys):
                rivals = places.setdefault(key, [])
                rivals.append((file, row))
                if len(rivals) > 1:
                    rivals.sort(key=_precision, reverse=True)
        return places

    def _paths(self, folder: Path) -> list[Path]:
        try:
            paths = table_paths(folder)
        except OSError as error:
            self._note(folder.name, f"the folder cannot be read ({error.strerror})")
            return []
        try:
            listed = (folder / MANIFEST).read_text("utf-8", "replace").splitlines()
        except OSError:  # a manifest is optional
            listed = []
        for name in sorted({*listed} - {"", *(path.name for path in paths)}):
            self._note(name, f"it is named in {MANIFEST} but missing")
        return paths

    def _load(self, file: TableFile, rows: list[int]) -> None:
        """Let each of these tables serve if it is its key's best, or strike it off."""
        try:
            results = file.read(rows)
        except UnusableTableError as fault:
            results = [fault] * len(rows)
        indexed = self._indexed()
        for row, result in zip(rows, results, strict=True):
            key = file.keys[row]
            is_best = indexed[key][0] == (file, row)
            if isinstance(result, Table) and is_current(result):
                if is_best:
                    self._serving.setdefault(key, result)
                continue
            self._note(file.path.name, OUTDATED if isinstance(result, Table) else str(result), key)
            if is_best:
                self._serving.pop(key, None)
            indexed[key].remove((file, row))
            if not indexed[key]:
                del indexed[key]

    def _note(self, name: str, cause: str, *keys: NullKey) -> None:
        if (name, cause) not in self._faults:
            _log.warning("Not using %s", problem(name, cause, keys))
        self._faults.setdefault((name, cause), []).extend(keys)


def _precision(place: _Place) -> tuple[bool, int]:
    entry = place[0].entry(place[1])
    return entry["enumerated"], entry["permutations"]


def problem(name: str, cause: str, keys: Sequence[NullKey]) -> str:
    """One line on what is wrong with a file, or with some tables in it."""
    where = _printable(name)
    if keys:
        where += f", table {described(keys[0])}"
    if len(keys) > 1:
        where += f" and {len(keys) - 1:,} more"
    return f"{where}: {cause}"
