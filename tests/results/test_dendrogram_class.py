"""The members of `Dendrogram`, on random forests of links."""

import copy
import pickle
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest
from forests import forests, grown
from graphs import as_lists
from scipy.cluster.hierarchy import dendrogram, fcluster, is_monotonic, is_valid_linkage

from kscc_numba._graph.names import object_array


def partition(n, links, ascending, level):
    graph = nx.empty_graph(n)
    graph.add_edges_from(
        (a, b) for a, b, at in links if (at <= level if ascending else at >= level)
    )
    return sorted(map(sorted, nx.connected_components(graph)), key=lambda s: (-len(s), s))


def test_each_member_agrees_with_the_links():
    for n, links, ascending in forests():
        tree = grown(n, links, k=2, ascending=ascending)
        levels = sorted({link[2] for link in links}, reverse=not ascending)
        assert tree.levels.tolist() == levels
        for level in [-np.inf, np.inf, *(at + d for at in levels for d in (-1e-9, 0, 1e-9))]:
            assert as_lists(tree.at(level)) == partition(n, links, ascending, level)
        parts = [partition(n, links, ascending, level) for level in levels]
        rows = [[level, len(p), len(p[0])] for level, p in zip(levels, parts, strict=True)]
        assert tree.to_frame().to_numpy().tolist() == rows
        assert list(tree.to_frame()) == ["level", "n_components", "largest"]
        first = min if ascending else max
        joins = [first((k[2] for k in links if v in k[:2]), default=np.nan) for v in range(n)]
        np.testing.assert_array_equal(tree.joins, joins)


def test_scipy_cuts_the_linkage_into_each_level():
    for n, links, ascending in forests():
        tree = grown(n, links, k=1, ascending=ascending)
        linkage = tree.to_linkage()
        assert (linkage.shape, linkage.dtype) == ((max(n - 1, 0), 4), np.float64)
        if n > 1:
            assert (is_valid_linkage(linkage), is_monotonic(linkage)) == (True, True)
            assert linkage[-1, 2:].tolist() == [len(tree.levels) + (len(links) < n - 1), n]
        for height, level in enumerate(tree.levels, 1):
            labels = fcluster(linkage, height, "distance")
            sets = [np.flatnonzero(labels == label).tolist() for label in set(labels)]
            assert sorted(sets) == sorted(as_lists(tree.at(level)))


def depth(linkage):
    depths = [0] * (len(linkage) + 1)
    for first, second, _, _ in linkage.astype(int).tolist():
        depths.append(1 + max(depths[first], depths[second]))
    return depths[-1]


@pytest.mark.parametrize("links", [[], [(v, v + 1, 1) for v in range(1099)]], ids=["none", "tied"])
def test_ties_merge_in_balanced_pairs(links):
    linkage = grown(1100, links).to_linkage()
    assert depth(linkage) == 11
    assert len(dendrogram(linkage, no_plot=True)["leaves"]) == 1100


