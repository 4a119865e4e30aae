"""Known formats that are not read. A refusal names the format, and a way to convert it."""

import re
import struct
from typing import NamedTuple

from ..common import IF_EDGES, FileError, Options

_TOP = 1 << 14  # characters, in which a format shows itself
_AS_CSV = "save the edges as CSV"
_UNPACK = "unpack it first"
_BY_IGRAPH = "load it with igraph and pass the graph"

_BINARY = {  # what the first bytes show
    rb"\xd0\xcf\x11\xe0": ("an Excel workbook or another Office file", _AS_CSV),
    rb"\x28\xb5\x2f\xfd": ("Zstandard data", _UNPACK),
    rb"\x04\x22\x4d\x18": ("LZ4 data", _UNPACK),
    rb"\x1f\x9d": ("the output of compress", _UNPACK),
    rb"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    rb"Rar!\x1a": ("a RAR archive", _UNPACK),
    rb"FEA1\0": ("a table in Feather 1", "save it as Feather 2 or as Parquet"),
    rb"\xff{4}..\0\0": ("an Arrow stream", "load it with pyarrow and call Graph.from_table"),
    rb"\x89HDF": ("HDF5", f"load it with h5py, or {_AS_CSV}"),
    rb"SQLite format 3\0": ("an SQLite database", _AS_CSV),
    rb"RDX[23]\n|X\n\0\0\0": ("R data", f"{_AS_CSV} with write.csv"),
    rb"\xe2\x9b\xbe gt": ("a graph-tool file", "save it as GraphML"),
    rb"\x80[\x02-\x05]": ("a pickle", "load it with pickle if you trust it, and pass the graph"),
}


class _Text(NamedTuple):
    """A text format."""

    title: str
    advice: str
    start: str | None  # a pattern for what follows any comments
    suffixes: tuple[str, ...] = ()
    has_rows: bool = False  # then a user who gives the columns or the comments may know better


_TEXT = [
    _Text(
        "a Harwell-Boeing or Rutherford-Boeing matrix",
        "take its Matrix Market version, or try scipy.io.hb_read and pass the matrix",
        r"(.*\n)?(\s*[0-9]+){4,5} *\n *[rcpiq][suhzr][ae](\s+[0-9]+){3}",
    ),
    _Text(
        "a TNTP file other than a network",
        "take the one that ends in _net.tntp, or save two columns as CSV",
        r"<number of (zones|nodes|links)>",
        (".tntp",),
        has_rows=True,
    ),
    _Text(
        "GEXF", "load it with NetworkX's read_gexf and pass the graph", r"(<[?!][^>]*>\s*)*<gexf"
    ),
    _Text("a web page", "download the file itself", r"(<\?xml[^>]*>\s*)?<(!doctype )?html\b"),
    _Text("XML", "save it as GraphML", r"<(\?xml|!doctype|!--|graph\s)"),
    _Text("JSON", "build the graph with NetworkX's node_link_graph and pass it", r'[\[{]\s*["{\[]'),
    _Text(
        "Graphviz DOT",
        "convert it with gv2gml, or load it with NetworkX's nx_pydot.read_dot",
        r"(?s:/\*.*?\*/\s*|//[^\n]*\s*)*+(strict\s+)?(di)?graph\b[^\n,;{]*\s*\{(?!['}])",
        (".dot", ".gv"),
    ),
    _Text("GDF", "save it as GraphML with Gephi", r"nodedef>", (".gdf",)),
    _Text("UCINET DL", _BY_IGRAPH, r"dl[\s,]+(n[rcm]?\s*=|(?s:.*?)\n\s*data:)"),
    _Text("Netdraw VNA", "save it as GraphML with Gephi", r"\*(node|tie) data\b"),
    _Text("Tulip TLP", "save it as GraphML with Gephi", r"\(tlp\s"),
    _Text("LEDA", "load it with NetworkX's read_leda and pass the graph", r"leda\.graph\b"),
    _Text("LEMON LGF", "save the first two columns of @arcs as CSV", r"@nodes *\n"),
    _Text("a TSPLIB problem", _AS_CSV, r"name *:.*\n(.*\n){0,5}? *dimension *:"),
    _Text("a Ligra graph", _AS_CSV, r"(weighted)?adjacencygraph *\n"),
    _Text(
        "a Git LFS pointer", "fetch the file itself with git lfs pull", r"version https://git-lfs"
    ),
    _Text(
        "a list of graphs for gSpan", "save one graph's edges as CSV", r"t [#0-9].*\nv 0 .*\nv 1 "
    ),
    _Text(
        "a file of Graphs.jl",
        "save it as GraphML with GraphIO.jl",
        r"[0-9]+,[0-9]+,[du],[^,\n]*(,[0-9]+,u?int[0-9]+,|\n[0-9]+,[0-9]+\n)",
    ),
    _Text("LGL", _BY_IGRAPH, None, (".lgl",)),
    _Text(
        "graph6, sparse6 or digraph6",
        "load it with NetworkX and pass the graph",
        r">>(graph|sparse|digraph)6<<",
        (".g6", ".s6", ".d6"),
    ),
    _Text(
        "Trivial Graph Format", "keep only the lines below the #", None, (".tgf",), has_rows=True
    ),
    _Text("an hMETIS hypergraph", _AS_CSV, None, (".hgr",), has_rows=True),
    _Text(
        "an adjacency list",
        "load it with NetworkX's read_adjlist and pass the graph",
        None,
        (".adjlist", ".multiline_adjlist"),
        has_rows=True,
    ),
]
_COMMENTS = re.compile(r"(?:\s+|[#%~].*)*+")


def refuse_binary(data: bytes) -> None:
    """Raise if the bytes are in a known binary format that is not read."""
    known = [found for magic, found in _BINARY.items() if re.match(magic, data)]
    if _is_matlab_4(data):
        known.append(("MATLAB 4", "save it with -v7, or pass the matrix from scipy.io.loadmat"))
    for title, advice in known:
        raise ValueError(f"this is {title}, a binary file that is not read: {advice}")


def refuse_text(text: str, options: Options) -> None:
    """Raise if the text is in a known format that is not read."""
    top = text[:_TOP]
    comments = _COMMENTS.match(top)
    start = comments.end() if comments else 0
    knows_rows = options.columns is not None or options.comments is not None
    for known in _TEXT:
        is_marked = known.start and re.match(known.start, top[start:], re.IGNORECASE)
        if (is_marked or options.suffix in known.suffixes) and not (known.has_rows and knows_rows):
            message = f"this looks like {known.title}, which is not read: {known.advice}"
            raise FileError(top.count("\n", 0, start) + 1, f"{message} ({IF_EDGES})")


def _is_matlab_4(data: bytes) -> bool:
    """Look for its header: a type in four digits, the shape, a flag, and the length of a name."""
    for order, machine in (("<", 0), (">", 1000)) if len(data) > 20 else ():
        kind, _, _, is_complex, length = struct.unpack_from(order + "5I", data)
        is_named = re.fullmatch(rb"[A-Za-z]\w*\0", data[20 : 20 + min(length, 100)])
        if 0 <= kind - machine <= 52 and is_complex <= 1 and is_named:
            return True
    return False
