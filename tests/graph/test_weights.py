"""Weights from every input, against sums in a dictionary."""

import collections
from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.sparse as sp
from graphs import build, edges_of, triples_of, weighted_graphs

import kscc_numba as kscc
from kscc_numba._graph.conversion import convert

FORMATS = ("csr", "csc", "coo", "lil", "dok", "bsr", "dia")


def summed(triples):
    totals = collections.defaultdict(int)
    for a, b, weight in triples:
        totals[a, b] += weight
    return sorted((a, b, weight) for (a, b), weight in totals.items() if a != b)


def kept(triples, directed=True):
    both = [*triples, *([] if directed else [(b, a, w) for a, b, w in triples])]
    return sorted(edge for edge in both if edge[0] != edge[1])


def from_triples(n, triples, **options):
    return build(n, [edge[:2] for edge in triples], weights=[e[2] for e in triples], **options)


def star(weights):
    return kscc.Graph.from_edges([0] * len(weights), range(1, len(weights) + 1), weights=weights)


def test_repeats_add_up_unless_they_are_kept():
    for n, triples in weighted_graphs(0, 60):
        graph = from_triples(n, triples)
        assert triples_of(graph) == summed(triples)
        assert graph._data.dropped == build(n, [edge[:2] for edge in triples])._data.dropped
        for directed in (True, False):
            graph = from_triples(n, triples, parallel_edges=True, directed=directed)
            assert sorted(triples_of(graph)) == kept(triples, directed)


def test_an_undirected_pair_may_be_listed_either_way_or_both():
    rng = np.random.default_rng(0)
    for n, triples in weighted_graphs(1, 60):
        edges = summed((min(a, b), max(a, b), w) for a, b, w in triples)
        ways = [
            [(a, b, w), (b, a, w)][slice(*rng.choice([(0, 1), (1, 2), (0, 2)]))]
            for a, b, w in edges
        ]
        listed = [edge for way in ways for edge in way]
        graph = from_triples(n, listed, directed=False)
        assert triples_of(graph) == kept(edges, directed=False)
        assert triples_of(kscc.as_graph(from_triples(n, listed), directed=False)) == triples_of(
            graph
        )
        assert (
            graph._data.dropped == build(n, [e[:2] for e in listed], directed=False)._data.dropped
        )


@pytest.mark.parametrize(
    "weights", [(1, 2), (0, 1e-30), (1.0, 1 + 1e-9), (2**59, 2**59 + 1), (np.inf, 1), (1, -np.inf)]
)
def test_an_undirected_pair_has_one_weight(weights):
    with pytest.raises(
        ValueError, match=r"'a' -> 'b' has the weight .* 'b' -> 'a' has .* repeats="
    ):
        kscc.Graph.from_edges(["a", "b"], ["b", "a"], weights=weights, directed=False)


def test_a_correlation_matrix_is_symmetric_although_its_halves_are_rounded_apart():
    matrix = np.corrcoef(np.random.default_rng(0).random((20, 30)))
    matrix[0, 1] = np.nextafter(matrix[1, 0], 1)
    held = kscc.as_graph(matrix, weight=True, directed=False).to_scipy().toarray()
    assert (held == held.T).all()
    assert np.allclose(held + np.eye(20), matrix)


@pytest.mark.parametrize("form", FORMATS)
def test_every_sparse_format_gives_its_values(form):
    for n, triples in weighted_graphs(2, 20):
        if n and triples:
            tails, heads, values = zip(*triples, strict=True)
            matrix = sp.coo_array((values, (tails, heads)), shape=(n, n)).asformat(form)
            graph, dense = kscc.as_graph(matrix, weight=True), matrix.toarray()
            assert triples_of(graph) == [(a, b, dense[a, b]) for a, b in edges_of(matrix)]
            assert graph._data.dropped == convert(matrix).dropped
            assert kscc.as_graph(matrix).weights is None


def test_rows_in_any_order_with_loops_and_repeats():
    for n, triples in weighted_graphs(3, 40):
        for listed in (sorted(triples, key=lambda edge: edge[0]), sorted(triples)):
            tails, heads, values = np.array(listed, float).reshape(-1, 3).T
            arrays = values, heads.astype(np.int32), tails.searchsorted(np.arange(n + 1))
            matrix = sp.csr_array(arrays, shape=(n, n), copy=True)
            assert triples_of(kscc.as_graph(matrix, weight=True)) == summed(triples)
            assert (matrix.data.tolist(), matrix.indices.tolist()) == (list(values), list(heads))


