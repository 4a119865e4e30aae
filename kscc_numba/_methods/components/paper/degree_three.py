"""The paper's transformation to in- and out-degree three, which keeps the 2-edge components."""

import numpy as np

from ...._compiler.jit import LIMIT, exported
from ...._compiler.spans import IndexArray
from ...._kernels.csr import Csr
from ...._runtime.meter import Meter, spend

DEGREE = 3


def to_degree_three(graph: Csr, meter: Meter) -> tuple[Csr, IndexArray]:
    """Replace each vertex of in- or out-degree t > 3 by a two-way ring of t, one for each edge.

    Returns the new graph, whose rows are padded with loops to three entries, and the first new
    vertex of each old one.
    """
    n = len(graph.indptr) - 1
    degree = np.maximum(np.diff(graph.indptr), np.bincount(graph.indices, minlength=n))
    first = np.concatenate([[0], np.cumsum(np.where(degree > DEGREE, degree, 1))])
    size = int(first[-1])
    if DEGREE * size > LIMIT:
        raise ValueError(f"method='local' would need {size:,} vertices, which is past its limit")
    indptr = np.arange(0, DEGREE * size + 1, DEGREE, dtype=np.uint32)
    sparse = Csr(indptr, np.repeat(np.arange(size, dtype=np.uint32), DEGREE))
    first = first.astype(np.uint32)
    _wire(graph, first, first.copy(), sparse.indices, meter)
    return sparse, first[:-1]


@exported
def _wire(
    graph: Csr, first: IndexArray, inlet: IndexArray, heads: IndexArray, meter: Meter
) -> None:
    """Write the rings and the old edges. `inlet[v]` is where the next edge into v ends."""
    for vertex in range(len(first) - 1):
        base = first[vertex]
        ring = first[vertex + 1] - base
        if ring > 1:
            for i in range(ring):
                heads[DEGREE * (base + i) + 1] = base + (i + 1) % ring
                heads[DEGREE * (base + i) + 2] = base + (i + ring - 1) % ring
        row = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]
        for i, head in enumerate(row):
            heads[DEGREE * base + (DEGREE * i if ring > 1 else i)] = inlet[head]
            if first[head + 1] - first[head] > 1:  # each vertex of a ring takes one edge
                inlet[head] += 1
        spend(meter, len(row))
