"""Ranking in lanes gives the scores, S and ties of each row ranked alone."""

import numpy as np
import pytest
from scipy.stats import rankdata

from monotrend.kernels.lanes import tilted_scores

KINDS = {
    "noise": lambda x: x,
    "rounded": lambda x: x.round(),
    "zeros of both signs": lambda x: np.where(x > 1, x, 0.0 * x),
    "differences too fine for a key": lambda x: x.round() + 1e-12 * x.round(1),
    "every magnitude": lambda x: np.sign(x) * 10.0 ** np.clip(150 * np.roll(x, 1), -320, 308),
    "infinite": lambda x: np.where(abs(x) > 1, np.sign(x) * np.inf, x),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sizes", [[3], [40], [41], [1, 2, 7, 6], [256], [257, 5]], ids=str)
def test_scores_s_and_tied_pairs_are_those_of_the_definitions(sizes, kind):
    random, edges = np.random.default_rng(sizes), np.cumsum([0, *sizes])
    y = KINDS[kind](random.normal(size=(50, edges[-1])))
    t = random.uniform(size=y.shape).cumsum(axis=1)
    rows = random.integers(50, size=70)
    slopes = random.normal(size=70) * (random.uniform(size=70) < 0.5)
    scores, s, tied_pairs = tilted_scores(y, t, rows, slopes, edges)

    seasons = np.split(y[rows] - slopes[:, None] * t[rows], edges[1:-1], axis=1)
    expected = [2 * rankdata(season, axis=1) - season.shape[1] - 1 for season in seasons]
    signs = np.hstack(
        [np.sign(e[:, i + 1 :] - e[:, [i]]) for e in expected for i in range(len(e.T))]
    )
    np.testing.assert_array_equal(scores, np.hstack(expected))
    np.testing.assert_array_equal(s, signs.sum(axis=1))
    np.testing.assert_array_equal(tied_pairs, (signs == 0).sum(axis=1))
