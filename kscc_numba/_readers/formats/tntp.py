"""TNTP road networks: `<KEY> value` lines, comments after `~`, and a row for each link."""

import re

import numpy as np

from ..._graph.headings import choose_weights
from ..common import Edges, FileError, Options, numbered_from_one
from ..text.counted import too_few
from ..text.lines import line_of
from .edge_list import read_edge_list

_METADATA = re.compile(r"(?:\s+|~.*|<[^>\n]*>.*)*+")
_COLUMNS = (  # as the format fixes them
    *("init_node", "term_node", "capacity", "length", "free_flow_time"),
    *("b", "power", "speed", "toll", "link_type"),
)


def is_tntp(text: str) -> bool:
    """Tell whether the metadata are those of a network, and not of its trips or its flows."""
    top, first_row = _split(text)
    return None not in _sizes(top) and ":" not in first_row and not first_row[:1].isalpha()


def read_tntp(text: str, options: Options) -> Edges:
    """Read the links, on the vertices 1 to n unless the file numbers them otherwise."""
    if options.columns is not None or options.comments is not None:  # the user describes the rows
        return read_edge_list(text, options)
    options.refuse_for("tntp")
    top, first_row = _split(text)
    n, count = _sizes(top)
    if n is None or count is None:
        raise FileError(1, "expected TNTP's <NUMBER OF NODES> and <NUMBER OF LINKS>")
    headings, column = _headings(top, len(first_row.replace(";", " ").split())), options.weight
    if column is not None and count:
        wanted = _plain(column) if isinstance(column, str) else column
        column = choose_weights(headings, (0, 1), wanted, lambda _: True)
    rows = Options((0, 1), False, " ", "<~", format="edges", weight=column)
    edges = read_edge_list(text.replace(";", " "), rows)
    line, found, ids = line_of(top.upper(), "NUMBER OF LINKS"), len(edges.tails), edges.names.array
    if found < count:
        raise too_few(line, found, count)
    if found > count or len(ids) > n:
        message = f"the header promises {n:,} nodes and {count:,} links"
        raise FileError(line, f"{message}, but there are {len(ids):,} and {found:,}")
    if not found or (ids.dtype != object and ids[0] >= 1 and ids[-1] <= n):
        tails, heads = (ids[ends].astype(np.int64) - 1 for ends in (edges.tails, edges.heads))
        edges = edges._replace(tails=tails, heads=heads, names=numbered_from_one(n, count, line))
    if edges.weights is not None and found:
        edges = edges._replace(weighed_by=f"the column {headings[column]!r}")
    return edges._replace(format="TNTP")


def _split(text: str) -> tuple[str, str]:
    """Return all that stands above the first row, and that row."""
    top = _METADATA.match(text)
    assert top  # it may be empty
    return top[0], text[top.end() : text.find("\n", top.end())]


def _sizes(top: str) -> list[int | None]:
    found = (
        re.search(rf"(?i)<number of {key}>\s*([0-9]{{1,99}})", top) for key in ("nodes", "links")
    )
    return [int(size[1]) if size else None for size in found]


def _headings(top: str, width: int) -> list[str]:
    """Return the names in the last comment if it has one for each column, else the usual ones."""
    comment = top.rpartition("~")[2].partition("\n")[0].strip("; \t")
    for names in (re.split(r"\s*\t\s*", comment), comment.split()):
        if len(names) == width:
            return list(map(_plain, names))
    return [*_COLUMNS, *[""] * width][:width]


def _plain(name: str) -> str:
    """Spell `Free Flow Time (min)` as newer files do."""
    return "_".join(name.partition("(")[0].lower().split())
