"""Deleting vertices, and with them every vertex that is left with fewer than k edges."""

from .._compiler.jit import kernel, routine
from .._compiler.spans import ByteArray, IndexArray
from .._compiler.structs import Struct
from .._runtime.meter import Meter, spend
from .csr import Csr, look_ahead, prefetch_each


class Life(Struct):
    """Which vertices remain. Rows keep their dead entries; readers skip them."""

    alive: ByteArray  # 1 for a vertex that remains
    dead: IndexArray  # the others, in the order of their deletion
    n_dead: int = 0


@kernel
def delete(life: Life, vertex: int) -> None:
    """Delete a live vertex. Its edges count in the degrees until `withdraw` reaches it."""
    life.alive[vertex] = 0
    life.dead[life.n_dead] = vertex
    life.n_dead += 1


@routine
def withdraw(graph: Csr, life: Life, start: int, indegree: IndexArray, k: int, meter: Meter) -> int:
    """Take the out-edges of `life.dead[start:]` off `indegree`, deleting what falls below k.

    Returns the `start` for the next call. A full peel alternates this between the two directions.
    """
    while start < life.n_dead:
        look_ahead(graph, life.dead, start, life.n_dead)
        vertex = life.dead[start]
        start += 1
        row = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]
        prefetch_each(indegree, row)
        for i in range(len(row)):
            head = row[i]
            indegree[head] -= 1
            if indegree[head] == k - 1 and life.alive[head]:
                delete(life, head)
        spend(meter, len(row))
    return start
