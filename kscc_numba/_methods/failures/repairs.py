"""The fewest new edges that make a graph strongly connected, and the order of its components.

The first is the method of Eswaran and Tarjan (1976), as corrected by Raghavan (2005). A *source*
is a strong component that no edge enters, and a *sink* one that none leaves.
"""

import numpy as np

from ..._compiler.jit import NONE, exported
from ..._compiler.spans import ByteArray, IndexArray
from ..._compiler.structs import Struct
from ..._kernels.csr import Csr, row_length
from ..._runtime.meter import Meter, spend
from ..strong import group, strong_labels


class Pairing(Struct):
    """The search that gives sources a sink each."""

    labels: IndexArray  # by vertex: its strong component
    is_free: ByteArray  # by strong component: it is a sink that has no source yet
    seen: ByteArray  # by vertex
    path: IndexArray  # the vertices from the source on, and for each of them:
    cursor: IndexArray  # its next edge


def forward_order(graph: Csr, meter: Meter) -> IndexArray:
    """Return the vertices by strong component, with every edge between two going forward."""
    labels, count = strong_labels(graph, meter)
    return group(np.uint32(max(count - 1, 0)) - labels, count, 1).indices


def missing_edges(graph: Csr, meter: Meter) -> IndexArray:
    """Return rows (tail, head), as many as there are sources or sinks, whichever are more.

    Some sources are paired with a sink that they reach, and the pairs are joined in a ring. Every
    other source reaches that ring, and every other sink is reached from it, so any edge from a sink
    to a source mends both.
    """
    labels, count = strong_labels(graph, meter)
    if count < 2:
        return np.zeros((0, 2), np.uint32)
    is_source, is_sink = np.ones((2, count), np.uint8)
    first = np.empty(count, np.uint32)
    _describe(graph, labels, is_source, is_sink, first, meter)
    sources = np.sort(first[is_source.view(bool)])
    partners, n = np.empty_like(sources), len(labels)
    pairing = Pairing(labels, is_sink, np.zeros(n, np.uint8), *np.empty((2, n), np.uint32))
    _pair(graph, sources, pairing, partners, meter)
    is_paired = partners != NONE
    tails = np.append(first[partners[is_paired]], np.sort(first[is_sink.view(bool)]))
    heads = np.append(np.roll(sources[is_paired], -1), sources[~is_paired])
    size = max(len(tails), len(heads))  # the shorter list starts again, which spreads the edges
    return np.column_stack([_repeated(tails, size), _repeated(heads, size)])


def _repeated(vertices: IndexArray, size: int) -> IndexArray:
    return np.tile(vertices, -(-size // len(vertices)))[:size]


@exported
def _describe(
    graph: Csr,
    labels: IndexArray,
    is_source: ByteArray,
    is_sink: ByteArray,
    first: IndexArray,
    meter: Meter,
) -> None:
    """Clear the flags of the components that have such edges, and find each one's first vertex."""
    for vertex in range(len(labels) - 1, -1, -1):
        own = labels[vertex]
        first[own] = vertex
        for head in graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]:
            if labels[head] != own:
                is_source[labels[head]] = is_sink[own] = 0
        spend(meter, 1 + row_length(graph, vertex))


@exported
def _pair(
    graph: Csr, sources: IndexArray, pairing: Pairing, partners: IndexArray, meter: Meter
) -> None:
    """Search depth first from each source, and stop at the first free sink. Else give it NONE.

    So a vertex that has been seen reaches a paired sink, and one with edges yet to be tried is
    reached from a paired source.
    """
    seen, path, cursor = pairing.seen, pairing.path, pairing.cursor
    for i in range(len(sources)):
        partners[i], depth, head = NONE, 0, sources[i]
        while True:
            if not seen[head]:
                if pairing.is_free[pairing.labels[head]]:
                    partners[i] = pairing.labels[head]
                    pairing.is_free[partners[i]] = 0
                    break
                seen[head], path[depth], cursor[depth] = 1, head, graph.indptr[head]
                depth += 1
                spend(meter, 1 + row_length(graph, head))
            if not depth:
                break
            edge, end = cursor[depth - 1], graph.indptr[path[depth - 1] + 1]
            while edge < end and seen[graph.indices[edge]]:
                edge += 1
            if edge < end:
                cursor[depth - 1], head = edge + 1, graph.indices[edge]
            else:
                depth -= 1
