"""Labels, look-ups, selections and rows, against loops over the plain results."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import KINDS, as_lists, build, small_graphs, solve

import kscc_numba as kscc


def named_graphs():
    for i, (n, edges) in enumerate(small_graphs(3, 45, 1, range(16))):
        name = [int, "v{}".format, lambda v: (v, "x")][i % 3]
        yield nx.relabel_nodes(build(n, edges, directed=i % 2 == 0).to_networkx(), name)


@pytest.mark.parametrize("kind", KINDS)
def test_labels_and_the_components_that_hold_a_vertex(kind):
    for graph in named_graphs():
        found = solve(graph, kind, 2)
        sets = found.to_sets()
        homes = [[i for i, members in enumerate(sets) if v in members] for v in graph]
        assert [found.containing(v).tolist() for v in graph] == homes
        assert found.to_labels().tolist() == found.to_labels(2).tolist()
        for size in (1, 2, 4, 10**30):
            first = [next((i for i in home if len(sets[i]) >= size), -1) for home in homes]
            assert found.to_labels(min_size=size).tolist() == first
        with pytest.raises(ValueError, match="'nobody' is not a vertex"):
            found.containing("nobody")


@pytest.mark.parametrize("kind", KINDS)
def test_a_mask_or_a_list_of_numbers_chooses_components(kind):
    for graph in named_graphs():
        found = solve(graph, kind, 2)
        lists, large = as_lists(found), found.sizes > 3
        for mask in (large, large.tolist(), pd.Series(large)):
            assert as_lists(found[mask]) == [members for members in lists if len(members) > 3]
        numbers = [-1, 0, 0] * (len(found) > 0)
        assert (
            as_lists(found[numbers])
            == as_lists(found[np.int8(numbers)])
            == [lists[i] for i in numbers]
        )


@pytest.mark.parametrize(
    ("index", "error"),
    [
        ([True], IndexError),
        ([2], IndexError),
        ([0.0], TypeError),
        ([[0]], TypeError),
        ("a", TypeError),
    ],
)
def test_a_wrong_choice_is_refused(index, error):
    with pytest.raises(error):
        kscc.strong_components(np.eye(2))[index]


@pytest.mark.parametrize("kind", KINDS)
def test_failures_are_a_sequence_of_the_frames_rows(kind):
    for graph in [*named_graphs(), nx.path_graph(1100)]:
        table = getattr(kscc, f"{kind}_failures")(graph)
        rows, size = list(table), len(table)
        assert [row._asdict() for row in rows] == table.to_frame().to_dict("records")
        elements = table.elements.tolist()
        assert [row.element for row in rows] == (
            list(map(tuple, elements)) if kind == "edge" else elements
        )
        assert [table[i] for i in np.arange(-size, size)] == rows + rows
        assert (table[:2], table[::-1], list(reversed(table))) == (rows[:2], rows[::-1], rows[::-1])
        assert pickle.loads(pickle.dumps(rows)) == rows
        with pytest.raises(IndexError, match="no row"):
            table[size]
