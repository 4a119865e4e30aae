"""Pictures of hierarchies and dendrograms."""

import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from forests import forests, grown
from graphs import build, clique
from matplotlib.colors import rgb_to_hsv
from matplotlib.dates import date2num

import kscc_numba as kscc


def bars_across(ax, level):
    """The left and right end of each bar that reaches over a level, from the left."""
    boxes = [path.get_extents() for path in ax.collections[0].get_paths()] if ax.collections else []
    return sorted((box.x0, box.x1) for box in boxes if box.ymin < level < box.ymax)


def are_nested(inner, outer):
    return all(any(a - 1e-9 <= x0 < x1 <= b + 1e-9 for a, b in outer) for x0, x1 in inner)


@pytest.mark.parametrize("find", [kscc.edge_hierarchy, kscc.vertex_hierarchy])
def test_a_hierarchys_bars_hang_below_their_parents(ax, find):
    hierarchy = find(nx.les_miserables_graph())
    kscc.plot.icicle(hierarchy, ax=ax)
    assert bars_across(ax, 1) == [(0, 77)]
    for k in range(2, hierarchy.max_k + 1):
        bars, sizes = bars_across(ax, k), hierarchy[k].sizes
        assert len(bars) == (sizes > 1).sum()
        assert are_nested(bars, bars_across(ax, k - 1))
        assert (np.diff(np.ravel(bars)) > -1e-9).all()


def test_the_deepest_bar_is_dark_and_named_and_no_thinner_than_a_line(ax):
    graph = build(5000, [*clique(range(6)), *((v - 1, v) for v in range(1, 5000)), (4999, 0)])
    kscc.plot.icicle(kscc.edge_hierarchy(graph), ax=ax)
    brightness = rgb_to_hsv(ax.collections[0].get_facecolors()[:, :3])[:, 2]
    assert brightness[-1] == brightness.min() < 0.5
    assert ax.collections[0].get_linewidths()[-1] > 1.5
    assert [text.get_text() for text in ax.texts] == ["6 vertices at k = 5"]


def test_a_dendrograms_bars_are_its_components_at_their_true_levels(ax):
    for n, links, ascending in list(forests())[::3]:
        tree, laxer = grown(n, links, k=1, ascending=ascending), 1e-6 if ascending else -1e-6
        ax.clear()
        kscc.plot.icicle(tree, ax=ax)
        for level in tree.levels:
            bars, sizes = bars_across(ax, level + laxer), tree.at(level).sizes
            assert sorted(x1 - x0 for x0, x1 in bars) == sorted(sizes[sizes > 1])
            assert are_nested(bars_across(ax, level - laxer), bars)
        assert ax.yaxis_inverted() != ascending


def test_bars_that_would_fall_on_the_same_pixels_are_left_out(ax):
    n = 30_000
    kscc.plot.icicle(grown(n, [(v - 1, v, v) for v in range(1, n)]), ax=ax)
    assert len(ax.collections[0].get_paths()) < 2500
    assert [text.get_text() for text in ax.texts] == ["2 vertices at k = 29,999"]


@pytest.mark.parametrize("ascending", [False, True])
def test_percolation_has_a_step_for_each_level(ax, ascending):
    sign = -1 if ascending else 1
    links = [(0, 1, 9 * sign), (2, 3, 7 * sign), (1, 2, 4 * sign)]
    assert kscc.plot.percolation(grown(5, links, k=1, ascending=ascending), ax=ax) is ax
    curves = [line for axes in ax.figure.axes for line in axes.lines]
    values = [[1, 2, 2, 4, 4], [5, 4, 3, 2, 2], [0, 1, 2, 1, 1]]
    assert [line.get_ydata().tolist() for line in curves] == values
    assert (sign * curves[0].get_xdata()).tolist() == pytest.approx([9.3, 9, 7, 4, 3.7])
    assert {line.get_drawstyle() for line in curves} == {"steps-post"}


@pytest.mark.parametrize(
    ("levels", "scale"),
    [
        (np.geomspace(1e-30, 1e30, 20), "log"),
        ([1] * 50 + [2, 3, 500], "log"),
        (np.linspace(1e-5, 1, 20), "linear"),
        ([-1, 1, 10, 100, 1000], "linear"),
        ([7], "linear"),
        ([0], "linear"),
        ([], "linear"),
    ],
)
def test_the_axis_is_logarithmic_where_the_levels_call_for_it(ax, levels, scale):
    tree = grown(len(levels) + 1, [(v, v + 1, level) for v, level in enumerate(levels)], k=1)
    low, high = kscc.plot.percolation(tree, ax=ax).get_xlim()
    assert all(low < level < high for level in levels)
    assert ax.get_xscale() == kscc.plot.icicle(tree, ax=ax.figure.subplots()).get_yscale() == scale


