import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from monotrend.methods.key import NullKey
from monotrend.tablegen.job import Job, MergeTree
from monotrend.tablegen.tally import coarsened, merged, snapped, tally_of, thinned

SHAPES = {
    "smooth": lambda rng, size: rng.standard_t(4, size),
    "lattice": lambda rng, size: (rng.binomial(60, 0.5, size) - 30) / np.sqrt(7),
    "fine lattice": lambda rng, size: np.round(rng.normal(size=size), 3),
    "atoms among smooth": lambda rng, size: np.where(
        rng.random(size) < 0.3, rng.choice([0, 0.7, 1, 31.6], size), rng.normal(size=size)
    ),
    "huge and tiny": lambda rng, size: 10 ** rng.uniform(-14, 8, size),
    "one value": lambda rng, size: np.full(size, 2.5),
    "all zero": lambda rng, size: np.zeros(size),
}


def hits_and_counted(draws, knots, counts):
    """The true and the tabulated tail counts, at and beside every place where either steps."""
    sizes = np.sort(snapped(draws))
    steps = np.concatenate([sizes, knots])
    thresholds = np.concatenate([steps, np.nextafter(steps, np.inf), [0.0]])
    tails = np.append(np.cumsum(counts[::-1])[::-1], 0)
    return len(sizes) - np.searchsorted(sizes, thresholds), tails[
        np.searchsorted(knots, thresholds)
    ]


def assert_within_the_bound(draws, knots, counts, enumerated):
    assert knots[0] >= 0
    assert (np.diff(knots) > 0).all()
    assert counts.min() > 0
    assert counts.sum() == len(draws)
    hits, counted = hits_and_counted(draws, knots, counts)
    standard_error = 0 if enumerated else np.sqrt(hits * (1 - hits / len(draws)))
    assert (counted >= hits).all()
    assert (counted - hits <= np.maximum(0.01 * hits, standard_error)).all()


@pytest.mark.parametrize("enumerated", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_thinning_meets_its_bound_at_every_threshold(shape, enumerated):
    draws = SHAPES[shape](np.random.default_rng(1), 100_000)
    table = thinned(tally_of(draws), enumerated=enumerated)
    assert_within_the_bound(draws, *table, enumerated)
    assert len(table.knots) < 1_000


@given(
    st.lists(st.tuples(st.floats(-1e7, 1e7), st.integers(1, 400)), min_size=1, max_size=60),
    st.booleans(),
)
def test_thinning_meets_its_bound_on_any_mix_of_atoms(atoms, enumerated):
    draws = np.repeat(*zip(*atoms, strict=True))
    assert_within_the_bound(draws, *thinned(tally_of(draws), enumerated=enumerated), enumerated)


def test_snapping_joins_an_atom_split_by_rounding_and_moves_nothing_far():
    atom = np.array([0.1 + 0.2, -0.3, 0.3 - 1e-16, 1e-17, 0.0, -2e-16])
    assert tally_of(atom).counts.tolist() == [3, 3]
    draws = SHAPES["huge and tiny"](np.random.default_rng(2), 10_000)
    assert (np.abs(snapped(draws) - draws) < 2e-11 * np.maximum(1, draws)).all()


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_draw_that_is_not_finite_stops_the_work(bad):
    with pytest.raises(FloatingPointError):
        tally_of(np.array([1.0, bad]))


def test_merging_equals_counting_together():
    first, second = SHAPES["atoms among smooth"](np.random.default_rng(3), (2, 500))
    together = tally_of(np.concatenate([first, second]))
    np.testing.assert_array_equal(merged(tally_of(first), tally_of(second)), together)


@pytest.mark.parametrize("shape", SHAPES)
def test_coarsening_overcounts_by_at_most_its_share(shape):
    draws = SHAPES[shape](np.random.default_rng(4), 50_000)
    coarse = coarsened(tally_of(draws), 200)
    hits, counted = hits_and_counted(draws, *coarse)
    assert ((hits <= counted) & (200 * (counted - hits) <= hits)).all()
    assert len(coarse.knots) < 1_600


def merged_in_order(draws, order):
    """The table of these draws, cut into the blocks of the longest series there can be."""
    key = NullKey("global", "robust", 10**6, 64, None, 2, None)
    job = Job((key,), len(draws), 0, False, "")
    blocks = np.split(draws, range(job.block_size, len(draws), job.block_size))
    assert len(blocks) == job.blocks == len(order)
    tree, most_nodes = MergeTree(job), 0
    for block in order:
        assert tree.tables() is None
        assert not tree.holds(block)
        tree.add(block, [job.shrunk(tally_of(blocks[block]), 0)])
        assert tree.holds(block)
        most_nodes = max(most_nodes, len(tree.nodes))
    return tree.tables()[0], most_nodes


@pytest.mark.parametrize("blocks", [2, 5, 201])
@pytest.mark.parametrize("shape", ["smooth", "fine lattice", "atoms among smooth"])
def test_many_blocks_meet_the_bound_whatever_order_they_finish_in(shape, blocks):
    rng = np.random.default_rng(5)
    draws = SHAPES[shape](rng, blocks * 1_000 - 300)
    table, most_nodes = merged_in_order(draws, range(blocks))
    assert_within_the_bound(draws, table.knots, table.counts, False)
    assert most_nodes <= blocks.bit_length()
    other, _ = merged_in_order(draws, rng.permutation(blocks).tolist())
    np.testing.assert_array_equal(other.knots, table.knots)
    np.testing.assert_array_equal(other.counts, table.counts)
