"""From a file as it was downloaded to the series in it."""

from .file_options import FILE_OPTIONS

__all__ = ["FILE_OPTIONS"]
