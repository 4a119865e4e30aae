"""Dendrograms over k and over thresholds."""

import math
import pickle
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp
import weight_oracles as oracle
from graphs import as_lists, clique, ring, two_way, variants
from interrupts import interrupted
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform
from weighted_graphs import LAWS, build, grid, matrix, medium, small

import kscc_numba as kscc


def around(level):
    if isinstance(level, int):
        return level - 1, level, level + 1
    return (
        level - abs(level) * 1e-8,
        level,
        math.nextafter(level, math.inf),
        level + abs(level) * 1e-8,
    )


def passing(graph, threshold, ascending):
    """The edges that pass a threshold, each as one."""
    keep = graph.weights <= threshold if ascending else graph.weights >= threshold
    ends = graph.to_edges()[keep].T
    return kscc.Graph.from_edges(*ends, n_vertices=graph.n_vertices, parallel_edges=True)


@pytest.mark.parametrize("law", LAWS)
def test_levels_over_k_are_those_of_exact_brute_force(law):
    for graph, n, edges in small(law, 60):
        tree, splits = kscc.edge_dendrogram(graph), oracle.splits(n, edges)
        values = [value for _, value in splits if value]
        for level in tree.levels.tolist():
            assert any(math.isclose(level, value, rel_tol=1e-10) for value in values)
        is_whole = tree.levels.dtype == np.int64
        for k in {k for value in values for k in around(int(value) if is_whole else float(value))}:
            assert not k or as_lists(tree.at(k)) == oracle.components(n, edges, k, splits)


@pytest.mark.parametrize("law", ["small", "tenths", "wide", "fine"])
def test_each_level_over_k_is_the_single_call(law):
    rng = np.random.default_rng(0)
    for weighted in medium(2, 12):
        weighted.data = LAWS.get(law, lambda rng, m: rng.integers(1, 10**9, m))(rng, weighted.nnz)
        graph = kscc.as_graph(weighted, weight=True)
        tree = kscc.edge_dendrogram(graph)
        for level in rng.permutation(tree.levels.copy())[:15].tolist():
            for k in around(level):
                assert not k or tree.at(k) == kscc.edge_components(graph, k)


@pytest.mark.parametrize("k", [1, 2, 3])
@pytest.mark.parametrize("ascending", [False, True])
def test_each_threshold_is_the_single_call(k, ascending):
    rng = np.random.default_rng(k)
    graphs = [graph for graph, _, _ in small("small", 30)]
    for i, weighted in enumerate(medium(k, 12)):
        values = rng.normal(size=weighted.nnz) if i % 3 else rng.integers(-9, 9, weighted.nnz)
        edges = [*zip(*weighted.nonzero(), values.tolist(), strict=True)]
        graphs.append(build(weighted.shape[0], edges, parallel_edges=True, directed=i % 4 > 0))
    for graph in graphs:
        tree = kscc.threshold_dendrogram(graph, k, ascending=ascending)
        assert set(tree.levels.tolist()) <= set(graph.weights.tolist())
        tried = rng.permutation(tree.levels.copy())[:15].tolist() + graph.weights[:2].tolist()
        for threshold in (t for level in tried for t in around(level)):
            expected = kscc.edge_components(passing(graph, threshold, ascending), k)
            assert tree.at(threshold) == expected


def test_without_weights_the_levels_are_the_hierarchy():
    for graph, _, _ in variants(0, 80, 4, range(60)):
        tree, levels = kscc.edge_dendrogram(graph), kscc.edge_hierarchy(graph)
        assert tree.levels.max(initial=0) == levels.max_k
        assert np.nan_to_num(tree.joins).tolist() == levels.cohesion.tolist()
        assert all(tree.at(k) == levels[k] for k in range(1, levels.max_k + 1))


