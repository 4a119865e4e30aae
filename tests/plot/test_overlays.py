"""Curves of attacks and dendrograms, alone and on shared axes."""

import numpy as np
import pytest
from forests import grown

import kscc_numba as kscc

STREETS = kscc.generators.streets(8)


def legend_of(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def assert_nothing_is_clipped(ax):
    for side in ax.figure.axes:
        (left, right), (bottom, top) = side.get_xlim(), side.get_ylim()
        for x, y in (line.get_data() for line in side.lines):
            assert left <= x.min() <= x.max() <= right
            assert bottom <= y.min() <= y.max() < top


def test_an_attack_has_two_curves_over_the_share_removed(ax):
    attack = kscc.vertex_attack(STREETS, range(16), k=2)
    assert kscc.plot.attack(attack, ax=ax) is ax
    (largest,), (second,) = (side.lines for side in ax.figure.axes)
    assert largest.get_xdata().tolist() == [removed / 64 for removed in range(17)]
    assert np.array_equal(largest.get_ydata(), attack.largest)
    assert np.array_equal(second.get_ydata(), attack.second_largest)
    assert largest.get_color() != second.get_color()
    assert (ax.get_title(), ax.get_xlabel()) == (
        "2-edge components under attack",
        "vertices removed",
    )


def test_a_long_attack_is_drawn_by_its_corners(ax):
    attack = kscc.edge_attack(np.ones((150, 150)))
    x, y = kscc.plot.attack(attack, ax=ax).lines[0].get_data()
    shares = np.arange(len(attack.largest)) / len(attack.elements)
    assert (len(x) < 150, x[-1]) == (True, 1)
    assert np.array_equal(y[x.searchsorted(shares, "right") - 1], attack.largest)


def test_attacks_share_the_axes_and_equal_labels_a_colour(ax):
    for seed in range(3):
        kscc.plot.attack(kscc.edge_attack(STREETS, seed=seed), ax=ax, label="random")
    kscc.plot.attack(kscc.vertex_attack(np.ones((5, 5)), [0], 2), ax=ax, label="$^")
    kscc.plot.attack(kscc.vertex_attack(np.zeros((0, 0))), ax=ax)
    left, right = ([line.get_color() for line in side.lines] for side in ax.figure.axes)
    assert left == right
    assert [left.index(colour) for colour in left] == [0, 0, 0, 3, 4]
    assert legend_of(ax) == ["random", "$^", "largest", "second largest (right)"]
    assert ax.get_xlabel() == "edges or vertices removed"
    assert_nothing_is_clipped(ax)


@pytest.mark.parametrize("step", [1, -1])
def test_dendrograms_share_one_range_and_one_second_scale(ax, step):
    wide = grown(40, [(v, v + 1, 2.0**v) for v in range(0, 30, 2)], k=1)
    narrow = grown(3, [(0, 1, -5.0), (1, 2, 3.0)], k=1, ascending=True)
    for tree in (wide, narrow)[::step]:
        kscc.plot.percolation(tree, ax=ax, label="wide" if tree is wide else None)
    left, right = ax.figure.axes
    assert_nothing_is_clipped(ax)
    assert ax.get_xscale() == "linear"
    for line in (*left.lines, *right.lines):
        assert tuple(sorted(line.get_xdata()[[0, -1]])) == ax.get_xlim()
    assert len({(line.get_color(), line.get_linestyle()) for line in left.lines}) == 4
    assert legend_of(ax)[:2] == ["wide", "vertices in the largest"]


def test_cleared_axes_start_anew_and_the_two_plots_do_not_mix(ax):
    kscc.plot.percolation(kscc.edge_dendrogram(STREETS), ax=ax)
    with pytest.raises(ValueError, match="cannot share axes"):
        kscc.plot.attack(kscc.vertex_attack(STREETS), ax=ax)
    ax.clear()
    kscc.plot.attack(kscc.vertex_attack(STREETS), ax=ax)
    assert [len(side.lines) for side in ax.figure.axes] == [1, 1]
    with pytest.raises(TypeError, match="expected an Attack, not Failures"):
        kscc.plot.attack(kscc.edge_failures(STREETS), ax=ax)
