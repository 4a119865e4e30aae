"""DIMACS: a problem line `p TYPE n m`, then arcs `a u v` or undirected edges `e u v`."""

import re

import numpy as np
from numpy.typing import NDArray

from ..common import Edges, FileError, Options, numbered_from_one, quoted
from ..text.counted import pairs_listed_both_ways, read_counted
from ..text.lines import Place, after, lines
from ..text.scan import RowShape

_PROBLEM = re.compile(r"p\s+([a-z]+)\s+([0-9]{1,99})\s+([0-9]{1,99})\b", re.IGNORECASE)
_NO_EDGES = "cnv"  # comments, and lines about single vertices


def is_dimacs(text: str) -> bool:
    """Tell whether a problem line, whole or not, follows the comments."""
    content = _first_line(text)[1]
    return bool(_PROBLEM.match(content) or re.match(r"p\s+(sp|edge|col|max|min)\b", content))


def read_dimacs(text: str, options: Options) -> Edges:
    """Read a graph on the vertices 1 to n. An `e` edge may be counted, or listed, twice."""
    place, content = _first_line(text)
    if not (problem := _PROBLEM.match(content)):
        raise FileError(place.line, f"expected a line 'p TYPE VERTICES EDGES': {quoted(content)}")
    n, count, start = int(problem[2]), int(problem[3]), after(text, place)
    names = numbered_from_one(n, count, place.line)
    tags = (content[0] for _, content in lines(text, start) if content[0] not in _NO_EDGES)
    tag = "e" if next(tags, "a") == "e" else "a"
    width = 4 if (problem[1], tag) == ("sp", "a") and _has_weights(text, start) else 3
    shape = RowShape(ord(" "), 1, 2, width, ord(tag))
    ends = read_counted(text, start, shape, _NO_EDGES, n, count if tag == "a" else None)
    if len(ends) != count:
        if len(ends) > count and pairs_listed_both_ways(*ends.T) == count:
            ends = ends[ends[:, 0] <= ends[:, 1]]
        elif not (2 * len(ends) == count and _are_listed_one_way(ends)):
            ends = read_counted(text, start, shape, _NO_EDGES, n, count)  # to name the line
    return Edges("DIMACS", ends[:, 0], ends[:, 1], names, tag == "a")


def _are_listed_one_way(ends: NDArray[np.int64]) -> bool:
    """Tell a file whose header counts both directions from half of one that lists them too."""
    low, high = ends.min(axis=1), ends.max(axis=1)
    return len(np.unique(low << 32 | high)) == len(ends)


def _first_line(text: str) -> tuple[Place, str]:
    return next((line for line in lines(text, Place()) if line[1][0] not in "c#%"), (Place(), ""))


def _has_weights(text: str, start: Place) -> bool:
    """Tell whether the first arc has a weight. Then a last one without is cut short."""
    arcs = (content for _, content in lines(text, start) if content[0] == "a")
    return len(next(arcs, "").split()) > 3
