import networkx as nx
import numpy as np
import pytest
from graphs import KINDS, build, glued, small_graphs, solve

import kscc_numba as kscc


def graphs():
    rng = np.random.default_rng(1)
    for i, (n, edges) in enumerate(small_graphs(2, 60, 3, sizes=range(25))):
        yield build(n, edges, parallel_edges=i % 4 == 0)
    for i in range(15):
        yield build(*glued(rng, 25, 2 + i % 3), directed=i % 2)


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
