"""Digits to the nearest float, for many cells of one shape at once."""

import numpy as np

from monotrend.arrays import Floats, Words

from .column import Alike
from .number_forms import NumberForm

_EXACT_DIGITS = 15  # fit a float, so one division rounds correctly
_WORD_DIGITS = 19
_EXACT_POWERS = 10.0 ** np.arange(23)


def floats_of(cells: Alike, form: NumberForm, places: int) -> Floats:
    """The same floats as `float` gives, with `places` digits after the decimal mark."""
    digits = cells.shape.count("0", *form.body)
    values = None
    if form.exponent is None:
        if digits <= _EXACT_DIGITS:
            values = cells.integer(*form.body).view(np.int64) / 10.0**places
        elif digits <= _WORD_DIGITS:
            values = _long_quotient(cells.integer(*form.body), 10.0**places)
    elif digits <= _EXACT_DIGITS:
        sign = -1 if cells.shape[form.exponent[0]] == "-" else 1
        power = sign * cells.integer(*form.exponent).view(np.int64) - places
        if np.abs(power).max() < len(_EXACT_POWERS):
            whole, scale = cells.integer(*form.body), _EXACT_POWERS[np.abs(power)]
            values = np.where(power < 0, whole / scale, whole * scale)
    if values is None:
        values = _by_text(cells, form, places)
    return -values if form.negative else values


def _long_quotient(whole: Words, scale: float) -> Floats:
    """A first quotient, corrected by its remainder, which Dekker's product gives exactly.

    NumPy's parser would double the time to read the 17 digits that programs write.
    """
    high = whole.astype(np.float64)
    low = (whole - high.astype(np.uint64)).view(np.int64)
    quotient = high / scale
    product = quotient * scale
    (a, b), (c, d) = _halves(quotient), _halves(np.array(scale))
    error = ((a * c - product) + a * d + b * c) + b * d
    return quotient + (((high - product) + low) - error) / scale


def _halves(values: Floats) -> tuple[Floats, Floats]:
    spread = values * (2.0**27 + 1)
    high = spread - (spread - values)
    return high, values - high


def _by_text(cells: Alike, form: NumberForm, places: int) -> Floats:
    def repeated(text: str) -> list[np.typing.NDArray[np.uint8]]:
        return [np.full(len(cells.rows), ord(character), np.uint8) for character in text]

    digits = cells.digits(*form.body)
    point = len(digits) - places
    characters = [*digits[:point], *repeated("."), *digits[point:]]
    if form.exponent is not None:
        characters += repeated("e-" if cells.shape[form.exponent[0]] == "-" else "e")
        characters += cells.digits(*form.exponent)
    with np.errstate(all="ignore"):
        return np.stack(characters, axis=1).view(f"S{len(characters)}")[:, 0].astype(np.float64)
