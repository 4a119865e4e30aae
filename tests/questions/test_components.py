import csv
import functools

import networkx as nx
import numpy as np
import oracles
import pytest
import scipy.sparse as sp
from graphs import KINDS, as_lists, build, clique, glued, simple, small_graphs, solve, two_way

import kscc_numba as kscc

METHODS = ("auto", "basic", "hierarchical", "local")


def methods_for(kind, k):
    return METHODS if (kind, k) == ("edge", 2) else METHODS[:3]


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_edge_components_are_the_maximal_connected_subgraphs(k):
    for n, edges in small_graphs(1, 250, k):
        for parallel, counted in ((False, simple(edges)), (True, edges)):
            graph = build(n, edges, parallel_edges=parallel)
            expected = oracles.components(n, counted, "edge", k)
            for method in methods_for("edge", k):
                assert as_lists(solve(graph, "edge", k, method=method)) == expected, (method, edges)


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_vertex_components_are_the_maximal_connected_subgraphs(k):
    for i, (n, edges) in enumerate(small_graphs(2, 400, k)):
        graph = build(n, edges, parallel_edges=i % 2 == 1)
        expected = oracles.components(n, edges, "vertex", k)
        assert as_lists(kscc.vertex_components(graph, k, degenerate=True)) == expected, edges
        for method in methods_for("vertex", k):
            found = as_lists(solve(graph, "vertex", k, method=method))
            assert found == [c for c in expected if len(c) > k], (method, edges)


@pytest.mark.parametrize(
    ("kind", "k", "count"), [("edge", 2, 100), ("vertex", 2, 150), ("vertex", 3, 60)]
)
def test_graphs_of_many_blocks_match_deleting_every_small_set(kind, k, count):
    rng = np.random.default_rng(3)
    for _ in range(count):
        n, edges = glued(rng, rng.integers(2, 8), k, largest=4)
        expected = oracles.components_by_deletion(n, simple(edges), kind, k)
        for method in methods_for(kind, k):
            assert as_lists(solve(build(n, edges), kind, k, method=method)) == expected, edges


@pytest.mark.parametrize("k", [2, 3, 4])
def test_edge_components_are_networkx_k_edge_subgraphs(k):
    rng = np.random.default_rng(4)
    for _ in range(6):
        graph = nx.DiGraph(simple(glued(rng, 6, k, largest=5)[1]))
        expected = oracles.in_order(nx.k_edge_subgraphs(graph, k))
        assert oracles.in_order(kscc.edge_components(graph, k).to_sets()) == expected


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [2, 3, 4, 6])
def test_all_methods_agree_on_larger_graphs(kind, k):
    rng = np.random.default_rng([5, k])
    for i in range(60):
        n, edges = glued(rng, rng.integers(2, 60), k, largest=rng.choice([3, 12, 60]))
        graph = build(n, edges, parallel_edges=i % 3 == 0, directed=i % 5 > 0)
        first, *others = (solve(graph, kind, k, method=m) for m in methods_for(kind, k))
        assert all(other == first for other in others), i


@pytest.mark.parametrize("k", [2, 3, 5, 8])
def test_degenerate_components_are_the_maximal_cliques_outside_components(k):
    for n, edges in small_graphs(6, 40, min(k, 4), sizes=range(20, 60)):
        graph = build(n, edges)
        proper = kscc.vertex_components(graph, k).to_sets()
        mutual = nx.DiGraph(simple(edges)).to_undirected(reciprocal=True)
        mutual.add_nodes_from(range(n))
        rest = [c for c in nx.find_cliques(mutual) if not any(set(c) <= p for p in proper)]
        found = kscc.vertex_components(graph, k, degenerate=True)
        assert as_lists(found) == oracles.in_order(proper + rest)


