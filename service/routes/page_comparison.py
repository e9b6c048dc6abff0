"""The page's lines on how the methods compare for one series. Each must be true of that series."""

from collections.abc import Mapping
from math import sqrt

from monotrend.results.change_point import ChangeRecord
from monotrend.results.fields import TrendRecord

Record = TrendRecord | ChangeRecord

_SHORT_RECORD = 30


def why_they_differ(results: Mapping[str, Record]) -> str:
    """`results` are by method, and lack any that refused the options."""
    if not {"robust", "classical"} <= results.keys():
        return ""
    robust, classical = results["robust"], results["classical"]
    if len(set(map(_verdict, results.values()))) == 1:
        opening = "All three agree." if len(results) == 3 else "The two agree."
    elif _verdict(robust) == _verdict(classical):
        opening = "The robust and classical tests agree."
    else:
        opening = "The robust and classical tests disagree."
    sentences = [opening, *_of_the_classical_test(robust, classical)]
    published = results.get("romano-tirlea")
    if published and _verdict(published) != _verdict(robust):
        side = "larger" if published.p_value > robust.p_value else "smaller"
        sentences.append(
            f"Romano-Tirlea estimates the variance in another way, which here gives a {side} "
            "p-value than the robust test's."
        )
    return " ".join(sentences)


def _verdict(record: Record) -> str:
    return record.trend if isinstance(record, TrendRecord) else record.change


def _of_the_classical_test(robust: Record, classical: Record) -> list[str]:
    if robust.test == "local":
        return [
            "The classical test takes the spread of the rises and falls to be that of independent "
            "values, where the robust test measures it in the record."
        ]
    is_trend = isinstance(robust, TrendRecord)
    finding, other_cause = ("trend", "an abrupt shift") if is_trend else ("shift", "a trend")
    size = f"{robust.lag1_autocorrelation:z.2f}".replace("-", "−")
    lag = f"lag-1 autocorrelation {size} about the {'line' if is_trend else 'step'}"
    chance = 2 / sqrt(robust.n)  # how far independent values seldom stray from 0
    alike, alternate = robust.lag1_autocorrelation > chance, robust.lag1_autocorrelation < -chance
    if alike:
        dependence = f"Neighbouring values are alike ({lag}), from persistence or {other_cause}."
    elif alternate:
        dependence = f"Neighbouring values alternate ({lag})."
    else:
        dependence = f"The dependence between neighbours ({lag}) is within what chance gives."

    match _verdict(robust) != "none", _verdict(classical) != "none":
        case True, True:
            meaning = f"The {finding} stands once that is allowed for." if alike else ""
        case False, False:
            meaning = f"No {finding} is found, whether or not that is allowed for."
        case False, True if alike:
            meaning = (
                "The classical test counts each value as fresh evidence, so its "
                f"{finding} may be a false alarm."
            )
        case False, True:
            meaning = "The robust test has to estimate the dependence, which costs it power"
            is_short = robust.n < _SHORT_RECORD
            meaning += f", most of all in a record as short as {robust.n}." if is_short else "."
        case True, False if alternate:
            meaning = f"The classical test ignores that, and so can miss a {finding}."
        case _:
            meaning = (
                "The robust test finds less variance in this record than the classical test "
                "assumes, which chance or a cycle can cause. Look at the figure before you rely "
                f"on the {finding}."
            )
    return [dependence, meaning] if meaning else [dependence]
