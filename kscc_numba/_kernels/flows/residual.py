"""Paths that share no edge, as marks on the edges of a graph and of its reverse.

A search in either direction may take an unused edge of its own side, or a used edge of the other
side, which takes a path back. Forgetting the paths costs only what they have touched.
"""

import numpy as np

from ..._compiler.jit import kernel
from ..._compiler.spans import ByteArray, IndexArray
from ..._compiler.structs import Struct
from ..containers.sorting import lower_bound
from ..csr import Csr

USED, _LOGGED = 1, 2  # the bits of `Side.flags`


class Side(Struct):
    """The sorted rows of one direction, and which of their entries the paths use."""

    rows: Csr
    flags: ByteArray  # by entry
    load: IndexArray  # by vertex: the used entries of its row
    log: IndexArray  # the entries that are or have been used
    n_logged: int = 0


def new_side(rows: Csr) -> Side:
    """Allocate for no paths yet."""
    n, m = len(rows.indptr) - 1, len(rows.indices)
    return Side(rows, np.zeros(m, np.uint8), np.zeros(n, np.uint32), np.empty(m, np.uint32))


@kernel
def flip(side: Side, other: Side, vertex: int, entry: int) -> None:
    """Use an entry of a vertex's row, or stop using it, on both sides."""
    head, begin = side.rows.indices[entry], side.rows.indptr[vertex]
    twin = lower_bound(
        other.rows.indices, other.rows.indptr[head], other.rows.indptr[head + 1], vertex
    )
    if entry > begin and side.rows.indices[entry - 1] == head:  # parallel edges pair up in order
        twin += entry - lower_bound(side.rows.indices, begin, entry, head)
    _toggle(side, vertex, entry)
    _toggle(other, head, twin)


@kernel
def _toggle(side: Side, vertex: int, entry: int) -> None:
    flags = side.flags[entry]
    if not flags:
        side.log[side.n_logged] = entry
        side.n_logged += 1
    side.flags[entry] = flags ^ USED | _LOGGED
    side.load[vertex] += -1 if flags & USED else 1


@kernel
def forget_paths(side: Side, other: Side) -> None:
    """Leave no edge used."""
    for i in range(side.n_logged):
        side.flags[side.log[i]] = other.load[side.rows.indices[side.log[i]]] = 0
        other.flags[other.log[i]] = side.load[other.rows.indices[other.log[i]]] = 0
    side.n_logged = other.n_logged = 0
