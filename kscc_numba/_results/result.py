"""What all results share: a short view, and equality by value."""

from typing import Any

import numpy as np

from . import display

_HASHED = 1024  # about the most items of an array that a hash looks at


class Result:
    """A subclass gives its `_view` and its `_key`. Results with equal keys hash alike."""

    def _view(self) -> display.View:
        raise NotImplementedError

    def _key(self) -> tuple[Any, ...]:
        """Return all that makes the answer, but not its cost: arrays, hashables, tuples of both."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._view().text()

    def _repr_html_(self) -> str:
        return self._view().html()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return super().__eq__(other)  # a mapping may equal a dict
        return type(other) is type(self) and _are_equal(self._key(), other._key())

    def __hash__(self) -> int:
        return hash(_hashable(self._key()))


def _are_equal(first: Any, second: Any) -> bool:
    if isinstance(first, tuple) and isinstance(second, tuple):
        return len(first) == len(second) and all(map(_are_equal, first, second))
    if not isinstance(first, np.ndarray):
        return not isinstance(second, np.ndarray) and bool(first == second)
    if not isinstance(second, np.ndarray):
        return False
    if first.dtype == second.dtype and first.dtype != object:
        return np.array_equal(first, second)
    # Python compares integers with floats exactly, and takes a tuple for one vertex.
    return first.shape == second.shape and bool(first.tolist() == second.tolist())


def _hashable(part: Any) -> Any:
    if isinstance(part, np.ndarray):
        return part.shape, *part.flat[:: part.size // _HASHED + 1].tolist()
    return tuple(map(_hashable, part)) if isinstance(part, tuple) else part
