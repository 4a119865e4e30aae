"""GraphML and GML, which NetworkX parses. What it would leave out in silence is refused."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._graph.names import Names, object_array
from ..._runtime.checks import import_extra
from ..common import Edges, Options
from ..text.ids import label_names

_GRAPHML = re.compile(r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)\s*)*+<graphml\b", re.DOTALL)
_GML = re.compile(
    r"""(?:\s+|\#.*|(?i:creator|version|comment)\s+(?:"[^"]*"|[0-9.]+))*+graph\s*\[(?=\s|\w+\s|\])"""
)
_NO_MARKUP = re.compile(r"<!--.*?-->|<!\[CDATA\[.*?\]\]>", re.DOTALL)
# What NetworkX and the XML parser raise on a damaged file, besides NetworkXError.
_DAMAGE = (SyntaxError, ValueError, LookupError, TypeError, AttributeError, RecursionError)


def is_graphml(text: str) -> bool:
    """Tell whether the text is XML with GraphML's root."""
    return _GRAPHML.match(text) is not None


def is_gml(text: str) -> bool:
    """Tell whether `graph [` follows the comments and the writer's name."""
    return _GML.match(text) is not None


def read_graphml(text: str, options: Options) -> Edges:
    """Read the graph on the nodes' ids."""
    if "<!ENTITY" in text:
        raise ValueError("this GraphML file defines entities, which are never expanded")
    graph = _parse("GraphML", lambda nx: nx.parse_graphml(text.lstrip(), force_multigraph=True))
    markup = _NO_MARKUP.sub("", text)
    for tag, count in (("node", len(graph)), ("edge", graph.number_of_edges())):
        if (listed := len(re.findall(rf"<{tag}\s", markup))) != count:
            raise ValueError(
                f"NetworkX finds {count:,} {tag}s where the file lists {listed:,}: it may hold "
                "several or nested graphs, repeat an id, or have an edge without a known end"
            )
    return _edges_of("GraphML", graph, [list(graph)])


def read_gml(text: str, options: Options) -> Edges:
    """Read the graph on the nodes' labels or names if they are distinct, and else on their ids."""
    if opening := _GML.match(text):  # NetworkX refuses a repeated edge unless it is told
        text = f"{opening[0]} multigraph 1 {text[opening.end() :]}"
    graph = _parse("GML", lambda nx: nx.parse_gml(text.split("\n"), label=None))
    labels = [[label for _, label in graph.nodes(data=key)] for key in ("label", "name")]
    return _edges_of("GML", graph, [*labels, list(graph)])


def _parse(title: str, parse: Callable[[Any], Any]) -> Any:
    nx = import_extra("networkx", "networkx")
    try:
        return parse(nx)
    except (nx.NetworkXError, *_DAMAGE) as error:
        raise ValueError(f"NetworkX cannot read this {title} file ({error!r})") from None


def _edges_of(title: str, graph: Any, labellings: list[list[Any]]) -> Edges:
    """Return the edges, with the first of the labellings that tells the vertices apart."""
    whole = (labels for labels in labellings if None not in labels)
    names = next(filter(None, (label_names(list(map(str, labels))) for labels in whole)), None)
    position = {node: i for i, node in enumerate(graph)}
    ends = np.fromiter((position[end] for edge in graph.edges() for end in edge), np.int64)
    names = names or Names(len(graph), object_array(position))
    return Edges(title, ends[::2], ends[1::2], names, graph.is_directed())
