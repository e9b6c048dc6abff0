"""How each class is shown. Symbol, letters and lightness tell them apart without the colour."""

from typing import NamedTuple

from ..figures.style import GREY, INK


class Look(NamedTuple):
    code: str  # as in MAROS
    symbol: str
    fill: str
    ink: str


LOOKS = {
    "increasing": Look("I", "▲", "#b84a00", "#ffffff"),
    "probably increasing": Look("PI", "△", "#fbd9bf", INK),
    "no trend": Look("NT", "○", "#f1f3f5", GREY),
    "stable": Look("S", "=", "#d9dfe4", INK),
    "probably decreasing": Look("PD", "▽", "#c5e2f5", INK),
    "decreasing": Look("D", "▼", "#00639c", "#ffffff"),
}
