"""Results compare and hash by value, and have the members that one expects."""

import itertools
import pickle

import networkx as nx
import numpy as np
import pytest
import stored

import kscc_numba as kscc
from kscc_numba._results.result import Result


@pytest.mark.filterwarnings("ignore:the weights of repeated edges were added up")
@pytest.mark.parametrize("naming", stored.NAMINGS)
def test_a_result_equals_that_of_a_second_call_and_its_pickle(naming):
    first, second = (stored.results(naming, "simple") for _ in range(2))
    for name, result in first.items():
        if not isinstance(result, kscc.Graph | tuple):
            assert len({result, second[name], pickle.loads(pickle.dumps(result))}) == 1, name
            assert result != object()


def test_every_result_class_shares_the_mechanism():
    classes = [item for item in map(vars(kscc).get, kscc.__all__) if isinstance(item, type)]
    assert [cls for cls in classes if not issubclass(cls, Result)] == [kscc.Graph]


def test_results_differ_by_kind_names_and_answer():
    ring, named = (nx.cycle_graph(nodes, nx.DiGraph) for nodes in (range(4), "abcd"))
    found = [kscc.edge_cut(2 * nx.to_numpy_array(ring), weight=True), kscc.dominators(ring, 1)]
    for graph, root in [(ring, 0), (named, "a")]:
        found += [kscc.edge_cut(graph), kscc.vertex_cut(graph), kscc.dominators(graph, root)]
        found += [kscc.edge_hierarchy(graph), kscc.edge_dendrogram(graph)]
        found += [kscc.block_dendrogram(graph)]
        found += [kscc.maximum_flow(graph, root, v, weight=False) for v in list(graph)[1:]]
    for empty in (np.zeros((2, 2)), np.zeros((3, 3))):
        found += [kscc.edge_hierarchy(empty), kscc.vertex_hierarchy(empty)]
        found += [kscc.dominators(empty, 0), kscc.dominators(empty, 1), kscc.edge_cut(empty)]
    assert not any(first == second for first, second in itertools.permutations(found, 2))


def test_equal_values_of_other_types_are_equal_and_hash_alike():
    graphs = [kscc.as_graph([[0, 2], [3, 0]], weight=True), nx.DiGraph()]
    graphs[1].add_weighted_edges_from([(0, 1, 2.0), (1, 0, 3.5)])
    assert len({kscc.edge_cut(graph, weight=True) for graph in graphs}) == 1
    assert len({kscc.edge_dendrogram(graph, weight=True) for graph in graphs}) == 1
    assert len({kscc.block_dendrogram(graph, weight=True) for graph in graphs}) == 1


def test_a_hierarchy_still_equals_the_dict_of_its_levels():
    hierarchy = kscc.edge_hierarchy(np.ones((3, 3)))
    assert hierarchy == dict(hierarchy) == hierarchy


def test_the_cost_of_a_hierarchy_is_that_of_its_levels():
    hierarchy = kscc.vertex_hierarchy(nx.karate_club_graph())
    assert hierarchy.stats.work > 0
    assert np.sum([level.stats for level in hierarchy.values()], 0) == pytest.approx(
        hierarchy.stats
    )
    assert pickle.loads(pickle.dumps(hierarchy)).stats == hierarchy.stats
    assert kscc.edge_hierarchy(np.zeros((2, 2))).stats.seconds > 0


def test_a_cut_has_a_kind_and_a_frame():
    graph = nx.DiGraph([((0, 0), "b"), ("b", "c")])
    edges, vertices = (
        f(graph, source=(0, 0), target="c") for f in (kscc.edge_cut, kscc.vertex_cut)
    )
    assert (edges.kind, vertices.kind) == ("edge", "vertex")
    assert list(edges.to_frame()) == ["source", "target"]
    assert edges.to_frame().to_numpy().tolist() == edges.elements.tolist()
    assert vertices.to_frame().to_dict("list") == {"vertex": ["b"]}
    assert kscc.edge_cut(graph).to_frame().shape == (0, 2)


@pytest.mark.parametrize("root", [2, "b", (0, 1)])
def test_a_dominator_tree_has_its_root(root):
    assert kscc.dominators(nx.DiGraph([(1, root), (root, 3)]), root).root == root


def test_text_is_no_set():
    found = kscc.strong_components(nx.Graph([("a", "b")]))
    assert (["b", "a"] in found, "ba" in found, found.count("ba")) == (True, False, 0)
    assert b"\0\1" not in kscc.strong_components(np.ones((2, 2)))
    with pytest.raises(ValueError, match="containing"):
        found.index("ba")
