"""The *ties* of a graph: pairs of opposite edges that alone join two parts of a strong component.

No flow within one part needs a tie, and the parts merge at its lighter edge. So ties are taken out
first, which leaves nothing of a chain or a tree. Each cut there would search a whole side.
"""

import numpy as np
import scipy.sparse as sp

from ..._compiler.jit import NONE
from ..._compiler.spans import IndexArray, LongArray
from ..._kernels.csr import Csr, keep_entries
from ..._kernels.flows.network import Network, network_of
from ..._runtime.meter import Meter
from ..undirected import two_components


def without_ties(network: Network, meter: Meter) -> tuple[Network, Csr, IndexArray, LongArray]:
    """Return the network of the other edges, its parts of two or more, the ties and their levels.

    All edges must lie in strong components, and only unit edges may be parallel.
    """
    rows, weights, n = network.out.rows, network.weights, network.n
    parts, _ = two_components(_undirected(rows, n), False, meter)
    part = np.full(n, NONE, np.uint32)
    part[parts.indices] = np.arange(len(parts.indptr) - 1).repeat(np.diff(parts.indptr))
    tails, heads = np.arange(n, dtype=np.uint32).repeat(np.diff(rows.indptr)), rows.indices
    is_tie = (part[tails] != part[heads]) | (part[tails] == NONE)
    tails, heads = tails[is_tie].astype(np.int64), heads[is_tie].astype(np.int64)
    # Sorted by these keys, the two directions of each tie follow each other.
    keys = np.minimum(tails, heads) << 32 | np.maximum(tails, heads) << 1 | (tails < heads)
    keys, firsts, copies = np.unique(keys, return_index=True, return_counts=True)
    levels = (weights[is_tie][firsts] if len(weights) else copies).reshape(-1, 2).min(axis=1)
    ties = np.column_stack([tails, heads])[firsts[::2]].astype(np.uint32)
    kept = weights[~is_tie] if len(weights) else weights
    return (
        network_of(keep_entries(rows, ~is_tie), kept, network.is_real, meter),
        parts,
        ties,
        levels,
    )


def _undirected(rows: Csr, n: int) -> Csr:
    arrays = np.ones(len(rows.indices), bool), *(a.astype(np.int32) for a in reversed(rows))
    pattern = sp.csr_array(arrays, shape=(n, n))
    both = pattern + pattern.T
    return Csr(both.indptr.astype(np.uint32), both.indices.astype(np.uint32))
