"""The two ends of the router's search: breadth-first trees from the starts and from the sinks."""

import numpy as np

from ..._compiler.jit import NONE, kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._runtime.arena import Arena, Zeros, roomy
from .amounts import MOST_WHOLE
from .network import NO_WEIGHTS, EdgeRows, Network, in_units
from .reserve import Reserve, new_reserve
from .residual import Residual, Uses, new_residual

ROOT = -1  # the place of every start and every sink
_BUSY_BYTES, _PADDING = 13, 512  # of the arrays from `zeros`: for each vertex, and to align them


class End(Struct):
    """A search tree, by place in its queue. Its roots have no place."""

    ahead: EdgeRows  # the edges that it follows
    behind: EdgeRows  # the others, along which it takes flow back
    used_ahead: Uses
    used_behind: Uses
    is_forward: bool  # `ahead` are the out-edges
    is_near: int  # 1 for the tree from the starts, 0 for the one from the sinks
    roots: IndexArray  # the starts, or the sinks; barred ones are skipped
    vertex: IndexArray
    parent: IndexArray  # a vertex, or NONE once no open arc leads here from an earlier one
    via: IndexArray  # the arc from the parent
    tried: IndexArray  # entries behind that gave no new parent; after all of them, plus a slot
    path: IndexArray  # scratch: the places from a meeting to a root
    size: int = 0
    next: int = 0  # the first place whose rows have not been scanned
    roots_left: int = 0  # those whose rows have not been scanned
    due: int = 0  # the vertex to scan next, or NONE
    cost: int = 0


class Router(Struct):
    """One thread's search. The caller sets the roots; the sinks have a `rank` below `limit`.

    Or the caller bars the sinks, and gives the `support` of the vertices next to them. Those are
    then the far roots, and each takes in only so much. That spares every search its widest step.
    """

    residual: Residual
    near: End
    far: End
    mark: IndexArray  # by vertex: 2 * (place + 1) + `is_near` in a tree, else 0
    rank: IndexArray  # by vertex: GONE bars it
    reserve: Reserve
    support: LongArray  # by vertex, unless it is empty: the weight of its edges into the sinks
    absorbed: LongArray  # likewise: the flow on those
    limit: int = 0
    far_lead: int = 0  # edges that the far end scans first
    missing: int = 0  # the flow that has yet to arrive
    patience: int = 0  # the cost of an end at which the trees are given up for new ones
    deadline: int = 0  # the meter's work at which the router gives up altogether
    far_is_dry: bool = False  # which end holds the cut after a failure


def new_router(residual: Residual, zeros: Zeros = roomy) -> Router:
    """Allocate for flow along the edges, from one start."""
    n, network = len(residual.busy), residual.network
    rank, start = np.full(n, NONE, np.uint32), np.zeros(1, np.uint32)
    out, into, leaving, entering = network.out, network.into, residual.leaving, residual.entering
    near = End(out, into, leaving, entering, True, 1, start, *_new_tree(n))
    far = End(into, out, entering, leaving, False, 0, rank[:0], *_new_tree(n))
    reserve = new_reserve(n, len(residual.state))
    return Router(residual, near, far, zeros(n), rank, reserve, NO_WEIGHTS, NO_WEIGHTS)


def new_busy_router(network: Network) -> Router:
    """Allocate for flows that will reach most vertices, in one block of memory."""
    zeros = Arena(_BUSY_BYTES * network.n + len(network.out.rows.indices) + _PADDING).zeros
    return new_router(new_residual(network, zeros), zeros)


def _new_tree(n: int) -> tuple[IndexArray, IndexArray, IndexArray, IndexArray, IndexArray]:
    vertex, parent, via, tried = np.empty((4, n), np.uint32)
    return vertex, parent, via, tried, roomy(n)


@kernel
def follow(router: Router, is_forward: bool) -> None:
    """Choose the direction from the starts to the sinks: along the edges, or against them."""
    residual, network = router.residual, router.residual.network
    along, against = (router.near, router.far) if is_forward else (router.far, router.near)
    along.is_forward, against.is_forward = True, False
    along.ahead = against.behind = network.out
    along.behind = against.ahead = network.into
    along.used_ahead = against.used_behind = residual.leaving
    along.used_behind = against.used_ahead = residual.entering


@kernel
def intake(router: Router, vertex: int) -> int:
    """Return the flow that can still end at a vertex. If there is any, it is a far root."""
    if not len(router.support):
        return MOST_WHOLE if router.rank[vertex] < router.limit else 0
    if not router.support[vertex]:
        return 0
    return in_units(router.residual.network, router.support[vertex]) - router.absorbed[vertex]


@kernel
def place_of(router: Router, vertex: int) -> int:
    """Return the place of a vertex in its tree."""
    return max(router.mark[vertex] // 2 - 1, ROOT)


@kernel
def is_in_tree(router: Router, end: End, vertex: int) -> bool:
    """Tell whether a vertex is a root, or has a place and is not known to be cut off."""
    if not router.mark[vertex]:
        return not end.is_near and intake(router, vertex) > 0
    place = place_of(router, vertex)
    is_own = router.mark[vertex] & 1 == end.is_near
    return bool(is_own and (place == ROOT or end.parent[place] != NONE))


@kernel
def dry_set(router: Router) -> IndexArray:
    """Return the vertices of the end that ran dry: with the starts, but without the sinks."""
    end = router.far if router.far_is_dry else router.near
    return end.vertex[: end.size]
