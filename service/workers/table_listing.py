"""The catalog's entries, encoded once, since there are thousands."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from monotrend.null.catalog import Catalog

from ..http.replies import encoded


class TableListing:
    """Use it after the catalog is checked, when its entries no longer change."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog

    def __len__(self) -> int:
        return len(self._rows)

    def document(self, wanted: Mapping[str, Any]) -> bytes:
        """The JSON reply for the tables whose fields have the wanted values."""
        rows = self._rows
        for name, value in wanted.items():
            rows = [row for row in rows if row[0][name] == value]
        return b'{"count":%d,"tables":[%b]}' % (len(rows), b",".join([text for _, text in rows]))

    @cached_property
    def _rows(self) -> list[tuple[dict[str, Any], bytes]]:
        return [(entry, encoded(entry)) for entry in self._catalog.entries()]
