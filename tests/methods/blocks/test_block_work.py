"""What saves work in the sweeps for blocks, and that it changes no answer."""

import itertools

import numpy as np
import pytest
import scipy.sparse as sp
from graphs import as_lists, build, clique, flipped, ring, simple, two_way
from scipy.sparse.csgraph import maximum_flow

import kscc_numba as kscc


def work_per_edge(n, edges, k):
    """Return the blocks of two or more vertices, and the work for each edge."""
    graph = build(n, edges, parallel_edges=True)
    found = kscc.edge_blocks(graph, k, workers=1)
    return found.sizes[found.sizes > 1].tolist(), found.stats.work / graph.n_edges


def cliques(count, size=5):
    return [edge for i in range(count) for edge in clique(range(size * i, size * i + size))]


def pinched_ring(n=2000, reach=6):
    """One edge too few crosses one place."""
    edges = ring(range(n), reach)
    return n, [e for e in edges if e[0] < e[1]] + [e for e in edges if e[0] > e[1]][: reach - 1]


def band(n=4000, up=5, down=2):
    steps = [*range(-down, 0), *range(1, up + 1)]
    return n, [(v, v + step) for v in range(n) for step in steps if 0 <= v + step < n]


def torus(*shape):
    index = np.arange(np.prod(shape or [27_000])).reshape(shape or (30, 30, 30))
    rolled = [np.roll(index, -1, axis).ravel().tolist() for axis in range(index.ndim)]
    return index.size, [edge for heads in rolled for edge in enumerate(heads)]


def citations(n=6000, degree=6, reach=100, forward=0.04):
    """Most edges lead a little way back, and a few forward."""
    rng = np.random.default_rng(0)
    tails = np.repeat(np.arange(n), degree)
    pairs = np.column_stack([tails, tails - rng.geometric(1 / reach, len(tails))])
    is_turned = rng.random(len(pairs)) < forward
    pairs[is_turned] = pairs[is_turned, ::-1]
    return n, simple(map(tuple, pairs[pairs.min(1) >= 0].tolist()))


def of_matrix(matrix):
    return matrix.shape[0], list(zip(*(ends.tolist() for ends in matrix.nonzero()), strict=True))


def social():
    return of_matrix(kscc.generators.rmat(12, 16))


def random_edges():
    return of_matrix(kscc.generators.uniform(10_000, 6))


def streets():
    return of_matrix(kscc.generators.streets(100))


def ring_of_pairs():
    """Each pair's second path back runs round the ring, and so there is no local proof.

    A clique beside it makes the graph dense enough for a sweep.
    """
    pairs = [(v, v + 1) for v in range(0, 4000, 2)]
    return 4150, [*ring(range(4000)), *pairs, *flipped(pairs), *clique(range(4000, 4150))]


def two_way_ring():
    return 1000, two_way(ring(range(1000), 4))


def ring_with_a_popular_page():
    """Flows pass a vertex that all others have an edge to."""
    rim = range(1, 1501)
    return 1501, [*two_way(ring(rim)), *ring(rim), *((v, 0) for v in rim), (0, 1), (0, 500)]


def sparser_citations():
    return citations(8000, 10, 300, 0.012)


def ring_of_cliques():
    return 5000, cliques(1000) + [(5 * i + 1, 5 * j) for i, j in ring(range(1000))]


def chain_of_cliques():
    """Its links of one to four edges make cuts of each size nest in the others."""
    widths = np.random.default_rng(0).integers(1, 5, 999)
    links = [(5 * i + j, 5 * i + 5 + j) for i, width in enumerate(widths) for j in range(width)]
    return 5000, cliques(1000) + two_way(links)


def closed_ladder():
    rungs = [(v, v + 2000) for v in range(2000)]
    return 4000, two_way(ring(range(2000)) + ring(range(2000, 4000)) + rungs)


def grid_of_long_streets():
    """No two crossings are neighbours."""
    corners = np.arange(3600).reshape(60, 60)
    streets = [e for c in (corners, corners.T) for e in zip(c[:-1].flat, c[1:].flat, strict=True)]
    edges = [(end, 3600 + i) for i, ends in enumerate(streets) for end in ends]
    return 3600 + len(streets), two_way(edges)


def ring_of_parallel_edges():
    return 60, two_way(ring(range(60))) * 60


def two_hubs():
    return 3002, two_way([(hub, v) for hub in (0, 1) for v in range(2, 3002)])


def windmill(blades=500, size=5, leaves=0):
    """The hub is vertex 0, so it comes first in each row."""
    firsts = range(1, 1 + blades * size, size)
    edges = [edge for v in firsts for edge in ring(range(v, v + size), 3)]
    rim = [*firsts, *(v + 1 for v in firsts), *range(firsts.stop, firsts.stop + leaves)]
    return firsts.stop + leaves, edges + two_way([(0, v) for v in rim])


def windmill_with_a_huge_hub():
    return windmill(500, 40, 20_000)


def chain_with_long_edges_back():
    """Most members have paths to a root, at a high price, and few have paths from it."""
    rng = np.random.default_rng(0)
    links = [(5 * i + j, 5 * i + 5 + j) for i in range(499) for j in range(2)]
    back = [(5 * i + j, int(rng.integers(5 * i))) for i in range(1, 500) for j in range(3)]
    return 2500, cliques(500) + links + back


