"""`Failures`: the single failures that split a strong component, the worst first."""

import operator
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from .._graph.names import frozen
from . import display
from .components import Kind
from .result import Result
from .table import Tabular, element_columns

_COUNTS = ("n_components", "largest", "pairs_lost")
_BATCH = 1024  # rows that are made at once


class EdgeFailure(NamedTuple):
    """A strong bridge, and the whole graph without it."""

    source: Any
    target: Any
    n_components: int
    largest: int
    pairs_lost: int

    @property
    def element(self) -> tuple[Any, Any]:
        """The edge."""
        return self.source, self.target


class VertexFailure(NamedTuple):
    """A strong articulation point, and the whole graph without it."""

    vertex: Any
    n_components: int
    largest: int
    pairs_lost: int

    @property
    def element(self) -> Any:
        """The vertex."""
        return self.vertex


Failure = EdgeFailure | VertexFailure


class Failures(Result, Tabular, Sequence[Failure]):
    """An immutable table with a row for each strong bridge, or each strong articulation point.

    A row describes the whole graph without that one element. Rows go by `pairs_lost`, largest
    first, then by position. Indexing and iterating give them as named tuples whose fields are the
    columns of `to_frame()`; a row's `element` is its vertex, or its pair (source, target).

    Examples
    --------
    >>> path = kscc.Graph.from_edges(list("abcd"), list("bcde"), directed=False)
    >>> kscc.vertex_failures(path)
    3 strong articulation points, the worst first
      vertex  components  largest  pairs lost
      c                2        2           4
      b                2        3           3
      d                2        3           3
    >>> kscc.vertex_failures(path)[0]
    VertexFailure(vertex='c', n_components=2, largest=2, pairs_lost=4)
    """

    def __init__(
        self,
        elements: NDArray[Any],
        n_components: NDArray[np.int64],
        largest: NDArray[np.int64],
        pairs_lost: NDArray[np.int64],
    ) -> None:
        self._elements = frozen(elements)
        self._counts = frozen(n_components), frozen(largest), frozen(pairs_lost)

    def __reduce__(self) -> tuple[Any, ...]:
        return Failures, (self._elements, *self._counts)

    @property
    def kind(self) -> Kind:
        """What fails: "edge" or "vertex"."""
        return "edge" if self._elements.ndim == 2 else "vertex"

    @property
    def elements(self) -> NDArray[Any]:
        """The vertices, or the edges as rows (source, target)."""
        return self._elements

    @property
    def n_components(self) -> NDArray[np.int64]:
        """The number of strong components without each element."""
        return self._counts[0]

    @property
    def largest(self) -> NDArray[np.int64]:
        """The number of vertices in the largest strong component without each element."""
        return self._counts[1]

    @property
    def pairs_lost(self) -> NDArray[np.int64]:
        """The unordered pairs of remaining vertices that are no longer strongly connected."""
        return self._counts[2]

    def __len__(self) -> int:
        return len(self._elements)

    @overload
    def __getitem__(self, index: int) -> Failure: ...
    @overload
    def __getitem__(self, index: slice) -> list[Failure]: ...
    def __getitem__(self, index: int | slice) -> Failure | list[Failure]:
        if isinstance(index, slice):
            row = EdgeFailure if self.kind == "edge" else VertexFailure
            return list(map(row, *(column[index].tolist() for column in self._columns().values())))
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no row {index}: there are {len(self)}")
        return self[index : int(index) + 1 or None][0]

    def __iter__(self) -> Iterator[Failure]:
        for first in range(0, len(self), _BATCH):
            yield from self[first : first + _BATCH]

    def _key(self) -> tuple[Any, ...]:
        return self._counts, self._elements

    def _columns(self) -> dict[str, NDArray[Any]]:
        return element_columns(self._elements) | dict(zip(_COUNTS, self._counts, strict=True))

    def _label(self, row: int) -> str:
        return display.listing(self._elements[row : row + 1])

    @property
    def _title(self) -> str:
        noun = "strong bridge" if self.kind == "edge" else "strong articulation point"
        return display.count(len(self), noun)

    def _view(self) -> display.View:
        title = self._title + ", the worst first" * (len(self) > 1)
        rows: list[list[int | str]] = [
            [self._label(row), *(int(counts[row]) for counts in self._counts)]
            for row in range(min(len(self), display.ROWS))
        ]
        header = self.kind, "components", "largest", "pairs lost"
        return display.View(title, header, rows, len(self))
