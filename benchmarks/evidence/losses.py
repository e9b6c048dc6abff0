"""Every case in which one of pyMannKendall's tests beats `robust` by more than sampling error."""

import numpy as np
import pandas as pd

from .equal_level import ALPHA
from .studies import results

BEYOND = 3  # standard errors

PEERS = {
    "original": "O",
    "Hamed-Rao": "HR",
    "Yue-Wang": "YW",
    "prewhitening": "PW",
    "trend-free prewhitening": "TF",
    "seasonal": "S",
    "correlated seasonal": "CS",
}


def _beside_robust(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    rows = rows.rename(columns={column: "theirs"})
    ours = rows[rows.method == "robust"].rename(columns={"theirs": "ours"})
    return rows[rows.method.isin(PEERS)].merge(ours[["case", "size", "ours"]])


def level_losses(rows: pd.DataFrame) -> pd.DataFrame:
    """Where a peer's false-alarm rate is nearer to alpha, from above or from below."""
    pairs = _beside_robust(rows[rows.trend == "none"], "rate")
    ours, theirs = pairs.ours, pairs.theirs
    error = np.sqrt((ours * (1 - ours) + theirs * (1 - theirs)) / pairs.series)
    return pairs[(ours - ALPHA).abs() - (theirs - ALPHA).abs() > BEYOND * error]


def power_losses(rows: pd.DataFrame) -> pd.DataFrame:
    """Where a peer has more power at an equal false-alarm rate."""
    pairs = _beside_robust(rows[rows.trend != "none"], "equal_level")
    return pairs[pairs.theirs - pairs.ours > BEYOND * pairs.gap_error]


def _table(losses: pd.DataFrame, sizes: list[str], digits: int) -> str:
    def entry(lost: pd.DataFrame) -> str:
        if lost.empty:
            return ""
        peers = (f"{PEERS[row.method]} {100 * row.theirs:.{digits}f}" for row in lost.itertuples())
        return f"**{100 * lost.ours.iloc[0]:.{digits}f}** {', '.join(peers)}"

    lines = [["Case", *sizes], ["---"] * (len(sizes) + 1)]
    for case, lost in losses.groupby("case"):
        lines.append([case, *(entry(lost[lost["size"] == size]) for size in sizes)])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def report() -> str:
    key = ", ".join(f"{short} {name}" for name, short in PEERS.items())
    parts = [
        "# Where a peer beats `robust`",
        "`make evidence` writes this file. Figures are percentages: that of `robust` in bold, then "
        f"each peer that is better by over {BEYOND} standard errors. Columns are n, or cycles × "
        f"period. Trends are linear unless named. Peers: {key}.",
    ]
    for study in "global", "seasonal":
        rows = results(study)
        sizes = list(rows["size"].unique())
        for title, losses, digits, among in (
            ("false alarms nearer to 5%", level_losses(rows), 1, rows.trend == "none"),
            ("more power at equal false alarms", power_losses(rows), 0, rows.trend != "none"),
        ):
            lost, cells = (part.groupby(["case", "size"]).ngroups for part in (losses, rows[among]))
            counts = ", ".join(f"{PEERS[m]} {c}" for m, c in losses.method.value_counts().items())
            parts += [
                f"## {study.capitalize()} test: {title}",
                f"{lost} of {cells} cells. By peer: {counts}.",
                _table(losses, sizes, digits),
            ]
    return "\n\n".join(parts) + "\n"
