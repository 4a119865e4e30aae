"""From checked index arrays to the canonical rows that kernels take."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._compiler.spans import IndexArray
from .._kernels.canonical import is_canonical, make_canonical
from .._kernels.containers.sorting import RADIX
from .._kernels.csr import Csr
from .._runtime.checks import check_size
from .._runtime.meter import Meter
from .._runtime.team import ALONE, Team


class Dropped(NamedTuple):
    """The entries of the input that are not edges of the graph."""

    loops: int = 0
    repeats: int = 0


def from_compressed(
    indptr: NDArray[Any],
    indices: NDArray[Any],
    *,
    parallel: bool = False,
    borrow: bool = False,
    team: Team = ALONE,
) -> tuple[Csr, Dropped]:
    """Make rows canonical. With `borrow`, rows that already are so share the caller's memory."""
    rows = as_rows(indptr, indices)
    clean = are_canonical(rows, team)
    if not (clean and borrow):
        pairs = zip(rows, (indptr, indices), strict=True)
        rows = Csr(*(a.copy() if np.may_share_memory(a, given) else a for a, given in pairs))
    if clean:
        return rows, Dropped()
    spare = np.empty(int(np.diff(rows.indptr).max()) + RADIX, np.uint32)
    loops = make_canonical(rows, parallel, spare, Meter())
    size = int(rows.indptr[-1])
    return Csr(rows.indptr, rows.indices[:size]), Dropped(loops, len(indices) - loops - size)


def as_rows(indptr: NDArray[Any], indices: NDArray[Any]) -> Csr:
    """Return checked index arrays in the type of the kernels. They may share their memory."""
    return Csr(_as_index_array(indptr), _as_index_array(indices))


def are_canonical(rows: Csr, team: Team) -> bool:
    """Tell whether all rows rise strictly and hold no loop."""
    n = len(rows.indptr) - 1
    parts = 3 * team.threads_for(n, len(rows.indices)) - 2  # several for each, to even out the load
    if parts == 1:
        return is_canonical(rows, 0, n, Meter())
    spans = [(n * i // parts, n * (i + 1) // parts) for i in range(parts)]
    return all(team.map(lambda span: is_canonical(rows, *span, Meter()), spans))


def rows_of_pairs(
    tails: NDArray[Any], heads: NDArray[Any], n: int, *, directed: bool, parallel: bool = False
) -> tuple[Csr, Dropped]:
    """Build canonical rows from the ends of the edges, which must be below n."""
    check_size(n, len(tails) * (1 if directed else 2))
    tails, heads = tails.astype(np.int32, copy=False), heads.astype(np.int32, copy=False)
    if not directed:
        back = tails != heads
        tails, heads = np.concatenate([tails, heads[back]]), np.concatenate([heads, tails[back]])
    matrix = sp.coo_array((np.ones(len(tails), bool), (tails, heads)), shape=(n, n))
    if parallel:
        matrix.data = matrix.data.astype(np.int32)
    matrix = matrix.tocsr()
    loops = int(np.count_nonzero(tails == heads))
    indptr, indices = matrix.indptr, matrix.indices
    if parallel:
        indptr = np.concatenate([[0], np.cumsum(matrix.data)])[indptr]
        indices = np.repeat(indices, matrix.data)
    rows, _ = from_compressed(indptr, indices, parallel=parallel, borrow=True)
    return rows, Dropped(loops, len(tails) - loops - len(rows.indices))


def tails_of(rows: Csr) -> IndexArray:
    """Return the row of each entry."""
    return np.repeat(np.arange(len(rows.indptr) - 1, dtype=np.uint32), np.diff(rows.indptr))


def edge_keys(tails: NDArray[Any], heads: NDArray[Any]) -> NDArray[np.int64]:
    """Return a number for each edge that sorts as the pair does."""
    keys = tails.astype(np.int64) << 32
    keys |= heads
    return keys


def find_entries(rows: Csr, tails: NDArray[Any], heads: NDArray[Any]) -> NDArray[np.int64]:
    """Return the first entry of each pair in sorted rows, or -1. All are bisected in step."""
    low, end = rows.indptr[tails].astype(np.int64), rows.indptr[tails + 1].astype(np.int64)
    high, open_pairs = end.copy(), np.flatnonzero(low < end)
    while len(open_pairs):
        middle = (low[open_pairs] + high[open_pairs]) // 2
        is_below = rows.indices[middle] < heads[open_pairs]
        low[open_pairs[is_below]] = middle[is_below] + 1
        high[open_pairs[~is_below]] = middle[~is_below]
        open_pairs = open_pairs[low[open_pairs] < high[open_pairs]]
    is_edge = low < end
    is_edge[is_edge] = rows.indices[low[is_edge]] == heads[is_edge]
    return np.where(is_edge, low, -1)


def _as_index_array(array: NDArray[Any]) -> IndexArray:
    """Convert to the one array type of the kernels, without a copy where the bytes allow."""
    if array.dtype == np.int32:
        array = array.view(np.uint32)
    if type(array) is np.ndarray and array.dtype == np.uint32 and array.flags.carray:
        return array  # as `require` would find, at ten times the cost
    return np.require(array, np.uint32, ["C", "A", "W", "E"])
