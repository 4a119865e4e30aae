import sys

import matplotlib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import build, clique
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text

import kscc_numba as kscc
from kscc_numba.plot._areas import Area

BLUE, ORANGE, RED = "#0072b2", "#e69f00", "#d55e00"
# A clique of four and a triangle, with one edge each way between them.
GRAPH = build(8, [*clique([1, 3, 5, 7]), *clique([0, 2, 4]), (0, 1), (3, 2), (6, 0)])


def test_sparsity_orders_the_matrix_by_component(ax):
    assert kscc.plot.sparsity(GRAPH, kscc.edge_components(GRAPH), ax=ax) is ax
    image = ax.images[0].get_array().filled(0)
    assert (image[:4, :4].sum(), image[4:7, 4:7].sum(), image.sum()) == (12, 6, 21)
    assert [square.get_bbox().bounds for square in ax.patches] == [(0, 0, 4, 4), (4, 4, 3, 3)]


def test_sparsity_counts_every_edge_at_a_low_resolution(ax):
    kscc.plot.sparsity(GRAPH, kscc.vertex_components(GRAPH), ax=ax, resolution=2)
    assert ax.images[0].get_array().tolist() == [[12, 1], [1, 7]]


def test_sparsity_narrows_and_names_the_vertices_on_their_own(ax):
    graph = build(1000, [*clique(range(500, 510)), *((v, v + 1) for v in range(400))])
    kscc.plot.sparsity(graph, kscc.edge_components(graph), ax=ax)
    assert (ax.get_xlim(), ax.patches[0].get_width()) == ((0, 12), 10)
    assert ax.get_xticklabels()[-1].get_text() == "990\nalone"
    counts, tints = (image.get_array() for image in ax.images)
    assert (counts[10:, 10:].sum(), tints[:10, :10, 3].sum(), tints[..., 3].sum()) == (400, 90, 90)


def test_network_marks_components_bridges_and_articulation_points(ax):
    kscc.plot.network(
        GRAPH, kscc.edge_components(GRAPH), ax=ax, pos={v: (v, v % 3) for v in range(8)}
    )
    arrows = [to_hex(p.get_edgecolor()) for p in ax.patches if isinstance(p, FancyArrowPatch)]
    rims = [to_hex(colour) for colour in ax.collections[-1].get_edgecolors()]
    assert sum(isinstance(patch, Area) for patch in ax.patches) == 2
    assert (arrows.count("#d55e00"), len(arrows)) == (2, 3)
    assert [v for v in range(8) if rims[v] == "#d55e00"] == [0, 1, 2, 3]


