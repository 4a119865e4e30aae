"""The one table of the formats that are read, and recognition by it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from ..common import TAKE_VALUES, Edges, Options
from ..storage.archives import is_npz
from ..tables.grids import fits_matrix
from .columnar import is_feather, is_parquet, read_feather, read_parquet
from .dimacs import is_dimacs, read_dimacs
from .edge_list import read_edge_list
from .gml import is_gml, read_gml
from .graphml import is_graphml, read_graphml
from .konect import is_konect, read_konect
from .matlab import is_matlab, read_matlab
from .matrix import read_matrix
from .matrix_market import is_matrix_market, read_matrix_market
from .metis import fits_metis, read_metis
from .npy import is_npy, read_npy
from .npz import read_npz
from .pajek import is_pajek, read_pajek
from .sif import fits_sif, read_sif
from .snap import is_snap, read_snap
from .tntp import is_tntp, read_tntp
from .unread import refuse_binary, refuse_text

_ROWS = ("header", "separator", "comments")
_TABLE = ("columns", *_ROWS)
_ONLY_VALUES = ("npz", "mat", "mtx", "pajek", "metis", "matrix")  # with no choice of weights
_LIST_ONCE = ("graphml", "gml", "pajek", "konect")  # an undirected edge, and not both ways


class Format(NamedTuple):
    """How to know a format and to read it. Its content is bytes if it is binary, else text."""

    read: Callable[[Any, Options], Edges]
    has_mark: Callable[[Any], bool] | None = None  # such as a banner, which leaves no doubt
    suffixes: tuple[str, ...] = ()  # as good as a mark
    options: tuple[str, ...] = ()  # those that it takes, besides the encoding
    is_binary: bool = False
    fits: Callable[[str, Options], bool] | None = None  # by its shape, for want of a mark
    seeks: bool = False  # then its content may be a path, and it reads only a part of the file


# In the order in which they are tried, and as docs/input.md lists them.
FORMATS = {
    "npz": Format(read_npz, is_npz, is_binary=True),
    "npy": Format(read_npy, is_npy, options=("columns",), is_binary=True),
    "parquet": Format(read_parquet, is_parquet, options=("columns",), is_binary=True, seeks=True),
    "feather": Format(read_feather, is_feather, options=("columns",), is_binary=True, seeks=True),
    "mat": Format(read_matlab, is_matlab, options=("member",), is_binary=True),
    "mtx": Format(read_matrix_market, is_matrix_market, (".mtx", ".mm")),
    "graphml": Format(read_graphml, is_graphml, (".graphml",)),
    "gml": Format(read_gml, is_gml, (".gml",)),
    "pajek": Format(read_pajek, is_pajek, options=("member",)),
    "dimacs": Format(read_dimacs, is_dimacs),
    "tntp": Format(read_tntp, is_tntp, options=_TABLE),
    "konect": Format(read_konect, is_konect, options=_TABLE),
    "snap": Format(read_snap, is_snap, options=_TABLE),
    "metis": Format(read_metis, suffixes=(".metis",), fits=fits_metis),
    "matrix": Format(read_matrix, options=_ROWS, fits=fits_matrix),
    "sif": Format(read_sif, suffixes=(".sif",), options=_ROWS, fits=fits_sif),
    "edges": Format(read_edge_list, options=_TABLE),
}


def seeking_format(start: bytes, options: Options) -> str | None:
    """Return the name of the format, if the first bytes show one that takes a path."""
    names = (name for name in FORMATS if FORMATS[name].seeks and options.format in (None, name))
    return next((name for name in names if _is_marked(FORMATS[name], start, options)), None)


def binary_format(data: bytes, options: Options) -> str | None:
    """Return the name of the format, or None if the bytes are to be decoded."""
    if options.format is not None:
        return options.format if FORMATS[options.format].is_binary else None
    for name, format in FORMATS.items():
        if format.is_binary and _is_marked(format, data, options):
            return name
    refuse_binary(data)
    return None


def text_format(text: str, options: Options) -> str:
    """Return the name of the format. An edge list still has to show that it is one."""
    if options.format is not None:
        return options.format
    for name, format in FORMATS.items():
        if not format.is_binary and not format.fits and _is_marked(format, text, options):
            return name
    refuse_text(text, options)
    # The others have no mark, so an option that they do not take rules them out.
    allowed = [name for name, format in FORMATS.items() if not options.besides(format.options)]
    tests = {name: fits for name in allowed if (fits := FORMATS[name].fits)}
    by_suffix = (name for name in tests if options.suffix in FORMATS[name].suffixes)
    by_shape = (name for name, fits in tests.items() if fits(text, options))
    return next(by_suffix, None) or next(by_shape, "edges")


def read_as(name: str, content: bytes | str | Path, options: Options) -> Edges:
    """Read the content in this format."""
    options.refuse_for(name, FORMATS[name].options)
    if name in _ONLY_VALUES and not (options.weight is None or options.weight is True):
        raise ValueError(f"{name!r} files have no column {options.weight!r}: {TAKE_VALUES}")
    edges = FORMATS[name].read(content, options)
    return edges.listed_once() if name in _LIST_ONCE else edges


def _is_marked(format: Format, content: bytes | str, options: Options) -> bool:
    return options.suffix in format.suffixes or bool(format.has_mark and format.has_mark(content))
