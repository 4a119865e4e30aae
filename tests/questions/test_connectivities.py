"""Every vertex to a root, every pair, and the blocks for every k."""

import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import weight_oracles
from graphs import KINDS, build, ring, two_way, variants
from interrupts import interrupted
from weighted_graphs import LAWS, grid, medium, small
from weighted_graphs import build as weighted

import kscc_numba as kscc


def by_pairs(kind, graph, **end):
    """Call for each vertex as the other end."""
    ((name, own),) = end.items()
    ask, other = getattr(kscc, f"{kind}_connectivity"), "target" if name == "sources" else "source"
    return [0 if v in own else ask(graph, **end, **{other: v}) for v in range(graph.n_vertices)]


@pytest.mark.parametrize("law", LAWS)
def test_weighted_flows_are_those_of_brute_force(law, any_engine):
    for graph, n, edges in small(law, 40):
        cuts, expected = weight_oracles.cuts(edges, (1 << n) - 1), np.zeros((n, n), object)
        for u, v in itertools.permutations(range(n), 2):
            expected[u, v] = weight_oracles.between(cuts, u, v)
        matrix, tree = kscc.edge_connectivity_matrix(graph), kscc.block_dendrogram(graph)
        share = 0 if matrix.dtype.kind == "i" else Fraction(1, 10**10)
        for u, v in itertools.product(range(n), repeat=2):
            assert abs(Fraction(matrix[u, v].item()) - expected[u, v]) <= share * expected[u, v]
            smaller = min(expected[u, v], expected[v, u]) or (math.inf if u == v else math.nan)
            assert tree.between(u, v) == pytest.approx(float(smaller), 2e-9, 0, nan_ok=True)
        for v in range(n):
            assert np.allclose(kscc.edge_connectivities(graph, source=v), matrix[v], 1e-10, 0)
            assert np.allclose(kscc.edge_connectivities(graph, target=v), matrix[:, v], 1e-10, 0)
        for level in tree.levels.tolist():
            step = 1 if isinstance(level, int) else level * 1e-6
            for k in {level, level + step, level - step} - {0}:
                assert tree.at(k) == kscc.edge_blocks(graph, k)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("density", [1, 3, 6])
def test_unit_flows_are_those_of_the_pairs(kind, density):
    rng = np.random.default_rng(density)
    for graph, n, _ in variants(0, 30, density, range(2, 30)):
        for name in ("sources", "targets"):
            end = {name: rng.permutation(n)[: rng.integers(1, 4)].tolist()}
            found = getattr(kscc, f"{kind}_connectivities")(graph, **end)
            assert (found.dtype, found.tolist()) == (np.int64, by_pairs(kind, graph, **end))
        rows, columns = (rng.integers(n, size=rng.integers(0, 8)) for _ in range(2))
        matrix = getattr(kscc, f"{kind}_connectivity_matrix")(graph, rows, columns)
        expected = [np.array(by_pairs(kind, graph, sources=[u]))[columns].tolist() for u in rows]
        assert (matrix.shape, matrix.tolist()) == ((len(rows), len(columns)), expected)


@pytest.mark.parametrize("scale", [1, 0.1])
def test_larger_graphs_agree_with_pairs_and_blocks(scale, any_engine, eager_threads):
    for matrix in medium(3, 18):
        graph = kscc.as_graph(matrix * scale, weight=True)
        found = kscc.edge_connectivities(graph, target=0)
        assert np.allclose(found, by_pairs("edge", graph, targets=[0]), 1e-10, 0)
        tree = kscc.block_dendrogram(graph, workers=1)
        for k in (np.arange(1, tree.levels.max(initial=0) / scale + 2) * scale).tolist():
            assert tree.at(k) == kscc.edge_blocks(graph, k, workers=1)
        shared = kscc.block_dendrogram(graph, workers=3)
        assert np.allclose(shared.to_linkage(), tree.to_linkage())
        assert np.allclose(shared.levels, tree.levels)
    assert eager_threads


