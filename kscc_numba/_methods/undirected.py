"""The case k = 2 on a symmetric graph: one depth-first search."""

import numpy as np
from numpy.typing import NDArray

from .._compiler.jit import exported
from .._compiler.spans import IndexArray
from .._kernels.csr import Csr, new_csr
from .._kernels.trees.low_points import label_blocks, low_points
from .._runtime.meter import Meter
from .strong import group


def two_components(graph: Csr, by_vertex: bool, meter: Meter) -> tuple[Csr, int]:
    """Return the components, each sorted, and the number of sets that the graph falls into."""
    forest, n = low_points(graph, meter), len(graph.indptr) - 1
    labels, heads = forest.number[:n], forest.cursor  # both have served
    count = label_blocks(forest, by_vertex, labels, heads)
    sets = group(labels, count, 2)
    if not by_vertex:
        return sets, count
    n_sets = len(sets.indptr) - 1
    blocks = new_csr(n_sets, len(sets.indices) + n_sets)
    _insert_each(sets, heads[labels[sets.indices[sets.indptr[:-1]]]], blocks)
    return blocks, count


@exported
def _insert_each(sets: Csr, extra: IndexArray, target: Csr) -> None:
    """Copy sorted sets, each with one more member."""
    size = target.indptr[0] = 0
    for i in range(len(extra)):
        waiting = extra[i]
        for member in sets.indices[sets.indptr[i] : sets.indptr[i + 1]]:
            target.indices[size], waiting = min(member, waiting), max(member, waiting)
            size += 1
        target.indices[size] = waiting
        size = target.indptr[i + 1] = size + 1


def bridges(graph: Csr, meter: Meter) -> NDArray[np.uint32]:
    """Return each bridge as a row (tail, head), in both directions."""
    forest = low_points(graph, meter)
    below = np.flatnonzero((forest.low > forest.parent) & (forest.parent > 0))
    ends = forest.vertex[np.column_stack([forest.parent[below], below])]
    return np.concatenate([ends, ends[:, ::-1]])


def articulation_points(graph: Csr, meter: Meter) -> IndexArray:
    """Return the articulation points, sorted."""
    forest = low_points(graph, meter)
    parts = np.bincount(forest.parent[forest.low >= forest.parent], minlength=len(forest.parent))
    parts += forest.parent > 0  # what lies above is a part too
    return np.sort(forest.vertex[1:][parts[1:] > 1])
