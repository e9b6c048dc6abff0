"""A quick part of `make reproduce`."""

import pytest

from benchmarks.evidence.reproduce import Cell, Rerun, paper_cells, rerun

SERIES = 4_000


def test_the_paper_has_200_cells():
    assert len({cell[:6] for cell in paper_cells()}) == 200


def test_all_the_papers_cells_at_50_values_are_reproduced():
    reruns = list(rerun([cell for cell in paper_cells() if cell.n == 50], SERIES))
    assert len(reruns) == 40
    assert [found for found in reruns if found.marked] == []


def test_the_short_classical_cells_are_reproduced_once_the_atom_is_rejected():
    cells = [cell for cell in paper_cells() if cell.n <= 20 and cell.method == "classical"]
    reruns = list(rerun(cells, SERIES))
    assert any(found.marked for found in reruns)
    assert max(abs(found.errors(found.readings["atom rejected"])) for found in reruns) < 3


def test_a_cell_is_marked_beyond_three_standard_errors_of_the_difference():
    cell = Cell(1, "global", "ar1", 0.0, 50, "classical", paper=0.05)
    assert Rerun(cell, 1_000, 0.07, "table", {}).errors(0.07) == pytest.approx(1.883, abs=1e-3)
    assert not Rerun(cell, 10_000, 0.074, "table", {}).marked
    assert Rerun(cell, 10_000, 0.078, "table", {}).marked
    assert Rerun(cell, 10_000, 0.03, "table", {}).marked
