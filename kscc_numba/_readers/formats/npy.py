"""NumPy's .npy files: a dense matrix, or a table of edges. Nothing is unpickled."""

import io
import math
import tokenize
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._graph.frames import as_table
from ..._graph.names import Names
from ..common import Edges, Options, dense_edges
from ..tables.columns import ASK_COLUMNS
from .columnar import read_table

_WORDS = "NumPy .npy"
_WIDEST = 1000  # columns of a table of edges that can be chosen


def is_npy(data: bytes) -> bool:
    """Tell whether the bytes start as `numpy.save` writes them."""
    return data.startswith(b"\x93NUMPY")


def read_npy(data: bytes, options: Options) -> Edges:
    """Read a square as a matrix, and records, two rows, or two or three columns as edges."""
    array = load_array(data, "the array")
    if array.dtype.names and array.ndim == 1:
        return read_table(f"{_WORDS} (edges)", as_table(array), options)
    if array.ndim != 2 or array.dtype.kind not in "biufcU":
        raise ValueError(f"expected a matrix or edges, not {array.dtype} of shape {array.shape}")
    height, width = array.shape
    if options.columns is None and height == width and array.dtype.kind != "U":
        return dense_edges(f"{_WORDS} (matrix)", array, Names(height), options)
    if options.columns is None and height == 2 and width > 3:  # as PyTorch Geometric has them
        array = array.T
    is_fraction = array.dtype.kind == "f" and bool((np.modf(array[:, :2])[0] > 0).any())
    if options.columns is None and (
        array.shape[1] not in (2, 3) or is_fraction or array.dtype.kind in "bc"
    ):
        shape = f"the matrix is not square: it is {height:,} by {width:,}"
        raise ValueError(f"{shape}; if its rows are edges, {ASK_COLUMNS}")
    columns = dict(enumerate(map(_as_integers, array.T[:_WIDEST])))
    edges = read_table(f"{_WORDS} (edges)", as_table(columns), options)
    if options.columns is None and (height, width) == (2, 3):
        doubt = (
            f"the two rows were read as two edges; if so meant, {ASK_COLUMNS}, or else transpose"
        )
        return edges._replace(warnings=((None, doubt),))
    return edges


def load_array(content: bytes, what: str) -> NDArray[Any]:
    """Return the array in these bytes, without a copy."""
    stream, npy = io.BytesIO(content), np.lib.format
    try:
        version, _ = npy.read_magic(stream)
        read_header = npy.read_array_header_1_0 if version == 1 else npy.read_array_header_2_0
        shape, fortran, dtype = read_header(_escaped_header(stream) if version == 3 else stream)
    except (OverflowError, SyntaxError, TypeError, tokenize.TokenError) as error:
        raise ValueError(f"the header of {what} is damaged ({error})") from None
    if dtype.hasobject:
        raise ValueError(f"{what} holds pickled objects, which are never loaded")
    if math.prod(shape) * dtype.itemsize != len(content) - stream.tell():
        raise ValueError(f"{what} does not have the size that its header promises")
    array = np.frombuffer(content, dtype, offset=stream.tell())
    return array.reshape(shape, order="F" if fortran else "C")


def _escaped_header(stream: io.BytesIO) -> io.BytesIO:
    """Read a header of version 3, which is UTF-8, and return it as one of version 2."""
    header = stream.read(int.from_bytes(stream.read(4), "little"))
    escaped = header.decode().encode("ascii", "backslashreplace")
    return io.BytesIO(len(escaped).to_bytes(4, "little") + escaped)


def _as_integers(column: NDArray[Any]) -> NDArray[Any]:
    """Undo the cast that gave ids the type of the weights beside them, if it rounded none."""
    if column.dtype.kind != "f":
        return column
    exact = 2.0 ** min(np.finfo(column.dtype).nmant + 1, 62)
    is_whole = (np.abs(column) < exact).all() and (column == np.floor(column)).all()
    return column.astype(np.int64) if is_whole else column