def test_a_few_large_merges_count_more_for_the_axis_than_many_small_ones(ax):
    within = [(v, v + 1, 500 + v) for v in range(99) if v % 25 < 24]
    tree = grown(100, [*within, (0, 25, 1), (50, 75, 4), (0, 50, 20)])
    assert kscc.plot.percolation(tree, ax=ax).get_xscale() == "log"


def test_other_results_are_refused(ax):
    with pytest.raises(TypeError, match="expected a Dendrogram, not Hierarchy"):
        kscc.plot.percolation(kscc.edge_hierarchy([[0]]), ax=ax)
    with pytest.raises(TypeError, match="Hierarchy or a Dendrogram, not Components"):
        kscc.plot.icicle(kscc.edge_components([[0]]), ax=ax)


def pairs_at(weights):
    """Two-way edges along a path, the i-th of the i-th weight."""
    ends = np.arange(len(weights)), np.arange(len(weights)) + 1
    return kscc.Graph.from_edges(*ends, weights=weights, directed=False)


DAYS = np.array(["2024-01-05", "2024-03-01", "2024-03-02"], "M8[ns]")


@pytest.mark.parametrize(
    ("weights", "places", "label", "deepest"),
    [
        (DAYS, date2num(DAYS), "weight at most", "2024-01-05 00:00:00"),
        (np.array([60, 180, 600], "m8[m]"), [1, 3, 10], "weight at most (hours)", "1:00:00"),
        ([-np.inf, 1, 2, np.inf], [0.94, 1, 2, 2.06], "weight at most", "-inf"),
    ],
)
def test_times_and_infinities_have_a_place_on_the_axis(ax, weights, places, label, deepest):
    tree = kscc.threshold_dendrogram(pairs_at(weights), ascending=True)
    kscc.plot.percolation(tree, ax=ax)
    assert ax.lines[0].get_xdata()[1:-1] == pytest.approx(places)
    other = kscc.plot.icicle(tree, ax=ax.figure.subplots())
    assert ax.get_xlabel() == other.get_ylabel() == label
    assert other.texts[0].get_text() == f"2 vertices at {deepest}"


def test_dates_and_numbers_do_not_share_an_axis(ax):
    kscc.plot.percolation(kscc.threshold_dendrogram(pairs_at(DAYS)), ax=ax)
    with pytest.raises(ValueError, match="cannot share an axis"):
        kscc.plot.percolation(kscc.threshold_dendrogram(pairs_at([1, 2])), ax=ax)
    assert len(ax.lines) == 2


@pytest.mark.parametrize(
    ("weights", "level", "ascending", "words"),
    [
        ([10, 30], 20, False, "weight at least 20"),
        ([0.1, 3], Fraction(1, 4), True, "weight at most 0.25"),
        (DAYS, "2024-02", True, "weight at most 2024-02"),
    ],
)
def test_components_at_a_threshold_name_it(ax, weights, level, ascending, words):
    graph = pairs_at(weights)
    found = kscc.threshold_dendrogram(graph, ascending=ascending).at(level)
    found = pickle.loads(pickle.dumps(found))
    assert repr(found).splitlines()[0].endswith(f" vertices, {words}")
    for draw in (kscc.plot.network, kscc.plot.sparsity):
        assert draw(graph, found, ax=ax).get_title() == f"1-edge components, {words}"
    assert "weight" not in repr(kscc.edge_dendrogram(pairs_at([10, 30])).at(20))


def test_the_pictures_of_a_block_dendrogram_say_blocks(ax):
    graph = kscc.generators.streets(8)
    blocks, other = kscc.block_dendrogram(graph), ax.figure.add_subplot()
    assert kscc.plot.icicle(blocks, ax=other).get_title() == "k-edge blocks"
    assert kscc.plot.network(graph, blocks.at(2), ax=other).get_title() == "2-edge blocks"

    def words():
        legend = [text.get_text() for text in ax.get_legend().get_texts()]
        return ax.get_title(), ax.get_ylabel(), legend[-2]

    kscc.plot.percolation(blocks, ax=ax)
    assert words() == ("k-edge blocks", "vertices, or blocks", "blocks")
    kscc.plot.percolation(kscc.edge_dendrogram(graph), ax=ax)
    assert words() == ("percolation", "vertices, or sets", "sets")