@pytest.mark.parametrize("k", [4, 5, 10**6, 10**30])
def test_k_past_the_size_of_the_graph(k):
    graph = build(4, clique(range(4)))
    assert as_lists(kscc.edge_components(graph, k)) == [[0], [1], [2], [3]]
    assert as_lists(kscc.vertex_components(graph, k)) == []
    assert as_lists(kscc.vertex_components(graph, k, degenerate=True)) == [[0, 1, 2, 3]]
    assert kscc.edge_components(graph, k).k == k


def test_parallel_edges_make_an_edge_component_of_two_vertices():
    graph = build(3, two_way([(0, 1)] * 7 + [(1, 2)] * 6), parallel_edges=True)
    assert as_lists(kscc.edge_components(graph, 7)) == [[0, 1], [2]]
    assert as_lists(kscc.vertex_components(graph, 2)) == []


def test_blocks_say_nothing_about_components():
    """The paper's last appendix: four more vertices make one block of all, and change nothing."""
    for n, edges in small_graphs(7, 20, 2, sizes=range(4, 12)):
        s1, t1, s2, t2 = range(n, n + 4)
        added = [e for v in range(n) for e in ((v, s1), (v, s2), (t1, v), (t2, v))]
        extended = [*simple(edges), (s1, t1), (s2, t2), *added]
        blocks = nx.k_edge_components(nx.DiGraph(extended), 2)
        assert any(block >= set(range(n)) for block in blocks)
        before = as_lists(kscc.edge_components(build(n, edges)))
        after = as_lists(kscc.edge_components(build(n + 4, extended)))
        assert after == [*before, [s1], [t1], [s2], [t2]]


def test_strong_components_are_edge_components_for_k_1():
    for n, edges in small_graphs(8, 100, 1, sizes=range(40)):
        found = kscc.strong_components(build(n, edges))
        assert found == kscc.edge_components(build(n, edges), 1)
        assert as_lists(found) == oracles.in_order(
            map(oracles.members, oracles.strong_sets(n, edges))
        )


def test_the_global_random_generator_is_untouched():
    before = np.random.get_state()[1].copy(), np.random.get_state()[2]  # noqa: NPY002
    kscc.vertex_components(build(*glued(np.random.default_rng(9), 30, 3)), 3)
    after = np.random.get_state()  # noqa: NPY002
    assert np.array_equal(after[1], before[0])
    assert after[2] == before[1]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"k": 0}, ValueError, "k must be at least 1"),
        ({"k": 2.0}, TypeError, "k must be an integer"),
        ({"k": True}, TypeError, "k must be an integer"),
        ({"k": "2"}, TypeError, "k must be an integer"),
        ({"method": "fast"}, ValueError, "unknown method 'fast'"),
        ({"method": "local", "k": 3}, ValueError, "only edge components for k = 2"),
        ({"workers": 0}, ValueError, "workers must be at least 1"),
        ({"workers": 1.5}, TypeError, "workers must be an integer"),
    ],
)
@pytest.mark.parametrize("function", [kscc.edge_components, kscc.vertex_components])
def test_bad_arguments_name_their_cause(function, options, error, message):
    with pytest.raises(error, match=message):
        function(np.ones((3, 3)), **options)


def test_local_refuses_the_vertex_kind():
    with pytest.raises(ValueError, match="not vertex components"):
        kscc.vertex_components(np.ones((3, 3)), method="local")


@pytest.mark.parametrize("method", METHODS)
def test_published_graphs_have_their_known_components(shared, method):
    load = functools.cache(lambda name: sp.load_npz(shared / "graphs" / f"{name}.npz"))
    with open(shared / "graphs" / "expected.tsv") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            kind, k, large = row["kind"], int(row["k"]), int(row["edges"]) > 500_000
            if method not in methods_for(kind, k) or (large and method != "auto"):
                continue
            found = solve(load(row["graph"]), kind, k, method=method)
            sizes = found.sizes[found.sizes > 1]
            expected = [row["components_above_one_vertex"], row["largest"], row["sum_of_sizes"]]
            assert [len(sizes), sizes.max(initial=0), sizes.sum()] == list(map(int, expected)), row
            assert found == solve(load(row["graph"]), kind, k, workers=1), row