def test_a_growing_component_sinks_by_one_merge_at_each_level():
    tree = grown(801, [(0, v + 1, 100 - v // 8) for v in range(800)])
    assert depth(tree.to_linkage()) == 100 + 3
    assert tree._moved().tolist() == [8] * 100


@pytest.mark.parametrize("ascending", [False, True])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_vertex_is_not_alone_at_the_level_at_which_it_joins(sign, ascending):
    levels = [sign * (2**60 + offset) for offset in (-1, 0, 1, 129, 255)]
    links = [(2 * i, 2 * i + 1, level) for i, level in enumerate(levels)]
    tree = grown(10, links, k=1, ascending=ascending)
    for vertex, level in enumerate(tree.joins):
        assert tree.at(level).to_labels()[vertex] >= 0
        assert abs(int(level) - levels[vertex // 2]) < 256


def test_a_threshold_may_be_any_real_number():
    tree = grown(2, [(0, 1, 0.7)], k=1)
    levels = Decimal("0.7"), Decimal("0.71"), 0, -(10**400), 10**400, Decimal("1e400")
    assert [len(tree.at(level)) for level in levels] == [1, 2, 1, 1, 2, 2]


def test_the_family_has_each_component_once_below_the_next_around_it():
    for n, links, ascending in forests():
        tree, born = grown(n, links, k=1, ascending=ascending), {}
        for level in tree.levels.tolist():
            for members in partition(n, links, ascending, level):
                born.setdefault(frozenset(members), level)
        around = {s: min((len(t) for t in born if s < t), default=0) for s in born}
        expected = sorted((len(s), born[s], around[s]) for s in born if len(s) > 1)
        parents, sizes, levels = tree._family()
        assert sorted(zip(sizes, levels, np.append(sizes, 0)[parents], strict=True)) == expected


def test_other_links_for_the_same_merges_give_the_same_dendrogram():
    one = grown(5, [(0, 1, 3), (1, 2, 3), (2, 4, 1)])
    other = grown(5, [(4, 0, 1), (2, 0, 3), (2, 1, 3)])
    assert (one, hash(one), one.to_linkage().tolist()) == (
        other,
        hash(other),
        other.to_linkage().tolist(),
    )
    assert one != grown(5, [(0, 1, 3), (1, 2, 3), (2, 3, 1)])
    assert one != grown(5, [(0, 1, 3), (1, 2, 3), (2, 4, 1)], k=1)


def test_a_level_is_compared_exactly_or_within_the_tolerance():
    huge = grown(2, [(0, 1, 2**60 - 1)])
    assert [len(huge.at(level)) for level in (2**60 - 1, 2**60, 2.0**60, 10**400)] == [1, 2, 2, 2]
    real = grown(2, [(0, 1, 0.1 + 0.7)], tolerance=1e-9)
    assert [len(real.at(level)) for level in (0.8, 0.8 + 1e-8, np.inf)] == [1, 2, 2]
    assert len(grown(2, [(0, 1, 0.1 + 0.7)], k=1).at(0.8)) == 2


@pytest.mark.parametrize("level", [np.nan, "1", None, True, [1]])
def test_a_level_must_be_a_number(level):
    with pytest.raises((TypeError, ValueError), match="must be a real number"):
        grown(2, [(0, 1, 1)], k=1).at(level)


def test_components_have_the_names_and_the_right_k():
    names = object_array(["a", (1, 2), "c"])
    over_k, thresholds = (grown(3, [(2, 1, 2.5)], names, k=k) for k in (None, 3))
    assert (
        over_k.at(np.float32(1.5)).to_sets() == thresholds.at(0).to_sets() == [{(1, 2), "c"}, {"a"}]
    )
    assert (over_k.at(1.5).k, thresholds.at(1.5).k, over_k.k, thresholds.k) == (1.5, 3, None, 3)
    assert repr(over_k.at(0.1 + 0.7)).startswith("2 0.8-edge components")


def test_it_is_immutable_and_pickles():
    for n, links, ascending in forests():
        tree = grown(
            n, links, object_array(range(n, 0, -1)), k=1, ascending=ascending, tolerance=0.5
        )
        assert not any(array.flags.writeable for array in (tree.levels, tree.joins, tree.names))
        buffers = []
        data = pickle.dumps(tree, 5, buffer_callback=buffers.append)
        assert b"kscc_numba._" not in data
        for again in (pickle.loads(data, buffers=map(bytes, buffers)), copy.deepcopy(tree)):
            assert (again, again.stats, again.at(2), repr(again)) == (
                tree,
                tree.stats,
                tree.at(2),
                repr(tree),
            )


def test_the_table_is_short():
    assert repr(grown(5, [(0, 1, 0.5), (2, 3, 0.5), (1, 2, 1200.25)], k=1)).splitlines() == [
        "Threshold dendrogram of a graph with 5 vertices, k = 1, 2 levels",
        "  weight at least  components of 2 or more  largest  vertices in them",
        "         1,200.25                        1        2                 2",
        "              0.5                        1        4                 4",
    ]
    long = grown(1000, [(v, v + 1, v + 1) for v in range(999)])
    assert (len(repr(long).splitlines()), "987 more" in long._repr_html_()) == (15, True)
    assert repr(grown(0, [])) == "Edge dendrogram of a graph with 0 vertices, 0 levels"