@pytest.mark.parametrize("values", [[2, 3], [2.5, 3]])
def test_a_canonical_matrix_is_borrowed_for_a_call_and_copied_for_a_graph(values):
    matrix = sp.csr_array((values, np.int32([1, 0]), np.int32([0, 1, 2])))
    assert np.shares_memory(convert(matrix, weight=True).weights, matrix.data)
    graphs = [kscc.as_graph(matrix, weight=True), star(matrix.data)]
    matrix.data[:], matrix.indices[:] = 7, 0
    assert triples_of(graphs[0]) == [(0, 1, values[0]), (1, 0, 3)]
    assert graphs[1].weights.tolist() == values
    assert (graphs[0].weights.flags.writeable, matrix.data.flags.writeable) == (False, True)


def test_dense_weights_leave_the_edges_as_they_are():
    rows = [[9, 2, np.nan], [0, np.nan, -0.5], [np.inf, 4, 0]]
    expected = [(0, 1, 2), (1, 2, -0.5), (2, 1, 4)]
    for matrix in (
        rows,
        np.array(rows, ">f4"),
        np.array(rows).view(np.matrix),
        np.array(rows, complex),
    ):
        assert triples_of(kscc.as_graph(matrix, weight=True)) == expected
    assert triples_of(kscc.as_graph(np.ma.masked_equal(rows, 2), weight=True)) == expected[1:]
    frame = pd.DataFrame(rows, list("abc"), list("abc"))[list("cab")]
    named = [("abc"[a], "abc"[b], w) for a, b, w in expected]
    assert triples_of(kscc.as_graph(frame, weight=True)) == named


def test_large_integers_beside_floats_are_not_rounded():
    big = 2**55 + 1
    frame = pd.DataFrame({"b": [big, 0], "a": [np.nan, 2.0]}, ["a", "b"])
    for matrix in ([[0, big], [2.0, 0]], frame, frame.convert_dtypes()):
        assert kscc.as_graph(matrix, weight=True).weights.tolist() == [big, 2]
    assert star([big, 2.0]).weights.tolist() == [big, 2]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("parallel", [False, True])
def test_other_packages_give_an_attribute_or_their_payloads(directed, parallel):
    for n, triples in weighted_graphs(4, 25):
        if not parallel:
            triples = summed(e if directed else (*sorted(e[:2]), e[2]) for e in triples)
        kind = [[nx.Graph, nx.DiGraph], [nx.MultiGraph, nx.MultiDiGraph]][parallel][directed]
        ours, theirs = (
            nx.empty_graph(n, kind),
            (rustworkx.PyDiGraph if directed else rustworkx.PyGraph),
        )
        ours.add_edges_from((a, b, {"weight": w, 0: w}) for a, b, w in triples)
        values = [edge[2] for edge in triples]
        attributes = {"weight": values, "w": values}
        other = igraph.Graph(n, [e[:2] for e in triples], directed=directed, edge_attrs=attributes)
        plain, records = theirs(), theirs()
        for graph, payload in ((plain, lambda w: w), (records, lambda w: {"weight": w, "w": w})):
            graph.add_nodes_from(range(n + 1))
            graph.add_edges_from([(n, n, None), *((a, b, payload(w)) for a, b, w in triples)])
            graph.remove_node(n)
        inputs = [(ours, 0), (other, "w"), (records, "w"), (plain, np.True_)]
        for graph, weight in [*inputs, (ours, True), (other, True), (records, True)]:
            assert sorted(triples_of(kscc.as_graph(graph, weight=weight))) == kept(
                triples, directed
            )
            assert (
                kscc.as_graph(graph).weights is kscc.as_graph(graph, weight=False).weights is None
            )


@pytest.mark.parametrize(
    ("weights", "dtype"),
    [
        (np.array([1.0, -2.0, 0.0], np.float16), np.int64),
        (np.array([1.0] * 40_000 + [0.5]), np.float64),
        (np.array([True, False]), np.int64),
        (np.array([1, 2, 3, 4], ">i2")[::2], np.int64),
        (np.array([2**61, 2**61 - 1], np.uint64), np.int64),
        (np.array([2**61, -(2**61)]), np.float64),
        (np.array([-(2**63), 1]), np.float64),
        (np.array([2**64 - 2048, 1], np.uint64), np.float64),
        (np.array([2.0**61, 2.0**60]), np.int64),
        (np.array([2.0**63, 1.0]), np.float64),
        ([1e308, 1e308, 1e-308], np.float64),
        ([2**62 - 1], np.int64),
        ([2**70, 1], np.float64),
        ([Fraction(1, 4), Decimal("1.5"), np.float32(2), True], np.float64),
        (pd.array([1, 2], "Int8"), np.int64),
    ],
)
def test_whole_weights_are_integers_while_their_sum_is_exact(weights, dtype):
    held = star(weights).weights
    assert held.dtype == dtype
    assert held.tolist() == [getattr(w, "item", lambda w=w: w)() for w in weights]