def test_threads_share_the_rows_of_a_matrix(eager_threads):
    graph = kscc.as_graph(grid(np.random.default_rng(0), 9), weight=True)
    for ask in (kscc.edge_connectivity_matrix, kscc.vertex_connectivity_matrix):
        assert np.array_equal(ask(graph, workers=3), ask(graph, workers=1))
    assert len(eager_threads) == 4


def test_an_undirected_graph_agrees_with_a_gomory_hu_tree():
    igraph = pytest.importorskip("igraph")
    for matrix in itertools.islice(medium(4, 40), 0, None, 4):  # the symmetric ones
        n, theirs = matrix.shape[0], igraph.Graph.Weighted_Adjacency(matrix.toarray(), "undirected")
        tree, expected = theirs.gomory_hu_tree("weight"), np.zeros((n, n))
        sets = [[v] for v in range(n)]
        for edge in sorted(tree.es, key=lambda edge: -edge["flow"]):
            first, second = (next(s for s in sets if v in s) for v in edge.tuple)
            expected[np.ix_(first, second)] = expected[np.ix_(second, first)] = edge["flow"]
            sets = [s for s in sets if s not in (first, second)] + [first + second]
        found = kscc.block_dendrogram(matrix, weight=True).between(np.arange(n)[:, None], range(n))
        assert np.array_equal(np.nan_to_num(found, posinf=0), expected)
        assert np.array_equal(kscc.edge_connectivity_matrix(matrix, weight=True), expected)


@pytest.mark.parametrize("finite", [[0, 1, 2, 3], [0.1, 0.2, 1e-30]])
def test_infinite_weights_agree_with_the_pairs(finite):
    rng = np.random.default_rng(0)
    for _ in range(40):
        pairs = {(a, b) for a, b in rng.integers(6, size=(20, 2)).tolist() if a != b}
        graph = weighted(6, [(*pair, rng.choice([*finite, math.inf, math.inf])) for pair in pairs])
        expected = np.array([by_pairs("edge", graph, sources=[v]) for v in range(6)])
        assert np.allclose(kscc.edge_connectivity_matrix(graph), expected, 1e-10, 0)
        found = kscc.block_dendrogram(graph).between(*np.triu_indices(6, 1))
        smaller = np.minimum(expected, expected.T)[np.triu_indices(6, 1)]
        assert np.allclose(np.nan_to_num(found, posinf=math.inf), smaller, 2e-9, 0)


def test_between_takes_names_arrays_and_every_dendrogram():
    ends = ["a", ("b", 1), ("b", 1), "c", "d"], [("b", 1), "a", "c", ("b", 1), "a"]
    graph = kscc.Graph.from_edges(*ends, weights=[4, 5, 2, 3, 1])
    assert kscc.block_dendrogram(graph).between("a", ("b", 1)) == 4
    assert kscc.edge_dendrogram(graph).between([("b", 1), "c"], "a").tolist() == [4, 2]
    rising = kscc.threshold_dendrogram(graph, ascending=True)
    assert str(rising.between("c", ["a", ("b", 1), "c", "d"]).tolist()) == "[5.0, 3.0, -inf, nan]"
    with pytest.raises(ValueError, match="'x' is not a vertex"):
        rising.between("a", "x")
    days = np.array(["2020-01-01", "2020-03-01"], "M8[D]")
    letters = kscc.Graph.from_edges([0, 1], [1, 0], weights=days, n_vertices=3)
    tree = kscc.threshold_dendrogram(letters, ascending=True)
    assert (tree.between(0, 1), np.isnat(tree.between(0, 2))) == (days[1], True)


def test_a_block_dendrogram_says_blocks_and_pickles():
    tree = pickle.loads(pickle.dumps(kscc.block_dendrogram(np.ones((4, 4)))))
    assert repr(tree).startswith("Block dendrogram")
    assert "3-edge block" in repr(tree.at(3))
    assert tree == kscc.block_dendrogram(np.ones((4, 4))) != kscc.edge_dendrogram(np.ones((4, 4)))


