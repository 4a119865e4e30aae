"""A cut by position, as every method reports it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

SOURCE, SEPARATOR, SINK = range(3)


class Sides(NamedTuple):
    """No edge of a vertex cut, and only the elements of an edge cut, lead from SOURCE to SINK."""

    value: Any  # the number of its elements, or their weight
    side: NDArray[np.uint8]  # by vertex


def sides_around(value: Any, inside: Any, is_source_side: bool, n: int) -> Sides:
    """Put a set on one side, and all other vertices on the other."""
    side = np.full(n, SINK if is_source_side else SOURCE, np.uint8)
    side[inside] = SOURCE if is_source_side else SINK
    return Sides(value, side)
