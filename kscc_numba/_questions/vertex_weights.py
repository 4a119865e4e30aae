"""The argument `vertex_weight`: a number for each vertex, by position or by name."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graph.data import GraphData
from .._graph.names import Names, object_array
from .._graph.weights import Weights, as_values, as_weights, value_array


def vertex_weights(graph: GraphData, given: Any) -> Weights:
    """Return a weight of zero or more for each position. It may share the memory of `given`.

    They are int64 or float64 as those of edges are, and float64 if one is infinite.
    """

    def vertex_at(position: int) -> str:
        return f"vertex {graph.names.of(np.array([position])).tolist()[0]!r}"

    values = _by_position(given, graph.names)
    if values.dtype.kind in "mM":
        raise TypeError("vertex_weight must hold numbers, not dates or durations")
    weights = as_weights(as_values(values, vertex_at))
    if weights.min(initial=0) < 0:
        first = int((weights < 0).argmax())
        raise ValueError(
            f"the weight of {vertex_at(first)} is negative ({weights[first]}), "
            "but vertex_weight must be zero or more"
        )
    return weights


def _by_position(given: Any, names: Names) -> NDArray[Any]:
    if isinstance(given, Mapping):
        return _look_up(given, names, "give every vertex one, if only 0")
    if hasattr(given, "iloc") and given.ndim == 1:  # a Series of pandas
        if not given.index.is_unique:
            raise ValueError("the index of vertex_weight lists a vertex twice")
        advice = "a Series goes by its index, and its .to_numpy() by position"
        return _look_up(given.to_dict(), names, advice)
    if isinstance(given, str | bytes | set | frozenset) or not hasattr(given, "__iter__"):
        raise TypeError(
            "vertex_weight must be an array by position or a mapping from every vertex, "
            f"not {type(given).__name__}"
        )
    values = value_array(given)
    if len(values) != names.n:
        raise ValueError(
            f"vertex_weight has {len(values):,} entries, but the graph has {names.n:,} vertices"
        )
    return values


def _look_up(weights: Mapping[Any, Any], names: Names, advice: str) -> NDArray[Any]:
    """Return the values of the vertices. Other keys are left over, as from a larger graph."""
    values = []
    for name in names.array.tolist():
        try:
            values.append(weights[name])
        except KeyError:
            raise ValueError(f"vertex_weight has no weight for vertex {name!r}: {advice}") from None
    return object_array(values)
