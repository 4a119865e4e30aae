"""Induced subgraphs: how large they can be, and copying them out of a graph."""

from .._compiler.jit import LIMIT, exported, routine
from .._compiler.spans import ByteArray, IndexArray
from .._runtime.meter import Meter, spend
from .containers.sorting import lower_bound
from .csr import Csr, look_ahead, prefetch_each, row_length

_HUB_RATIO = 16  # a row this many times longer than a vertex set is searched, not scanned


@exported
def bound_edges(graph: Csr, sets: Csr, simple: bool, bounds: IndexArray) -> None:
    """Bound the number of edges within each vertex set, from the degrees alone."""
    for i in range(len(bounds)):
        members = sets.indices[sets.indptr[i] : sets.indptr[i + 1]]
        most = len(members) if simple else LIMIT
        total = 0
        for j in range(len(members)):
            total += min(row_length(graph, members[j]), most)
        bounds[i] = total


@routine
def induce(
    graph: Csr,
    has_hubs: bool,
    names: IndexArray,
    skip: ByteArray,
    local: IndexArray,
    subgraph: Csr,
    meter: Meter,
) -> None:
    """Copy the subgraph on the sorted vertices `names`, renumbered by their place there.

    The rows that `skip` marks, if it is not empty, are left empty. `local` is all zero before and
    after. `subgraph.indices` needs one entry to spare.

    `has_hubs` is for vertices that may lie in many small subgraphs, and needs sorted rows. One of
    length d then costs O(min(d, s + s log(d / s))) for s names.
    """
    n, size = len(names), 0
    for i in range(n):
        local[names[i]] = i + 1
    for i in range(n):
        subgraph.indptr[i] = size
        if i < len(skip) and skip[i]:
            continue
        look_ahead(graph, names, i, n)
        row = graph.indices[graph.indptr[names[i]] : graph.indptr[names[i] + 1]]
        if has_hubs and len(row) > _HUB_RATIO * n:
            size = _intersect(row, names, subgraph.indices, size)
            spend(meter, n)
            continue
        prefetch_each(local, row)
        for j in range(len(row)):
            place = local[row[j]]
            subgraph.indices[size] = place - 1
            size += place != 0
        spend(meter, len(row))
    subgraph.indptr[n] = size
    for i in range(n):
        local[names[i]] = 0


@routine
def _intersect(row: IndexArray, names: IndexArray, places: IndexArray, size: int) -> int:
    """Append the place in `names` of each entry of a far longer row; return the new size."""
    at, stride = 0, len(row) // len(names)
    for place in range(len(names)):
        name = names[place]
        while at + stride < len(row) and row[at + stride] < name:
            at += stride
        at = lower_bound(row, at, min(at + stride, len(row)), name)
        while at < len(row) and row[at] == name:
            places[size] = place
            size += 1
            at += 1
    return size
