"""Core numbers: for each vertex, the largest k at which peeling does not delete it."""

import numpy as np

from .._compiler.jit import NONE, exported
from .._compiler.spans import IndexArray
from .._runtime.meter import Meter, spend
from .csr import Csr, all_alive
from .peel import Life, delete, withdraw


def core_numbers(graph: Csr, reverse: Csr, meter: Meter) -> tuple[IndexArray, int]:
    """Return each vertex's and the largest. For a symmetric graph, `reverse` is the same object."""
    n, out = len(graph.indptr) - 1, graph.indptr[1:] - graph.indptr[:-1]
    into = out if reverse is graph else reverse.indptr[1:] - reverse.indptr[:-1]
    core, life = np.empty(n, np.uint32), Life(all_alive(n), np.empty(n, np.uint32))
    left = np.arange(n, dtype=np.uint32)
    _peel_all(graph, reverse, out, into, reverse is graph, life, left, core, meter)
    return core, core.item(life.dead[-1]) if n else 0


@exported
def _peel_all(
    graph: Csr,
    reverse: Csr,
    out: IndexArray,
    into: IndexArray,
    symmetric: bool,
    life: Life,
    left: IndexArray,
    core: IndexArray,
    meter: Meter,
) -> None:
    """Delete the vertices of least degree with all that follow them, until none is `left`."""
    while life.n_dead < len(core):
        least, size = NONE, 0
        for vertex in left:
            left[size] = vertex
            size += life.alive[vertex]
            least = min(least, min(out[vertex], into[vertex]) if life.alive[vertex] else NONE)
        left, first = left[:size], life.n_dead
        for vertex in left:
            if min(out[vertex], into[vertex]) == least:
                delete(life, vertex)
        forward = backward = first
        while backward < life.n_dead:
            backward = withdraw(reverse, life, backward, out, least + 1, meter)
            if not symmetric:
                forward = withdraw(graph, life, forward, into, least + 1, meter)
        for vertex in life.dead[first : life.n_dead]:
            core[vertex] = least
        spend(meter, 1)
