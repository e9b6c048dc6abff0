"""The sizes past which a file is refused, so that reading one takes bounded memory."""

from typing import IO

from monotrend import limits
from monotrend.errors import InputError

MAX_COLUMNS = 16_384  # as many as a spreadsheet has
MAX_LINES = limits.MAX_BATCH_VALUES + 10_000  # the largest batch, with room for a preamble


def too_large(cause: str, cure: str = "Split it, or keep only what you need.") -> InputError:
    return InputError("file_too_large", f"{cause} {cure}")


def too_many_values() -> InputError:
    return InputError(
        "too_many_values", f"The file has more than {limits.MAX_BATCH_VALUES:,} values. Split it."
    )


def read_bounded(file: IO[bytes]) -> bytes:
    """A file's bytes, stopping one past the limit so that an endless stream is refused too."""
    return file.read(limits.MAX_FILE_BYTES + 1)


def check_file_size(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise too_large(f"The file is larger than {limits.MAX_FILE_BYTES >> 20} MB.")
