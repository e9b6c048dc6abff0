"""One null for each pattern of ties, however many blocks share it and however many there are."""

import pickle
import tempfile
import threading
from contextlib import suppress
from typing import IO, Any

from ..null.distribution import NullDistribution
from ..null.request import NullRequest
from ..null.store import NullStore, default_store

_MOST_BYTES = 2**31


class GridNulls(NullStore):
    """The process's store, with a scratch file behind it for the length of one grid.

    The store holds about 3,000 sampled nulls, and a large grid of counts has more patterns than
    that. Reading one back is far quicker than sampling it again.
    """

    def __init__(self) -> None:
        self._shared = default_store()
        super().__init__(self._shared.catalog, cache_bytes=0)
        self._scratch: IO[bytes] | None = None
        self._offsets: dict[NullRequest, int] = {}
        self._file_lock = threading.Lock()

    def get(self, request: NullRequest) -> NullDistribution:
        if not request.permutations or self._shared.has(request):
            return self._shared.get(request)
        with self._file_lock:
            if self._scratch is not None and request in self._offsets:
                self._scratch.seek(self._offsets[request])
                saved: NullDistribution = pickle.load(self._scratch)
                return saved
        null = self._shared.get(request)
        with self._file_lock, suppress(OSError):  # without room, the work is only slower
            self._scratch = self._scratch or tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
            offset, data = self._scratch.seek(0, 2), pickle.dumps(null)
            if offset < _MOST_BYTES and self._scratch.write(data) == len(data):
                self._offsets[request] = offset
        return null

    def close(self) -> None:
        with self._file_lock:
            if self._scratch is not None:
                self._scratch.close()
            self._scratch, self._offsets = None, {}

    def __reduce__(self) -> tuple[Any, ...]:
        """It reaches a cluster as None, so that each worker uses its own store."""
        return type(None), ()
