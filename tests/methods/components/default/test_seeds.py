"""Even's test on rings, where paths are kept from seed to seed and from one sink to the next."""

import itertools

import numpy as np
import pytest
import scipy.sparse as sp
from graphs import build, ring
from scipy.sparse.csgraph import maximum_flow

import kscc_numba as kscc
from kscc_numba._methods.components.seeds import cut_between_seeds
from kscc_numba._methods.pieces.piece import load
from kscc_numba._methods.pieces.problem import whole_graph
from kscc_numba._methods.pieces.workspace import Workspace, size_for
from kscc_numba._questions.arguments import pose
from kscc_numba._runtime.meter import Meter


def noisy_ring(rng, n, reach, lost=0.0, back=0, chords=0):
    """Return the edges, shuffled, and the vertices in the order of the ring."""
    edges = np.array(ring(range(n), reach) + ring(range(n - 1, -1, -1), back))
    edges = np.r_[edges[rng.random(len(edges)) >= lost], rng.integers(n, size=(chords, 2))]
    order = rng.permutation(n)
    return np.unique(order[edges[edges[:, 0] != edges[:, 1]]], axis=0), order


def fewest_paths(n, edges, pairs):
    """The least maximum flow with split vertices, over the pairs that are not an edge."""
    tails, heads = np.int32([np.r_[edges[:, 0] + n, :n], np.r_[edges[:, 1], n : 2 * n]])
    capacities = np.r_[np.full(len(edges), n), np.ones(n)].astype(np.int32)
    network = sp.csr_array((capacities, (tails, heads)), shape=(2 * n, 2 * n))
    return min([n] + [maximum_flow(network, a + n, b).flow_value for a, b in pairs])


def cut_between(graph, seeds):
    """Return the isolated set and the separator that Even's test lists, or None."""
    problem = pose(graph._data, "vertex", len(seeds), use_symmetry=False)
    everything = whole_graph(graph.n_vertices)
    size = size_for(problem, everything, graph.n_edges, 8, 1)
    piece = Workspace(size).pose(problem, everything, [Meter()])
    load(piece, 0, False)
    side, seeds = piece.out, np.array(seeds, np.uint32)
    cut_between_seeds(side.ahead, side.behind, piece.life.alive, seeds, 0, len(seeds), side)
    if not side.cuts.fill.count:
        return None
    return np.split(side.cuts.members[: side.cuts.fill.end], [side.cuts.indptr[1]])


def test_any_seeds_in_any_order_agree_with_pairwise_flows():
    """Earlier seeds are narrow places of the ring, so a cut may show only in a late turn."""
    rng, late = np.random.default_rng(0), 0
    for i in range(150):
        n, reach, back = int(rng.integers(150, 400)), int(rng.integers(4, 9)), i % 3 * 2
        edges, order = noisy_ring(rng, n, reach, rng.choice([0, 0.02, 0.1]), back, i % 2 * 2)
        k = int(rng.integers(max(3, reach + back - 3), reach + back + 2))
        seeds = order[rng.choice(rng.choice([k, 2 * k, n]), k, replace=False)].tolist()
        if i % 4:  # a waist that only the first seeds and a few others cross
            place = np.argsort(order)[edges]
            crosses = (place[:, 0] < n // 2) & (place[:, 1] >= n // 2) & (np.ptp(place, 1) <= reach)
            waist = order[n // 2 - 1 - rng.permutation(reach)[: rng.integers(reach - 1, reach + 1)]]
            edges = edges[~crosses | np.isin(edges[:, 0], waist)]
            seeds = list(dict.fromkeys(waist[: rng.integers(k - 1)].tolist() + seeds))[:k]
        pairs = [(a, b) for b, a in itertools.combinations(seeds, 2)]
        cut = cut_between(build(n, edges), seeds)
        if cut is None:
            assert holds_in_turn(n, edges, seeds), i
            continue
        isolated, separator = cut
        leaving = edges[np.isin(edges[:, 0], isolated), 1]
        assert len(separator) < k
        assert set(leaving) <= {*isolated, *separator}
        assert set(seeds) & set(isolated)
        assert set(seeds) - {*isolated, *separator}
        assert fewest_paths(n, edges, pairs) < k
        late += seeds[0] in separator
    assert late > 2


def holds_in_turn(n, edges, seeds):
    """Whether each seed has enough paths from the later ones, once the earlier ones are gone."""
    for turn, sink in enumerate(seeds):
        left = edges[~np.isin(edges, seeds[:turn]).any(axis=1)]
        if fewest_paths(n, left, [(a, sink) for a in seeds[turn + 1 :]]) < len(seeds) - turn:
            return False
    return True


@pytest.mark.parametrize("back", [0, 3])
@pytest.mark.parametrize("lost", [0, 0.05])
def test_rings_agree_with_the_baseline_and_with_flows(eager_threads, back, lost):
    rng = np.random.default_rng([back, lost > 0])
    for i in range(6):
        n, reach = int(rng.integers(200, 500)), int(rng.integers(6, 20))
        edges, order = noisy_ring(rng, n, reach, lost, back, i % 2 * 3)
        graph = build(n, edges)
        least = kscc.vertex_connectivity(graph)
        pairs = [pair for v in order[:: n // 20] for pair in ((order[1], v), (v, order[1]))]
        assert fewest_paths(n, edges, pairs) >= least
        for k in (least, least + 1):
            expected = kscc.vertex_components(graph, k, method="basic")
            assert (expected.sizes.tolist() == [n]) == (k == least)
            for workers in (1, 2):
                assert kscc.vertex_components(graph, k, workers=workers) == expected


@pytest.mark.parametrize(
    ("reach", "back", "lost", "k", "most"),
    [(64, 0, 0, 64, 60), (32, 32, 0, 64, 110), (80, 0, 0.2, 45, 120)],
)
def test_the_seeds_do_not_each_go_round_a_ring(reach, back, lost, k, most):
    graph = build(2500, noisy_ring(np.random.default_rng(0), 2500, reach, lost, back)[0])
    found = kscc.vertex_components(graph, k, workers=1)
    assert found.sizes.tolist() == [2500]
    assert found.stats.work < most * graph.n_edges
