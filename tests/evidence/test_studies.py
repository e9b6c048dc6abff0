"""The saved results are those of today's code."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.evidence import comparison, figures, intervals, losses
from benchmarks.evidence.studies import RESULTS, STUDIES, results


@pytest.mark.parametrize("study", STUDIES)
def test_the_saved_results_hold_every_cell(study):
    cells = STUDIES[study][0]()
    saved = results(study)[[*cells[0]._fields, "series"]].astype(object).fillna(0).drop_duplicates()
    assert saved.to_numpy().tolist() == [[v or 0 for v in (*cell, cell.series)] for cell in cells]


def test_a_cell_run_again_gives_its_saved_rates():
    cell = comparison.Cell("30% zeros, AR(1) 0.8", 10)  # no table serves it
    again = pd.DataFrame(comparison.compare(cell, cell.series))
    both = again.merge(results("global"), on=["noise", "n", "trend", "method"])
    assert len(both) == 16
    error = np.sqrt(2 * both.rate_y * (1 - both.rate_y) / cell.series)
    assert ((both.rate_x - both.rate_y).abs() <= 4 * error).all()


@pytest.mark.parametrize(
    "study", [name for name, (_, measure) in STUDIES.items() if "further" in measure.__module__]
)
def test_a_short_run_of_a_further_study_agrees_with_its_saved_rates(study):
    (cells, measure), count = STUDIES[study], 150
    again = pd.DataFrame(measure(cells()[0], count))
    keys = [name for name in ("trend", "method", "event") if name in again]
    both = again.merge(results(study).drop_duplicates(keys), on=keys)  # the first cell's rows
    assert len(both)
    # Power also varies with the size of the trend, which each run simulates for itself.
    error = np.sqrt(2 * both.rate_y * (1 - both.rate_y) / count) + 1 / count
    assert ((both.rate_x - both.rate_y).abs() <= 4 * error).all()


@pytest.mark.parametrize("period", [None, 4])
def test_our_interval_covers_under_autocorrelation_where_sens_does_not(period):
    count = 500
    ours, sens = intervals.cover(intervals.Cell("AR(1) 0.6", 100, period), count)
    assert ours["rate"] > 0.93 - 3 * np.sqrt(0.93 * 0.07 / count)
    assert sens["rate"] < 0.8


def test_the_list_of_losses_is_that_of_the_saved_results():
    assert (RESULTS / "losses.md").read_text(encoding="utf-8") == losses.report()


def test_a_loss_of_level_needs_a_peer_nearer_to_alpha_beyond_sampling_error():
    rates = {"robust": 0.08, "classical": 0.05, "original": 0.01, "Yue-Wang": 0.075}
    rows = pd.DataFrame(
        {"case": "c", "size": "30", "trend": "none", "series": 10_000, "method": name, "rate": rate}
        for name, rate in (rates | {"prewhitening": 0.045}).items()
    )
    assert losses.level_losses(rows).method.tolist() == ["prewhitening"]


def test_the_figures_drawn_are_those_in_the_docs(monkeypatch):
    drawn = []
    monkeypatch.setattr(figures, "_save", lambda _, name: drawn.append(f"evidence-{name}.png"))
    figures.draw_all()
    assert set(drawn) == {path.name for path in figures.IMAGES.glob("evidence-*.png")}
