"""The page's line on why the methods differ for one series."""

from collections.abc import Mapping
from math import sqrt

from monotrend.results.fields import TrendRecord


def why_they_differ(results: Mapping[str, TrendRecord]) -> str:
    """`results` are by method, and lack any that refused the options."""
    if not {"robust", "classical"} <= results.keys():
        return ""
    robust, classical = results["robust"], results["classical"]
    if len({result.trend for result in results.values()}) == 1:
        opening = "All three agree." if len(results) == 3 else "The two agree."
    elif robust.trend == classical.trend:
        opening = "The robust and textbook tests agree."
    else:
        opening = "The robust and textbook tests disagree."
    sentences = [opening, _of_the_textbook_test(robust, classical)]
    if "romano-tirlea" in results and results["romano-tirlea"].trend != robust.trend:
        sentences.append(
            "Romano-Tirlea estimates the variance in another way, which is unsteady in a short "
            "record and is inflated by a strong trend."
        )
    return " ".join(sentences)


def _of_the_textbook_test(robust: TrendRecord, classical: TrendRecord) -> str:
    if robust.test == "local":
        return (
            "The textbook form takes the spread of the rises and falls to be that of independent "
            "values, where the others measure it in the record."
        )
    lag = "lag-1 autocorrelation " + f"{robust.lag1_autocorrelation:z.2f}".replace("-", "−")
    chance = 2 / sqrt(robust.n)  # how far independent values seldom stray from 0
    if robust.lag1_autocorrelation > chance:
        return (
            f"Neighbouring values are alike ({lag}), from persistence or an abrupt shift. The "
            "textbook test counts each as fresh evidence, and so tends to overstate a trend."
        )
    if robust.lag1_autocorrelation < -chance:
        return (
            f"Neighbouring values alternate ({lag}). The textbook test ignores that, and so "
            "tends to understate a trend."
        )
    if robust.trend == classical.trend:
        return f"The values show little dependence ({lag}), so there is little to allow for."
    return (
        f"The values show little dependence ({lag}), so this may be a close call: the robust "
        "test has to estimate the dependence, which costs it some power."
    )
