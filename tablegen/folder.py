"""The folder that a build writes: its lock, its finished tables and its work in progress."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count, groupby
from pathlib import Path
from typing import BinaryIO

import numpy as np
from filelock import FileLock, Timeout

from monotrend.errors import InputError, pluralize
from monotrend.methods import MODULES, method_named
from monotrend.null.catalog import MANIFEST, OUTDATED, is_current, table_paths
from monotrend.null.table import Table
from monotrend.null.table_file import (
    ForeignFileError,
    TableFile,
    UnusableTableError,
    digest,
    encode,
)

from .job import Job, MergeTree, Node
from .tally import Tally

# Tables are saved as they finish, in small files that serve like any other until they are packed.
_UNPACKED = "unpacked-"
_SCRATCH = ".writing"
_KNOTS_A_FILE = 700_000  # 2 to 3 MB


@contextmanager
def locked(path: Path) -> Iterator["Folder"]:
    """The folder, for one build alone. The system frees the lock however the build ends."""
    lock = FileLock(path / ".build.lock", blocking=False)
    try:
        path.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout as error:
        raise InputError(
            "folder_in_use", "Another build is writing to that folder. Wait, or choose another."
        ) from error
    except OSError as error:
        raise InputError(
            "invalid_out", f"That folder cannot be written ({error.strerror}). Choose another."
        ) from error
    try:
        (path / _SCRATCH).unlink(missing_ok=True)
        yield Folder(path)
    finally:
        lock.release()


class Folder:
    """Every file appears whole or not at all, and a packed one is never changed."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def tables(self) -> Iterator[Table]:
        """Every sound table."""
        for path in table_paths(self.path):
            yield from _read(path)[0]

    def set_aside_unusable(self) -> Iterator[str]:
        """Rename each damaged or outdated file, keep its usable tables, and say what was done."""
        for path in table_paths(self.path):
            tables, fault = _read(path)
            if any(map(_is_from_later_release, tables)):
                fault = ForeignFileError("it has tables that only a later release can use")
            usable = list(filter(is_current, tables))
            if isinstance(fault, ForeignFileError):
                yield f"Leaving {path.name!r} alone, though `verify` will report it: {fault}."
            elif fault or usable != tables:
                if usable:
                    self.save(usable)
                names = (f"{path.name}.{copy}.unusable" for copy in count(1))
                aside = next(name for name in names if not (self.path / name).exists())
                path.rename(self.path / aside)
                yield (
                    f"Set {path.name!r} aside as {aside!r}: {fault or OUTDATED}. "
                    f"{pluralize(len(usable), 'table')} in it could be kept. Of the others, only "
                    "those that this build asks for will be built again."
                )

    def save(self, tables: Sequence[Table]) -> None:
        self._write_tables(_UNPACKED, tables)

    def pack(self) -> None:
        """Gather the small files into a few large ones, and list those in the manifest."""
        paths = table_paths(self.path)
        small = [path for path in paths if path.name.startswith(_UNPACKED)]
        loose = {digest(table): table for path in small for table in _read(path)[0]}
        if loose:
            for path in {*paths} - {*small}:  # an earlier packing may have been cut short
                for table in _read(path)[0]:
                    loose.pop(digest(table), None)
        for tables in _filefuls(list(loose.values())):
            first, last = tables[0].key, tables[-1].key
            self._write_tables(f"{first.test}-{first.method}-n{first.n}-{last.n}-", tables)
        for path in small:
            path.unlink()
        names = "".join(f"{path.name}\n" for path in table_paths(self.path))
        with self._writing(MANIFEST) as stream:
            stream.write(os.fsencode(names))

    def save_checkpoint(self, tree: MergeTree) -> None:
        arrays = {
            f"{level}-{index}-{position}-{field}": array
            for (level, index), tallies in tree.nodes.items()
            for position, tally in enumerate(tallies)
            for field, array in tally._asdict().items()
        }
        with self._writing(_checkpoint_name(tree.job)) as stream:
            np.savez(stream, nodes=np.array(list(tree.nodes)), **arrays)

    def resumed(self, job: Job) -> MergeTree:
        """The job as far as its checkpoint goes, or from the start where that is unreadable."""
        nodes: dict[Node, list[Tally]] = {}
        try:
            with (self.path / _checkpoint_name(job)).open("rb") as stream, np.load(stream) as saved:
                for level, index in saved["nodes"].tolist():
                    nodes[level, index] = [
                        Tally(*(saved[f"{level}-{index}-{position}-{f}"] for f in Tally._fields))
                        for position in range(len(job.keys))
                    ]
        except Exception:  # absent, or failing the archive's checksums in one of many ways
            return MergeTree(job)
        return MergeTree(job, nodes)

    def drop_checkpoint(self, job: Job) -> None:
        (self.path / _checkpoint_name(job)).unlink(missing_ok=True)

    def _write_tables(self, prefix: str, tables: Sequence[Table]) -> None:
        # Named by content, so that a new file never replaces a different one.
        content = hashlib.sha256("".join(map(digest, tables)).encode()).hexdigest()
        with self._writing(f"{prefix}{content[:12]}.h5") as stream:
            stream.write(encode(tables))

    @contextmanager
    def _writing(self, name: str) -> Iterator[BinaryIO]:
        scratch = self.path / _SCRATCH
        try:
            with scratch.open("wb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            scratch.replace(self.path / name)
        finally:
            scratch.unlink(missing_ok=True)
        if os.name == "posix":  # the new name must outlast a power cut before old files go
            descriptor = os.open(self.path, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)


def _read(path: Path) -> tuple[list[Table], UnusableTableError | None]:
    """A file's sound tables, and its first fault."""
    try:
        file = TableFile(path)
        found = file.read(range(len(file.keys)))
    except UnusableTableError as fault:
        return [], fault
    faults = (item for item in found if not isinstance(item, Table))
    return [item for item in found if isinstance(item, Table)], next(faults, None)


def _is_from_later_release(table: Table) -> bool:
    name = table.key.method
    return name not in MODULES or table.definition > method_named(name).definition


def _filefuls(tables: list[Table]) -> Iterator[list[Table]]:
    """Each test and method's tables in order of n, cut evenly into files of a bounded size."""
    tables.sort(key=lambda table: ([field or 0 for field in table.key], table.permutations))
    for _, group in groupby(tables, lambda table: (table.key.test, table.key.method)):
        family = list(group)
        files = -(-sum(len(table.knots) for table in family) // _KNOTS_A_FILE)
        step = -(-len(family) // files)
        for start in range(0, len(family), step):
            yield family[start : start + step]


def _checkpoint_name(job: Job) -> str:
    return f"checkpoint-{hashlib.sha256(repr(job).encode()).hexdigest()[:16]}.npz"
