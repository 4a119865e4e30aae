import inspect
import pickle

import networkx as nx
import numpy as np
import pytest
from graphs import as_lists, build, clique

import kscc_numba as kscc

BOWTIE = nx.DiGraph([*clique("cde"), *clique("abc"), ("a", "z")])


def results(graph=BOWTIE):
    return {
        "graph": kscc.as_graph(graph),
        "edge": kscc.edge_components(graph),
        "vertex": kscc.vertex_components(graph),
        "hierarchy": kscc.vertex_hierarchy(graph),
        "cut": kscc.edge_cut(graph),
        "tree": kscc.dominators(graph, next(iter(graph))),
    }


def test_components_are_a_sequence_by_name_and_arrays_by_position():
    found = kscc.edge_components(BOWTIE)
    assert as_lists(found) == [list("cdeab"), ["z"]]
    assert (found[-1].tolist(), as_lists(found[1:]), len(found)) == (["z"], [["z"]], 2)
    assert (found.indptr.tolist(), found.indices.tolist()) == ([0, 5, 6], list(range(6)))
    assert (found.sizes.tolist(), found.labels.tolist()) == ([5, 1], [0] * 5 + [1])
    assert (found.kind, found.k, found.names.tolist()) == ("edge", 2, list("cdeabz"))
    assert (set("abcde") in found, ["a"] in found, found.index(["z"])) == (True, False, 1)
    with pytest.raises(IndexError):
        found[2]


def test_vertex_components_have_a_membership_and_no_labels():
    found = kscc.vertex_components(BOWTIE)
    assert found.membership().toarray().T.tolist() == [[1, 1, 1, 0, 0, 0], [1, 0, 0, 1, 1, 0]]
    with pytest.raises(ValueError, match=r"\.membership\(\)"):
        _ = found.labels
    assert "sizes" in dict(inspect.getmembers(found))
    assert kscc.vertex_components(BOWTIE, 9).membership().shape == (6, 0)


def test_ties_are_in_lexicographic_order():
    blades = [[0, 1, 8, 9], [0, 1, 2, 7], [0, 1, 3, 4], [0, 5, 6, 10]]
    graph = build(11, [edge for blade in blades for edge in clique(blade)])
    assert as_lists(kscc.vertex_components(graph, 3)) == sorted(blades)


def test_results_cannot_be_changed():
    found = results()
    edge = found["edge"]
    arrays = [edge[0], edge.indptr, edge.indices, edge.sizes, edge.labels, edge.names]
    arrays += [found["hierarchy"].cohesion, found["cut"].elements, found["tree"].parent]
    assert not any(array.flags.writeable for array in arrays)
    with pytest.raises(AttributeError):
        edge.k = 3


def test_stats_count_the_work():
    stats = kscc.vertex_components(BOWTIE, method="basic").stats
    assert stats.work >= BOWTIE.number_of_edges()
    assert (stats.rounds >= 3, stats.splits >= 1, stats.seconds > 0) == (True, True, True)


def test_views_stay_short_whatever_the_size():
    graph = nx.compose(nx.complete_graph(150, nx.DiGraph), nx.path_graph(5000, nx.DiGraph))
    for result in results(graph).values():
        assert len(repr(result)) < 1500
        assert len(getattr(result, "_repr_html_", str)()) < 4000
    assert "4,851 2-edge components" in repr(kscc.edge_components(graph))


def test_names_stay_text_in_views():
    graph = nx.cycle_graph(["<script>", "\x1b[2J", "a\nb", "\u202eevil"], nx.DiGraph)
    for result in (kscc.strong_components(graph), kscc.edge_cut(graph), results(graph)["tree"]):
        assert all(line.isprintable() for line in repr(result).splitlines())
        assert "<script>" not in result._repr_html_()
        assert "&lt;script&gt;" in result._repr_html_()


def test_empty_results_have_views():
    assert repr(kscc.edge_components(np.zeros((0, 0)))).startswith("0 2-edge components")
    assert "up to k = 0" in kscc.edge_hierarchy(np.zeros((1, 1)))._repr_html_()


def test_a_cut_has_a_value_with_or_without_weights():
    plain = kscc.edge_cut(nx.cycle_graph(4))
    heavy = kscc.Cut(plain.elements, plain.source_side, plain.sink_side, np.float64(0.1) + 0.7)
    for cut, value in ((plain, 2), (heavy, 0.1 + 0.7)):
        again = pickle.loads(pickle.dumps(cut))
        assert (again.value, type(again.value)) == (value, type(value))
    assert repr(heavy).startswith("Cut of 2 edges with a total weight of 0.8\n")
