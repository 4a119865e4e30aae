"""The search for cliques outside the components: right, and cheap by the count of its steps."""

from itertools import pairwise

import networkx as nx
import numpy as np
import oracles
import pytest
from graphs import as_lists, build, clique, two_way

import kscc_numba as kscc


def geometric(n, degree, seed):
    points = np.random.default_rng(seed).random((n, 2))
    is_close = ((points[:, None] - points) ** 2).sum(axis=2) < degree / np.pi / n
    return [(a, b) for a, b in np.argwhere(is_close).tolist() if a != b]


def all_but_partners(vertices):
    """The number of its maximal cliques doubles with each pair."""
    return [(a, b) for a, b in clique(vertices) if a // 2 != b // 2]


def passes(graph, k):
    """Return the components, and the work for each edge that the degenerate ones add."""
    found = kscc.vertex_components(graph, k, degenerate=True, workers=1)
    plain = kscc.vertex_components(graph, k, workers=1)
    return found, (found.stats.work - plain.stats.work) / graph.n_edges


@pytest.mark.parametrize(
    ("n", "degree", "k"),
    [(400, 12, 6), (400, 30, 18), (300, 60, 36), (300, 60, 59), (170, 150, 99)],
)
def test_geometric_graphs_agree_with_networkx(eager_threads, n, degree, k):
    edges = geometric(n, degree, k) + two_way([(0, v) for v in range(1, n)])
    graph = build(n, edges)
    proper = kscc.vertex_components(graph, k, method="basic").to_sets()
    rest = [c for c in nx.find_cliques(nx.Graph(edges)) if not any(set(c) <= p for p in proper)]
    assert rest
    for workers in (1, 2):
        found = kscc.vertex_components(graph, k, degenerate=True, workers=workers)
        assert as_lists(found) == oracles.in_order(proper + rest)


def test_pivots_keep_a_geometric_graph_cheap():
    found, work = passes(build(600, geometric(600, 60, 0)), 59)
    assert len(found) > 2000
    assert work < 75


def test_what_components_share_is_not_enumerated():
    """Leaves raise the other vertices' degrees, so that the search starts from the shared ones."""
    shared, *groups = (list(range(a, b)) for a, b in pairwise([0, *range(40, 101, 10)]))
    parts = [shared + groups[i // 2] + groups[2 + i] for i in range(4)]
    leaves = [(40 + leaf % 60, leaf) for leaf in range(100, 3100)]
    graph = build(3100, [e for part in parts for e in all_but_partners(part)] + two_way(leaves))
    found, work = passes(graph, 51)
    assert as_lists(found) == parts + sorted(map(list, leaves))
    assert work < 150


def test_an_edge_between_components_does_not_cost_their_triangles():
    edges = clique(range(200)) + clique(range(200, 410))
    found, work = passes(build(410, edges + two_way([(v, 200 + v) for v in range(100)])), 150)
    assert found.sizes.tolist() == [210, 200] + [2] * 100
    assert work < 10


def test_a_hub_is_not_scanned_once_for_each_neighbour():
    blades = [[0, first, first + 1] for first in range(1, 20_000, 2)]
    found, work = passes(build(20_001, [edge for blade in blades for edge in clique(blade)]), 3)
    assert as_lists(found) == blades
    assert work < 20
