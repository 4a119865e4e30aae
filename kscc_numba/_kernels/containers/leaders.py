"""Sets that merge: each vertex points towards the leader of its set, which points to itself."""

from ..._compiler.jit import kernel
from ..._compiler.spans import IndexArray


@kernel
def leader_of(leader: IndexArray, vertex: int) -> int:
    """Return the leader of a vertex's set, and halve the path to it."""
    while leader[vertex] != vertex:
        leader[vertex] = leader[leader[vertex]]
        vertex = leader[vertex]
    return vertex
