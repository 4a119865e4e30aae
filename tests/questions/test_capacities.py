"""Weights as capacities, in components, blocks, cuts and pairs."""

import csv
import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp
import weight_oracles as oracle
from graphs import as_lists, clique, onion, ring, two_way
from interrupts import interrupted
from scipy.sparse.csgraph import maximum_flow
from weighted_graphs import LAWS, build, grid, matrix, medium, repeated, small

import kscc_numba as kscc
from kscc_numba._questions import arguments as _asking

QUESTIONS = {
    "components": lambda g, k, **o: kscc.edge_components(g, k, **o),
    "blocks": lambda g, k, **o: kscc.edge_blocks(g, k, **o),
    "cut": lambda g, k, **o: kscc.edge_cut(g, k, **o),
    "pair": lambda g, k, **o: kscc.edge_cut(g, k, source=0, target=1, **o),
    "test": lambda g, k, **o: kscc.is_k_edge_connected(g, k, **o),
}


def near(value, exact):
    return value == exact if isinstance(value, int) else math.isclose(value, exact, rel_tol=1e-12)


def around(value):
    """Values of k at a cut's weight, and just above it."""
    if value.denominator == 1 and value < 2**62:
        return [k for k in (int(value), int(value) + 1) if k]
    return [float(value), float(value) * (1 + 1e-8)]


def check_cut(cut, n, edges):
    """Return the exact weight of a cut, which must list all edges between its sides."""
    before, after = cut.source_side.tolist(), cut.sink_side.tolist()
    assert before
    assert after
    assert sorted(before + after) == list(range(n))
    crossing = [(a, b, w) for a, b, w in edges if a in before and b in after]
    assert cut.elements.tolist() == sorted([a, b] for a, b, _ in crossing)
    weight = sum(Fraction(w) for _, _, w in crossing)
    assert near(cut.value, weight)
    return weight


@pytest.mark.parametrize("law", LAWS)
def test_components_and_blocks_are_those_of_exact_brute_force(law):
    for graph, n, edges in small(law, 50):
        splits = oracle.splits(n, edges)
        for k in {k for _, value in splits[:3] for k in around(value)}:
            expected = oracle.components(n, edges, k, splits)
            assert as_lists(kscc.edge_components(graph, k)) == expected
            assert as_lists(kscc.edge_blocks(graph, k)) == oracle.blocks(n, edges, k)


@pytest.mark.parametrize("law", LAWS)
def test_cuts_are_those_of_exact_brute_force(law):
    for graph, n, edges in small(law, 80, range(2, 9)):
        cuts = oracle.cuts(edges, (1 << n) - 1)
        for pair in ({}, {"source": 0, "target": n - 1}, {"source": 1, "target": 0}):
            least = oracle.between(cuts, *pair.values()) if pair else Fraction(min(cuts.values()))
            cut = kscc.edge_cut(graph, **pair)
            assert math.isclose(check_cut(cut, n, edges), least, rel_tol=1e-12)
            assert near(cut.value, least)
            assert kscc.edge_connectivity(graph, **pair) == cut.value
            assert not pair or (
                pair["source"] in cut.source_side and pair["target"] in cut.sink_side
            )
            for k in around(Fraction(least)):
                cut, holds = kscc.edge_cut(graph, k, **pair), least >= oracle.bar(edges, k)
                assert cut is None if holds else check_cut(cut, n, edges) < k
                assert pair or kscc.is_k_edge_connected(graph, k) == holds


@pytest.mark.parametrize("k", [3, 5, 7])
def test_whole_weights_are_parallel_edges(k, monkeypatch):
    monkeypatch.setattr(_asking, "_MANY_REPEATS", math.inf)
    for weighted in medium(k, 45):
        graph = repeated(weighted)
        expected = kscc.edge_components(graph, k), kscc.edge_blocks(graph, k)
        for scale in (1, 1 / 3):
            for find, sets in zip((kscc.edge_components, kscc.edge_blocks), expected, strict=True):
                assert as_lists(find(weighted * scale, k * scale, weight=True)) == as_lists(sets)
        core = weighted[expected[0][0]][:, expected[0][0]]
        assert kscc.edge_connectivity(core, weight=True) == kscc.edge_connectivity(repeated(core))


