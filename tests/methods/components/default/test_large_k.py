"""Even's test and kept paths: right at large k, and cheap by the count of scanned edges."""

import numpy as np
import pytest
from graphs import KINDS, build, clique, flipped, ring, solve, two_way
from scipy.spatial import KDTree

import kscc_numba as kscc


def shuffled(n, edges):
    order = np.random.default_rng(0).permutation(n)
    return build(n, order[np.array(edges)])


def passes(graph, kind, k):
    found = solve(graph, kind, k)
    assert found.sizes.tolist() == [graph.n_vertices]
    return found.stats.work / graph.n_edges


@pytest.mark.parametrize("direction", [list, flipped])
def test_a_separator_among_the_seeds_is_found(direction):
    """Two dense halves whose shared vertices are the best connected, and so the first seeds."""
    rng, splits = np.random.default_rng(1), 0
    for _ in range(150):
        k = int(rng.integers(2, 12))
        shared, own = int(rng.integers(k - 2, k + 1)), int(rng.integers(2, k + 4))
        left, right = range(own + shared), range(own, 2 * own + shared)
        one_way = [(a, b) for a in range(own) for b in right if rng.random() < 0.7]
        edges = [e for e in clique(left) + clique(right) if rng.random() < 0.97] + one_way
        graph = build(right.stop, direction(edges))
        expected = graph.n_vertices > k and kscc.vertex_connectivity(graph) >= k
        flows = kscc.vertex_components(graph, k)
        assert (flows.sizes.tolist() == [graph.n_vertices]) == expected
        assert not (expected and shared < k)
        assert all(
            len(part & set(range(own))) == 0 or max(part) < left.stop
            for part in flows.to_sets()
            if shared < k
        )
        splits += len(flows) == 2
    assert splits > 20


@pytest.mark.parametrize("kind", KINDS)
def test_rings_with_gaps_agree_with_the_baseline(kind):
    """Paths are kept all the way round, and then cuts break them."""
    rng, splits = np.random.default_rng(2), 0
    for i in range(40):
        n, reach = int(rng.integers(200, 900)), int(rng.integers(2, 6))
        edges = [e for e in two_way(ring(range(n), reach)) if rng.random() > 0.004]
        for _ in range(rng.integers(4)):  # a detour that is cut off late, as it is entered well
            at, block = int(rng.integers(n - 9)), range(n, n + 2 * reach + 2)
            edges = [e for e in edges if e != (at, at + 1)] + clique(block) + [(n, at + 1)]
            edges += [(at + j % 9, v) for j, v in enumerate(block)]
            n = block.stop
        graph, k = build(n, edges), 2 * reach - i % 3
        found = solve(graph, kind, k)
        assert found == solve(graph, kind, k, method="basic"), i
        splits += found.stats.splits > 0
    assert splits > 10


@pytest.mark.parametrize("kind", KINDS)
def test_kept_paths_serve_a_closed_ladder(kind):
    n = 20_000
    rungs = [(v, v + n // 2) for v in range(n // 2)]
    graph = shuffled(n, two_way(ring(range(n // 2)) + ring(range(n // 2, n)) + rungs))
    assert passes(graph, kind, 3) < 15


def test_kept_paths_serve_the_seeds_of_a_ring_lattice():
    assert passes(shuffled(3000, two_way(ring(range(3000), 12))), "vertex", 24) < 110


def noisy_loop(n, degree, seed):
    """The nearest neighbours of points near a circle."""
    rng = np.random.default_rng(seed)
    angles = np.sort(rng.random(n)) * 2 * np.pi
    points = np.c_[np.cos(angles), np.sin(angles)] * (1 + rng.normal(size=(n, 1)) * 20 / n)
    heads = KDTree(points).query(points, degree + 1)[1][:, 1:]
    return kscc.Graph.from_edges(np.repeat(np.arange(n), degree), heads.ravel())


def test_a_walk_round_a_noisy_loop_outlasts_its_costly_fans():
    graphs = [noisy_loop(3000, 40, seed) for seed in range(6)]
    found = [kscc.vertex_components(graph, 20, workers=1) for graph in graphs]
    assert sum(each.stats.work for each in found) < 205 * 6 * graphs[0].n_edges
    assert found[0] == kscc.vertex_components(graphs[0], 20, method="basic")


def test_passed_seeds_and_scattered_rows_keep_a_dense_graph_cheap():
    matrix = np.random.default_rng(3).random((400, 400)) < 0.5
    graph = kscc.as_graph(matrix)
    assert passes(graph, "vertex", kscc.vertex_connectivity(graph)) < 70


def test_a_blocking_flow_takes_many_paths_round_a_ring_at_once():
    assert passes(shuffled(2000, ring(range(2000), 64)), "edge", 64) < 45


@pytest.mark.parametrize("kind", KINDS)
def test_a_long_chain_of_cliques_is_halved_and_not_walked(kind):
    """From each clique, all the rest of the chain is one isolated set."""
    size, edges = 30, []
    for first in range(0, 400 * size, size):
        edges += clique(range(first, first + size))
        edges += two_way([(first - 1 - j, first + j) for j in range(6) if first])
    graph = build(400 * size, edges)
    found = solve(graph, kind, 28)
    assert found.sizes.tolist() == [size] * 400
    assert found.stats.work < 80 * graph.n_edges


def test_a_set_that_is_most_of_the_piece_is_cut_off_last():
    """Each clique has three ways in, so all but the root's cannot reach the root."""
    rng, size, count = np.random.default_rng(0), 12, 600
    edges = [e for i in range(count) for e in clique(range(size * i, size * (i + 1)))]
    edges += [(rng.integers(size * count), size * i + j) for i in range(count) for j in range(3)]
    graph = build(size * count, edges)
    found = kscc.edge_components(graph, 4)
    assert found.sizes.tolist() == [size] * count
    assert found.stats.work < 120 * graph.n_edges


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("direction", [list, flipped])
def test_clusters_that_are_all_weak_do_not_cost_a_round_each(kind, direction):
    """Whichever holds the root, all the others are one isolated set in one direction."""
    rng, size, count = np.random.default_rng(4), 8, 1500
    edges = [
        e for first in range(0, count * size, size) for e in clique(range(first, first + size))
    ]
    for shift in (1, 37, 211):
        edges += [
            (size * i + shift % size, size * ((i + shift) % count) + rng.integers(size))
            for i in range(count)
        ]
    graph = build(count * size, direction(edges))
    found = solve(graph, kind, 4)
    assert found.sizes.tolist() == [size] * count
    assert found.stats.work < 60 * graph.n_edges


def test_the_frontier_does_not_give_up_on_one_large_set_again_and_again():
    """Thousands of a large ring's vertices are next to the two that hold it to another ring."""
    edges = two_way(ring(range(8000), 3) + ring(range(8000, 14_000), 2))
    graph = build(14_000, edges + two_way([(v % 2, v) for v in range(8000, 14_000)]))
    found = kscc.vertex_components(graph, 5, workers=1)
    assert found.sizes.tolist() == [8000, 6002]
    assert found.stats.work < 25 * graph.n_edges
