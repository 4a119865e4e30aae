"""`Cut`: the elements of a cut, and its two sides."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._compiler.spans import IndexArray
from .._graph.data import GraphData
from .._graph.names import frozen
from .._kernels.crossing import crossing_edges
from .._methods.cuts.sides import SINK, SOURCE, Sides
from . import display
from .components import Kind
from .result import Result
from .table import Tabular, element_columns


class Cut(Result, Tabular):
    """Edges or vertices without which no path leads from the source side to the sink side.

    The two sides are never empty. With a vertex cut's elements they partition the vertices.
    `to_frame()` has a row for each element.
    """

    def __init__(
        self,
        elements: NDArray[Any],
        source_side: NDArray[Any],
        sink_side: NDArray[Any],
        value: Any = None,
    ) -> None:
        self._parts = frozen(elements), frozen(source_side), frozen(sink_side)
        self._value = value.item() if isinstance(value, np.generic) else value  # None: no weights

    def __reduce__(self) -> tuple[Any, ...]:
        return Cut, self._parts if self._value is None else (*self._parts, self._value)

    @property
    def kind(self) -> Kind:
        """What is cut: "edge" or "vertex"."""
        return "edge" if self.elements.ndim == 2 else "vertex"

    @property
    def elements(self) -> NDArray[Any]:
        """The vertices, or the edges as rows (source, target), sorted by position."""
        return self._parts[0]

    @property
    def value(self) -> float:
        """The total weight of the elements, or without weights their number."""
        return len(self.elements) if self._value is None else self._value

    @property
    def source_side(self) -> NDArray[Any]:
        """The vertices that lose their paths to the sink side."""
        return self._parts[1]

    @property
    def sink_side(self) -> NDArray[Any]:
        """The vertices that the source side can no longer reach."""
        return self._parts[2]

    def _key(self) -> tuple[Any, ...]:
        return self.value, self._parts

    def _columns(self) -> dict[str, NDArray[Any]]:
        return element_columns(self.elements)

    def _view(self) -> display.View:
        size = display.count(len(self.elements), self.kind)
        if self._value is not None:
            size += f" with a total weight of {display.number(self._value)}"
        parts = zip(("elements", "source side", "sink side"), self._parts, strict=True)
        rows = [(title, len(part), display.listing(part)) for title, part in parts]
        return display.View(f"Cut of {size}", ("", "size", "members"), rows, 3)


def cut_of(
    graph: GraphData, kind: Kind, cut: Sides, is_weighted: bool, *, is_local: bool = False
) -> Cut:
    """Name a cut that is given by position. If it `is_local`, only the smaller side is read."""
    source, elements, sink = (np.flatnonzero(cut.side == side) for side in range(3))
    named, value = graph.names.of, cut.value if is_weighted else None
    edges_or_vertices = (
        elements
        if kind == "vertex"
        else _edges_of(graph, cut, is_local and len(sink) < len(source))
    )
    return Cut(named(edges_or_vertices), named(source), named(sink), value)


def _edges_of(graph: GraphData, cut: Sides, by_heads: bool) -> IndexArray:
    """Return the edges that cross, sorted."""
    if not by_heads:
        return crossing_edges(graph.rows, cut.side, SOURCE, SINK)
    heads, tails = crossing_edges(graph.reverse, cut.side, SINK, SOURCE).T
    return np.column_stack([tails, heads])[np.lexsort((heads, tails))]
