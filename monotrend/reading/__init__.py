"""From a file as it was downloaded to the series in it."""

from .file_options import FILE_OPTIONS, FileOptionArguments
from .file_series import FileSeries
from .frames import read_frame
from .previewing import option_for, preview
from .reader import Reading, read_file
from .table.sizes import read_bounded

__all__ = [
    "FILE_OPTIONS",
    "FileOptionArguments",
    "FileSeries",
    "Reading",
    "option_for",
    "preview",
    "read_bounded",
    "read_file",
    "read_frame",
]
