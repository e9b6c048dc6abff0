"""The figures of docs/evidence.md, drawn from the saved results."""

from io import BytesIO
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from PIL import Image

from .equal_level import ALPHA
from .noise import NOISES
from .studies import results

IMAGES = Path(__file__).parents[2] / "docs" / "images"

# Okabe and Ito's palette for the colour-blind.
_BLUE, _ORANGE = "#0072b2", "#d55e00"
_SHADES = LinearSegmentedColormap.from_list("shades", ["#56b4e9", "white", "#ec8540"], 17)
_LINES = {
    "robust": (_BLUE, "o"),
    "original": ("#566472", "s"),
    "Hamed-Rao": ("#009e73", "^"),
    "Yue-Wang": ("#cc79a7", "v"),
    "prewhitening": (_ORANGE, "D"),
    "trend-free prewhitening": ("#e69f00", "x"),
}
_RHOS = {f"AR(1) {rho}": rho for rho in (-0.6, -0.3, 0.3, 0.6, 0.8, 0.9)} | {"independent": 0}


def draw_all() -> None:
    _save(_overview(results("global")), "overview")
    for study in "global", "seasonal":
        rows = results(study)
        _save(_false_alarms(rows, study), f"{study}-false-alarms")
        _save(_power(rows, "rate", f"Raw power of the {study} tests"), f"{study}-power")
        title = f"Power of the {study} tests at 5% false alarms"
        _save(_power(rows, "equal_level", title), f"{study}-equal-level")
    _save(_coverage(results("intervals")), "coverage")
    for study in "regional", "covariate", "change-point":
        _save(_on_every_noise(results(study), study), study)


def _overview(rows: pd.DataFrame) -> Figure:
    rows = rows[(rows.n == 100) & rows.case.isin(_RHOS)]
    rows = rows.assign(rho=rows.case.map(_RHOS)).sort_values("rho")
    figure = Figure(figsize=(10, 3.9), layout="constrained")
    panels = (
        ("False alarms (5% promised)", "none", "rate"),
        ("Raw power", "linear", "rate"),
        ("Power at 5% false alarms", "linear", "equal_level"),
    )
    for axes, (title, trend, column) in zip(figure.subplots(1, 3), panels, strict=True):
        for method, (colour, marker) in _LINES.items():
            line = rows[(rows.method == method) & (rows.trend == trend)]
            weight = {"lw": 2.5, "zorder": 3} if method == "robust" else {"lw": 1, "ms": 4}
            axes.plot(line.rho, line[column], color=colour, marker=marker, label=method, **weight)
        axes.set(title=title, xlabel="lag-1 autocorrelation, n = 100", ylim=(0, 1.02))
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        axes.spines[["top", "right"]].set_visible(False)
    first = figure.axes[0]
    first.axhline(ALPHA, color="black", linestyle=":", linewidth=1)
    figure.legend(*first.get_legend_handles_labels(), loc="outside lower center", ncols=6)
    return figure


def _false_alarms(rows: pd.DataFrame, study: str) -> Figure:
    rows = rows[rows.trend == "none"]
    return _grids(
        rows.assign(value=rows.rate, shade=_excess(rows.rate)),
        f"False alarms of the {study} tests (%). Orange: more than the 5% promised. Blue: fewer.",
    )


def _power(rows: pd.DataFrame, column: str, title: str) -> Figure:
    rows = rows[rows.trend != "none"]
    ours = rows[column].where(rows.method == "robust").groupby([rows.case, rows["size"]])
    return _grids(
        rows.assign(value=rows[column], shade=(rows[column] - ours.transform("max")) / 0.4),
        f"{title} (%). Orange: more than robust. Blue: less.",
    )


def _on_every_noise(rows: pd.DataFrame, study: str) -> Figure:
    """False alarms beside raw power, at the lengths that were run on every kind of noise."""
    rows = rows[rows.case.str.split(": ").str[0].isin(NOISES) & rows.period.isna()]
    rows = rows[rows.groupby(["n", "trend"]).noise.transform("nunique") == len(NOISES)]
    is_quiet = rows.trend == "none"
    rows = rows.assign(
        case=rows.noise,
        size=np.where(is_quiet, "alarms\n", "power\n") + rows["size"],
        value=rows.rate,
        shade=_excess(rows.rate).where(is_quiet, 0),
    )
    title = f"False alarms and raw power of the {study} tests (%).\nOrange: too many false alarms."
    return _grids(rows.sort_values("size", key=lambda s: s.str[0], kind="stable"), title, "n")


def _coverage(rows: pd.DataFrame) -> Figure:
    return _grids(
        rows.assign(value=rows.rate, shade=_excess(1 - rows.rate)),
        "Coverage of 95% intervals (%). Orange: too low. Blue: too high.",
    )


def _excess(rate: pd.Series) -> pd.Series:
    """From −1 at an eighth of alpha to 1 at eight times alpha."""
    return np.log2(rate.clip(lower=1e-4) / ALPHA) / 3


def _grids(rows: pd.DataFrame, title: str, label: str = "") -> Figure:
    """A panel for each method, with a row for each case and a column for each size."""
    methods, cases, sizes = (rows[name].unique() for name in ("method", "case", "size"))
    kinds = dict.fromkeys("n" if size.isdigit() else "cycles × period" for size in sizes)
    label = label or ", or ".join(kinds)
    across = min(len(methods), 4)
    down = len(methods) // across
    size = 2.3 + 2.1 * across, 0.4 + down * (0.7 + 0.19 * len(cases))
    figure = Figure(figsize=size, layout="constrained")
    figure.suptitle(title, fontsize=11)
    for axes, method in zip(figure.subplots(down, across, sharey=True).flat, methods, strict=True):
        table = rows[rows.method == method].pivot(index="case", columns="size")
        values, shades = (table[name].loc[cases, sizes] for name in ("value", "shade"))
        axes.imshow(shades, cmap=_SHADES, vmin=-1, vmax=1, aspect="auto")
        for (row, column), value in np.ndenumerate(values):
            axes.text(column, row, f"{100 * value:.0f}", ha="center", va="center", fontsize=8)
        axes.set_title(method, fontsize=10, fontweight="bold" if method == "robust" else None)
        axes.set_xticks(range(len(sizes)), sizes)
        axes.set_yticks(range(len(cases)), cases)
        axes.set_xlabel(label, fontsize=8)
        axes.tick_params(length=0, labelsize=8)
    return figure


def _save(figure: Figure, name: str) -> None:
    """With a palette, which makes the file a third of the size."""
    drawn = BytesIO()
    figure.savefig(drawn, format="png", dpi=100)
    image = Image.open(drawn).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
    image.save(IMAGES / f"evidence-{name}.png", optimize=True)
