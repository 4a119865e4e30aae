"""DIMACS: a problem line `p TYPE n m`, then arcs `a u v` or undirected edges `e u v`."""

import re

import numpy as np
from numpy.typing import NDArray

from ..._graph.headings import ASK_WEIGHT
from ..common import Edges, FileError, Options, numbered_from_one, quoted
from ..text.counted import pairs_listed_both_ways, read_counted, read_weights, unequal
from ..text.lines import Place, after, lines
from ..text.scan import RowShape

_PROBLEM = re.compile(r"p\s+(?:(\S*[a-z]\S*)\s+)?([0-9]{1,99})\s+([0-9]{1,99})\b", re.IGNORECASE)
_EDGE = re.compile(r"[ae]\s+[0-9]+\s+[0-9]")
_NO_EDGES = "cnvdxt"  # comments, and lines about single vertices, a geometry or parameters


def is_dimacs(text: str) -> bool:
    """Tell whether a problem line, whole or not, follows the comments."""
    place, content = _first_line(text)
    if not (problem := _PROBLEM.match(content)):
        return re.match(r"p\s+(sp|edge|col|max|min)\b", content) is not None
    # A type that is no plain word, such as the name of a file, may be an id in an edge list.
    return (problem[1] or "").isalpha() or bool(_EDGE.match(_first_edge(text, after(text, place))))


def read_dimacs(text: str, options: Options) -> Edges:
    """Read a graph on the vertices 1 to n. An `e` edge may be counted, or listed, twice."""
    place, content = _first_line(text)
    if not (problem := _PROBLEM.match(content)):
        raise FileError(place.line, f"expected a line 'p TYPE VERTICES EDGES': {quoted(content)}")
    n, count, start = int(problem[2]), int(problem[3]), after(text, place)
    names = numbered_from_one(n, count, place.line)
    first = _first_edge(text, start).split()
    tag = "e" if first[:1] == ["e"] else "a"
    # If the first arc of a shortest-path problem has a length, a last one without is cut short.
    width = 4 if (problem[1], tag) == ("sp", "a") and len(first) > 3 else 3
    shape = RowShape(ord(" "), 1, 2, width, ord(tag))
    ends = read_counted(text, start, shape, _NO_EDGES, n, count if tag == "a" else None)
    is_twice = len(ends) > count and pairs_listed_both_ways(*ends.T) == count
    if not (
        len(ends) == count or is_twice or (2 * len(ends) == count and _are_listed_one_way(ends))
    ):
        read_counted(text, start, shape, _NO_EDGES, n, count)  # to name the line
    edges = Edges("DIMACS", ends[:, 0], ends[:, 1], names, tag == "a")
    if options.weight is not None:
        column = _weight_column(first, options)
        weights = read_weights(text, start, _NO_EDGES, column)
        edges = edges._replace(weights=weights, weighed_by=f"the column {column}")
        if is_twice and (at := unequal(edges.tails, edges.heads, weights)) is not None:
            edge = names.edge(edges.tails[at], edges.heads[at])
            raise ValueError(f"the edge {edge} is listed both ways, but with two weights")
    return edges.take(edges.tails <= edges.heads) if is_twice else edges


def _weight_column(first: list[str], options: Options) -> int:
    """Return the field of the weights, where the line's type is field 0."""
    if options.weight is True and len(first) > 4:
        flows = "; a flow problem has its capacities in 4" if len(first) == 6 else ""
        columns = list(range(3, len(first)))
        raise ValueError(f"the weights may be any of the columns {columns}: {ASK_WEIGHT}{flows}")
    if (column := options.weight_column(3)) < 3:
        raise ValueError(f"the column {column} holds no weights: the first after the two ends is 3")
    return column


def _are_listed_one_way(ends: NDArray[np.int64]) -> bool:
    """Tell a file whose header counts both directions from half of one that lists them too."""
    low, high = ends.min(axis=1), ends.max(axis=1)
    return len(np.unique(low << 32 | high)) == len(ends)


def _first_line(text: str) -> tuple[Place, str]:
    return next((line for line in lines(text, Place()) if line[1][0] not in "c#%"), (Place(), ""))


def _first_edge(text: str, start: Place) -> str:
    return next((content for _, content in lines(text, start) if content[0] not in _NO_EDGES), "")
