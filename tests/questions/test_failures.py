"""The ranked tables of single failures."""

import pickle
from math import comb

import numpy as np
import path_oracles
import pytest
import scipy.sparse as sp
from graphs import KINDS, build, ring, two_way, variants
from interrupts import interrupted
from scipy.sparse.csgraph import connected_components

import kscc_numba as kscc
from kscc_numba._methods.failures.costs import failure_costs
from kscc_numba._runtime import checks
from kscc_numba._runtime.team import Team


def rank(graph, kind):
    return getattr(kscc, f"{kind}_failures")(graph)


def rows_of(failures):
    elements = [tuple(e) if failures.kind == "edge" else e for e in failures.elements.tolist()]
    counts = failures.n_components, failures.largest, failures.pairs_lost
    return list(zip(elements, *(column.tolist() for column in counts), strict=True))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("count", "sizes"), [(500, range(12)), (100, range(12, 50))])
def test_the_table_is_what_deleting_each_element_shows(kind, count, sizes):
    for graph, n, edges in variants(1, count, 2, sizes):
        found = rank(graph, kind)
        assert found.kind == kind
        assert rows_of(found) == path_oracles.failures(n, edges, kind)


@pytest.mark.parametrize("kind", KINDS)
def test_pairs_are_counted_in_64_bits(kind):
    n = 100_000
    found, left = rank(build(n, ring(range(n))), kind), n - (kind == "vertex")
    assert len(found) == n
    assert {row[1:] for row in rows_of(found)} == {(left, 1, comb(left, 2))}


@pytest.mark.parametrize("kind", KINDS)
def test_the_worst_failures_of_a_published_graph(shared, kind):
    matrix = sp.load_npz(shared / "graphs" / "wb-cs-stanford.npz")
    graph, (_, labels) = kscc.as_graph(matrix), connected_components(matrix, connection="strong")
    rows = rows_of(rank(graph, kind))
    listed = kscc.strong_bridges if kind == "edge" else kscc.strong_articulation_points
    assert np.array_equal(sorted(row[0] for row in rows), listed(graph))
    for element, *expected in rows[:10] + rows[::100]:
        left = graph.without(**{"edges" if kind == "edge" else "vertices": [element]})
        count, after = connected_components(left.to_scipy(), connection="strong")
        had, has = (sum(comb(s, 2) for s in np.bincount(x)) for x in (labels[left.names], after))
        assert [count, np.bincount(after).max(), had - has] == expected


@pytest.mark.parametrize("by_vertex", [False, True])
def test_a_symmetric_graph_needs_the_trees_of_one_direction(by_vertex):
    rows, work = build(500, two_way(ring(range(500), 4)))._data.rows, []
    for symmetric in (True, False):
        with Team(1) as team:
            failure_costs(rows, symmetric, by_vertex, None, team)
        work.append(team.work)
    assert work[0] < 0.6 * work[1]


def test_failures_whose_two_sides_share_nothing_are_swept_once():
    rows = build(1000, ring(range(1000)))._data.rows
    with Team(1) as team:
        failure_costs(rows, False, True, None, team)
    assert team.work < 25_000


def test_the_result_is_an_immutable_value_that_shows_and_pickles():
    graph = kscc.Graph.from_edges(["<a>", "b"], ["b", ("c", 1)], directed=False)
    edges, vertices = kscc.edge_failures(graph), kscc.vertex_failures(graph)
    assert rows_of(vertices) == [("b", 2, 1, 1)]
    assert repr(vertices).splitlines()[0] == "1 strong articulation point"
    assert "&lt;a&gt; -&gt; b" in edges._repr_html_()
    assert repr(kscc.edge_failures(np.ones((3, 3)))) == "0 strong bridges"
    assert edges != vertices
    for found in (edges, vertices):
        data = pickle.dumps(found)
        assert b"kscc_numba._" not in data
        twin = pickle.loads(data)
        assert (twin, hash(twin), repr(twin)) == (found, hash(found), repr(found))
        columns = twin.elements, twin.n_components, twin.largest, twin.pairs_lost
        assert not any(column.flags.writeable for column in columns)


def test_to_frame_has_a_column_for_each_end_and_count():
    graph = kscc.Graph.from_edges(["a", "b"], ["b", "c"], directed=False)
    counts = {"n_components": 2, "largest": 2, "pairs_lost": 2}
    first = kscc.edge_failures(graph).to_frame().to_dict("records")[0]
    assert first == {"source": "a", "target": "b", **counts}
    assert list(kscc.vertex_failures(graph).to_frame()) == ["vertex", *counts]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("work", [0, 500, 2500, 3500])
def test_ctrl_c_ends_each_step(kind, work):
    graph = build(1000, ring(range(1000)))
    interrupted(lambda: rank(graph, kind), after=work)
    assert len(rank(graph, kind)) == 1000


def test_trees_that_cannot_fit_are_refused(monkeypatch):
    graph = build(1000, ring(range(1000)))
    monkeypatch.setattr(checks, "machine_memory", lambda: 70_000)
    with pytest.raises(MemoryError, match=r"trees in 1,000 vertices .* need"):
        kscc.edge_failures(graph)
