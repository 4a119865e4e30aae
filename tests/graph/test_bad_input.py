"""What is no graph, too large or damaged is refused with the cause."""

import math
import tracemalloc

import numpy as np
import oracles
import pytest
import scipy.sparse as sp
from graphs import as_lists, simple, small_graphs

import kscc_numba as kscc
from kscc_numba._runtime import checks


@pytest.mark.parametrize(
    ("value", "error", "message"),
    [
        (np.ones((5, 2), int), ValueError, r"not square.*Graph\.from_edges"),
        (sp.csr_array((3, 4)), ValueError, "not square"),
        (sp.coo_array(np.ones(3)), ValueError, "not square"),
        (np.ones((2, 2, 2)), ValueError, "not square"),
        (sp.coo_array((2**31, 2**31)), ValueError, r"2\*\*31 - 1"),
        (np.array([["a", "b"], ["c", "d"]]), TypeError, "must hold numbers"),
        (([0, 1], [1, 0]), TypeError, r"Graph\.from_edges"),
        ("graph.mtx", TypeError, "read_graph"),
        (None, TypeError, "not NoneType"),
    ],
)
def test_what_is_no_graph_is_refused(value, error, message):
    with pytest.raises(error, match=message):
        kscc.edge_components(value)


@pytest.mark.parametrize(
    ("sources", "targets", "n", "error", "message"),
    [
        ([0, 1], [1], None, ValueError, "2 sources but 1 targets"),
        ([0, -1], [1, 0], None, ValueError, "index -1 in sources is out of range"),
        (np.int8([-100]), [0], 200, ValueError, "index -100"),
        ([0], [3], 3, ValueError, "index 3 in targets is out of range"),
        ([0], [2**31], None, ValueError, r"2\*\*31 - 1"),
        ([0], [2**70], None, ValueError, "out of range"),
        ([0], [1], 2**31, ValueError, r"2\*\*31 - 1"),
        ([0], [1], -1, ValueError, "n_vertices must be at least 0"),
        ([0.5], [1], None, ValueError, "not an integer"),
        ([np.nan], [1], None, ValueError, "missing"),
        (["a", None], ["b", "a"], None, ValueError, "missing"),
        (np.ma.masked_equal([0, 1], 1), [1, 0], None, ValueError, "masked"),
        (np.ones((2, 2)), [1, 0], None, ValueError, "one-dimensional"),
        (["a"], ["b"], 2, ValueError, "n_vertices needs integer"),
        ([True], [False], None, TypeError, "not bool"),
        ([[0]], [[1]], None, TypeError, "hashable"),
        ("ab", "ba", None, TypeError, "sequence of vertices"),
    ],
)
def test_bad_edge_arrays_are_refused(sources, targets, n, error, message):
    with pytest.raises(error, match=message):
        kscc.Graph.from_edges(sources, targets, n_vertices=n)


def test_too_many_edges_are_refused_before_they_are_read():
    ends = np.broadcast_to(np.int8(0), 2**31)
    with pytest.raises(ValueError, match="edges are too many"):
        kscc.Graph.from_edges(ends, ends, n_vertices=1)


def test_a_graph_past_the_memory_is_refused(monkeypatch):
    monkeypatch.setattr(checks, "machine_memory", lambda: 2**30)
    with pytest.raises(ValueError, match=r"this machine has 1\.0 GiB"):
        kscc.edge_components(sp.coo_array((10**9, 10**9)))


@pytest.mark.parametrize(
    ("format", "name", "value", "message"),
    [
        ("csr", "indices", [0, 1, 2, 3, 0, 4], "index 4 in indices is out of range"),
        ("csc", "indices", [0, 1, 2, 3, 0, -1], "index -1"),
        ("csr", "indices", [0, 1, 2, 3, 0, 2**32 + 1], "out of range"),
        ("csr", "indices", [0.0, 1, 2, 3, 0, 1], "integers"),
        ("csr", "indptr", [0, 2, 4, 6], "4 entries, not 5"),
        ("csr", "indptr", [1, 2, 4, 5, 6], "indptr is broken"),
        ("csr", "indptr", [0, 2, 4, 5, 7], "indptr is broken"),
        ("csr", "indptr", np.uint32([0, 4, 2, 5, 6]), "decreases"),
        ("csr", "data", [1.0], "damaged"),
        ("coo", "coords", (np.array([0] * 6), np.array([9] * 6)), "out of range"),
        ("coo", "coords", (np.array([0] * 6), np.array([1] * 5)), "damaged"),
        ("bsr", "data", np.ones((1, 3, 3)), "damaged"),
        ("dia", "offsets", [0], "damaged"),
    ],
)
def test_a_matrix_damaged_after_it_was_built_is_refused(format, name, value, message):
    matrix = sp.csr_array((np.ones(6), [0, 1, 2, 3, 0, 1], [0, 2, 4, 5, 6])).asformat(format)
    setattr(matrix, name, value if isinstance(value, tuple) else np.asarray(value))
    with pytest.raises(ValueError, match=message):
        kscc.edge_components(matrix)


def test_mutated_csr_arrays_give_the_right_answer_or_a_value_error():
    rng, refused = np.random.default_rng(2), 0
    for n, edges in small_graphs(3, 600, 2, sizes=range(3, 9)):
        matrix = sp.csr_array((np.ones(len(edges)), np.array(edges, int).T), shape=(n, n))
        array = matrix.indptr if rng.random() < 0.5 else matrix.indices
        array[rng.integers(len(array))] = rng.choice([-1, 2**31 - 1, *range(n + 3)])
        bounds, heads = matrix.indptr.tolist(), matrix.indices.tolist()
        rises = bounds == sorted(bounds) and (bounds[0], bounds[-1]) == (0, len(heads))
        if rises and all(0 <= head < n for head in heads):
            held = [(v, w) for v in range(n) for w in heads[bounds[v] : bounds[v + 1]]]
            expected = oracles.components_by_deletion(n, simple(held), "edge", 2)
            assert as_lists(kscc.edge_components(matrix)) == expected
            continue
        refused += 1
        with pytest.raises(ValueError, match=r"indptr is broken|out of range"):
            kscc.edge_components(matrix)
    assert 100 < refused < 500


@pytest.mark.parametrize("rows", [2**28, 2**31])
def test_a_view_that_is_larger_than_memory_is_refused_before_it_is_read(rows, monkeypatch):
    monkeypatch.setattr(checks, "address_limits", lambda: [("ulimit -v", 2**30, 0)])
    column, side = np.broadcast_to(1, rows), math.isqrt(rows) + 1
    tracemalloc.start()
    with pytest.raises(ValueError, match=r"too many|need at least"):
        kscc.Graph.from_table({"u": column, "v": column})
    for cells in (np.ones(side, bool), np.ones((side, 1), bool)):
        with pytest.raises(ValueError, match=r"too many|need at least"):
            kscc.as_graph(np.broadcast_to(cells, (side, side)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**26