@pytest.mark.parametrize(
    "dtype", [bool, np.int8, np.uint8, np.int32, np.uint32, np.int64, np.uint64]
)
def test_repeats_never_wrap(dtype):
    top = 1 if dtype is bool else int(np.iinfo(dtype).max)
    values, zeros = np.full(4, top, dtype), np.zeros(4, np.int32)
    coo = sp.coo_array((values, (zeros, zeros + 1)), shape=(2, 2))
    csr = sp.csr_array((values, zeros + 1, [0, 4, 4]), shape=(2, 2))
    for matrix in (coo, csr):
        assert kscc.as_graph(matrix, weight=True).weights.tolist() == [float(4 * top)]


def test_halves_that_add_up_are_whole_and_a_finite_sum_stays_finite():
    assert from_triples(2, [(0, 1, 0.5)] * 2).weights.dtype == np.int64
    for parallel in (False, True):
        graph = from_triples(2, [(0, 1, 1e308)] * 2, parallel_edges=parallel)
        assert graph.to_scipy()[0, 1] == np.finfo(float).max
    assert from_triples(2, [(0, 1, 1e308), (0, 1, np.inf)]).weights.tolist() == [np.inf]


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (None, "is missing"),
        (pd.NA, "is missing"),
        (np.nan, r"is missing \(NaN\)"),
        (Decimal("1e400"), "is too large"),
        (10**400, "is too large"),
        ("3", "is not a real number: '3'"),
        (1j, "is not a real number: 1j"),
        ([1], r"is not a real number: \[1\]"),
        (np.timedelta64(1, "s"), "is not a real number"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_bad_weight_names_its_edge_unless_that_is_a_loop(value, words):
    with pytest.raises(ValueError, match=f"the weight of 'c' -> 'a' {words}"):
        kscc.Graph.from_edges(list("aca"), list("aab"), weights=[1, value, 2])
    with pytest.raises(ValueError, match=f"the weight of 'c' -> 'a' {words}"):
        kscc.as_graph(nx.DiGraph([("a", "b", {"w": 1}), ("c", "a", {"w": value})]), weight="w")
    assert from_triples(2, [(0, 0, value), (0, 1, 2)]).weights.tolist() == [2]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("value", [np.nan, 1j])
def test_a_bad_entry_of_a_sparse_matrix_names_its_edge(form, value):
    matrix = sp.csr_array(np.array([[0, 0, 0], [0, 0, 1], [value, 1, 0]])).asformat(form)
    with pytest.raises(ValueError, match="the weight of 2 -> 0 is"):
        kscc.as_graph(matrix, weight=True)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: star(np.ma.masked_equal([1, 2], 2)), "0 -> 2 is missing"),
        (lambda: star(np.array(["1"])), "0 -> 1 is not a real number: '1'"),
        (lambda: star(np.ones((1, 2))), "one-dimensional"),
        (lambda: build(2, [(0, 1)], weights=[1, 2]), "1 edges but 2 weights"),
        (lambda: build(2, [(0, 1)], weights=True), "sequence of numbers"),
        (lambda: kscc.as_graph([[0]], weight="w"), "weight=True takes its values"),
        (lambda: kscc.as_graph([[0]], weight=[1]), "Graph.from_edges"),
        (lambda: kscc.as_graph(build(1, []), weight=True), "has no weights"),
        (lambda: kscc.as_graph(star([1]), weight="w"), "use weight=True"),
        (lambda: kscc.as_graph(nx.Graph([(0, 1, {"w": 1})]), weight=True), "one of 'w'"),
        (lambda: kscc.as_graph(nx.Graph([(0, 1, {"w": 1}), (1, 2)]), weight="w"), "1 -> 2 is miss"),
        (lambda: kscc.as_graph(igraph.Graph([(0, 1)]), weight=True), "no attributes"),
        (lambda: kscc.as_graph(rustworkx.generators.path_graph(2), weight=True), "no attributes"),
    ],
)
def test_weights_that_are_not_there_get_advice(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()


@pytest.mark.parametrize(
    "path", [nx.path_graph(3), igraph.Graph([(0, 1), (1, 2)]), rustworkx.generators.path_graph(3)]
)
def test_only_a_flow_offers_to_go_without_weights(path):
    with pytest.raises(ValueError, match=r"no attributes at all.*pass weight=False"):
        kscc.maximum_flow(path, 0, 2)
    assert kscc.maximum_flow(path, 0, 2, weight=False).value == 1
    with pytest.raises(ValueError, match=r"no attributes at all$"):
        kscc.threshold_dendrogram(path)


def test_a_graph_keeps_its_weights_unless_told_not_to():
    graph = from_triples(2, [(0, 1, 3), (0, 1, 4)], parallel_edges=True)
    assert kscc.as_graph(graph) is kscc.as_graph(graph, weight=True) is graph
    bare = kscc.as_graph(graph, weight=False)
    assert (bare.weights, bare.n_edges, graph.weights.tolist()) == (None, 2, [3, 4])
    assert graph._data.simple.weights is star([1])._data.simple.weights is None
    assert repr(graph) == "<Graph: 2 vertices, 2 weighted edges>"