CASES = {
    "one residual graph shows the cuts round a ring, and trees are mended": (
        pinched_ring,
        6,
        0,
        40,
    ),
    "and those along a band": (band, 7, 0, 100),
    "and those between cliques": (ring_of_cliques, 3, 1000, 50),
    "welding shows the cuts of each size": (chain_of_cliques, 4, 738, 100),
    "the best supported start shares the kept flow": (torus, 3, 1, 15),
    "kept flow goes round once": (closed_ladder, 3, 1, 50),
    "ways back are listed, not looked for in a hub": (ring_with_a_popular_page, 3, 1, 30),
    "kept flow goes before it clogs the searches": (sparser_citations, 10, 1, 160),
    "drawn starts end the long ways upstream": (citations, 6, 1, 120),
    "the last vertices count for themselves": (social, 3, 1, 4.2),
    "starts beyond outsiders go oldest first, and near ends lead": (
        grid_of_long_streets,
        3,
        1,
        12.5,
    ),
    "one search gives many paths": (two_hubs, 3000, 1, 20),
    "parallel edges are one arc": (ring_of_parallel_edges, 100, 1, 1),
    "a small class stays clear of a hub": (windmill, 3, 500, 30),
    "and so does a large one": (windmill_with_a_huge_hub, 3, 500, 30),
    "a trial spares a vain sweep": (chain_with_long_edges_back, 3, 500, 700),
    "a symmetric graph needs one direction": (two_way_ring, 3, 1, 3.5),
    "and at k = 2 one search": (two_way_ring, 2, 1, 1.5),
    "at k = 2 a sweep goes first": (social, 2, 1, 4.2),
    "and on while it makes progress": (random_edges, 2, 1, 9),
    "and else gives way to the trees": (ring_of_pairs, 2, 2001, 20),
    "which a sparse graph takes at once": (streets, 2, 6, 9),
}


@pytest.mark.parametrize(("shape", "k", "count", "most"), CASES.values(), ids=CASES)
def test_work_stays_low(shape, k, count, most):
    sizes, work = work_per_edge(*shape(), k)
    assert len(sizes) == count
    assert work < most


def blocks_by_pairs(n, edges, k):
    """Compare each vertex with the first of each block so far, by SciPy's flows."""
    matrix = sp.csr_array((np.ones(len(edges), np.int32), np.array(edges, np.int32).T), (n, n))
    blocks = []
    for v in range(n):
        for block in blocks:
            ends = itertools.permutations((v, block[0]))
            if all(maximum_flow(matrix, *pair).flow_value >= k for pair in ends):
                block.append(v)
                break
        else:
            blocks.append([v])
    return sorted(blocks, key=lambda block: (-len(block), block))


@pytest.mark.parametrize(
    ("shape", "k"),
    [(pinched_ring(60, 4), 4), (band(60, 4, 2), 4), (torus(4, 4, 5), 3), (citations(90, 8), 3)],
    ids=["ring", "band", "torus", "citations"],
)
def test_noisy_shapes_agree_with_pairwise_flows(shape, k, eager_threads):
    rng, (n, edges) = np.random.default_rng(k), shape
    for noise in (0, 3, 8):
        kept = [edges[i] for i in rng.permutation(len(edges))[noise:]]
        order = rng.permutation(n)
        noisy = simple(map(tuple, order[kept + rng.integers(n, size=(noise, 2)).tolist()].tolist()))
        graph, expected = build(n, noisy), blocks_by_pairs(n, noisy, k)
        for workers in (1, 2):
            assert as_lists(kscc.edge_blocks(graph, k, workers=workers)) == expected
        inner = kscc.edge_components(graph, k, method="basic")
        assert all(any(set(c) <= set(block) for block in expected) for c in inner.to_sets())


def weighted_work(matrix, find=kscc.block_dendrogram, *k):
    return find(matrix, *k, weight=True, workers=1).stats.work / matrix.nnz


def with_weights(n, edges, low=2**20, high=2**21):
    weights = np.random.default_rng(0).integers(low, high, len(edges))
    return sp.csr_array((weights, np.array(edges).T), shape=(n, n))


@pytest.mark.parametrize(("is_closed", "most"), [(False, 40), (True, 700)])
def test_one_line_shows_the_cuts_of_all_weights(is_closed, most):
    edges = two_way(ring(range(1500))[: None if is_closed else -1])
    matrix = with_weights(1500, edges)
    k = int(np.median(np.minimum(matrix.sum(0), matrix.sum(1))))
    assert weighted_work(matrix, kscc.edge_blocks, k) < most


@pytest.mark.parametrize("scale", [1, 0.1])
def test_lines_change_no_block(scale):
    rng = np.random.default_rng(0)
    for reach, chords in itertools.product((1, 2), (0, 1, 4)):
        edges = two_way(ring(range(400), reach)) + rng.integers(400, size=(chords, 2)).tolist()
        matrix = with_weights(400, simple(map(tuple, edges)), 1, 30) * scale
        flows = kscc.edge_connectivity_matrix(matrix, weight=True)
        for k in np.quantile(flows, [0.3, 0.9, 0.999], method="lower").tolist():
            labels = kscc.edge_blocks(matrix, k, weight=True).labels
            together = (np.minimum(flows, flows.T) >= k * (1 - 1e-9)) | np.eye(400, dtype=bool)
            assert np.array_equal(labels[:, None] == labels, together)


def test_equal_cuts_round_a_ring_are_taken_together():
    """The last cut on a long way bounds all behind it, which the blocks' search then divides."""
    tree = kscc.block_dendrogram(
        build(6000, cliques(1000, 6) + two_way(ring(range(0, 6000, 6)))), workers=1
    )
    assert tree.levels.tolist() == [5, 2]
    assert tree.stats.work < 150 * 32_000
