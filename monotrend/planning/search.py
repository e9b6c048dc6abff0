"""Finding where a condition starts to hold."""

from collections.abc import Callable
from math import ceil


def first_reaching(
    reaches: Callable[[int], bool], start: int, least: int, most: int, growth: float
) -> int | None:
    """A number that reaches while the one before it does not; None if `most` does not reach.

    Simulated power need not rise steadily, so this is the crossing nearest to `start`.
    """
    short, enough = least - 1, start
    while not reaches(enough):
        if enough == most:
            return None
        short, enough = enough, min(most, ceil(enough * growth))
    while short < least < enough:
        lower = max(least, int(enough / growth))
        short, enough = (short, lower) if reaches(lower) else (lower, enough)
    while enough - short > 1:
        middle = (short + enough) // 2
        short, enough = (short, middle) if reaches(middle) else (middle, enough)
    return enough