def test_symmetric_thresholds_are_single_linkage():
    distances = pdist(np.random.default_rng(0).random((150, 2))).round(2) + 0.01
    tree = kscc.threshold_dendrogram(squareform(distances), ascending=True)
    theirs, ours = hierarchy.linkage(distances, "single"), tree.to_linkage()
    assert tree.levels.tolist() == np.unique(theirs[:, 2]).tolist()
    for i, level in enumerate(tree.levels):
        labels = tree.at(level).labels
        for linkage, height in ((theirs, level), (ours, i + 1)):
            clusters = hierarchy.fcluster(linkage, height, "distance")
            assert len({*zip(labels, clusters, strict=True)}) == len({*labels}) == len({*clusters})


def test_sums_that_differ_by_rounding_are_one_level():
    edges = [(0, 1, 0.1), (0, 1, 0.7), (1, 0, 1), (2, 3, 0.8), (3, 2, 1)]
    assert kscc.edge_dendrogram(build(4, edges)).levels.tolist() == [0.8]


@pytest.mark.parametrize("weight", [3, 2.5, 2**60 + 1])
def test_a_level_over_k_follows_the_rule_for_k(weight):
    graph = build(2, two_way_weighted(weight))
    tree = kscc.edge_dendrogram(graph)
    good = [Decimal("2.5"), Decimal("3.0000000000000000000000000000001"), Decimal(2**60 + 1)]
    good += [Fraction(5, 2), Fraction(10**400, 3), 10**400, 1e308, 5e-324, np.float32(3), 2**60 + 2]
    for k in good:
        assert tree.at(k) == kscc.edge_components(graph, k)
    for k in [0, -1, -math.inf, math.nan, Decimal("sNaN"), "2", None, True, np.True_]:
        with pytest.raises((TypeError, ValueError)) as expected:
            kscc.edge_components(graph, k)
        with pytest.raises(expected.type, match=re.escape(str(expected.value))):
            tree.at(k)


def test_the_tolerance_counts_once_where_close_levels_are_shown_as_one():
    high, low = 1.5, 1.5 * (1 - 8e-10)
    graph = build(4, [*two_way_weighted(high), (2, 3, low), (3, 2, low)])
    tree = kscc.edge_dendrogram(graph)
    assert tree.levels.tolist() == [high]
    for again in (tree, pickle.loads(pickle.dumps(tree))):
        ks = [high * (1 + above) for above in (0, 1e-10, 5e-10, 9e-10, 2e-9)]
        assert [again.at(k) for k in ks] == [kscc.edge_components(graph, k) for k in ks]
        assert [len(again.at(k)) for k in ks] == [2, 2, 3, 3, 4]


def two_way_weighted(weight):
    return [(0, 1, weight), (1, 0, weight)]


@pytest.mark.parametrize("find", [kscc.edge_dendrogram, kscc.threshold_dendrogram])
@pytest.mark.parametrize(("n", "edges"), [(0, []), (1, []), (3, []), (3, [(0, 1, 2), (1, 2, 1.5)])])
def test_a_graph_in_which_nothing_merges(find, n, edges):
    tree = find(build(n, edges))
    assert (len(tree.levels), len(tree.at(1))) == (0, n)


def test_zeros_of_both_signs_are_one_threshold():
    edges = [(0, 1, -0.0), (1, 0, 0.5), (2, 3, 0.0), (3, 2, 0.5), (1, 2, -1.5), (2, 1, 3)]
    assert kscc.threshold_dendrogram(build(4, edges)).levels.tolist() == [0, -1.5]


def test_bad_input_says_what_to_do():
    with pytest.raises(ValueError, match="no weights: build it again"):
        kscc.threshold_dendrogram(kscc.as_graph(np.ones((3, 3))))
    with pytest.raises(ValueError, match="thresholds need weights: pass weight=True"):
        kscc.threshold_dendrogram(np.ones((3, 3)), weight=None)
    with pytest.raises(ValueError, match="0 -> 1 is negative"):
        kscc.edge_dendrogram(-np.ones((3, 3)), weight=True)
    with pytest.raises(TypeError, match="k must be an integer"):
        kscc.threshold_dendrogram(np.ones((3, 3)), 1.5)
    assert not len(kscc.threshold_dendrogram(np.ones((3, 3)), 10**30).levels)


