"""The Mann-Kendall figures that reports ask for and other packages print."""

from dataclasses import dataclass
from math import copysign, erfc, sqrt

from ..kernels.ranking import tie_summary
from ..limits import SMALLEST_P
from ..ranks.orderings import Orderings


@dataclass(frozen=True)
class MannKendall:
    """The textbook figures, which assume independent values."""

    s: int
    variance: float
    z: float
    p_value: float
    tau_a: float
    tau_b: float | None


def textbook_figures(ranks: Orderings) -> MannKendall:
    """S with its tie-corrected variance, z with continuity correction, and both taus."""
    s, pairs = ranks.s.item(), ranks.layout.pairs
    untied_pairs = pairs - ranks.tied_pairs.item()
    variance, _ = tie_summary(ranks.rising[0], ranks.layout.edges)
    z = (s - copysign(1, s)) / sqrt(variance) if s else 0.0
    return MannKendall(
        s=s,
        variance=variance,
        z=z,
        p_value=max(erfc(abs(z) / sqrt(2)), SMALLEST_P),
        tau_a=s / pairs,
        tau_b=s / sqrt(pairs * untied_pairs) if untied_pairs else None,
    )