def lines_by_colour(ax):
    strokes = [(to_hex(c.get_color()[0]), c.get_paths()) for c in ax.collections[:-1]]
    return {colour: sum(len(path) // 3 for path in paths) for colour, paths in strokes}


def test_an_edge_that_goes_both_ways_is_one_line_in_its_components_colour(ax):
    graph = nx.Graph([*clique(range(4)), *clique(range(4, 7)), (3, 4)])
    kscc.plot.network(graph, kscc.edge_components(graph), ax=ax)
    assert lines_by_colour(ax) == {BLUE: 6, ORANGE: 3, RED: 1}
    assert not any(isinstance(patch, FancyArrowPatch) for patch in ax.patches)


def test_a_vertex_has_its_components_colour_or_is_white_in_several(ax):
    graph = nx.Graph([*clique(range(4)), *clique(range(3, 6)), (5, 6)])
    kscc.plot.network(graph, kscc.vertex_components(graph), ax=ax, weak_spots=False)
    faces = list(map(to_hex, ax.collections[-1].get_facecolors()))
    assert faces == [BLUE] * 3 + ["#ffffff"] + [ORANGE] * 2 + ["#d0d0d0"]
    assert lines_by_colour(ax) == {BLUE: 6, ORANGE: 3, "#8c8c8c": 1}


@pytest.mark.parametrize(("k", "asked", "shown"), [(2, None, 1), (3, None, 0), (3, True, 1)])
def test_weak_spots_are_shown_where_they_explain_the_components(ax, k, asked, shown):
    graph = nx.barbell_graph(4, 0)
    kscc.plot.network(graph, kscc.edge_components(graph, k), ax=ax, weak_spots=asked)
    assert lines_by_colour(ax).get(RED, 0) == shown


def test_a_heavy_bridge_is_no_weak_spot(ax):
    graph = kscc.as_graph([[0, 5], [5, 0]], weight=True)
    kscc.plot.network(graph, kscc.edge_components(graph), ax=ax)
    assert RED not in lines_by_colour(ax)


def test_a_large_network_is_drawn_whole_with_a_few_artists(ax):
    graph = kscc.generators.streets(70)
    points = np.column_stack(np.divmod(np.arange(70**2), 70))
    kscc.plot.network(graph, kscc.edge_components(graph), ax=ax, pos=points)
    assert sum(lines_by_colour(ax).values()) == (graph + graph.T).nnz // 2
    assert ax.collections[-1].get_offsets().tolist() == points.tolist()
    assert len(ax.get_children()) < 25


def test_points_go_by_name_in_a_mapping_a_series_or_a_frame(ax):
    graph, pos = nx.path_graph([2, 0, 1]), {0: (0, 5), 1: (1, 6), 2: (2, 7)}
    for given in (pos, pd.Series(pos), pd.DataFrame(pos).T):
        kscc.plot.network(graph, kscc.edge_components(graph), ax=ax, pos=given)
        assert ax.collections[-1].get_offsets().tolist() == [[2, 7], [0, 5], [1, 6]]
    with pytest.raises(ValueError, match="must give 3 points"):
        kscc.plot.network(graph, kscc.edge_components(graph), ax=ax, pos=np.zeros((2, 3)))


def tints(graph, pos, places):
    """The colours of the drawn picture at these places."""
    canvas = FigureCanvasAgg(Figure())
    ax = kscc.plot.network(graph, kscc.edge_components(graph), ax=canvas.figure.subplots(), pos=pos)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1] / 255
    return [to_hex(pixels[int(y), int(x)]) for x, y in ax.transData.transform(places)]


@pytest.mark.parametrize("n", [3, 4, 9])
def test_an_area_has_one_tint_and_no_hole(n):
    ring = nx.cycle_graph(n)
    pos = nx.circular_layout(ring)
    middles = [(pos[u] + pos[v]) / 2 for u, v in ring.edges]
    (tint,) = set(tints(ring, pos, [part * m for m in middles for part in (0, 0.3, 0.6, 0.9)]))
    assert tint != "#ffffff"


def test_an_area_leaves_out_a_vertex_that_it_surrounds():
    graph = nx.cycle_graph(8)
    pos = nx.circular_layout(graph) | {8: (0, 0)}
    graph.add_node(8)
    beside, on_the_ring = tints(graph, pos, [(0.2, 0.2), 0.47 * (pos[0] + pos[1])])
    assert beside == "#ffffff" != on_the_ring


@pytest.mark.parametrize("step", [0, 1])
def test_vertices_may_lie_on_one_line_or_one_point(ax, step):
    pos = {v: (step * v, 0) for v in range(8)}
    kscc.plot.network(GRAPH, kscc.edge_components(GRAPH), ax=ax, pos=pos)
    path = ax.patches[0].get_path()
    assert path.contains_points(ax.transData.transform([pos[v] for v in (1, 3, 5, 7)])).all()


@pytest.mark.filterwarnings("ignore:.*converting a masked element")
def test_a_vertex_at_no_finite_point_is_left_out_of_its_area():
    pos = {0: (0, 0), 1: (1, 0), 2: (0, 1), 3: (np.nan, np.nan)}
    assert tints(nx.complete_graph(4), pos, [(0.3, 0.3)]) != ["#ffffff"]


def test_names_are_not_formulas(ax):
    graph = nx.DiGraph([(r"$\bad$", (1, 2))])
    kscc.plot.network(graph, kscc.edge_components(graph), ax=ax)
    assert [label.get_text() for label in ax.texts] == [r"$\bad$", "(1, 2)"]


@pytest.mark.parametrize("n", [0, 1, 2])
def test_graphs_without_edges_can_be_drawn(ax, n):
    graph = np.zeros((n, n))
    for components in (kscc.edge_components(graph), kscc.vertex_components(graph)):
        assert kscc.plot.sparsity(graph, components, ax=ax) is kscc.plot.network(
            graph, components, ax=ax
        )
    assert kscc.plot.icicle(kscc.edge_hierarchy(graph), ax=ax) is ax


def test_misuse_is_explained(ax, monkeypatch):
    large = np.zeros((501, 501))
    with pytest.raises(ValueError, match=r"use plot\.sparsity"):
        kscc.plot.network(large, kscc.edge_components(large), ax=ax)
    with pytest.raises(ValueError, match="other vertices"):
        kscc.plot.sparsity(GRAPH, kscc.edge_components(large), ax=ax)
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        kscc.plot.icicle(kscc.edge_hierarchy(GRAPH))


def test_failures_draws_the_worst_on_top(ax):
    path = kscc.Graph.from_edges(["a", "b", "$c^", "d"], ["b", "$c^", "d", "e"], directed=False)
    assert kscc.plot.failures(kscc.vertex_failures(path), ax=ax, top=2) is ax
    assert [bar.get_width() for bar in ax.patches] == [4, 3]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["$c^", "b"]
    assert ax.yaxis_inverted()
    assert ax.get_title() == "the worst 2 of 3 strong articulation points"


def test_failures_in_series_share_a_bar(ax):
    graph = kscc.Graph.from_edges(list("abcdaxy"), list("bcdaxya"))
    kscc.plot.failures(kscc.edge_failures(graph, vertex_weight=[0.5] * 6), ax=ax)
    names = ["a -> b and 3 more", "a -> x and 2 more"]
    assert [label.get_text() for label in ax.get_yticklabels()] == names
    assert [text.get_text() for text in ax.texts] == ["3", "2.25"]
    assert (ax.get_title(), ax.get_xlabel()[:14]) == ("7 strong bridges", "weighted pairs")


def test_failures_from_an_old_pickle_have_a_bar_each(ax):
    make, arguments = kscc.edge_failures(kscc.generators.ring(5)).__reduce__()
    assert len(kscc.plot.failures(make(*arguments[:4]), ax=ax).patches) == 5


def test_names_never_reach_latex():
    graph = kscc.Graph.from_edges(["a", r"\input{x}"], [r"\input{x}", "b"], directed=False)
    with matplotlib.rc_context({"text.usetex": True}):
        figure = Figure()
        kscc.plot.failures(kscc.vertex_failures(graph), ax=figure.subplots())
        kscc.plot.network(graph, kscc.edge_components(graph), ax=figure.subplots())
        kscc.plot.attack(kscc.vertex_attack(graph), ax=figure.subplots(), label=r"\input{x}")
    named = [text for text in figure.findobj(Text) if "input" in text.get_text()]
    assert len(named) >= 3
    assert not any(text.get_usetex() for text in named)


def test_failures_draws_an_empty_table_and_refuses_other_results(ax):
    assert kscc.plot.failures(kscc.edge_failures([[0]]), ax=ax).get_title() == "0 strong bridges"
    with pytest.raises(TypeError, match="expected Failures, not Components"):
        kscc.plot.failures(kscc.edge_blocks(GRAPH), ax=ax)


def test_pictures_of_blocks_say_so(ax):
    assert kscc.plot.sparsity(GRAPH, kscc.edge_blocks(GRAPH), ax=ax).get_title() == "2-edge blocks"
