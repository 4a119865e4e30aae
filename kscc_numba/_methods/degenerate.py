"""The degenerate vertex components, which follow from the others."""

import numpy as np

from .._kernels import cliques
from .._kernels.containers.sets import BufferFullError, as_rows, more_room, new_sets
from .._kernels.containers.sorting import RADIX
from .._kernels.csr import Csr, new_csr
from .._kernels.reverse import transposed
from .._runtime.meter import Meter


def degenerate_components(graph: Csr, components: Csr, meter: Meter) -> Csr:
    """Return the maximal cliques of two-way edges that lie in none of the k-vertex components.

    None of them has more than k vertices, or it would be k-connected.
    """
    n, m = len(graph.indptr) - 1, len(graph.indices)
    mutual, homes = new_csr(n, m), transposed(components, n)
    cliques.keep_mutual(graph, mutual, meter)
    longest = int(np.diff(mutual.indptr).max(initial=0))
    search, room = cliques.CliqueSearch(*np.empty((5, longest + 1 + RADIX), np.uint32)), 1
    while True:
        found = new_sets(room * (n + m // 2), room * (n + m))
        try:
            cliques.add_cliques(mutual, homes, found, search, meter)
        except BufferFullError:
            room = more_room(room, found)
        else:
            return as_rows(found)
