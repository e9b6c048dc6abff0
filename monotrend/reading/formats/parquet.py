"""Parquet files, where pyarrow is installed."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

from monotrend import limits
from monotrend.errors import InputError

from ..table.sizes import MAX_COLUMNS, too_large
from ..table.table import Table
from .stored_cells import MAX_CELLS, rows_of, stored_table

PARQUET_START = b"PAR1"


def parquet_table(data: bytes) -> Table:
    try:
        import pyarrow as pa
        from pyarrow import parquet
    except ImportError:
        raise InputError(
            "unreadable_file",
            "The file is Parquet, which needs pyarrow. Install that with `pip install pyarrow`, "
            "or save the table as CSV.",
        ) from None
    try:
        about = parquet.read_metadata(io.BytesIO(data))
        _check_size(about)
        plain = [field for field in about.schema.to_arrow_schema() if not field.type.num_fields]
        names = [field.name for field in plain]
        # As dictionaries, a long text that is stored once is not copied for each of its rows.
        file = parquet.ParquetFile(io.BytesIO(data), read_dictionary=names)
        header = ["" if name.startswith("__index_level_") else name for name in names]
        return stored_table(header, _rows(file, names), "row")
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError, KeyError):
        raise InputError(
            "unreadable_file", "The Parquet file is damaged or cut short. Download it again."
        ) from None


def _check_size(about: Any) -> None:
    rows, columns = about.num_rows, about.num_columns
    if rows > limits.MAX_BATCH_VALUES or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise too_large(f"The Parquet file has {rows:,} rows and {columns:,} columns.")
    unpacked = sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups))
    if unpacked > limits.MAX_UNPACKED_BYTES:
        raise too_large(f"The file unpacks to more than {limits.MAX_UNPACKED_BYTES >> 20} MB.")


def _rows(file: Any, names: list[str]) -> Iterator[Sequence[Any]]:
    for batch in file.iter_batches(columns=names, use_threads=False):
        yield from rows_of([column.to_pandas() for column in batch.columns])
