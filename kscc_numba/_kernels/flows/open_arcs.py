"""The strong components of a residual graph, which hold all minimum cuts (Picard and Queyranne).

After a maximum flow, a set with the sources and without the targets is one side of a minimum cut
exactly if no open arc leaves it. So it is a union of these components.
"""

import numpy as np

from ..._compiler.jit import exported
from ..._compiler.spans import ByteArray
from ..._compiler.structs import Struct
from ..._runtime.arena import roomy
from ..._runtime.meter import Meter, spend
from ..containers.sets import Sets, add_groups, new_sets
from ..csr import Csr, row_length
from ..trees.tarjan import Strong, label_strong
from .network import Network
from .residual import CARRIES, FULL


class OpenArcs(Struct):
    """A residual graph and its components."""

    rows: Csr
    everything: ByteArray  # 1 for each vertex
    strong: Strong  # an arc between two components leads to the lower label
    groups: Sets  # by label


def new_open_arcs(n: int, m: int) -> OpenArcs:
    """Reserve for n vertices and m edges."""
    rows, strong = Csr(roomy(n + 1), roomy(2 * m + 1)), Strong(*(roomy(n) for _ in range(5)))
    return OpenArcs(rows, roomy(n, np.uint8), strong, new_sets(n, n, mostly_empty=True))


@exported
def find_components(arcs: OpenArcs, network: Network, state: ByteArray, meter: Meter) -> None:
    """List the arcs that edges in this `Residual.state` leave open, and group the vertices."""
    out, into, heads, size = network.out.rows, network.into, arcs.rows.indices, 0
    for vertex in range(network.n):
        for edge in range(out.indptr[vertex], out.indptr[vertex + 1]):
            heads[size] = out.indices[edge]
            size += state[edge] & FULL == 0
        for entry in range(into.rows.indptr[vertex], into.rows.indptr[vertex + 1]):
            heads[size] = into.rows.indices[entry]
            size += state[into.edge[entry]] & CARRIES != 0
        arcs.rows.indptr[vertex + 1], arcs.everything[vertex] = size, 1
        spend(meter, row_length(out, vertex))
    count = label_strong(arcs.rows, arcs.everything, arcs.strong, meter)
    vertices = arcs.strong.waiting
    for vertex in range(network.n):
        vertices[vertex] = vertex
    arcs.groups.fill.count = arcs.groups.fill.end = 0
    add_groups(arcs.groups, arcs.strong.label, vertices, 1, arcs.strong.path[:count])
