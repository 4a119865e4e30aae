"""Sparse matrices at the border: what counts as an edge, and whether the arrays can be trusted.

SciPy checks a matrix only when it is built, and its own converters check no bounds. So every array
is checked here before SciPy or a kernel reads through it.
"""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.csr import Csr
from .._kernels.reverse import transposed
from .._runtime.checks import check_size
from .._runtime.team import ALONE, Team
from .data import GraphData
from .names import Names, object_array
from .pairs import from_pairs, from_weighted_rows
from .rows import Dropped, are_canonical, as_rows, from_compressed, rows_of_pairs
from .weights import value_array


def from_sparse(matrix: Any, *, borrow: bool, team: Team = ALONE) -> tuple[Csr, Dropped]:
    """Return the canonical rows of a SciPy sparse array or matrix of any format."""
    n = side_length(matrix.shape)
    if matrix.format == "csr":
        if borrow and (rows := _ready_rows(matrix, n, team)):
            return rows, Dropped()
        return from_compressed(*_compressed(matrix), borrow=borrow, team=team)
    if matrix.format == "csc":
        columns, dropped = from_compressed(*_compressed(matrix), borrow=True, team=team)
        return transposed(columns), dropped
    return rows_of_pairs(*sparse_entries(matrix), n, directed=True)


def _ready_rows(matrix: Any, n: int, team: Team) -> Csr | None:
    """Return a CSR matrix's own arrays if one pass finds them sound and canonical, as most are."""
    indptr, indices = matrix.indptr, matrix.indices
    for array in (indptr, indices):
        if type(array) is not np.ndarray or array.dtype != np.int32 or array.strides != (4,):
            return None
    m = len(indices)
    if len(indptr) != n + 1 or indptr[0] or indptr[n] != m or np.shape(matrix.data) != (m,):
        return None
    check_size(0, m)
    rows = as_rows(indptr, indices)
    return rows if are_canonical(rows, team) else None


def from_weighted_sparse(matrix: Any, repeats: str | None, borrow: bool, team: Team) -> GraphData:
    """Return the graph of a SciPy sparse array or matrix, with its values as weights."""
    names = Names(side_length(matrix.shape))
    if matrix.format == "csr":
        rows = as_rows(*_compressed(matrix))
        return from_weighted_rows(rows, sparse_values(matrix), names, repeats, borrow, team)
    ends = sparse_entries(matrix)
    return from_pairs(*ends, names, directed=True, weights=sparse_values(matrix), repeats=repeats)


