import pickle

import networkx as nx
import numpy as np
import pytest
from graphs import KINDS, build, clique, glued, nested, ring, small_graphs, solve, two_way

import kscc_numba as kscc


def clusters(rng, n=250):
    """Near-cliques of many sizes, which overlap in chains and clumps."""
    edges = rng.integers(n, size=(n, 2)).tolist()
    for _ in range(40):
        members = (rng.integers(n) + rng.choice(22, rng.integers(3, 15), replace=False)) % n
        edges += [edge for edge in clique(members.tolist()) if rng.random() < 0.95]
    return n, edges


def passes(graph, kind):
    hierarchy = getattr(kscc, f"{kind}_hierarchy")(graph)
    return hierarchy, sum(level.stats.work for level in hierarchy.values()) / graph.n_edges


def graphs():
    rng = np.random.default_rng(1)
    for i, (n, edges) in enumerate(small_graphs(2, 60, 3, sizes=range(25))):
        yield build(n, edges, parallel_edges=i % 4 == 0)
    for i in range(15):
        yield build(*glued(rng, 25, 2 + i % 3), directed=i % 2)
    for i in range(12):
        yield build(*clusters(rng), directed=i % 2, parallel_edges=i % 3 == 0)
    for i in range(4):
        yield build(*nested(rng, 40, 3 + i), parallel_edges=i % 2)
        yield build(
            12, rng.integers(12, size=(600, 2)) ** 2 // 12, parallel_edges=True, directed=i % 2
        )


@pytest.mark.parametrize("kind", KINDS)
def test_every_level_is_the_single_call(kind):
    for graph in graphs():
        hierarchy = getattr(kscc, f"{kind}_hierarchy")(graph)
        assert list(hierarchy) == list(range(1, hierarchy.max_k + 1))
        assert solve(graph, kind, hierarchy.max_k + 1).sizes.max(initial=1) == 1
        cohesion, below = np.zeros(graph.n_vertices, int), None
        for k, level in hierarchy.items():
            assert level == solve(graph, kind, k)
            assert level.sizes[0] > 1
            cohesion[level.indices[np.repeat(level.sizes > 1, level.sizes)]] = k
            for members, parent in zip(level.to_sets(), hierarchy.parents(k), strict=True):
                assert members <= below[parent] if below else parent == -1
            below = level.to_sets()
        assert hierarchy.cohesion.tolist() == cohesion.tolist()


def test_structural_cohesion_of_les_miserables():
    hierarchy = kscc.vertex_hierarchy(nx.les_miserables_graph())
    assert [hierarchy[k].sizes[0] for k in (2, 3, 4, 5)] == [54, 34, 25, 24]
    assert "Valjean" in hierarchy[2][0].tolist()


def test_a_graph_without_cycles_has_no_levels():
    hierarchy = kscc.edge_hierarchy(np.triu(np.ones((4, 4))))
    assert (hierarchy.max_k, dict(hierarchy), hierarchy.cohesion.tolist()) == (0, {}, [0] * 4)


@pytest.mark.parametrize("k", [0, -1, 3, 1.5, "1"])
def test_a_missing_level_is_a_key_error(k):
    hierarchy = kscc.edge_hierarchy(np.ones((3, 3)))
    assert hierarchy.get(k) is None
    with pytest.raises(KeyError, match="max_k is 2"):
        hierarchy.parents(k)


def test_the_graphs_have_many_overlapping_components_to_a_level():
    hierarchy = kscc.vertex_hierarchy(build(*clusters(np.random.default_rng(0))))
    assert max(map(len, hierarchy.values())) > 8
    assert max(level.membership().sum(axis=1).max() for level in hierarchy.values()) > 1


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("directed", [True, False])
def test_each_level_reuses_the_one_above(kind, directed):
    """Every level adds a few vertices, so proving each from nothing costs about 40 passes."""
    rng, edges = np.random.default_rng(1), clique(range(100))
    for vertex in range(100, 1000):
        for step in (1, -1) if directed else (1,):
            others = rng.choice(100, 100 - vertex // 10, replace=False).tolist()
            edges += [(vertex, other)[::step] for other in others]
    hierarchy, cost = passes(build(1000, edges, directed=directed), kind)
    assert len({level.sizes[0] for level in hierarchy.values()}) == 91
    assert cost < 16


@pytest.mark.parametrize("kind", KINDS)
def test_loosely_joined_cliques_are_not_searched_at_every_level(kind):
    edges, n = [], 0
    for size in range(8, 72):
        edges += clique(range(n, n + size)) + two_way([(n - 1 - j, n + j) for j in range(3) if n])
        n += size
    hierarchy, cost = passes(build(n, edges), kind)
    assert [(level.sizes > 1).sum() for level in hierarchy.values()][2:7] == [1, 64, 64, 64, 64]
    assert cost < (60 if kind == "edge" else 230)


@pytest.mark.parametrize("kind", KINDS)
def test_equal_levels_cost_nothing_and_share_their_memory(kind):
    hierarchy, _ = passes(build(300, ring(range(300), 40)), kind)
    assert [k for k, level in hierarchy.items() if level.stats.work] == [1, 40]
    for held in (hierarchy, pickle.loads(pickle.dumps(hierarchy))):
        assert len({id(level.sets.indices) for level in held._levels}) == 1
        assert held.max_k == held.cohesion.min() == 40


def test_thousands_of_levels_of_parallel_edges_take_few_searches():
    ends = np.random.default_rng(2).integers(30, size=(2, 60_000))
    graph = kscc.Graph.from_edges(*ends, parallel_edges=True)
    hierarchy, cost = passes(graph, "edge")
    assert hierarchy.max_k > 1500
    assert hierarchy[hierarchy.max_k] == kscc.edge_components(graph, hierarchy.max_k)
    assert sum(level.stats.work > 0 for level in hierarchy.values()) < 30
    assert cost < 200


def test_equal_levels_of_overlapping_components_are_not_searched():
    blades = [[0, *range(first, first + 64)] for first in range(1, 300, 64)]
    hierarchy, _ = passes(build(321, [e for blade in blades for e in clique(blade)]), "vertex")
    assert [k for k, level in hierarchy.items() if any(level.stats)] == [1, 2, 64]
