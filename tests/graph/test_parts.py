import io
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import edges_of, small_graphs

import kscc_numba as kscc

CLASSES = [nx.DiGraph, nx.Graph, nx.MultiDiGraph, nx.MultiGraph]
NAMINGS = {"text": "v{}".format, "tuples": lambda v: (v, -v), "integers": lambda v: 50 - 3 * v}


def pairs(seed, kind, name):
    """Yield the same graph as NetworkX's and as ours."""
    for n, edges in small_graphs(seed, 15, 2):
        other = kind()
        other.add_nodes_from(map(name, range(n)))
        other.add_edges_from((name(a), name(b)) for a, b in edges if a != b)
        yield other, kscc.as_graph(other)


def assert_same(graph, other):
    assert graph.names.tolist() == list(other)
    assert sorted(edges_of(graph)) == sorted(other.to_directed().edges())
    assert type(graph.to_networkx()) is type(other)
    assert edges_of(pickle.loads(pickle.dumps(graph))) == edges_of(graph)


@pytest.mark.parametrize("name", NAMINGS.values(), ids=NAMINGS)
@pytest.mark.parametrize("kind", CLASSES)
def test_parts_are_those_of_networkx(kind, name):
    rng = np.random.default_rng(0)
    for other, graph in pairs(5, kind, name):
        vertices = [v for v in other if rng.random() < 0.3]
        edges = [edge for edge in other.edges() if rng.random() < 0.3]
        kept = other.copy()
        kept.remove_nodes_from(vertices)
        assert_same(graph.subgraph(list(kept)[::-1] * 2), kept)
        for edge in edges:
            while kept.has_edge(*edge):
                kept.remove_edge(*edge)
        assert_same(graph.without(vertices=vertices, edges=edges), kept)
        assert_same(graph, other)


@pytest.mark.parametrize("name", NAMINGS.values(), ids=NAMINGS)
@pytest.mark.parametrize("kind", CLASSES)
def test_results_go_straight_in(kind, name):
    for _, graph in pairs(6, kind, name):
        for component in kscc.edge_components(graph):
            part = graph.subgraph(component)
            assert kscc.edge_components(part).to_sets() == [set(component)]
        cuts = {"edges": kscc.edge_cut(graph), "vertices": kscc.vertex_cut(graph)}
        for what, cut in cuts.items():
            if cut is not None:
                rest = graph.without(**{what: cut.elements}).to_networkx()
                assert not nx.has_path(rest, cut.source_side[0], cut.sink_side[0])


@pytest.mark.parametrize("collect", [list, set, iter, np.array, np.uint8, np.int8, pd.Series])
def test_integers_stay_the_names_that_they_were(collect):
    numbered = kscc.read_graph(io.BytesIO(b"10 30\n30 50\n50 30\n"))
    positional = kscc.Graph.from_edges([10, 30, 50], [30, 50, 30])
    for graph in (numbered, positional):
        part = graph.subgraph(collect([50, 30]))
        assert (part.names.tolist(), edges_of(part)) == ([30, 50], [(30, 50), (50, 30)])
        assert edges_of(part.without(edges=pd.DataFrame([(50, 30)]))) == [(30, 50)]
        with pytest.raises(ValueError, match="10 is not a vertex"):
            part.without(vertices=collect([30, 10]))


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"vertices": np.array([3])}, ValueError, "3 is not a vertex"),
        ({"vertices": np.array([-1])}, ValueError, "-1 is not a vertex"),
        ({"vertices": ["0"]}, ValueError, "'0' is not a vertex"),
        ({"vertices": np.array([[0, 1]])}, ValueError, "one-dimensional"),
        ({"vertices": np.array([True, False, True])}, TypeError, "not a mask"),
        ({"vertices": 1}, TypeError, "must be a collection"),
        ({"vertices": "01"}, TypeError, "must be a collection"),
        ({"edges": [(1, 0)]}, ValueError, "1 -> 0 is not an edge"),
        ({"edges": [(2, 2)]}, ValueError, "2 -> 2 is not an edge"),
        ({"edges": [(0, 3)]}, ValueError, "3 is not a vertex"),
        ({"edges": (0, 1)}, ValueError, "must be pairs"),
        ({"edges": [(0, 1, 2)]}, ValueError, "must be pairs"),
    ],
)
def test_what_the_graph_does_not_have_is_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        kscc.Graph.from_edges([0, 1], [1, 2]).without(**arguments)


def test_rows_of_failures_stand_for_their_elements():
    ring = kscc.Graph.from_edges([(v, v) for v in range(5)], [(v % 5,) * 2 for v in range(1, 6)])
    edges, vertices = kscc.edge_failures(ring), kscc.vertex_failures(ring)
    assert ring.without(edges=edges[:3]).to_edges().tolist() == edges.elements[3:].tolist()
    assert ring.without(vertices=vertices[:3]).names.tolist() == vertices.elements[3:].tolist()
    assert (ring.without(edges=edges).n_edges, ring.without(vertices=vertices).n_vertices) == (0, 0)
