"""Edge arrays at the border: integers are positions, and anything else is a name."""

import numbers
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._compiler.jit import LIMIT
from .._runtime.checks import check_size, whole_number
from .lookalikes import doubts_about_padding
from .matrices import check_indices
from .names import Names, as_objects, flat_array, is_missing, object_array

_AS_NAMES = 'to use them as names, call Graph.from_table({"source": ..., "target": ...})'
# Integers are probably names if they make this many vertices, and this many for each that is used.
_MANY, _SPARSE = 10_000, 20


def number_edges(
    sources: Any, targets: Any, n_vertices: Any
) -> tuple[NDArray[Any], NDArray[Any], Names]:
    """Return the positions of the edges' two ends, and the names of all vertices."""
    tails, heads = _column(sources, "sources"), _column(targets, "targets")
    if len(tails) != len(heads):
        raise ValueError(f"there are {len(tails)} sources but {len(heads)} targets")
    if tails.dtype.kind == heads.dtype.kind and tails.dtype.kind in "mM":
        unit = np.result_type(tails, heads)  # or else a day and its midnight are two vertices
        tails, heads = tails.astype(unit), heads.astype(unit)
    if tails.dtype.kind not in "iu" or heads.dtype.kind not in "iu":
        if n_vertices is not None:
            raise ValueError("n_vertices needs integer vertices, but these edges have names")
        tails, heads, names = _number_names(as_objects(tails).tolist(), as_objects(heads).tolist())
        for message in doubts_about_padding(names):
            warnings.warn(message, stacklevel=3)
        return tails, heads, names
    if n_vertices is None:
        n = max(0, int(tails.max()) + 1, int(heads.max()) + 1) if len(tails) else 0
        if n > LIMIT:
            raise ValueError(
                f"vertex {n - 1} is out of range: integers are positions, and the limit is "
                f"2**31 - 1 vertices; {_AS_NAMES}"
            )
    else:
        n = whole_number(n_vertices, "n_vertices", 0)
    check_size(n, len(tails))
    tails, heads = check_indices(tails, n, "sources"), check_indices(heads, n, "targets")
    if n_vertices is None and n > max(_MANY, 2 * len(tails)):
        _warn_if_sparse(tails, heads, n)
    return tails, heads, Names(n)


def _warn_if_sparse(tails: NDArray[Any], heads: NDArray[Any], n: int) -> None:
    has_edge = np.zeros(n, bool)
    has_edge[tails] = has_edge[heads] = True
    if n > _SPARSE * (used := np.count_nonzero(has_edge)):
        warnings.warn(
            f"integers are positions, so these {used:,} make {n:,} vertices: {_AS_NAMES}, or "
            "else give n_vertices",
            stacklevel=4,
        )


def _column(values: Any, what: str) -> NDArray[Any]:
    """Return a flat array of integers, or else of names."""
    if np.ma.is_masked(values):
        raise ValueError(f"{what} has masked entries; drop those edges first")
    array = flat_array(values, what, "vertices")
    if array.dtype == object:
        types = set(map(type, array))
        if all(issubclass(kind, numbers.Real | np.bool_) for kind in types):
            array = np.array(array.tolist())
            if array.dtype == object:
                raise ValueError(f"{what} holds numbers that are out of range for positions")
    if array.dtype.kind in "bc":
        raise TypeError(f"{what} must hold integers or names, not {array.dtype}")
    if array.dtype.kind == "f":
        with np.errstate(invalid="ignore"):
            integers = array.astype(np.int64)
        if (wrong := integers != array).any():
            at = int(wrong.argmax())
            raise ValueError(f"{what}[{at}] is {array[at]}, which is missing or not an integer")
        return integers
    return array


def _number_names(tails: list[Any], heads: list[Any]) -> tuple[NDArray[Any], NDArray[Any], Names]:
    """Give positions to names: in sorted order if all are text, else as they first appear."""
    try:
        names = list(dict.fromkeys(end for edge in zip(tails, heads, strict=True) for end in edge))
    except TypeError as error:
        raise TypeError(f"vertices must be hashable: {error}") from None
    if all(isinstance(name, str) for name in names):
        names.sort()
    elif missing := [name for name in names if is_missing(name)]:
        raise ValueError(f"an edge has the missing value {missing[0]!r} as an end; drop it first")
    position = {name: i for i, name in enumerate(names)}.__getitem__
    first, second = (np.fromiter(map(position, e), np.int64, len(e)) for e in (tails, heads))
    return first, second, Names(len(names), object_array(names))
