"""Keeping users' text from acting on a terminal or a spreadsheet."""

import re

# Control characters, line separators, marks that reverse the direction of text, and halves of
# surrogate pairs, which cannot be encoded. All else is kept, so that names still match their data.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
# A spreadsheet runs a cell that starts with one of these, and may start a cell at a semicolon.
_FORMULA_START = re.compile(r'(^|;)(?=[\s"]*[-=+@＝＋－＠])')


def printable(text: str) -> str:
    """Text with escapes in place of the characters that a terminal would obey."""
    if text.isprintable():
        return text
    return _UNSAFE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def spreadsheet_text(text: str) -> str:
    """Printable text that no spreadsheet will take for a formula."""
    text = printable(text)
    if text[:1].isalnum() and ";" not in text:
        return text
    return _FORMULA_START.sub(r"\1'", text)
