"""Cuts, flows and chosen vertices and edges in the picture of a network."""

import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_hex
from matplotlib.patches import FancyArrowPatch

import kscc_numba as kscc

RED, SKY, GREEN, PALE = "#d55e00", "#56b4e9", "#009e73", "#d0d0d0"
GRAPH = kscc.Graph.from_edges(list("aabcdde"), list("bcddeab"), weights=[4, 1, 3, 5, 9, 2, 1])
POS = {name: (x, x * x % 5) for x, name in enumerate("abcde")}


def arrows(ax, colour=RED):
    """The highlighted edges as pairs of x, with their widths."""
    return {
        tuple(int(x) for x, _ in arrow._posA_posB): arrow.get_arrowstyle().tail_width
        for arrow in ax.patches
        if isinstance(arrow, FancyArrowPatch) and hasattr(arrow.get_arrowstyle(), "tail_width")
        if to_hex(arrow.get_facecolor()) == colour
    }


def dots(ax):
    """The colours of the vertices, and the x of each later set of markers."""
    first, *later = (c for c in ax.collections if isinstance(c, PathCollection))
    return list(map(to_hex, first.get_facecolors())), [
        c.get_offsets()[:, 0].tolist() for c in later
    ]


def keys(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_an_edge_cut_with_its_sides(ax):
    kscc.plot.network(GRAPH, kscc.edge_cut(GRAPH, source="a", target="e"), ax=ax, pos=POS)
    assert arrows(ax).keys() == {(0, 2), (1, 3)}
    assert dots(ax) == ([SKY, SKY, PALE, PALE, PALE], [])
    assert ax.get_title() == "cut of 2 edges with a total weight of 4"
    assert keys(ax) == ["source side", "sink side"]


def test_a_vertex_cut_over_components(ax):
    cut, components = kscc.vertex_cut(GRAPH, source="a", target="e"), kscc.strong_components(GRAPH)
    kscc.plot.network(GRAPH, components, highlight=cut, ax=ax, pos=POS)
    assert (arrows(ax), dots(ax)) == ({}, (["#0072b2"] * 5, [[3]]))
    assert ax.get_title() == "1-edge components\ncut of 1 vertex"


def test_a_flows_widths_go_by_amount(ax):
    kscc.plot.network(GRAPH, highlight=kscc.maximum_flow(GRAPH, "a", "e"), ax=ax, pos=POS)
    widths = arrows(ax)
    shares = {edge: 4 * width / widths[3, 4] for edge, width in widths.items()}
    assert shares == pytest.approx({(0, 1): 3, (0, 2): 1, (1, 3): 3, (2, 3): 1, (3, 4): 4})
    assert dots(ax) == ([SKY, PALE, PALE, PALE, GREEN], [[0], [4]])
    assert keys(ax) == ["source", "target", "flow of 4"]
    assert [text.get_text() for text in ax.texts[:5]] == list("31314")


def test_parallel_edges_share_an_arrow_and_a_subgraphs_flow_goes_by_names(ax):
    graph = kscc.Graph.from_edges(
        list("abbc"), list("bccd"), weights=[1, 1, 2, 6], parallel_edges=True
    )
    kscc.plot.network(
        graph, kscc.maximum_flow(graph.subgraph(list("bcd")), "b", "d"), ax=ax, pos=POS
    )
    widths = arrows(ax)
    assert widths == {(1, 2): widths[2, 3], (2, 3): widths[2, 3]}


def test_a_large_flow_is_drawn_whole_with_a_few_artists(ax):
    graph = kscc.generators.streets(40).astype(float)
    graph.data = np.random.default_rng(0).uniform(1, 9, graph.nnz)
    flow = kscc.maximum_flow(graph, sources=range(40), targets=range(1560, 1600))
    kscc.plot.network(graph, flow, ax=ax, pos=np.column_stack(np.divmod(np.arange(1600), 40)))
    strokes = [c for c in ax.collections if isinstance(c, LineCollection)]
    red = [c for c in strokes if to_hex(c.get_color()[0]) == RED]
    assert sum(len(path) // 3 for c in red for path in c.get_paths()) == (flow.amounts > 0).sum()
    assert 10 < len({c.get_linewidth()[0] for c in red}) <= len(red) < 30


@pytest.mark.parametrize(
    ("highlight", "vertices", "edges"),
    [
        ({"b"}, [[1]], []),
        (["b", ("a", "c"), ["d", "e"]], [[1]], [(0, 2), (3, 4)]),
        (kscc.strong_articulation_points, [[0, 1, 3]], []),
        (lambda graph: graph.to_edges()[:2], [], [(0, 1), (0, 2)]),
        (lambda graph: kscc.edge_disjoint_paths(graph, "c", "a"), [], [(2, 3), (3, 0)]),
        (lambda graph: kscc.vertex_failures(graph)[:1], [[3]], []),
        (
            lambda graph: kscc.maximum_flow(graph.without(edges=[("d", "e")]), "a", "e"),
            [[0], [4]],
            [],
        ),
    ],
)
def test_any_vertices_edges_and_paths(ax, highlight, vertices, edges):
    highlight = highlight(GRAPH) if callable(highlight) else highlight
    kscc.plot.network(GRAPH, highlight=highlight, ax=ax, pos=POS)
    assert (dots(ax)[1], list(arrows(ax))) == (vertices, edges)


def test_a_tuple_that_is_a_vertex_is_no_edge(ax):
    graph, pos = nx.path_graph([0, 1, (0, 1)]), np.array([[0, 0], [1, 1], [2, 0]])
    kscc.plot.network(graph, highlight=[(0, 1), (1, (0, 1))], ax=ax, pos=pos)
    assert (dots(ax)[1], list(arrows(ax))) == ([[2]], [(1, 2)])


def test_weak_spots_come_only_on_request_and_then_the_highlight_is_black(ax):
    options = {"highlight": [("a", "b")], "ax": ax, "pos": POS}
    graph = kscc.as_graph(GRAPH, weight=False)
    kscc.plot.network(graph, kscc.edge_components(graph), **options)
    assert (list(arrows(ax)), keys(ax)) == ([(0, 1)], ["on its own"])
    kscc.plot.network(graph, weak_spots=True, **options)
    assert (list(arrows(ax, "#000000")), keys(ax)[-1]) == ([(0, 1)], "strong bridge")


def test_a_name_in_a_flows_title_is_no_formula(ax):
    graph = nx.DiGraph([(r"$\bad$", 1)])
    kscc.plot.network(graph, kscc.maximum_flow(graph, r"$\bad$", 1, weight=False), ax=ax)
    assert not ax.title.get_parse_math()


@pytest.mark.parametrize(
    ("highlight", "error", "cause"),
    [
        (["x"], ValueError, "'x' is not a vertex"),
        ([("a", "e")], ValueError, "'a' -> 'e' is not an edge"),
        ("a", TypeError, "highlight must be a collection"),
        (np.ones(5, bool), TypeError, "not a mask"),
    ],
)
def test_a_bad_highlight_is_explained(ax, highlight, error, cause):
    with pytest.raises(error, match=cause):
        kscc.plot.network(GRAPH, highlight=highlight, ax=ax)


def test_there_is_one_highlight(ax):
    with pytest.raises(ValueError, match="give only one"):
        kscc.plot.network(GRAPH, kscc.edge_cut(GRAPH), highlight=["a"], ax=ax)
