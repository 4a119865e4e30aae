"""The argument `vertex_weight`, as all questions read it."""

import math

import numpy as np
import pytest

import kscc_numba as kscc
from kscc_numba._questions.vertex_weights import vertex_weights

GRAPH = kscc.Graph.from_edges(list("abc"), list("bca"))._data


@pytest.mark.parametrize(
    ("given", "expected", "dtype"),
    [
        ([3, 0, 2**60], [3, 0, 2**60], np.int64),
        (np.array([3.0, 0.0, 1.0], np.float32), [3, 0, 1], np.int64),
        (np.array([True, False, True]), [1, 0, 1], np.int64),
        ({"c": 1, "b": 0.5, "a": 2, "elsewhere": -1}, [2, 0.5, 1], np.float64),
        ([1, math.inf, 2], [1, math.inf, 2], np.float64),
        (np.array([1, math.inf, 2]), [1, math.inf, 2], np.float64),
    ],
)
def test_weights_come_by_position(given, expected, dtype):
    weights = vertex_weights(GRAPH, given)
    assert (weights.tolist(), weights.dtype) == (expected, dtype)


def test_a_series_goes_by_its_index():
    pd = pytest.importorskip("pandas")
    assert vertex_weights(GRAPH, pd.Series([1, 2, 3], list("cab"))).tolist() == [2, 3, 1]
    with pytest.raises(ValueError, match="to_numpy"):
        vertex_weights(GRAPH, pd.Series([1, 2, 3]))
    with pytest.raises(ValueError, match="twice"):
        vertex_weights(GRAPH, pd.Series([1, 2, 3, 4], list("abca")))


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        ([1, -2, 1], ValueError, "vertex 'b' is negative"),
        ([1, 1, -math.inf], ValueError, "vertex 'c'"),
        ([1, math.nan, 1], ValueError, "vertex 'b' is missing"),
        ([None, 1, 1], ValueError, "vertex 'a' is missing"),
        ([1, "2", 1], ValueError, "vertex 'b' is not a real number"),
        ({"a": 1, "c": 1}, ValueError, "no weight for vertex 'b'"),
        ([1, 1], ValueError, "2 entries, but the graph has 3 vertices"),
        (np.ones((3, 2)), ValueError, "one-dimensional"),
        ("population", TypeError, "array by position or a mapping"),
        (True, TypeError, "array by position or a mapping"),
        (np.ones(3, "m8[s]"), TypeError, "not dates"),
    ],
)
def test_errors_name_the_cause(given, error, words):
    with pytest.raises(error, match=words):
        vertex_weights(GRAPH, given)
