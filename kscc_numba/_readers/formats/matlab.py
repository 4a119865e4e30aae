"""MATLAB files with a SuiteSparse `Problem`, with a single square matrix, or with the one named.

Version 5 is read here, because SciPy's reader can crash the process on a damaged file. Version 7.3
is HDF5, and needs h5py.
"""

import io
import struct
import types
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._graph.matrices import side_length, sparse_entries
from ..._runtime.checks import check_memory, import_extra
from ..common import Edges, Options, dense_edges, listed, numbered_from_one

_NUMBERS = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_MATRIX, _COMPRESSED = 14, 15  # the other types of element
_STRUCT, _SPARSE, _DENSE = 2, 5, range(6, 16)  # the classes of matrix
_LOGICAL = 0x200  # among a matrix's flags
_DAMAGED = "the MATLAB file is truncated or damaged"

Element = tuple[int, memoryview]


def is_matlab(data: bytes) -> bool:
    """Tell whether the bytes start as a MATLAB file of version 5 or later does."""
    return data.startswith((b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file"))


def read_matlab(data: bytes, options: Options) -> Edges:
    """Read the matrix as a graph on the vertices 1 to n, as MATLAB numbers them."""
    if data.startswith(b"MATLAB 7.3"):
        matrices = _read_hdf5(data, options.weight is not None)
    elif data[126:128] in (b"IM", b"MI"):
        order = "<" if data[126:128] == b"IM" else ">"
        matrices = dict(_variables(memoryview(data)[128:], order))
    else:
        raise ValueError(_DAMAGED)
    chosen = _choose(matrices, options.member)
    n = side_length(chosen[0].shape)
    if chosen[-1].shape != chosen[0].shape or type(chosen[-1]) is not type(chosen[0]):
        raise ValueError(_DAMAGED)
    if isinstance(chosen[0], np.ndarray):
        return dense_edges("MATLAB", chosen[0], numbered_from_one(n, 0), options)
    pairs = list(map(sparse_entries, chosen))
    tails, heads = (
        np.concatenate(ends, dtype=np.int32, casting="unsafe") for ends in zip(*pairs, strict=True)
    )
    edges = Edges("MATLAB", tails, heads, numbered_from_one(n, len(tails)))
    if options.weight is None:
        return edges
    count = len(pairs[0][0])
    values = chosen[0].values()[:count]
    if len(values) != count:
        raise ValueError(_DAMAGED)
    return edges._replace(
        weights=np.concatenate([values, np.zeros(len(tails) - count, values.dtype)])
    )


def _choose(matrices: dict[str, Any], wanted: str | None) -> list[Any]:
    """Return the graph's matrix. SuiteSparse keeps its stored zeros, which are edges, apart."""
    if "Problem.A" in matrices and wanted in (None, "Problem", "Problem.A"):
        return [matrices[name] for name in ("Problem.A", "Problem.Zeros") if name in matrices]
    if wanted is not None:
        if wanted not in matrices:
            raise ValueError(f"there is no matrix {wanted!r}; the matrices are: {listed(matrices)}")
        return [matrices[wanted]]
    tables = [matrix for matrix in matrices.values() if min(matrix.shape) > 1]
    chosen = [matrix for matrix in tables if matrix.shape[0] == matrix.shape[1]] or tables
    if len(chosen) != 1:
        raise ValueError(
            "expected Problem.A or a single square matrix, or a choice with member= (--member), "
            f"but the matrices are: {listed(matrices)}"
        )
    return chosen


def _by_columns(
    n_rows: int, starts: NDArray[Any], rows: NDArray[Any], values: Callable[[], NDArray[Any]]
) -> Any:
    """Describe a sparse matrix as `sparse_entries` takes it. MATLAB may store spare rows.

    Its values are fetched only if they are to be weights.
    """
    if starts.ndim != 1 or not len(starts) or starts.dtype.kind not in "iu":
        raise ValueError(_DAMAGED)
    rows, shape = rows[: starts[-1]], (n_rows, len(starts) - 1)
    return types.SimpleNamespace(
        format="csc", shape=shape, indptr=starts, indices=rows, data=rows, values=values
    )


def _elements(data: memoryview, order: str) -> Iterator[Element]:
    """Yield the type and the content of each data element."""
    offset = 0
    while offset < len(data):
        if offset + 8 > len(data):
            raise ValueError(_DAMAGED)
        kind, size = struct.unpack_from(order + "II", data, offset)
        if kind >> 16:  # a small element packs its size beside its type
            yield kind & 0xFFFF, data[offset + 4 : offset + 4 + min(kind >> 16, 4)]
            offset += 8
            continue
        if offset + 8 + size > len(data):
            raise ValueError(_DAMAGED)
        yield kind, data[offset + 8 : offset + 8 + size]
        offset += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _variables(data: memoryview, order: str) -> Iterator[tuple[str, Any]]:
    for kind, content in _elements(data, order):
        unpacked = _elements(_inflate(content, order), order) if kind == _COMPRESSED else None
        for inner, matrix in unpacked or [(kind, content)]:
            if inner != _MATRIX:
                raise ValueError(_DAMAGED)
            yield from _matrices(matrix, order, None)


def _inflate(content: memoryview, order: str) -> memoryview:
    try:
        size = 8 + struct.unpack(order + "II", zlib.decompressobj().decompress(content, 8))[1]
        check_memory(2 * size, "the file's arrays")
        stream = zlib.decompressobj()
        unpacked = stream.decompress(content, size + 8)
    except (zlib.error, struct.error):
        raise ValueError(_DAMAGED) from None
    if not stream.eof:  # so the checksum has not been compared
        raise ValueError(_DAMAGED)
    return memoryview(unpacked)


def _matrices(content: memoryview, order: str, field: str | None) -> Iterator[tuple[str, Any]]:
    """Yield a variable if it is a matrix, or those of its fields that are."""
    parts = list(_elements(content, order))

    def numbers(i: int, kinds: str = "iu") -> NDArray[Any]:
        dtype = np.dtype(order + _NUMBERS.get(parts[i][0], "V1")) if i < len(parts) else None
        if dtype is None or dtype.kind not in kinds or not len(parts[i][1]) % dtype.itemsize == 0:
            raise ValueError(_DAMAGED)
        return np.frombuffer(parts[i][1], dtype)

    def values(first: int) -> NDArray[Any]:
        real, *imaginary = (numbers(i, "iuf") for i in range(first, max(len(parts), first + 1)))
        if not imaginary:
            return real
        if len(imaginary) > 1 or len(imaginary[0]) != len(real):
            raise ValueError(_DAMAGED)
        both = real.astype(complex)
        both.imag = imaginary[0]
        return both

    flags = int(numbers(0)[:1].sum()) if parts else 0
    kind = flags & 0xFF
    if kind not in (_STRUCT, _SPARSE, *_DENSE) or len(shape := numbers(1).tolist()) != 2:
        return
    name = field or numbers(2).tobytes().decode("latin-1")
    if kind == _SPARSE:
        rows = numbers(3)
        # MATLAB declares a wrong type for the values of a logical matrix.
        fetch = partial(np.ones, len(rows), bool) if flags & _LOGICAL else partial(values, 5)
        matrix = _by_columns(shape[0], numbers(4), rows, fetch)
        if matrix.shape != tuple(shape):
            raise ValueError(_DAMAGED)
        yield name, matrix
    elif kind in _DENSE:
        if min(shape) < 0 or len(cells := values(3)) != shape[0] * shape[1]:
            raise ValueError(_DAMAGED)
        yield name, cells.reshape(shape, order="F")
    elif field is None and shape == [1, 1]:
        length, keys = int(numbers(3).sum()), numbers(4).tobytes().decode("latin-1")
        for i, (_, value) in enumerate(parts[5:]):
            key = keys[i * length : (i + 1) * length].partition("\0")[0]
            yield from _matrices(value, order, f"{name}.{key}")


def _read_hdf5(data: bytes, with_values: bool) -> dict[str, Any]:
    """Return the sparse matrices of a version 7.3 file: groups with the arrays jc, ir and data."""
    h5py, matrices = import_extra("h5py", "matlab"), {}

    def load(group: Any, name: str) -> NDArray[Any]:
        link = group.get(name, getlink=True)
        if link is None:
            return np.zeros(0, np.uint64)
        if not isinstance(link, h5py.HardLink) or group[name].external or group[name].is_virtual:
            raise ValueError("the matrix refers to other files, which are never opened")
        check_memory(2 * group[name].nbytes, "the file's arrays")
        return np.ravel(group[name][()])

    def visit(path: str, item: Any) -> None:
        if isinstance(item, h5py.Group) and "MATLAB_sparse" in item.attrs and path.count("/") < 2:
            n_rows = int(np.ravel(item.attrs["MATLAB_sparse"])[0])
            values = load(item, "data") if with_values else np.zeros(0)
            matrices[path.replace("/", ".")] = _by_columns(
                n_rows, load(item, "jc"), load(item, "ir"), lambda: values
            )

    try:
        with h5py.File(io.BytesIO(data)) as file:
            file.visititems(visit)
    except (OSError, KeyError, RuntimeError, TypeError, OverflowError) as error:
        raise ValueError(f"{_DAMAGED} ({error})") from None
    return matrices
