"""Attacks, step by step against explicit removal."""

import pickle
from math import comb

import networkx as nx
import numpy as np
import oracles
import pytest
from graphs import KINDS, as_lists, build, glued, ring, variants
from interrupts import interrupted

import kscc_numba as kscc

PLURAL = {"edge": "edges", "vertex": "vertices"}


def attack(graph, kind, *arguments, **options):
    return getattr(kscc, f"{kind}_attack")(graph, *arguments, **options)


def assert_curves(found, step, sizes):
    largest, second, *_ = *sorted(sizes, reverse=True), 0, 0
    expected = len(sizes), largest, second, sum(comb(size, 2) for size in sizes)
    curves = found.n_components, found.largest, found.second_largest, found.pairs
    assert tuple(curve[step] for curve in curves) == expected


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [1, 2, 3])
def test_every_step_is_what_the_definition_gives(kind, k):
    for seed, (graph, n, edges) in enumerate(variants(4, 40, k, range(8))):
        found, gone = attack(graph, kind, "random", k, seed=seed), set()
        for step, element in enumerate([None, *found.elements.tolist()]):
            if kind == "vertex":
                gone.add(element)
                edges = [edge for edge in edges if element not in edge]
            elif step:
                ways = [element] if graph._data.directed else [element, element[::-1]]
                assert tuple(element) in edges
                edges = [edge for edge in edges if list(edge) not in ways]
            sets = [list(s) for s in oracles.components(n, edges, "edge", k) if gone.isdisjoint(s)]
            assert as_lists(found.at(step)) == sets
            assert_curves(found, step, list(map(len, sets)))
        assert not edges
        assert len(found.pairs) == step + 1


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [1, 2, 3])
def test_a_list_of_some_elements_on_larger_graphs(kind, k):
    rng = np.random.default_rng(k)
    for graph, _, _ in variants(5, 15, k + 1, range(20, 70)):
        order = attack(graph, kind, "random", seed=rng).elements[: rng.integers(60)]
        found = attack(graph, kind, order.tolist(), k)
        assert (found.kind, found.k, found.elements.tolist()) == (kind, k, order.tolist())
        for step in range(len(order) + 1):
            left = kscc.edge_components(graph.without(**{PLURAL[kind]: order[:step]}), k)
            assert found.at(step) == left
            assert_curves(found, step, left.sizes.tolist())


@pytest.mark.parametrize("kind", KINDS)
def test_rows_of_failures_are_an_order(kind):
    graph = build(5, ring(range(5)))
    table = getattr(kscc, f"{kind}_failures")(graph)
    assert attack(graph, kind, table[:2]) == attack(graph, kind, table.elements[:2])


def test_the_second_largest_among_many_that_merge():
    for seed in range(30):
        path = kscc.as_graph(np.eye(60, k=1), directed=False)
        found = kscc.edge_attack(path, seed=seed)
        for step in range(60):
            cuts = np.sort(found.elements[:step].max(axis=1, initial=0))
            assert_curves(found, step, np.diff([0, *cuts, 60]).tolist())


def test_degree_takes_the_largest_product_in_what_is_left():
    for graph, n, edges in variants(6, 150, 3, range(40)):
        left = list(range(n))
        for vertex in kscc.vertex_attack(graph).elements.tolist():
            tails, heads = [a for a, _ in edges], [b for _, b in edges]
            assert vertex == max(left, key=lambda v: tails.count(v) * heads.count(v))
            left.remove(vertex)
            edges = [edge for edge in edges if vertex not in edge]
        assert not left


@pytest.mark.parametrize("kind", KINDS)
def test_seeds_threads_weights_and_the_bar(kind, eager_threads, capsys):
    graph = build(*glued(np.random.default_rng(0), 60, 3))
    weighted = kscc.Graph.from_edges(*graph.to_edges().T, weights=np.arange(graph.n_edges) - 9)
    alone = attack(graph, kind, "random", 2, workers=1)
    assert not eager_threads
    assert attack(weighted, kind, "random", 2, workers=2) == alone
    assert eager_threads
    assert attack(graph, kind, "random", 2, seed=1, progress=True) != alone
    assert "attack: 100%" in capsys.readouterr().err


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("work", [0, 20_000])
def test_ctrl_c(kind, work):
    interrupted(lambda: attack(build(2000, ring(range(2000), 8)), kind), after=work)


def test_the_result_is_an_immutable_value_with_names():
    graph = nx.DiGraph([("<a>", (0, 1)), ((0, 1), "c"), ("c", "<a>")])
    vertices, edges = kscc.vertex_attack(graph, [(0, 1)]), kscc.edge_attack(graph, graph.edges)
    assert vertices.at(-1).to_sets() == [{"<a>"}, {"c"}]
    assert vertices.to_frame().to_dict("list") == {
        "removed": [0, 1],
        "vertex": [None, (0, 1)],
        "n_components": [1, 2],
        "largest": [3, 1],
        "second_largest": [0, 1],
        "pairs": [3, 0],
    }
    assert list(edges.to_frame())[:3] == ["removed", "source", "target"]
    assert repr(edges).startswith("Attack on 3 of 3 edges, 1-edge components")
    assert kscc.vertex_attack(graph, graph.nodes) == kscc.vertex_attack(graph, iter(graph))
    for found in (vertices, edges):
        data = pickle.dumps(found)
        twin = pickle.loads(data)
        assert b"kscc_numba._" not in data
        assert (twin, hash(twin), twin.stats) == (found, hash(found), found.stats)
        assert twin.at(1) == found.at(1)
        assert not any(array.flags.writeable for array in (twin.elements, twin.largest))
    with pytest.raises(IndexError, match="no step 2"):
        vertices.at(2)


@pytest.mark.parametrize(
    ("kind", "order", "error", "words"),
    [
        ("vertex", ["a", "z"], ValueError, "'z' is not a vertex"),
        ("vertex", list("abcb"), ValueError, "removes 'b' twice, at the places 1 and 3"),
        ("vertex", "betweenness", ValueError, "'degree', 'random' or a sequence of vertices"),
        ("vertex", {"a": 0.5}, TypeError, "not a dict: pass sorted"),
        ("vertex", {"a"}, TypeError, "not a set"),
        ("vertex", 2, TypeError, "order must be"),
        ("edge", [("a", "c")], ValueError, "'a' -> 'c' is not an edge"),
        ("edge", [("a", "b"), ("b", "a")], ValueError, "removes 'b' -> 'a' twice"),
        ("edge", ["a"], ValueError, "must be pairs"),
        ("edge", "degree", ValueError, "'random' or a sequence of edges"),
    ],
)
def test_a_wrong_order_is_named(kind, order, error, words):
    with pytest.raises(error, match=words):
        attack(nx.path_graph("abc"), kind, order)
