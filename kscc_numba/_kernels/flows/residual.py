"""A flow in a network, and the arcs that it leaves open. Forgetting it costs what it has touched.

An *arc* is twice an edge, plus 1 if it takes flow back. The first kind is open until the edge is
full, and the second while the edge carries something.
"""

import numpy as np

from ..._compiler.jit import kernel, routine
from ..._compiler.spans import ByteArray, IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._runtime.arena import Zeros, roomy
from ..constants import UNLIMITED
from .network import Network, capacity

FULL, CARRIES, _LISTED, _WELDED = 1, 2, 4, 8  # the bits of `Residual.state`


class Uses(Struct):
    """The used edges at each tail, or at each head: lists of slots in `Residual.used`, ended by 0.

    A search finds its ways back here, as a hub's whole row would be too long.
    """

    newest: IndexArray  # by vertex
    older: IndexArray  # by slot
    other_end: IndexArray  # by slot


class Residual(Struct):
    """One thread's flow."""

    network: Network
    state: ByteArray  # by edge
    amount: LongArray  # by edge, while it carries something in a network with weights
    used: IndexArray  # by slot, from 1: the edges that carry flow or have done so
    leaving: Uses
    entering: Uses
    is_busy: ByteArray  # by vertex: one of those ends there. It spares a search two cache misses
    busy: IndexArray  # their ends, in the order in which flow first reached them
    n_used: int = 0
    n_busy: int = 0


def new_residual(network: Network, zeros: Zeros = roomy) -> Residual:
    """Allocate for no flow yet. `zeros` gives the arrays that a long sweep writes all over."""
    n, m = len(network.out.rows.indptr) - 1, len(network.out.rows.indices)
    amount = roomy(len(network.weights), np.int64)
    leaving, entering = (Uses(zeros(n), roomy(m + 1), roomy(m + 1)) for _ in range(2))
    state, is_busy = zeros(m, np.uint8), zeros(n, np.uint8)
    return Residual(network, state, amount, roomy(m + 1), leaving, entering, is_busy, roomy(n))


@kernel
def is_open(residual: Residual, arc: int) -> bool:
    """Tell whether an arc has room."""
    state = residual.state[arc >> 1]
    return bool(state & CARRIES != 0 if arc & 1 else state & FULL == 0)


@kernel
def carried(residual: Residual, edge: int) -> int:
    """Return the flow on an edge."""
    if not residual.state[edge] & CARRIES:
        return 0
    return residual.amount[edge] if len(residual.network.weights) else 1


@kernel
def room(residual: Residual, arc: int) -> int:
    """Return the flow that an arc can take."""
    if residual.state[arc >> 1] & _WELDED:
        return UNLIMITED
    flow = carried(residual, arc >> 1)
    return flow if arc & 1 else capacity(residual.network, arc >> 1) - flow


@kernel
def take(residual: Residual, arc: int, amount: int) -> None:
    """Send flow over an arc that has room for it. Its edge must have been listed."""
    edge = arc >> 1
    if residual.state[edge] & _WELDED:
        return
    flow = carried(residual, edge) + (-amount if arc & 1 else amount)
    if len(residual.network.weights):
        residual.amount[edge] = flow
    is_full = flow == capacity(residual.network, edge)
    residual.state[edge] = _LISTED | (CARRIES if flow else 0) | (FULL if is_full else 0)


@kernel
def weld(residual: Residual, edge: int) -> None:
    """Open a full edge both ways for any amount, as if its ends were one vertex."""
    residual.state[edge] = _LISTED | CARRIES | _WELDED


@kernel
def list_edge(residual: Residual, edge: int, tail: int, head: int) -> None:
    """List an edge as used, unless it is."""
    if residual.state[edge]:
        return
    slot = residual.n_used = residual.n_used + 1
    residual.used[slot], residual.state[edge] = edge, _LISTED
    for uses, end, other_end in ((residual.leaving, tail, head), (residual.entering, head, tail)):
        if not residual.is_busy[end]:
            residual.busy[residual.n_busy], residual.is_busy[end] = end, 1
            residual.n_busy += 1
        uses.older[slot], uses.other_end[slot], uses.newest[end] = uses.newest[end], other_end, slot


@routine
def forget_flow(residual: Residual) -> None:
    """Leave no flow."""
    for edge in residual.used[1 : residual.n_used + 1]:
        residual.state[edge] = 0
    for vertex in residual.busy[: residual.n_busy]:
        residual.leaving.newest[vertex] = residual.entering.newest[vertex] = 0
        residual.is_busy[vertex] = 0
    residual.n_used = residual.n_busy = 0
