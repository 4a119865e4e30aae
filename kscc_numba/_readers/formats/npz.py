"""SciPy's .npz files. The arrays are checked like any matrix's, and nothing is unpickled."""

import io
import lzma
import types
import zipfile
import zlib
from typing import Any

from numpy.typing import NDArray

from ..._graph.matrices import sparse_entries, sparse_values
from ..._graph.names import Names
from ..._runtime.checks import check_memory
from ..common import Edges, Options
from .npy import load_array

_MEMBERS = {
    **dict.fromkeys(("csr", "csc", "bsr"), ("data", "indptr", "indices")),
    "coo": ("data", "row", "col"),
    "dia": ("data", "offsets"),
}
# What zipfile and NumPy raise on damaged bytes, besides ValueError.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError),
    *(OverflowError, TypeError),
)


def read_npz(data: bytes, options: Options) -> Edges:
    """Read what `scipy.sparse.save_npz` wrote, as a graph on the vertices 0 to n - 1."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_memory(sum(member.file_size for member in archive.infolist()), "the arrays")
            format = _load(archive, "format").item()
            format = format.decode("latin-1") if isinstance(format, bytes) else format
            if format not in _MEMBERS:
                raise ValueError(f"the sparse format {format!r} is not supported")
            if format == "coo" and "coords.npy" in archive.namelist():
                row, col = _load(archive, "coords")
                arrays = {"data": _load(archive, "data"), "row": row, "col": col}
            else:
                arrays = {name: _load(archive, name) for name in _MEMBERS[format]}
            shape = _load(archive, "shape")
    except _DAMAGE as error:
        raise ValueError(f"the .npz archive is truncated or damaged ({error})") from None
    if shape.ndim != 1 or shape.dtype.kind not in "iu" or (shape < 0).any():
        raise ValueError(f"the matrix is damaged: its shape is {shape.tolist()!r}")
    matrix = types.SimpleNamespace(format=format, shape=tuple(shape.tolist()), **arrays)
    edges = Edges("SciPy .npz", *sparse_entries(matrix), Names(matrix.shape[0]))
    return edges if options.weight is None else edges._replace(weights=sparse_values(matrix))


def _load(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    if f"{name}.npy" not in archive.namelist():
        raise ValueError(
            f"this archive has no array {name!r}, so scipy.sparse.save_npz did not write it"
        )
    return load_array(archive.read(f"{name}.npy"), f"the array {name!r}")