@pytest.mark.parametrize("n", [0, 1])
def test_graphs_without_a_pair(n):
    assert kscc.edge_connectivity_matrix(np.zeros((n, n))).tolist() == [[0]] * n
    assert kscc.vertex_connectivity_matrix(np.zeros((n, n))).shape == (n, n)
    tree = kscc.block_dendrogram(np.zeros((n, n)))
    assert (len(tree.levels), len(tree.between([], []))) == (0, 0)


@pytest.mark.parametrize("ends", [{}, {"source": 0, "target": 1}, {"sources": [0], "target": 1}])
def test_exactly_one_end(ends):
    with pytest.raises(ValueError, match="exactly one end"):
        kscc.edge_connectivities(np.ones((3, 3)), **ends)


def test_between_broadcasts_nested_lists_and_names_shapes_that_do_not_fit():
    tree = kscc.threshold_dendrogram([[0, 9, 1], [7, 0, 1], [3, 0, 0]])
    for column in ([[0], [2]], [np.array([0]), np.array([2])]):
        assert tree.between(column, [1, 2]).tolist() == [[7, 1], [1, np.inf]]
    with pytest.raises(ValueError, match=r"shapes \(2,\) and \(3,\): for all pairs"):
        tree.between([0, 1], [0, 1, 2])
    for ragged in ([[0], [1, 2]], [0, [1]]):
        with pytest.raises(ValueError, match="same length"):
            tree.between(ragged, 0)


@pytest.mark.parametrize("find", [kscc.edge_connectivity_matrix, kscc.vertex_connectivity_matrix])
def test_rows_and_columns_need_an_order(find):
    path = build(3, [(0, 1), (1, 2)])
    with pytest.raises(TypeError, match="no order for the matrix's rows: give a list"):
        find(path, {0, 1})
    with pytest.raises(TypeError, match="no order for the matrix's columns"):
        find(path, columns=frozenset([0, 1]))
    assert find(path, dict.fromkeys([2, 0]).keys(), [1]).tolist() == [[0], [1]]


def test_a_matrix_too_large_for_memory_is_refused_first():
    with pytest.raises(MemoryError, match="fewer rows= or columns="):
        kscc.edge_connectivity_matrix(build(3_000_000, [(0, 1)]))


@pytest.mark.parametrize(
    "ask",
    [
        lambda graph, **options: kscc.vertex_connectivities(graph, source=0, **options),
        lambda graph, **options: kscc.edge_connectivity_matrix(graph, [0, 1], **options),
        lambda graph, **options: kscc.block_dendrogram(graph, **options).levels,
    ],
)
def test_ctrl_c_and_the_bar(ask, capsys):
    graph = build(1000, ring(range(1000), 3))
    interrupted(lambda: ask(graph), after=8000)
    assert ask(graph, progress=True).max() == 3
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize("weight", [None, 1, 0.1])
def test_graphs_that_are_nearly_trees_agree_with_the_sweeps(weight):
    rng = np.random.default_rng(0)
    for n in rng.integers(2, 40, 40).tolist():
        edges = two_way([(v, int(rng.integers(v))) for v in range(1, n) if rng.random() < 0.95])
        edges += edges[:3] + rng.integers(n, size=(n // 8, 2)).tolist()
        weights = None if weight is None else rng.integers(1, 9, len(edges)) * weight
        ends = np.array(edges, int).reshape(-1, 2).T
        graph = kscc.Graph.from_edges(*ends, n_vertices=n, parallel_edges=True, weights=weights)
        flows = np.array([kscc.edge_connectivities(graph, source=v) for v in range(n)])
        found = kscc.block_dendrogram(graph).between(np.arange(n)[:, None], range(n))
        assert np.allclose(np.nan_to_num(found, posinf=0), np.minimum(flows, flows.T), 2e-9, 0)