def sparse_entries(matrix: Any) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the row and the column of each edge of a sparse matrix, repeats included."""
    n = side_length(matrix.shape)
    if matrix.format in ("csr", "csc"):
        indptr, indices = _compressed(matrix)
        lines = np.repeat(np.arange(n, dtype=np.int32), np.diff(indptr).astype(np.intp))
        return (lines, indices) if matrix.format == "csr" else (indices, lines)
    if matrix.format == "bsr":
        return _block_entries(matrix.indptr, matrix.indices, matrix.data, n)
    if matrix.format == "dia":
        return _diagonal_entries(matrix.offsets, matrix.data, n)[:2]
    if matrix.format == "coo":
        tails, heads = matrix.row, matrix.col
        _check_values(matrix.data, np.shape(tails))
    elif matrix.format == "lil":
        lengths = list(map(len, matrix.rows))
        if len(lengths) != n or lengths != list(map(len, matrix.data)):
            raise ValueError("the matrix is damaged: its rows and its data differ in length")
        tails = np.repeat(np.arange(n), lengths)
        heads = np.array(list(itertools.chain.from_iterable(matrix.rows)))
    elif matrix.format == "dok":
        tails, heads = np.array(list(matrix.keys())).reshape(-1, 2).T
    else:
        raise TypeError(f"the sparse format {matrix.format!r} is not supported: call .tocsr()")
    return _check_coordinates(tails, heads, n)


def sparse_values(matrix: Any) -> NDArray[Any]:
    """Return a value for each of the `sparse_entries`, which must have checked the matrix."""
    if matrix.format == "bsr":
        return value_array(matrix.data[np.nonzero(matrix.data)])
    if matrix.format == "dia":
        _, heads, diagonals = _diagonal_entries(matrix.offsets, matrix.data, matrix.shape[0])
        return value_array(np.asarray(matrix.data)[diagonals, heads])
    if matrix.format == "lil":
        return object_array(list(itertools.chain.from_iterable(matrix.data)))
    return value_array(matrix.values() if matrix.format == "dok" else matrix.data)


def side_length(shape: tuple[int, ...]) -> int:
    """Return n for the shape (n, n), and refuse any other."""
    if len(shape) == 2 and shape[0] == shape[1]:
        check_size(int(shape[0]), 0)
        return int(shape[0])
    message = f"the matrix is not square: its shape is {tuple(map(int, shape))}"
    if len(shape) == 2 and (2 in shape or shape[1] == 3):
        message += "; for a list of edges use Graph.from_edges(sources, targets)"
    raise ValueError(message)


def check_indices(indices: Any, n: int, what: str) -> NDArray[Any]:
    """Return `indices` as a flat integer array whose entries are from 0 to n - 1."""
    array = _integers(indices, what)
    check_size(0, len(array))
    # Read as unsigned, a negative index is a huge one, and one pass finds both.
    unsigned = array.view(array.dtype.str.replace("i", "u"))
    if len(array) and int(unsigned.max()) >= min(n, np.iinfo(array.dtype).max + 1):
        wrong = int(array.min() if array.min() < 0 else array.max())
        raise ValueError(f"index {wrong} in {what} is out of range: 0 <= index < {n} must hold")
    return array


def _check_coordinates(tails: Any, heads: Any, n: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """Check the two index arrays of a COO matrix."""
    tails, heads = check_indices(tails, n, "the rows"), check_indices(heads, n, "the columns")
    if len(tails) != len(heads):
        raise ValueError(f"the matrix is damaged: {len(tails)} rows for {len(heads)} columns")
    return tails, heads


def check_compressed(
    indptr: Any, indices: Any, n_rows: int, n_columns: int
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Check the two index arrays of a CSR, CSC or BSR matrix."""
    indptr, indices = _integers(indptr, "indptr"), check_indices(indices, n_columns, "indices")
    if len(indptr) != n_rows + 1:
        raise ValueError(f"indptr is broken: it has {len(indptr)} entries, not {n_rows + 1}")
    if indptr[0] != 0 or indptr[-1] != len(indices):
        raise ValueError(
            f"indptr is broken: it runs from {indptr[0]} to {indptr[-1]}, "
            f"not from 0 to len(indices) = {len(indices)}"
        )
    falls = indptr[1:] < indptr[:-1]
    if falls.any():
        raise ValueError(f"indptr is broken: it decreases after entry {falls.argmax()}")
    return indptr, indices


def _block_entries(
    indptr: Any, indices: Any, data: Any, n: int
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the places of the non-zero entries of a BSR matrix."""
    shape = np.shape(data)
    if len(shape) != 3 or 0 in shape[1:] or n % shape[1] or n % shape[2]:
        raise ValueError(f"the matrix is damaged: blocks of shape {shape[1:]} do not tile it")
    indptr, indices = check_compressed(indptr, indices, n // shape[1], n // shape[2])
    _check_values(data, (len(indices), *shape[1:]))
    block, row, column = np.nonzero(data)
    block_rows = np.repeat(np.arange(len(indptr) - 1), np.diff(indptr).astype(np.intp))
    return block_rows[block] * shape[1] + row, indices.astype(np.intp)[block] * shape[2] + column


def _diagonal_entries(
    offsets: Any, data: Any, n: int
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Return the row, the column and the diagonal of each non-zero entry of a DIA matrix."""
    offsets = _integers(offsets, "offsets").astype(np.int64)
    _check_values(data, (len(offsets), np.shape(data)[-1] if np.ndim(data) else 0))
    diagonal, heads = np.nonzero(np.asarray(data)[:, :n])
    tails = heads - offsets[diagonal]
    inside = (tails >= 0) & (tails < n)
    return tails[inside], heads[inside], diagonal[inside]


def _compressed(matrix: Any) -> tuple[NDArray[Any], NDArray[Any]]:
    n = int(matrix.shape[0])
    indptr, indices = check_compressed(matrix.indptr, matrix.indices, n, n)
    _check_values(matrix.data, indices.shape)
    return indptr, indices


def _integers(values: Any, what: str) -> NDArray[Any]:
    if np.ma.is_masked(values):
        raise ValueError(f"{what} must not have masked entries")
    array = np.asarray(values)
    if array.shape == (0,):
        return np.zeros(0, np.int32)
    if array.ndim != 1 or array.dtype.kind not in "iu":
        raise ValueError(
            f"{what} must be a flat array of integers, not {array.dtype} of shape {array.shape}"
        )
    return array


def _check_values(data: Any, shape: tuple[int, ...]) -> None:
    if np.shape(data) != shape:
        raise ValueError(
            f"the matrix is damaged: its data has shape {np.shape(data)}, its indices need {shape}"
        )
