"""Vertex names: the way from what the user wrote to positions, and back."""

import contextlib
import numbers
from collections.abc import Collection, Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._compiler.lazy import lazy

Array = TypeVar("Array", bound=NDArray[Any])


def frozen(array: Array) -> Array:
    """Make an array read-only and return it."""
    array.setflags(write=False)
    return array


def object_array(items: Collection[Any]) -> NDArray[np.object_]:
    """Return a flat array of the items, even if they are tuples."""
    return np.fromiter(items, object, len(items))


def as_objects(array: NDArray[Any]) -> NDArray[np.object_]:
    """Return a flat array's items as Python objects. Dates stay dates, which NumPy's cast loses."""
    if array.dtype.kind not in "mM" or not len(array):
        return array.astype(object, copy=False)
    # Python counts microseconds, and NumPy gives an integer for whatever it cannot hold.
    is_finer = np.datetime_data(array.dtype)[0] in ("ns", "ps", "fs", "as")
    coarse = array.astype(f"{array.dtype.kind}8[us]") if is_finer else array
    objects = coarse.astype(object)
    for i in np.flatnonzero((coarse != array) | [isinstance(item, int) for item in objects]):
        objects[i] = array[i]
    return objects


def are_distinct(labels: Collection[Any]) -> bool:
    """Tell whether labels can be names: all are there, hashable and different."""
    try:
        return len(set(labels)) == len(labels) and not any(map(is_missing, labels))
    except TypeError:
        return False


def is_missing(name: Any) -> bool:
    """Recognise None, NaN, and pandas' NA and NaT: but for None, none equals itself."""
    same = name == name
    return name is None or not (same is True or same is np.True_)


def as_sequence(items: Any, what: str) -> NDArray[Any] | list[Any]:
    """Return any collection as an array, if it has one, or as a list."""
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise TypeError(f"{what} must be a collection such as a list, not {items!r}")
    return np.asarray(items) if hasattr(items, "__array__") else list(items)


def flat_array(items: Any, what: str, holding: str) -> NDArray[Any]:
    """Return a sequence as an array, with None for what is masked. No item changes its value."""
    if isinstance(items, str | bytes | set | dict) or not hasattr(items, "__iter__"):
        raise TypeError(f"{what} must be a sequence of {holding}, not {type(items).__name__}")
    if np.ma.is_masked(items):
        items = np.where(items.mask, np.array(None), items.data.astype(object))
    # NumPy would turn a list of mixed types into text, and one of tuples into a table.
    array = np.asarray(items) if hasattr(items, "__array__") else object_array(list(items))
    if isinstance(items, np.matrix) and 1 in array.shape:
        array = array.ravel()
    if array.ndim != 1:
        raise ValueError(f"{what} must be one-dimensional, but has shape {array.shape}")
    return array


class Names:
    """The names of n vertices. With no table, each vertex is named by its position."""

    def __init__(self, n: int, table: NDArray[Any] | None = None) -> None:
        self.n = n
        self.table = table if table is None else frozen(table)

    @property
    def plain(self) -> tuple[int, NDArray[Any] | None]:
        """The arguments that make these names again. Pickles hold them instead of this class."""
        return self.n, self.table

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Names) or self.n != other.n:
            return False
        return self.table is other.table or self.array.tolist() == other.array.tolist()

    def __hash__(self) -> int:
        return self.n

    @lazy
    def array(self) -> NDArray[Any]:
        """All names, by position."""
        return frozen(np.arange(self.n)) if self.table is None else self.table

    def of(self, positions: NDArray[Any]) -> NDArray[Any]:
        """Return the names at the positions, as a new array."""
        return positions.astype(np.int64) if self.table is None else self.table[positions]

    def edge(self, tail: int, head: int) -> str:
        """Return words for the edge between two positions, for a message."""
        source, target = self.of(np.array([tail, head])).tolist()
        return f"{source!r} -> {target!r}"

    def position(self, name: Any) -> int:
        """Return the position of a vertex, which must exist."""
        if self.table is not None:
            if isinstance(name, np.datetime64 | np.timedelta64) and name not in self._positions:
                name = as_objects(np.array([name]))[0]
            with contextlib.suppress(KeyError, TypeError):  # the latter if it is not hashable
                return self._positions[name]
        elif isinstance(name, numbers.Integral) and 0 <= int(name) < self.n:
            return int(name)
        raise ValueError(f"{name!r} is not a vertex of the graph")

    def positions(self, vertices: Any) -> NDArray[np.int64]:
        """Return the positions of a collection of vertices, which must exist."""
        vertices = as_sequence(vertices, "vertices")
        if isinstance(vertices, np.ndarray):
            if vertices.ndim != 1:
                raise ValueError(f"vertices must be one-dimensional, not of shape {vertices.shape}")
            if (found := self._find_integers(vertices)) is not None:
                return found
            vertices = as_objects(vertices).tolist()
        if _has_only_booleans(vertices) and bool not in set(map(type, self.array.tolist())):
            raise TypeError("expected vertices, not a mask: choose them with graph.names[mask]")
        return np.fromiter(map(self.position, vertices), np.int64, len(vertices))

    def array_positions(self, vertices: Any) -> NDArray[np.int64]:
        """Return the positions of nested lists or an array, in their shape; else of one vertex."""
        if isinstance(vertices, list) and any(isinstance(v, list | np.ndarray) for v in vertices):
            rows = [self.array_positions(row) for row in vertices]
            if len({row.shape for row in rows}) > 1:
                raise ValueError("nested lists of vertices must all have the same length")
            return np.array(rows)
        if isinstance(vertices, list | range):
            return self.positions(vertices)
        if isinstance(vertices, np.generic) or not hasattr(vertices, "__array__"):
            return np.array(self.position(vertices))
        return self.positions(np.ravel(vertices)).reshape(np.shape(vertices))

    def _find_integers(self, vertices: NDArray[Any]) -> NDArray[np.int64] | None:
        """Look many up at once among sorted integers. Return None unless all are found so."""
        if not self.n or vertices.dtype.kind != "i" or self.array.dtype.kind != "i":
            return None
        places = vertices if self.table is None else self.table.searchsorted(vertices)
        places = places.astype(np.int64).clip(0, self.n - 1)
        return places if np.array_equal(self.array[places], vertices) else None

    @lazy
    def _positions(self) -> dict[Any, int]:
        return {name: position for position, name in enumerate(self.array.tolist())}


def _has_only_booleans(items: list[Any]) -> bool:
    return bool(items) and all(isinstance(item, bool | np.bool_) for item in items)
