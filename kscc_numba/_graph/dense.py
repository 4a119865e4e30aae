"""Dense matrices, in memory or in any file: the one rule for which cells are edges."""

import cmath
import math
import numbers
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._runtime.checks import check_memory, check_size
from .doubts import Doubt
from .matrices import side_length

ONLY_DENSE = "no_edge is for dense matrices"
_BLOCK = 1 << 22  # cells that are examined at once
_BYTES_PER_EDGE = 8  # the heads in blocks, and joined
_BYTES_PER_WEIGHT = 8


class DenseRows(NamedTuple):
    """The cells that are edges or loops, by row."""

    indptr: NDArray[Any]
    heads: NDArray[np.int32]
    doubts: Doubt

    @property
    def ends(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The row and the column of each."""
        rows = np.arange(len(self.indptr) - 1, dtype=np.int32)
        return rows.repeat(np.diff(self.indptr)), self.heads


def checked_no_edge(no_edge: Any) -> Any:
    """Check the argument `no_edge`, and return a number that takes the precision of the cells."""
    if no_edge is not None and not isinstance(no_edge, numbers.Real | np.bool_):
        raise TypeError(f"no_edge must be a number such as 0 or math.inf, not {no_edge!r}")
    return no_edge.item() if isinstance(no_edge, np.generic) else no_edge


def are_edges(values: Any, no_edge: float | None) -> Any:
    """Tell whether a number, or each in an array, is an edge. NaN never is."""
    if no_edge is None:
        is_finite: Any = np.isfinite if isinstance(values, np.ndarray) else cmath.isfinite
        return (values != 0) & is_finite(values)
    return (values != no_edge) & (values == values)


def doubts_about(n_cells: int, n_zeros: int, n_infinite: int) -> Doubt:
    """Tell what the default rule may have lost, by counts of the cells off the diagonal."""
    doubts = Doubt.INFINITIES if n_infinite else Doubt.NONE
    return doubts | Doubt.ZEROS if 0 < 2 * n_zeros < n_cells else doubts


def dense_rows(matrix: NDArray[Any], no_edge: float | None, is_weighted: bool) -> DenseRows:
    """Find the edges of an array, which may be masked. Only weights can be in doubt."""
    n = side_length(matrix.shape)
    if matrix.dtype.kind not in "biufcmM":
        raise TypeError(f"a dense matrix must hold numbers, not {matrix.dtype}")
    if matrix.dtype.kind == "M":  # no date is a zero
        no_edge = math.nan
    _check_fit(matrix, no_edge, _BYTES_PER_EDGE + _BYTES_PER_WEIGHT * is_weighted)
    counts, columns = [np.zeros(1, np.intp)], [np.zeros(0, np.int32)]
    n_zeros = n_infinite = 0
    for first, values, is_present in _blocks(matrix):
        edges = are_edges(values, no_edge) & is_present
        counts.append(edges.sum(axis=1))
        columns.append(edges.nonzero()[1].astype(np.int32))
        if is_weighted and no_edge is None:
            lost = ~edges & is_present
            np.fill_diagonal(lost[:, first:], False)
            n_zeros += int(np.count_nonzero(lost & (values == 0)))
            n_infinite += int(np.count_nonzero(lost & (values == math.inf)))
    doubts = doubts_about(n * (n - 1), n_zeros, n_infinite)
    return DenseRows(np.cumsum(np.concatenate(counts)), np.concatenate(columns), doubts)


def _blocks(matrix: NDArray[Any]) -> Iterator[tuple[int, NDArray[Any], Any]]:
    """Yield a few rows at a time: the number of the first, their numbers, and which are there."""
    cells, mask = np.asarray(matrix), np.ma.getmask(matrix)
    step = _BLOCK // (cells.shape[1] + 1) + 1
    for first in range(0, len(cells), step):
        values = cells[first : first + step]
        is_present = (
            np.ones(values.shape, bool)
            if mask is np.ma.nomask
            else ~np.asarray(mask)[first : first + step]
        )
        if values.dtype.kind in "mM":
            values, is_present = values.astype(np.int64), is_present & ~np.isnat(values)
        yield first, values, is_present


def _check_fit(matrix: NDArray[Any], no_edge: float | None, bytes_per_edge: int) -> None:
    """Count the edges first if a full matrix would not fit. A view can be larger than memory."""
    n = len(matrix)

    def check(n_edges: int) -> None:
        check_size(n, n_edges)
        check_memory(0, f"{n_edges:,} edges", bytes_per_edge * n_edges)

    try:
        check(n * n)
    except ValueError:
        if not np.ma.is_masked(matrix):  # along an axis that was broadcast, one cell stands for all
            matrix = matrix[tuple(slice(None if stride else 1) for stride in matrix.strides)]
        count, copies = 0, n * n // matrix.size
        for _, values, is_present in _blocks(matrix):
            count += int(np.count_nonzero(are_edges(values, no_edge) & is_present)) * copies
            check(count)
