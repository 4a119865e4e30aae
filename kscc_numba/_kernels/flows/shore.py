"""A cut, held as the vertices of one of its sides."""

from ..._compiler.jit import kernel, routine
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from .amounts import plus
from .network import edge_at
from .router import Router, dry_set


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
def take_sinks(shore: Shore, router: Router, sinks: IndexArray) -> None:
    """Take the cut that all flow to some sinks must cross."""
    shore.size, shore.is_source_side = len(sinks), not router.near.is_forward
    for i in range(len(sinks)):
        shore.members[i] = sinks[i]


@routine
def take_dry_side(shore: Shore, router: Router) -> None:
    """Take the cut that has stopped a flow."""
    shore.size, shore.is_source_side = 0, router.near.is_forward != router.far_is_dry
    for members in (dry_set(router), router.sinks[: router.limit if router.far_is_dry else 0]):
        for vertex in members:
            shore.members[shore.size] = vertex
            shore.size += 1


@routine
def weigh(shore: Shore, router: Router) -> int:
    """Return the weight of the cut, without the rounding of capacities."""
    network, members, is_inside = router.residual.network, shore.members[: shore.size], router.mark
    edges, total = network.out if shore.is_source_side else network.into, 0
    for vertex in members:
        is_inside[vertex] = 1
    for vertex in members:
        for entry in range(edges.rows.indptr[vertex], edges.rows.indptr[vertex + 1]):
            if not is_inside[edges.rows.indices[entry]]:
                weight = network.weights[edge_at(edges, entry)] if len(network.weights) else 1
                total = plus(total, weight, network.is_real)
    for vertex in members:
        is_inside[vertex] = 0
    return total
