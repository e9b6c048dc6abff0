"""Each season's or site's own figures, and van Belle and Hughes' test that they agree."""

import math

from scipy.stats import chi2

import naive


def figures(x, t, seasons=None):
    textbook = naive.textbook(x, seasons)
    return {
        "n": len(x),
        "s": textbook["s"],
        "tau_a": textbook["tau_a"],
        "slope": float(naive.sens_slope(x, t, seasons)),
    }


def homogeneity(groups):
    """Of pairs (values, their seasons or None). A group whose S cannot vary has no z."""
    each = [naive.textbook(x, seasons) for x, seasons in groups if len(set(x)) > 1]
    z = [found["s"] / math.sqrt(found["variance"]) for found in each if found["variance"]]
    chi_square = sum((score - sum(z) / len(z)) ** 2 for score in z)
    return {"chi_square": chi_square, "df": len(z) - 1, "p_value": chi2.sf(chi_square, len(z) - 1)}
