"""The notes on a series. A test's warnings advise its analyst, and these inform a reader."""

from ...monitoring.assessment import Assessment
from ...slope.censored import FEWEST_DETECTIONS
from .wording import without_advice

# The count of non-detects has a column, and the two classes show where the tests disagree.
_SHOWN_ELSEWHERE = ("non_detects", "textbook_disagrees")
_OF_FEW_DETECTIONS = ("cannot_reach_alpha", "slope_withheld")

_REWORDED = {
    "merged_times": "Samples that shared a date, or a season of one year, were tested as their "
    "median.",
    "cannot_reach_alpha": "So few of the values differ that even a perfect trend would not have a "
    "small p-value.",
    "strong_autocorrelation": "The values are so strongly autocorrelated that even the second "
    "class may overstate a trend.",
    "textbook_finds_none": "This small p-value may well be chance, as happens in short records. "
    "Rely on the classes.",
    "may_be_random_walk": "The series wanders as a random walk would, which often passes for a "
    "trend.",
    "seasonal_cycle": "The values follow a cycle that the tests did not allow for.",
    "opposite_trends": "Some seasons rise while others fall, so one trend does not describe them "
    "all.",
    "slope_withheld": "Too few values were measured, rather than beyond a limit, to give a slope.",
    "open_interval": "The data leave the slope's interval open at one end, or at both.",
}


def notes_of(entry: Assessment) -> list[str]:
    notes, said = [], set(_SHOWN_ELSEWHERE)
    if tested := entry.tested:
        if period := tested.findings.period:
            notes.append(f"Values were compared within each of {period} seasons.")
        if tested.findings.n - tested.non_detects < FEWEST_DETECTIONS:
            notes.append("The classes rest on only one or two detections, too few for a slope.")
            said.update(_OF_FEW_DETECTIONS)
        if tested.usual.name in ("stable", "no trend"):
            said.add("slope_pinned_by_ties")  # there is no trend for a slope of 0 to understate
        if tested.is_borderline:
            notes.append(
                "A confidence that was estimated by shuffling is so near the edge of its class "
                "that more shuffles could move it across."
            )
    unsaid = (caution for caution in entry.warnings if caution.code not in said)
    notes += (_REWORDED.get(c.code) or without_advice(c.message) for c in unsaid)
    if entry.standard is not None and len(entry.samples.values) and entry.above_standard is None:
        notes.append("The latest sample's limit leaves it unknown whether it meets the standard.")
    return notes
