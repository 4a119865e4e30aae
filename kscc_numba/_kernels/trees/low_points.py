"""Bridges, articulation points and blocks of a symmetric graph, by one depth-first search.

This is Hopcroft and Tarjan's method (1973). For k = 2 its blocks are the components.
"""

import numpy as np

from ..._compiler.jit import NONE, exported
from ..._compiler.spans import ByteArray, IndexArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, spend, take_step
from ..csr import Csr


class LowPoints(Struct):
    """A depth-first forest. All arrays but `number` go by preorder number, from 1."""

    number: IndexArray  # vertex to preorder number
    vertex: IndexArray  # preorder number to vertex
    parent: IndexArray  # 0 for a root
    low: IndexArray  # the least number that the subtree has an edge to, but for its own tree edge
    cursor: IndexArray  # scratch: the next edge of each vertex on the search's path
    has_met_parent: ByteArray  # scratch: the search has passed the tree edge's reverse


def low_points(graph: Csr, meter: Meter) -> LowPoints:
    """Search a symmetric graph."""
    n = len(graph.indptr) - 1
    number, vertex, parent, low, cursor = np.zeros((5, n + 1), np.uint32)
    forest = LowPoints(number, vertex, parent, low, cursor, np.zeros(n + 1, np.uint8))
    _search(graph, forest, meter)
    return forest


@exported
def _search(graph: Csr, forest: LowPoints, meter: Meter) -> None:
    indptr, indices, number = graph.indptr, graph.indices, forest.number
    vertex_at, parent, lowest, cursor = forest.vertex, forest.parent, forest.low, forest.cursor
    size = 0
    for root in range(len(indptr) - 1):
        if number[root]:
            continue
        size += 1
        number[root], vertex_at[size] = size, root
        current, vertex, edge, low = size, root, indptr[root], size
        while current:
            begin, end, above = indptr[vertex], indptr[vertex + 1], parent[current]
            while edge < end and number[indices[edge]]:
                head = indices[edge]
                if number[head] != above or forest.has_met_parent[current]:
                    low = min(low, number[head])
                else:  # a second, parallel edge to the parent will count
                    forest.has_met_parent[current] = 1
                edge += 1
            lowest[current] = low
            if edge < end:
                size += 1
                cursor[current] = edge + 1
                parent[size] = current
                vertex = indices[edge]
                number[vertex], vertex_at[size] = size, vertex
                current, edge, low = size, indptr[vertex], size
                take_step(meter)
            else:
                spend(meter, end - begin)
                current, vertex, edge = above, vertex_at[above], cursor[above]
                low = min(low, lowest[above])


@exported
def label_blocks(forest: LowPoints, by_vertex: bool, labels: IndexArray, heads: IndexArray) -> int:
    """Label each vertex with its 2-edge component, or the block of its tree edge; count the labels.

    A block of the vertex kind also holds `heads[label]`, and a root has the label NONE.
    """
    count = 0
    for i in range(1, len(labels) + 1):
        vertex, above = forest.vertex[i], forest.parent[i]
        if by_vertex and not above:
            labels[vertex] = NONE
        elif forest.low[i] + by_vertex > above:
            labels[vertex], heads[count] = count, forest.vertex[above]
            count += 1
        else:
            labels[vertex] = labels[forest.vertex[above]]
    return count
