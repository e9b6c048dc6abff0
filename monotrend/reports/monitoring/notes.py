"""The notes on a series. A test's warnings advise its analyst, and these inform a reader."""

from ...monitoring.assessment import Assessment

# The count of non-detects has a column, and the two classes show where the tests disagree.
_SHOWN_ELSEWHERE = ("non_detects", "textbook_disagrees")

_REWORDED = {
    "merged_times": "Samples that shared a date, or a season of one year, were tested as their "
    "median.",
    "cannot_reach_alpha": "So few of the values differ that even a perfect trend would not have a "
    "small p-value.",
    "strong_autocorrelation": "The values are so strongly autocorrelated that even the second "
    "class may overstate a trend.",
    "textbook_finds_none": "The p-value is small only because the estimated variance is, which "
    "happens by chance in a short record. Rely on the classes.",
    "may_be_random_walk": "The series wanders as a random walk would, which often passes for a "
    "trend.",
    "seasonal_cycle": "The values follow a cycle that the tests did not allow for.",
    "opposite_trends": "Some seasons rise while others fall, so one trend does not describe them "
    "all.",
    "slope_withheld": "Too few values were measured, rather than beyond a limit, to give a slope.",
    "open_interval": "The record is too short to bound the slope on both sides.",
}


def notes_of(entry: Assessment) -> list[str]:
    notes = [
        _REWORDED.get(caution.code, caution.message)
        for caution in entry.warnings
        if caution.code not in _SHOWN_ELSEWHERE
    ]
    if entry.tested and (period := entry.tested.findings.period):
        notes.insert(0, f"Values were compared within each of {period} seasons.")
    if entry.standard is not None and len(entry.samples.values) and entry.above_standard is None:
        notes.append("The latest sample's limit leaves it unknown whether it meets the standard.")
    return notes
