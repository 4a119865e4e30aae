import networkx as nx
import numpy as np
import oracles
import pytest
from graphs import build, ring, simple, small_graphs

import kscc_numba as kscc


def test_bridges_are_the_edges_whose_deletion_splits_a_strong_component():
    for n, edges in small_graphs(1, 600, 1, sizes=range(14)):
        found = kscc.strong_bridges(build(n, edges))
        assert found.shape[1:] == (2,)
        assert found.tolist() == oracles.bridges(n, simple(edges))
        doubled = kscc.strong_bridges(build(n, edges, parallel_edges=True))
        assert doubled.tolist() == oracles.bridges(n, edges)


def test_articulation_points_are_the_vertices_whose_deletion_splits_a_strong_component():
    for n, edges in small_graphs(2, 1000, 1, sizes=range(16)):
        found = kscc.strong_articulation_points(build(n, edges))
        assert found.tolist() == oracles.articulation_points(n, edges)


def test_a_dominator_is_a_vertex_whose_deletion_cuts_the_root_off():
    for n, edges in small_graphs(3, 500, 2, sizes=range(1, 24)):
        root = len(edges) % n
        tree, below = kscc.dominators(build(n, edges), root), oracles.dominated(n, edges, root)
        for v in range(n):
            above = [u for u in range(n) if below[u] >> v & 1]
            assert [u for u in range(n) if tree.dominates(u, v)] == above
            nearest = min(set(above) - {v}, key=lambda u: below[u].bit_count(), default=-1)
            assert tree.parent[v] == nearest
        assert tree.to_dict() == {v: u for v, u in enumerate(tree.parent.tolist()) if u >= 0}


def test_deep_trees_match_networkx():
    rng = np.random.default_rng(4)
    for _ in range(20):
        tails = rng.integers(0, 500, 150)
        heads = np.clip(tails + rng.integers(-30, 12, 150), 0, 499)
        edges = ring(range(500))[:-1] + list(zip(tails.tolist(), heads.tolist(), strict=True))
        expected = nx.immediate_dominators(nx.DiGraph(edges), 0)
        expected.pop(0, None)
        assert kscc.dominators(build(500, edges), 0).to_dict() == expected


def test_a_long_path_needs_no_recursion():
    n = 300_000
    graph = kscc.Graph.from_edges(np.arange(n), (np.arange(n) + 1) % n)
    assert kscc.strong_components(graph).sizes.tolist() == [n]
    assert len(kscc.strong_bridges(graph)) == len(kscc.strong_articulation_points(graph)) == n
    assert kscc.dominators(graph, 0).parent.tolist() == list(range(-1, n - 1))


def test_vertices_keep_their_names():
    graph = nx.DiGraph([("a", (1, 2)), ((1, 2), 3), (3, "a"), (3, "end")])
    assert kscc.strong_bridges(graph).tolist() == [["a", (1, 2)], [(1, 2), 3], [3, "a"]]
    assert kscc.strong_articulation_points(graph).tolist() == ["a", (1, 2), 3]
    tree = kscc.dominators(graph, (1, 2))
    assert tree.to_dict() == {3: (1, 2), "a": 3, "end": 3}
    assert tree.dominates(3, "end")


@pytest.mark.parametrize("root", [-1, 3, 1.5, "a", None, [0]])
def test_the_root_must_be_a_vertex(root):
    with pytest.raises(ValueError, match="is not a vertex"):
        kscc.dominators(np.ones((3, 3)), root)
