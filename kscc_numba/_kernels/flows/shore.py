"""A cut, held as the vertices of one of its sides."""

from ..._compiler.jit import kernel, routine
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, spend
from ..constants import GONE
from ..csr import row_length
from .amounts import plus
from .ends import Router, dry_set, intake
from .network import edge_at, weight_of


class Shore(Struct):
    """The side is `members[:size]`."""

    members: IndexArray
    size: int = 0
    is_source_side: bool = False  # the cut leaves it; otherwise the cut enters it


@kernel
def take_one(shore: Shore, vertex: int, is_source_side: bool) -> None:
    """Take the cut of one vertex's out-edges or in-edges."""
    shore.members[0], shore.size, shore.is_source_side = vertex, 1, is_source_side


@kernel
def take_set(shore: Shore, vertices: IndexArray, is_source_side: bool) -> None:
    """Take the cut of all that leaves a set, or of all that enters it."""
    shore.size, shore.is_source_side = 0, is_source_side
    _extend(shore, vertices)


@routine
def take_dry_side(shore: Shore, router: Router) -> None:
    """Take the cut that has stopped a flow."""
    shore.size, shore.is_source_side = 0, router.near.is_forward != router.far_is_dry
    _extend(shore, dry_set(router))
    if router.far_is_dry:
        for root in router.far.roots:
            if intake(router, root):
                shore.members[shore.size] = root
                shore.size += 1


@kernel
def _extend(shore: Shore, vertices: IndexArray) -> None:
    for vertex in vertices:
        shore.members[shore.size] = vertex
        shore.size += 1


@routine
def weigh(shore: Shore, router: Router, meter: Meter) -> int:
    """Return the weight of the cut, without the rounding of capacities, and what is barred."""
    network, members, is_inside = router.residual.network, shore.members[: shore.size], router.mark
    edges, total = network.out if shore.is_source_side else network.into, 0
    for vertex in members:
        is_inside[vertex] = 1
    for vertex in members:
        for entry in range(edges.rows.indptr[vertex], edges.rows.indptr[vertex + 1]):
            other = edges.rows.indices[entry]
            if not is_inside[other] and router.rank[other] != GONE:
                total = plus(total, weight_of(network, edge_at(edges, entry)), network.is_real)
        spend(meter, row_length(edges.rows, vertex))
    if len(router.support):  # the sinks are barred, so their edges have not been counted
        for vertex in router.far.roots if router.far_is_dry else members:
            if is_inside[vertex] != router.far_is_dry:
                total = plus(total, router.support[vertex], network.is_real)
    for vertex in members:
        is_inside[vertex] = 0
    return total
