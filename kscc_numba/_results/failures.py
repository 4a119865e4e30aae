"""`Failures`: the single failures that split a strong component, the worst first."""

import operator
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from .._compiler.lazy import lazy
from .._graph.names import Names, frozen
from .._methods.failures.cut_off import Remains, first_alike
from .._methods.failures.sides import Sides, Stored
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
    largest: float
    pairs_lost: float

    @property
    def element(self) -> tuple[Any, Any]:
        """The edge."""
        return self.source, self.target


class VertexFailure(NamedTuple):
    """A strong articulation point, and the whole graph without it."""

    vertex: Any
    n_components: int
    largest: float
    pairs_lost: float

    @property
    def element(self) -> Any:
        """The vertex."""
        return self.vertex


Failure = EdgeFailure | VertexFailure


class NoTreesError(ValueError, AttributeError):
    """Raised for a table from an old pickle. As an AttributeError it lets `inspect` work."""


class Failures(Result, Tabular, Sequence[Failure]):
    """An immutable table with a row for each strong bridge, or each strong articulation point.

    A row describes the whole graph without that one element. Rows go by `pairs_lost`, largest
    first, then by position. Indexing and iterating give them as named tuples whose fields are the
    columns of `to_frame()`; a row's `element` is its vertex, or its pair (source, target).
    With `vertex_weight`, `largest` is a total weight and `pairs_lost` a sum of products. They are
    integers if the weights are whole and the numbers fit 64 bits.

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
        largest: NDArray[Any],
        pairs_lost: NDArray[Any],
        weights: NDArray[Any] | None = None,
        names: tuple[Any, ...] = (0, None),
        trees: tuple[Any, ...] | None = None,
    ) -> None:
        # `trees` holds the arrays of `Stored`. Pickles before 0.4 lack the last three arguments.
        self._weights, self._names, self._trees = weights, Names(*names), trees
        self._elements = frozen(elements)
        self._counts = frozen(n_components), frozen(largest), frozen(pairs_lost)

    def __reduce__(self) -> tuple[Any, ...]:
        graph = self._weights, self._names.plain, self._trees
        return Failures, (self._elements, *self._counts, *graph)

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
    def largest(self) -> NDArray[Any]:
        """The size of the largest strong component without each element."""
        return self._counts[1]

    @property
    def pairs_lost(self) -> NDArray[Any]:
        """The unordered pairs of remaining vertices that are no longer strongly connected."""
        return self._counts[2]

    @property
    def groups(self) -> NDArray[np.int64]:
        """By row, the first row that leaves the same strong components, as links in series do.

        For this a vertex that fails counts as a component by itself.
        """
        return self._groups

    def cut_off(self, row: int | Failure) -> NDArray[Any]:
        """Return the vertices of a failure's strong component outside the largest one that is left.

        `row` is a row of this table, or its number. The vertices come by position, without the one
        that fails. Of equal components the one with the first position counts as the largest.
        After the first call, each costs about the size of its answer.

        Examples
        --------
        >>> path = kscc.Graph.from_edges(list("abcd"), list("bcde"), directed=False)
        >>> kscc.vertex_failures(path).cut_off(1).tolist()
        ['a']
        """
        return self._names.of(self._remains.cut_off(self._number(row)))

    def _number(self, row: Any) -> int:
        """Return the number from 0 of a row that is given as itself or by an index."""
        if isinstance(row, EdgeFailure | VertexFailure):
            if row not in self._numbers:
                raise ValueError(f"{row} is no row of this table")
            return self._numbers[row]
        if not hasattr(row, "__index__") or np.ndim(row):
            raise TypeError(f"expected a row of the table or its number, not {row!r}")
        if not -len(self) <= operator.index(row) < len(self):
            raise IndexError(f"there is no row {row}: there are {len(self)}")
        return operator.index(row) % len(self)

    @lazy
    def _numbers(self) -> dict[Failure, int]:
        return {row: number for number, row in enumerate(self)}

    @lazy
    def _sides(self) -> Sides:
        if self._trees is None:
            raise NoTreesError(
                "this table was pickled before version 0.4, without the trees that tell who is cut "
                f"off: run {self.kind}_failures on the graph again"
            )
        stored = Stored(*(np.require(array, np.uint32, ["C", "A"]) for array in self._trees))
        if not stored.is_sound(self._names.n, len(self)):
            raise ValueError("the pickle is damaged: its trees do not fit its rows")
        return stored.as_sides(self.kind == "vertex")

    @lazy
    def _remains(self) -> Remains:
        return Remains(self._sides, self._weights)

    @lazy
    def _groups(self) -> NDArray[np.int64]:
        return frozen(first_alike(self._sides, self.n_components))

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
        number = self._number(operator.index(index))
        return self[number : number + 1][0]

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
        rows: list[list[float | str]] = [
            [self._label(row), *(counts[row].item() for counts in self._counts)]
            for row in range(min(len(self), display.ROWS))
        ]
        header = self.kind, "components", "largest", "pairs lost"
        return display.View(title, header, rows, len(self))
