"""The degenerate vertex components, which follow from the others."""

import numpy as np

from ..._compiler.jit import NONE
from ..._kernels import cliques
from ..._kernels.containers.bitsets import WORD_BITS, Bitsets
from ..._kernels.containers.sets import BufferFullError, as_rows, more_room, new_sets
from ..._kernels.containers.sorting import RADIX
from ..._kernels.csr import Csr, new_csr, stack_rows
from ..._kernels.reverse import transposed
from ..._runtime.arena import roomy
from ..._runtime.meter import Meter


def degenerate_components(graph: Csr, components: Csr, meter: Meter) -> Csr:
    """Return the maximal cliques of two-way edges that lie in none of the k-vertex components.

    None of them has more than k vertices, or it would be k-connected.
    """
    n, m = len(graph.indptr) - 1, len(graph.indices)
    mutual = new_csr(n, m)
    cliques.keep_mutual(graph, mutual, meter)
    search = _new_search(mutual, components, meter)
    parts = []
    room = 1
    while search.first < n:
        found = new_sets(room * (n + m // 2), room * (n + m), mostly_empty=True)
        try:
            cliques.add_cliques(search, found)
        except BufferFullError:
            room = more_room(room, found)
            found.fill.count = search.n_settled
        parts.append(as_rows(found))
        if sum(len(part.indices) for part in parts) > NONE:
            raise MemoryError("the degenerate components have over 2**32 - 1 members in all")
    return stack_rows(parts)


def _new_search(mutual: Csr, components: Csr, meter: Meter) -> cliques.CliqueSearch:
    n = len(mutual.indptr) - 1
    homes, degrees = transposed(components, n), np.diff(mutual.indptr).astype(np.int64)
    covers = degrees + np.diff(homes.indptr)
    # Each candidate has at least the degree of the first vertex, so a hub has few.
    candidates = np.minimum(degrees, int(mutual.indptr[n]) // np.maximum(degrees, 1))
    words = (covers + candidates + 1) * (candidates // WORD_BITS + 1)
    return cliques.CliqueSearch(
        cliques.CoverLists(mutual, np.full(n, NONE, np.uint32)),
        cliques.CoverLists(homes, np.full(len(components.indptr) - 1, NONE, np.uint32)),
        Bitsets(roomy(int(words.max(initial=0)), np.int64)),
        meter,
        *np.empty((7, int(covers.max(initial=0)) + 1 + RADIX), np.uint32),
    )
