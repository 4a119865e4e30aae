"""The options for the two ends of paths, each of which may be one vertex or several."""

from argparse import Namespace
from typing import Any

from ..._graph.graph import Graph
from ..._graph.names import object_array
from ..._results import display
from .common import Option, option, read_elements, vertex_named

_ENDS = {"source": "from", "target": "to"}
_NAMED = 3  # a larger set is only counted in a summary


def _options_of(end: str, word: str) -> tuple[Option, ...]:
    one, several = f"paths {word} this vertex; may be repeated", f"{word} any of these"
    return (
        option(f"--{end}", one, action="append", default=[], metavar="VERTEX"),
        option(f"--{end}s", several, action="extend", nargs="+", default=[], metavar="VERTEX"),
        option(f"--{end}s-file", f"{word} those in the first column", metavar="CSV"),
    )


END_OPTIONS = tuple(entry for end, word in _ENDS.items() for entry in _options_of(end, word))


def given_ends(options: Namespace) -> list[str]:
    """Return those of "source" and "target" for which there is an option."""
    given = vars(options)
    return [e for e in _ENDS if given[e] or given[f"{e}s"] or given[f"{e}s_file"] is not None]


def ends_of(graph: Graph, options: Namespace) -> dict[str, Any]:
    """Return the ends as the questions' keywords, which are also their keys in JSON."""
    ends = {}
    for end in given_ends(options):
        single, several, path = (getattr(options, end + form) for form in ("", "s", "s_file"))
        vertices = [vertex_named(graph, text) for text in single + several]
        if path is not None:
            vertices += read_elements(graph, path, "vertex")
        if len(single) == len(vertices) == 1 and path is None:
            ends[end] = vertices[0]
        else:
            ends[f"{end}s"] = list(dict.fromkeys(vertices))
    return ends


def members_of(ends: dict[str, Any], key: str) -> list[Any]:
    """Return the vertices of one of the ends."""
    return list(ends[key]) if key.endswith("s") else [ends[key]]


def words_for(ends: dict[str, Any]) -> str:
    """Return such words as " from a, b to 12 vertices"."""
    words = ""
    for key in ends:
        vertices = object_array(members_of(ends, key))
        is_few = len(vertices) <= _NAMED
        named = display.listing(vertices) if is_few else display.count(len(vertices), "vertex")
        words += f" {_ENDS[key.removesuffix('s')]} {named}"
    return words
