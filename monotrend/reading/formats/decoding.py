"""From bytes in any encoding to UTF-8 with plain line ends."""

import codecs
import re
from typing import NamedTuple

from monotrend.errors import InputError, short_repr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"\x1f\x8b": "an archive inside another",
    b"\xfd7zXZ": "an xz archive, which must be unpacked first",
    b"7z\xbc\xaf": "a 7z archive, which must be unpacked first",
    b"BZh91AY": "a bzip2 archive, which must be unpacked first",
    b"%PDF": "a PDF document",
    b"\x89HDF": "an HDF5 or NetCDF file",
    b"CDF\x01": "a NetCDF file",
    b"CDF\x02": "a NetCDF file",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
}
_CODE_PAGES = ["cp1250", "cp1251", "cp1252", "cp1253", "cp1255", "cp1256", "cp874", "koi8_r"]
_CODE_PAGES += ["gb18030", "big5", "cp932", "euc_jp", "cp949"]
# Python registers these as text encodings, but they are escape schemes, and some are very slow.
_NOT_CODE_PAGES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "utf-7")
# A byte that is not UTF-8 in a file that otherwise is, as after an edit on Windows.
_STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_SAMPLE = 1 << 16


class Decoded(NamedTuple):
    text: bytes
    encoding: str
    guessed: bool


def decode(data: bytes, encoding: str | None) -> Decoded:
    """The text as UTF-8. A Unicode mark outranks `encoding`, which outranks a guess."""
    for start, what in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise _not_text(f"The file is {what}.")
    if data[257:262] == b"ustar":
        raise _not_text("The file is a tar archive, which must be unpacked first.")
    if data.startswith(codecs.BOM_UTF8):
        encoding = None
    encoding = _wide_encoding(data) or encoding
    if encoding is not None:
        decoded = Decoded(_transcoded(data, encoding), encoding, guessed=False)
    elif _is_utf8(data):
        decoded = Decoded(data, "utf-8", guessed=False)
    else:
        decoded = _guessed(data)
    head = decoded.text[:_SAMPLE]
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > 2 + len(head) // 100:
        raise _not_text("The file is not text.")
    return decoded._replace(text=_tidied(decoded.text))


def _not_text(cause: str) -> InputError:
    return InputError(
        "unreadable_file", f"{cause} Give a table as CSV, text, xlsx, JSON or Parquet."
    )


def _wide_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    # Without a mark, UTF-16 shows by the zero byte that goes with each digit.
    head = data[:_SAMPLE]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def _transcoded(data: bytes, encoding: str) -> bytes:
    try:
        if codecs.lookup(encoding).name in _NOT_CODE_PAGES:
            raise LookupError
        return data.decode(encoding).encode()
    except UnicodeError:
        cause = f"The file is not valid {short_repr(encoding)}, or it is cut short."
    except (LookupError, ValueError):
        cause = f"There is no encoding {short_repr(encoding)}."
    if _wide_encoding(data):  # which outranks the option
        raise InputError("invalid_encoding", f"{cause} Download it again, or save it as UTF-8.")
    raise InputError(
        "invalid_encoding",
        f"{cause} Give --encoding a name such as cp1252, or leave it out to have it guessed.",
        {"encoding": None},
    )


def _guessed(data: bytes) -> Decoded:
    """Digits are the same in every code page, so a wrong guess can only garble names."""
    first = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, first.start() if first else 0) + 1
    lines = data[start : start + _SAMPLE].splitlines()
    sample = b"\n".join(line for line in lines if not line.isascii())
    as_utf8 = sample.decode(errors="replace")
    strays = as_utf8.count("\ufffd")
    if len(re.findall(r"[^\x00-\x7f]", as_utf8)) >= 2 * strays:
        mixed = data.decode(errors="surrogateescape").translate(_STRAYS)
        return Decoded(mixed.encode(), "utf-8", guessed=True)
    encoding = "cp1252"
    # Western text has its accents one at a time, and detectors do badly on so few.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(map(len, runs)) > 1.6 * len(runs):
        from charset_normalizer import from_bytes

        best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
        encoding = best.encoding if best else encoding
    text = data.removeprefix(codecs.BOM_UTF8).decode(encoding, errors="replace")
    return Decoded(text.encode(), encoding, guessed=True)


def _tidied(text: bytes) -> bytes:
    if b"\r" in text:
        text = text.replace(b"\r\n", b"\n")
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    text = text.replace(b"\0", b"").rstrip(b"\x1a")
    if not text.isascii():
        text = narrowed(text.replace(codecs.BOM_UTF8, b""))
    return text


def narrowed(text: bytes) -> bytes:
    """UTF-8 with plain digits and signs for the full-width ones of East Asian keyboards."""
    if b"\xef\xbc" in text:
        for wide, plain in zip("０１２３４５６７８９．－＋＜／：", "0123456789.-+</:", strict=True):
            text = text.replace(wide.encode(), plain.encode())
    return text
