"""GML: keys with values, which may be lists of more. Only graphs, nodes and edges are looked at.

Writers put anything into keys and strings, so a stray key or value is passed over.
"""

import html.entities
import re
import sys
from collections.abc import Iterator

from ..._graph.rows import rows_of_pairs
from ..common import Edges, FileError, Options, quoted
from .markup import DEEPEST, Attributes, Markup, is_directed, second_graph, too_deep

_OPENING = re.compile(
    r"""(?:\s+|\#.*|[A-Za-z]\w*\s+(?:"[^"]*"|[0-9.]+))*+graph\s*\[(?=\s|\w+[\s\[]|\])"""
)
_PAIR = re.compile(
    r"""(?:\s+|\#.*)*+
    (?P<key>[^\s\[\]"\#0-9+.-][^\s\[\]"]*+)?
    (?: (?:\s+|\#.*)*+
        (?P<value> \[
        | [0-9+.-][^\s\[\]"]*+
        | "(?:[^"\\\n]|\\.)*+"(?=[\s\]])  # perhaps with quotes after a backslash
        | "[^"]*+"(?=[\s\]])              # over several lines, or ending in a backslash
        | "[^\n\[\]]{0,200}"(?=[ \t]*\n)  # with bare quotes inside; bounded, to stay linear
        | "[^"]*+"?
        )
      | (?(key) (?:[ \t]+(?P<word>[^\s\[\]"]++))? | (?P<end>\]|\Z) )
    )""",
    re.VERBOSE,
)
_REFERENCE = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9A-Fa-f]{1,6})|\w+);")
_INTEGER = re.compile(r"[-+]?[0-9]{1,99}")
_LABELS = ("label", "name")
# The keys for which a second value would leave the graph in doubt.
_SINGLE = {"graph": ("directed",), "node": ("id",), "edge": ("source", "target", "directed")}

Record = dict[str, str]  # the first value of each key that holds no list, as it is written


def is_gml(text: str) -> bool:
    """Tell whether `graph [` follows the comments and the writer's name."""
    return _OPENING.match(text) is not None


def read_gml(text: str, options: Options) -> Edges:
    """Read the graph on the nodes' labels or names if they are distinct, and else on their ids."""
    network, attributes, directed = Markup(), Attributes(), None
    labellings: dict[str, list[str]] = {key: [] for key in _LABELS}
    for kind, record, line in _records(text):
        if directed is not None:
            raise second_graph(line)
        if kind == "node":
            network.add_node(_id(record.get("id")), line)
            for key in record.keys() & _LABELS:
                labellings[key].append(_text(record[key]))
            continue
        own = is_directed(_text(record["directed"]), line) if "directed" in record else None
        if kind == "edge":
            network.add_edge(_id(record.get("source")), _id(record.get("target")), own, line)
            if options.weight is not None:
                for key in (key for key in record if key not in _SINGLE["edge"]):
                    attributes.add(len(attributes.lines), key, _text(record[key]).strip())
                    if record[key][0] == '"':
                        attributes.texts.add(key)
                attributes.lines.append(line)
        else:
            directed, is_multigraph = bool(own), record.get("multigraph") == "1"
    if directed is None:
        raise FileError(1, "expected GML, with a list 'graph [ ... ]'")
    edges = network.finish("GML", directed, list(labellings.values()))
    if options.weight is not None:
        return attributes.weigh(edges, options.weight)
    if is_multigraph and not options.parallel_edges and _has_repeats(edges):
        message = "this multigraph's parallel edges count once, unless you give parallel_edges=True"
        return edges._replace(warnings=((None, f"{message} (--parallel-edges)"),))
    return edges


def _has_repeats(edges: Edges) -> bool:
    _, dropped = rows_of_pairs(edges.tails, edges.heads, edges.names.n, directed=edges.directed)
    return dropped.repeats > 0


def _records(text: str) -> Iterator[tuple[str, Record, int]]:
    """Yield each graph, node and edge when its list closes, with the line on which it opened."""
    path: list[tuple[str, Record, int]] = [("file", {}, 1)]  # the open lists
    line, counted = 1, 0  # the number of the line at an offset
    for pair in _PAIR.finditer(text):
        key, value, word, end = pair.groups()
        kind, record, opened = path[-1]
        if value == "[":
            line, counted = line + text.count("\n", counted, pair.end()), pair.end()
            path.append((_inner_kind(kind, key, line), {}, line))
            if len(path) - 1 > DEEPEST:
                raise too_deep(line)
        elif end and kind != "file":
            path.pop()
            if kind:
                yield kind, record, opened
        elif end:
            raise _fault(pair, "end", "this bracket closes no list")
        elif value and value[0] == '"' and not value.endswith('"', 1):
            raise _fault(pair, "value", "a quote opens a string here, but none closes it")
        elif kind and key and (value := value or word):
            is_new_value = record.setdefault(key, value) != value
            if is_new_value and key in _SINGLE.get(kind, ()):
                raise _fault(pair, "key", f"this {kind} has a second {quoted(key)}")
            if is_new_value and kind == "edge":  # then neither is its weight
                record[key] = f"{record[key][:40]} and {value}"
    if len(path) > 1:
        raise FileError(path[-1][2], "the file is truncated: the list that opens here never closes")


def _inner_kind(outer: str, key: str | None, line: int) -> str:
    """Return what a list is, or nothing if it says nothing about the graph."""
    if (outer, key) in (("file", "graph"), ("graph", "node"), ("graph", "edge")):
        return str(key)
    if outer and key in ("node", "edge"):
        raise FileError(line, f"this {key} is not directly in the graph: is a bracket missing?")
    if outer in ("graph", "node") and key == "graph":
        raise second_graph(line)
    return ""


def _fault(pair: re.Match[str], group: str, message: str) -> FileError:
    return FileError(pair.string.count("\n", 0, pair.start(group)) + 1, message)


def _id(value: str | None) -> str | None:
    """Return one spelling for each id."""
    if value is None:
        return None
    return str(int(value)) if _INTEGER.fullmatch(value) else _text(value)


def _text(value: str) -> str:
    return _REFERENCE.sub(_character, value[1:-1]) if value[0] == '"' else value


def _character(reference: re.Match[str]) -> str:
    if not reference.lastindex:
        return html.entities.html5.get(reference[0][1:], reference[0])
    code = int(reference[1]) if reference[1] else int(reference[2], 16)
    return chr(code) if code <= sys.maxunicode else reference[0]
