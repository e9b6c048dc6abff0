"""Writing a file so that it replaces an older one whole, or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from ..errors import InputError, short_repr


@contextmanager
def replacing(path: str | PathLike[str]) -> Iterator[Path]:
    """Yield a draft to write, which takes the place of `path` if the block ends without error."""
    target = Path(os.path.realpath(path))  # a link keeps pointing at the file
    if target.exists() and not target.is_file() and not target.is_dir():
        yield target  # a device or a pipe, which must not be replaced
        return
    draft = _draft_for(target)
    try:
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_whole(path: str | PathLike[str], chunks: Iterable[bytes]) -> None:
    with replacing(path) as draft, draft.open("wb") as file:
        file.writelines(chunks)


def check_writable(path: str | PathLike[str], noun: str, code: str = "invalid_out") -> None:
    """Refuse, before any work is done, a path where the `noun` could not be saved."""
    folder = Path(path).parent
    with explaining(path, noun, code):
        if not folder.is_dir():
            raise InputError(
                code, f"There is no folder {short_repr(str(folder))} to save the {noun} in."
            )
        target = Path(os.path.realpath(path))
        if target.is_file() or target.is_dir() or not target.exists():
            _draft_for(target).unlink()


@contextmanager
def explaining(path: str | PathLike[str], noun: str, code: str = "invalid_out") -> Iterator[None]:
    """Turn the system's refusal to write `path` into an `InputError`."""
    try:
        yield
    except OSError as error:
        raise InputError(
            code,
            f"The {noun} could not be saved as {short_repr(str(path))}: {error.strerror or error}. "
            "Close any program that has it open, or save it somewhere else.",
        ) from None


def _draft_for(target: Path) -> Path:
    """An empty file in the same folder, since only there is a renaming a single step."""
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(target))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(target))
    draft = target.with_name(f".draft-{secrets.token_hex(6)}{target.suffix[:10]}")
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from None
    return draft