FINDERS = {
    "over k": lambda graph, **options: kscc.edge_dendrogram(graph, weight=True, **options),
    "k = 1": lambda graph, **options: kscc.threshold_dendrogram(graph, **options),
    "k = 3": lambda graph, **options: kscc.threshold_dendrogram(graph, 3, **options),
}


@pytest.mark.parametrize("find", FINDERS.values(), ids=FINDERS)
def test_ten_times_the_distinct_weights_do_not_double_the_work(find):
    rng = np.random.default_rng(0)
    weighted = sp.random_array((2000, 2000), density=0.005, format="csr", random_state=rng)
    shares, work = weighted.data, []
    for count in (30, 300, 3000):
        weighted.data = np.ceil(shares * count)
        work.append(find(weighted, workers=1).stats.work)
    assert work[1] < 2 * work[0]
    assert work[2] < 2 * work[1]


def test_a_cut_that_no_degree_shows_is_not_found_by_halving_its_value():
    pairs = [*clique(range(30)), *clique(range(30, 60)), *two_way([(0, 30)])]
    tree = kscc.edge_dendrogram(matrix(60, pairs, [1e9] * 1740 + [math.pi] * 2), weight=True)
    assert tree.levels.tolist() == [29e9, math.pi]
    assert tree.stats.work < 40 * len(pairs)


def test_a_chain_of_such_cuts_is_not_taken_one_by_one():
    inner = [edge for i in range(500) for edge in clique(range(4 * i, 4 * i + 4))]
    links = two_way([(4 * i, 4 * i + 4) for i in range(499)])
    weights = [10**6] * len(inner) + [*range(1, 500)] * 2
    tree = kscc.edge_dendrogram(matrix(2000, inner + links, weights), weight=True)
    assert tree.levels.tolist() == [3 * 10**6, *range(499, 0, -1)]
    assert tree.stats.work < 600 * len(weights)


@pytest.mark.parametrize("name", ["over k", "k = 3"])  # for k = 1 a depth is one serial pass
def test_threads_do_not_change_the_tree(name, eager_threads):
    find = FINDERS[name]
    for weighted in medium(3, 15):
        alone, shared = find(weighted, workers=1), find(weighted, workers=3)
        assert alone.levels.tolist() == shared.levels.tolist()
        assert all(alone.at(level) == shared.at(level) for level in alone.levels)
    assert eager_threads


@pytest.mark.parametrize("find", FINDERS.values(), ids=FINDERS)
def test_progress_and_ctrl_c(find, capsys):
    weighted = grid(np.random.default_rng(0), 20) + matrix(400, ring(range(400), 3), [1] * 1200)
    interrupted(lambda: find(weighted), after=5000)
    assert len(find(weighted, progress=True).at(1)) == 1
    assert "dendrogram: 100%" in capsys.readouterr().err


@pytest.mark.parametrize("ascending", [False, True])
@pytest.mark.parametrize("weight", [2 / 3, 0.7 + 0.1, 1e-30 / 3])
def test_a_printed_threshold_gives_its_own_level(weight, ascending):
    tree = kscc.threshold_dendrogram([[0, weight], [weight, 0]], ascending=ascending)
    assert tree.ascending == ascending
    assert len(tree.at(float(repr(tree).splitlines()[-1].split()[0]))) == 1


@pytest.mark.parametrize("scale", [5e-324, 1e-320, 1e-315, 1e-310, 2e-309])
@pytest.mark.parametrize("find", [kscc.edge_dendrogram, kscc.block_dendrogram])
def test_subnormal_weights_stay_apart(find, scale):
    for counts in medium(5, 9):
        whole, tiny = find(counts, weight=True), find(counts * scale, weight=True)
        assert tiny.levels.tolist() == pytest.approx((whole.levels * scale).tolist(), 1e-9, 0)
        assert np.array_equal(tiny.to_linkage(), whole.to_linkage())