def test_pairs_agree_with_scipy():
    rng = np.random.default_rng(0)
    for weighted in medium(0, 30):
        weighted.data = rng.integers(1, 10**6, weighted.nnz).astype(np.int32)
        graph = kscc.as_graph(weighted, weight=True)
        for s, t in rng.permutation(weighted.shape[0])[:8].reshape(-1, 2).tolist():
            expected = maximum_flow(sp.csr_array(weighted.toarray()), s, t).flow_value
            assert kscc.edge_connectivity(graph, source=s, target=t) == expected


def test_many_parallel_edges_become_one_arc():
    weighted = grid(np.random.default_rng(0), 12, 200)
    graph = repeated(weighted)
    for find in (kscc.edge_components, kscc.edge_blocks):
        found = find(graph, 200)
        assert found == find(weighted, 200, weight=True)
        assert found.stats.work < graph.n_edges
    cut, paths = kscc.edge_cut(graph), kscc.edge_disjoint_paths(graph, 0, 143)
    assert cut.value == len(cut.elements) == kscc.edge_connectivity(weighted, weight=True)
    assert len(paths) == kscc.edge_connectivity(weighted, source=0, target=143, weight=True)


def test_the_published_graphs(shared):
    with (shared / "weighted" / "expected.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        path = shared / "weighted" / row["file"]
        graph = kscc.read_graph(path, member=row["member"] or None, weight=True)
        assert kscc.edge_components(graph, int(row["k"])).sizes[0] == int(row["largest_at_k"])
        assert kscc.edge_dendrogram(graph).levels[0] == int(row["highest_k"])


def test_a_sum_that_rounds_down_still_reaches_k():
    edges = [(0, 1, 0.1), (0, 2, 0.7), (1, 0, 5), (2, 0, 5), (1, 2, 5), (2, 1, 5)]
    assert kscc.is_k_edge_connected(build(3, edges), 0.8)
    assert not kscc.is_k_edge_connected(build(3, edges), 0.8 * (1 + 2e-9))


def test_whole_weights_give_ints_and_take_a_real_k():
    counts = np.array([[0, 3.0], [4, 0]])
    assert repr(kscc.edge_connectivity(counts, weight=True)) == "3"
    found = [kscc.edge_components(counts, k, weight=True) for k in (0.5, 3.0, Fraction(7, 2))]
    assert [(len(sets), repr(sets.k)) for sets in found] == [(1, "0.5"), (1, "3"), (2, "3.5")]


@pytest.mark.parametrize("weight", [2**61, 2**63 - 1, 1.7e308, 5e-324])
def test_extreme_weights_do_not_wrap(weight):
    graph = build(4, [(a, b, weight) for a, b in clique(range(4))])
    assert len(kscc.edge_components(graph, weight)) == len(kscc.edge_blocks(graph, weight)) == 1
    assert kscc.edge_connectivity(graph) >= weight
    assert kscc.edge_connectivity(graph, source=0, target=1) >= weight
    assert kscc.edge_dendrogram(graph).levels[0] >= weight or weight < 1e-300
    assert len(kscc.edge_components(graph, 10**400)) == 4


@pytest.mark.parametrize("ask", QUESTIONS.values(), ids=QUESTIONS)
def test_bad_weights_and_a_bad_k_are_named(ask):
    graph = kscc.Graph.from_edges([0, 1], [1, 0], weights=[1, -2.5])
    with pytest.raises(ValueError, match=r"weight of 1 -> 0 is negative \(-2.5\)"):
        ask(graph, 1)
    for k in (0, -1.5, math.nan, math.inf):
        with pytest.raises(ValueError, match="k must be"):
            ask(np.ones((2, 2)), k, weight=True)
    for k, weight in (("2", True), (True, True), (1.5, None)):
        with pytest.raises(TypeError, match="k must be"):
            ask(np.ones((2, 2)), k, weight=weight)


def test_weights_count_only_where_they_are_asked_for():
    counts = np.array([[0, 9, 9], [9, 0, 9], [9, 9, 0]])
    graph = kscc.as_graph(counts, weight=True)
    assert kscc.edge_connectivity(counts) == kscc.edge_connectivity(graph, weight=False) == 2
    assert kscc.edge_connectivity(graph) == 18
    assert kscc.vertex_connectivity(graph) == len(kscc.edge_disjoint_paths(graph, 0, 1)) == 2
    assert len(kscc.vertex_components(graph, 3)) == 0
    assert len(kscc.strong_components(kscc.as_graph(counts / 100, weight=True))) == 1


def test_what_counts_edges_refuses_weights_and_names_the_way_on():
    graph = kscc.as_graph(np.ones((3, 3)), weight=True)
    with pytest.raises(ValueError, match="use edge_dendrogram"):
        kscc.edge_hierarchy(graph)
    for method in ("basic", "hierarchical", "local"):
        with pytest.raises(ValueError, match="weight=False"):
            kscc.edge_components(graph, method=method)
        assert len(kscc.edge_components(graph, method=method, weight=False)) == 1


@pytest.mark.parametrize("n", [0, 1, 3])
def test_a_graph_without_edges(n):
    graph = build(n, [])
    assert len(kscc.edge_components(graph, 0.5)) == len(kscc.edge_blocks(graph, 0.5)) == n
    assert kscc.edge_connectivity(graph) == 0
    assert not kscc.is_k_edge_connected(graph, 0.5)


@pytest.mark.parametrize("find", [kscc.edge_components, kscc.edge_blocks])
def test_threads_do_not_change_the_answer(find, eager_threads):
    for i, weighted in enumerate(medium(1, 60)):
        alone = find(weighted, 4 + i % 3, weight=True, workers=1)
        assert find(weighted, 4 + i % 3, weight=True, workers=2 + i % 2) == alone
    assert eager_threads


@pytest.mark.parametrize("find", [kscc.edge_components, kscc.edge_blocks])
def test_progress_shows_a_bar_that_fills(find, capsys):
    find(np.ones((5, 5)) / 4, 0.5, weight=True, progress=True)
    assert "0.5-edge" in (shown := capsys.readouterr().err)
    assert "100%" in shown


@pytest.mark.parametrize("ask", QUESTIONS.values(), ids=QUESTIONS)
def test_ctrl_c_ends_the_search(ask):
    pairs = ring(range(1000), 3)
    graph = kscc.as_graph(matrix(1000, pairs, np.full(3000, 1.5)), weight=True)
    interrupted(lambda: ask(graph, 4.5), after=2000)
    assert kscc.edge_components(graph, 4.5).sizes.tolist() == [1000]


def work_per_edge(weighted, k):
    return kscc.edge_components(weighted, k, weight=True, workers=1).stats.work / weighted.nnz


def test_peeling_alone_takes_a_path_apart():
    pairs = two_way([(v, v + 1) for v in range(3000)])
    found = kscc.edge_components(matrix(3001, pairs, [2] * 6000), 3, weight=True)
    assert (len(found), found.stats.rounds) == (3001, 0)


def test_repair_follows_a_cascade_of_cuts_without_a_new_sweep():
    n, pairs = onion(500, 2, 4000, 3)
    found = kscc.edge_components(matrix(n, pairs, [2.5] * len(pairs)), 5, weight=True)
    assert len(found) == 501
    assert found.stats.work < 60 * len(pairs)


def test_kept_flow_goes_round_a_ring_once():
    assert work_per_edge(matrix(3000, ring(range(3000), 3), [2] * 9000), 6) < 30


def test_a_root_in_a_small_component_costs_only_that_component():
    links = [(5 * i, 5 * i + 5 * j) for i in range(997) for j in (1, 2, 3)]
    pairs = [edge for i in range(1000) for edge in clique(range(5 * i, 5 * i + 5))]
    weights = [10] * len(pairs) + [1] * 2 * len(links)
    assert work_per_edge(matrix(5000, pairs + two_way(links), weights), 10) < 30


def test_equal_weights_both_ways_need_one_direction():
    weighted = matrix(1000, two_way(ring(range(1000), 4)), [3] * 8000)
    symmetric = work_per_edge(weighted, 20)
    weighted.data[0] += 1
    assert symmetric < 0.8 * work_per_edge(weighted, 20)


def test_a_bad_k_is_told_what_weights_allow():
    with pytest.raises(ValueError, match="k must be positive and finite, not 0"):
        kscc.edge_components(np.ones((2, 2)), 0, weight=True)
    with pytest.raises(TypeError, match="weight=True takes a real k"):
        kscc.edge_components(np.ones((2, 2)), 2.5)
    assert len(kscc.edge_components(np.ones((2, 2)), 10**400, weight=True)) == 2
