"""`Components`: vertex sets in one fixed order, whatever method or thread found them."""

import operator
import reprlib
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple, overload

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._compiler.jit import LIMIT
from .._compiler.lazy import lazy
from .._graph.names import Names, frozen
from .._kernels.containers.sets import append_singletons
from .._kernels.csr import Csr, in_order, new_csr
from .._kernels.reverse import transposed
from .._runtime.checks import whole_number
from . import display
from .result import Result
from .table import Tabular

Kind = Literal["edge", "vertex"]


class Stats(NamedTuple):
    """What a search cost. Unlike the components, this depends on the method and the threads."""

    work: int
    """Edges scanned."""
    rounds: int
    """Searches of a whole piece."""
    splits: int
    """Sets that were split off."""
    seconds: float
    """Wall time, compilation included."""


class Components(Result, Tabular, Sequence[NDArray[Any]]):
    """An immutable sequence of vertex arrays: largest first, then in order of their positions.

    The items hold vertices as the user wrote them. `indices`, `labels` and `membership` go by
    position, and `names` gives the vertex at each position. A slice, a mask or a list of numbers
    gives a list of items. Blocks come in this class too.

    Examples
    --------
    >>> found = kscc.strong_components([[0, 0, 0], [0, 0, 1], [0, 1, 0]])
    >>> found.to_sets()
    [{1, 2}, {0}]
    >>> found.labels.tolist()
    [1, 0, 0]
    """

    def __init__(
        self,
        sets: Csr,
        names: Names,
        kind: Kind,
        k: float,
        stats: Stats,
        noun: str = "component",
        threshold: str = "",
    ) -> None:
        fits = sets.indptr[-1] <= LIMIT
        self._indptr = frozen(sets.indptr.view(np.int32) if fits else sets.indptr.astype(np.int64))
        self._indices = frozen(sets.indices.view(np.int32))
        self._names, self._kind, self._k, self._stats = names, kind, k, stats
        self._noun = noun  # what the views call a set: "component" or "block"
        self._threshold = threshold  # words for the edges that count, as "weight at least 20"

    def __getstate__(self) -> tuple[Any, ...]:
        sets = self._indptr.astype(np.uint32), self._indices.view(np.uint32)
        words = self._noun, self._threshold
        return sets, self._names.plain, self._kind, self._k, tuple(self._stats), *words

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        sets, names, kind, k, stats, *words = state  # older pickles have fewer words
        Components.__init__(self, Csr(*sets), Names(*names), kind, k, Stats(*stats), *words)

    @property
    def kind(self) -> Kind:
        """What may fail: "edge" or "vertex"."""
        return self._kind

    @property
    def k(self) -> float:
        """The least number, or total weight, of elements whose loss can split a component."""
        return self._k

    @property
    def stats(self) -> Stats:
        """The `work`, `rounds`, `splits` and `seconds` of the search."""
        return self._stats

    @property
    def names(self) -> NDArray[Any]:
        """The vertex at each position."""
        return self._names.array

    @property
    def indptr(self) -> NDArray[np.signedinteger]:
        """Component i has the positions `indices[indptr[i] : indptr[i + 1]]`."""
        return self._indptr

    @property
    def indices(self) -> NDArray[np.int32]:
        """The positions of all components' vertices; see `indptr`."""
        return self._indices

    @property
    def sizes(self) -> NDArray[np.int64]:
        """The number of vertices in each component."""
        return self._sizes

    @property
    def labels(self) -> NDArray[np.int32]:
        """The component of the vertex at each position. Only edge components have labels."""
        if self._kind == "vertex":
            raise OverlapError(
                f"vertex {self._noun}s overlap and leave vertices out, so they have no labels: "
                "use .membership(), or .to_labels() for each vertex's largest"
            )
        return self._labels

    @lazy
    def _sizes(self) -> NDArray[np.int64]:
        return frozen(np.diff(self._indptr).astype(np.int64))

    @lazy
    def _labels(self) -> NDArray[np.int32]:
        labels = np.empty(self._names.n, np.int32)
        labels[self._indices] = np.repeat(np.arange(len(self), dtype=np.int32), self.sizes)
        return frozen(labels)

    def to_labels(self, min_size: int = 2) -> NDArray[np.int32]:
        """By position, give each vertex's first component of `min_size` or more vertices, or -1.

        Unlike `labels` this serves both kinds, and by default leaves singletons without a number.

        Examples
        --------
        >>> kscc.strong_components([[0, 0, 0], [0, 0, 1], [0, 1, 0]]).to_labels().tolist()
        [-1, 0, 0]
        """
        count = np.count_nonzero(self.sizes >= whole_number(min_size, "min_size", 0))
        numbers = np.repeat(np.arange(count, dtype=np.uint32), self.sizes[:count])
        labels = np.full(self._names.n, -1, np.int32)  # as unsigned, above every number
        np.minimum.at(labels.view(np.uint32), self._indices[: len(numbers)], numbers)
        return labels

    def containing(self, vertex: Any) -> NDArray[np.int64]:
        """Return the numbers of the components that hold a vertex, in rising order.

        Examples
        --------
        >>> bowtie = kscc.Graph.from_edges(list("abccde"), list("bcadec"), directed=False)
        >>> kscc.vertex_components(bowtie).containing("c").tolist()
        [0, 1]
        """
        position = self._names.position(vertex)
        bounds, numbers = self._by_vertex
        return numbers[bounds[position] : bounds[position + 1]].astype(np.int64)

    @lazy
    def _by_vertex(self) -> Csr:
        sets = Csr(self._indptr.astype(np.uint32), self._indices.astype(np.uint32))
        return transposed(sets, self._names.n)

    def membership(self) -> sp.csr_array:
        """Return a sparse matrix of vertices by components, with 1 where a vertex belongs."""
        arrays = np.ones(len(self._indices), np.int32), self._indices, self._indptr
        return sp.csc_array(arrays, shape=(self._names.n, len(self))).tocsr()

    def to_sets(self) -> list[set[Any]]:
        """Return the components as Python sets, in order."""
        return [set(members) for members in self._lists()]

    def _columns(self) -> dict[str, NDArray[Any]]:
        numbers = np.repeat(np.arange(len(self)), self.sizes)
        return {"vertex": self._names.of(self._indices), self._noun: numbers}

    def _lists(self) -> Iterator[list[Any]]:
        members, bounds = self._names.of(self._indices).tolist(), self._indptr.tolist()
        return (members[bounds[i] : bounds[i + 1]] for i in range(len(self)))

    def __len__(self) -> int:
        return len(self._indptr) - 1

    @overload
    def __getitem__(self, index: int) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, index: slice | Sequence[int] | NDArray[Any]) -> list[NDArray[Any]]: ...
    def __getitem__(self, index: Any) -> NDArray[Any] | list[NDArray[Any]]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        if not isinstance(index, int) and np.ndim(index):
            return [self[i] for i in self._numbers(np.asarray(index))]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no {self._noun} {index}: there are {len(self)}")
        i = range(len(self))[index]
        return frozen(self._names.of(self._indices[self._indptr[i] : self._indptr[i + 1]]))

    def _numbers(self, choice: NDArray[Any]) -> list[int]:
        """Return the numbers that a mask or a list of numbers chooses."""
        if choice.ndim != 1 or (len(choice) and choice.dtype.kind not in "biu"):
            raise TypeError(
                f"choose {self._noun}s by a number, a slice, a list of numbers or a mask"
            )
        if choice.dtype == bool and len(choice) != len(self):
            raise IndexError(
                f"the mask has {len(choice)} entries, but there are {len(self)} {self._noun}s"
            )
        return list((np.flatnonzero(choice) if choice.dtype == bool else choice).tolist())

    def __contains__(self, vertices: Any) -> bool:
        return self.count(vertices) > 0

    def count(self, vertices: Any) -> int:
        """Return 1 if these vertices, in any order, are a component, else 0."""
        return self.to_sets().count(_as_set(vertices))

    def index(self, vertices: Any, start: int = 0, stop: int | None = None) -> int:
        """Return the number of the component with exactly these vertices."""
        try:
            return self.to_sets().index(
                _as_set(vertices), start, len(self) if stop is None else stop
            )
        except ValueError:
            raise ValueError(
                f"no {self._noun} has exactly the vertices {reprlib.repr(vertices)}; "
                "containing(vertex) finds those of one vertex"
            ) from None

    def _key(self) -> tuple[Any, ...]:
        return self._kind, self._k, self._names, self._indptr, self._indices

    @property
    def _term(self) -> str:
        return f"{display.number(self._k).replace(',', '')}-{self._kind} {self._noun}"

    def _titled(self, words: str) -> str:
        """Return the words of a title, with the threshold if there is one."""
        return f"{words}, {self._threshold}" if self._threshold else words

    def _view(self) -> display.View:
        title = display.count(len(self), self._term)
        title = self._titled(f"{title} of a graph with {display.count(self._names.n, 'vertex')}")
        rows = [
            (i, len(members), display.listing(members))
            for i, members in enumerate(self[: display.ROWS])
        ]
        return display.View(title, (self._noun, "size", "vertices"), rows, len(self))


class OverlapError(AttributeError, ValueError):
    """Raised by `labels`. As an AttributeError it lets `hasattr` and `inspect` work."""


def _as_set(vertices: Any) -> set[Any]:
    """Return a collection as a set. Text may name a vertex, but is no set of its letters."""
    return set() if isinstance(vertices, str | bytes) else set(vertices)


def as_reported(sets: Csr, kind: Kind, n: int) -> Csr:
    """Put sets in the results' order. Those of the edge kind become a partition of n vertices."""
    return with_singletons(in_order(sets), n) if kind == "edge" else in_order(sets)


def with_singletons(sets: Csr, n: int) -> Csr:
    """Append each of the n vertices that is in no set as a set of its own."""
    partition = new_csr(len(sets.indptr) - 1 + n - len(sets.indices), n)
    partition.indptr[: len(sets.indptr)], partition.indices[: len(sets.indices)] = sets
    append_singletons(partition, len(sets.indptr) - 1, np.zeros(n, np.uint8))
    return partition
