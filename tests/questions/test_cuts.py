import networkx as nx
import numpy as np
import oracles
import pytest
from graphs import KINDS, build, clique, glued, ring, simple, small_graphs, two_way

import kscc_numba as kscc
from kscc_numba._runtime.team import Team


def functions(kind):
    names = f"{kind}_cut", f"{kind}_connectivity", f"is_k_{kind}_connected"
    return [getattr(kscc, name) for name in names]


def assert_separates(n, edges, kind, cut):
    source, sink, elements = cut.source_side.tolist(), cut.sink_side.tolist(), cut.elements.tolist()
    assert source
    assert sink
    assert sorted(source + sink + (elements if kind == "vertex" else [])) == list(range(n))
    left = list(edges)
    for edge in elements if kind == "edge" else ():
        left.remove(tuple(edge))
    rows, within = oracles.rows_of(n, left), sum(1 << v for v in source + sink)
    assert not any(oracles.reach(rows, v, within) & sum(1 << w for w in sink) for v in source)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("density", [1, 2, 3, 5])
def test_cuts_and_connectivity_match_brute_force(kind, density):
    find_cut, connectivity, is_connected = functions(kind)
    for i, (n, listed) in enumerate(small_graphs(1, 150, density, sizes=range(10))):
        graph, edges = build(n, listed, parallel_edges=i % 2), listed if i % 2 else simple(listed)
        expected = oracles.connectivity(n, edges, kind)
        has_cut = n > 1 and (kind == "edge" or len(simple(edges)) < n * (n - 1))
        assert connectivity(graph) == expected
        for k in (None, *range(1, 7)):
            cut = find_cut(graph, k)
            assert (cut is not None) == (has_cut and (k is None or expected < k))
            assert k is None or is_connected(graph, k) == (expected >= k)
            if cut is not None:
                assert len(cut.elements) < (k or expected + 1)
                assert_separates(n, edges, kind, cut)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [3, 4, 7])
def test_cuts_below_the_least_degree_are_found(kind, k):
    find_cut, connectivity, _ = functions(kind)
    rng, below = np.random.default_rng(k), 0
    for _ in range(60):
        n, edges = glued(rng, rng.integers(2, 5), k, largest=rng.choice([6, 90]))
        graph = build(n, edges)
        size, cut = connectivity(graph), find_cut(graph)
        assert len(cut.elements) == size
        assert_separates(n, simple(edges), kind, cut)
        if size:
            whole = getattr(kscc, f"{kind}_components")(graph, size, method="hierarchical")
            assert whole.sizes.tolist() == [n]
        below += 0 < size < k
    assert below > 10


def test_a_directed_triangle_has_a_vertex_cut_of_one():
    assert len(kscc.vertex_cut(build(3, ring(range(3)))).elements) == 1


@pytest.mark.parametrize("kind", KINDS)
def test_two_disjoint_triangles_have_an_empty_cut(kind):
    find_cut, connectivity, _ = functions(kind)
    graph = build(6, clique(range(3)) + clique(range(3, 6)))
    assert connectivity(graph) == 0
    assert find_cut(graph, 5).elements.shape == ((0, 2) if kind == "edge" else (0,))
    assert find_cut(graph), "an empty cut must not pass for None"


def test_k5_has_no_vertex_cut():
    graph = nx.complete_graph(5)
    assert kscc.vertex_cut(graph) is None
    assert kscc.vertex_cut(graph, 99) is None
    assert kscc.vertex_connectivity(graph) == len(kscc.edge_cut(graph).elements) == 4


def test_a_cut_names_the_users_vertices():
    graph = nx.DiGraph([*clique("abc"), *clique("xyz"), ("a", "x"), ("y", "b"), ("z", "c")])
    cut = kscc.edge_cut(graph)
    assert cut.elements.tolist() == [["a", "x"]]
    assert (cut.source_side.tolist(), cut.sink_side.tolist()) == (list("abc"), list("xyz"))


@pytest.mark.parametrize("function", [kscc.edge_cut, kscc.is_k_vertex_connected])
def test_k_is_checked(function):
    with pytest.raises(ValueError, match="k must be at least 1"):
        function(np.ones((3, 3)), 0)


@pytest.mark.parametrize("kind", KINDS)
def test_ever_weaker_links_take_one_sweep(kind, monkeypatch):
    size, edges = 40, []
    for i in range(32):
        edges += clique(range(i * size, (i + 1) * size))
        edges += two_way([(i * size - 1 - j, i * size + j) for j in range(35 - i) if i])
    graph, meters, new_meter = build(32 * size, edges), [], Team.new_meter
    monkeypatch.setattr(Team, "new_meter", lambda t: meters.append(new_meter(t)) or meters[-1])
    assert functions(kind)[1](graph) == 4
    assert 0 < sum(meter.work for meter in meters) < 40 * graph.n_edges
