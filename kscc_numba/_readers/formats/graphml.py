"""GraphML, streamed through expat. Only graphs, nodes, edges and their weights are looked at.

The nodes of a nested graph are vertices like any other, and so is the node that holds it.
"""

import re
from typing import Any, NoReturn
from xml.parsers import expat

from ..common import Edges, FileError, Note, Options, quoted
from .markup import DEEPEST, Attributes, Markup, is_directed, second_graph, too_deep

_ROOT = re.compile(
    r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>)\s*)*+<(\w+:)?graphml\b",
    re.DOTALL,
)
_ENTITY_IN_ID = re.compile(
    r"""\b(?:id|source|target)\s*=\s*(?:"[^"<]*|'[^'<]*)&(?!#|(?:amp|lt|gt|quot|apos);)"""
)
_CHUNK = 1 << 20  # characters
_STRUCTURE = ("graphml", "graph", "node", "edge", "hyperedge", "locator")
_SKIPPED = ""  # in place of the name of any other element, and of all that it holds


def is_graphml(text: str) -> bool:
    """Tell whether the text is XML with GraphML's root."""
    return _ROOT.match(text) is not None


def read_graphml(text: str, options: Options) -> Edges:
    """Read the graph on the nodes' ids."""
    if options.weight is None:
        return _Reader(text).read()
    reader = _AttributeReader(text)
    return reader.attributes.weigh(reader.read(), options.weight)


class _Reader:
    """The handlers of the parser's events."""

    def __init__(self, text: str) -> None:
        self.text, self.network = text, Markup()
        self.start = len(text) - len(text.lstrip())  # XML allows nothing before its declaration
        self.lines_above = text.count("\n", 0, self.start)
        self.tags: dict[str, str] = {}  # the structure's names, by their spelling in this file
        self.path: list[str] = []  # the open elements
        self.defaults: list[bool] = []  # whether the edges of each open graph are directed
        self.directed: bool | None = None  # the default of the outermost graph
        self.warnings: list[Note] = []
        # Namespaces are not resolved, so that an undeclared prefix in a drawing does no harm.
        self.parser = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler, parser.EndElementHandler = self._open_root, self._close
        parser.EntityDeclHandler = parser.AttlistDeclHandler = self._refuse_declaration
        parser.StartDoctypeDeclHandler = self._check_entities

    @property
    def line(self) -> int:
        return self.lines_above + self.parser.CurrentLineNumber

    def read(self) -> Edges:
        try:
            for start in range(self.start, len(self.text), _CHUNK):
                self.parser.Parse(self.text[start : start + _CHUNK].encode(errors="replace"))
            self.parser.Parse(b"", True)
        except expat.ExpatError as error:
            message = f"the XML is truncated or damaged ({expat.ErrorString(error.code)})"
            raise FileError(self.line, message) from None
        finally:
            del self.parser  # its handlers hold this object, and so the text
        if self.directed is None:
            raise FileError(1, "this GraphML file holds no graph")
        edges = self.network.finish("GraphML", self.directed)
        return edges._replace(warnings=tuple(self.warnings))

    def _open_root(self, tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] != "graphml":
            raise FileError(self.line, f"expected GraphML, not XML with the root {quoted(tag)}")
        prefixes = "", tag.removesuffix("graphml")
        self.tags = {prefix + name: name for prefix in prefixes for name in _STRUCTURE}
        self.path.append("graphml")
        self.parser.StartElementHandler = self._open

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        path = self.path
        name = path[-1] and self.tags.get(tag, _SKIPPED)
        path.append(name)
        if len(path) > DEEPEST:
            raise too_deep(self.line)
        if not name:
            return
        line = self.line
        if name == "edge" and self.defaults:
            get = attributes.get
            directed = (
                self.defaults[-1] if (own := get("directed")) is None else is_directed(own, line)
            )
            self.network.add_edge(get("source"), get("target"), directed, line)
        elif name == "graph":
            self._open_graph(attributes.get("edgedefault"), line)
        elif not self.defaults:
            raise FileError(line, f"this {name} stands outside any graph")
        elif name == "node":
            self.network.add_node(attributes.get("id"), line)
        elif name == "hyperedge":
            raise FileError(line, "hyperedges are not read: replace each by edges")
        elif name == "locator":
            raise FileError(line, "a part of the graph is in another file, which is never opened")

    def _open_graph(self, default: str | None, line: int) -> None:
        if self.directed is not None and not self.defaults:
            raise second_graph(line)
        if default is None:
            directed = bool(self.defaults) and self.defaults[-1]
            if not self.defaults:
                message = "the graph has no edgedefault, so edges are undirected unless they say so"
                self.warnings.append((line, message))
        elif default.lower() in ("directed", "undirected"):
            directed = default.lower() == "directed"
        else:
            message = f"edgedefault must be directed or undirected, not {quoted(default)}"
            raise FileError(line, message)
        self.defaults.append(directed)
        self.directed = self.defaults[0]

    def _close(self, tag: str) -> None:
        if self.path.pop() == "graph":
            self.defaults.pop()

    def _refuse_declaration(self, *declaration: Any) -> NoReturn:
        message = "this file declares entities or default attributes, which are never expanded"
        raise FileError(self.line, message)

    def _check_entities(self, name: str, address: str | None, *rest: Any) -> None:
        """Refuse an id with an entity of an outside DTD, which expat would drop in silence."""
        if address and (found := _ENTITY_IN_ID.search(self.text)):
            line = self.text.count("\n", 0, found.start()) + 1
            raise FileError(line, "this id holds an entity of another file, which is never opened")


class _AttributeReader(_Reader):
    """Also collects the edges' data, and the defaults of its keys."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.attributes = Attributes()
        self.names: dict[str, str] = {}  # of the keys, by their ids
        self.key: str | None = None  # the name of the open key, if it is for edges
        self.edges: list[int] = []  # the open ones, by their numbers
        self.wanted: str | None = None  # the attribute whose text is being collected
        self.pieces: list[str] = []
        self.parser.CharacterDataHandler = self.pieces.append

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        parent, name = self.path[-1], tag.rpartition(":")[2]
        super()._open(tag, attributes)
        self.wanted = None  # so an element that holds others has no value
        self.pieces.clear()
        if self.path[-1] == "edge":
            self.edges.append(len(self.attributes.lines))
            self.attributes.lines.append(self.line)
        elif (parent, name) == ("edge", "data"):
            self.wanted = self.names.get(key := attributes.get("key", ""), key)
        elif (parent, name) == ("graphml", "key") and attributes.get("for", "all") in (
            "edge",
            "all",
        ):
            key = attributes.get("id", "")
            self.key = self.names[key] = attributes.get("attr.name", key)
            if attributes.get("attr.type") in ("string", "boolean"):
                self.attributes.texts.add(self.key)
        elif name == "default":
            self.wanted = self.key

    def _close(self, tag: str) -> None:
        if self.wanted is not None:
            value = "".join(self.pieces).strip()
            if self.edges:
                self.attributes.add(self.edges[-1], self.wanted, value)
            else:
                self.attributes.defaults[self.wanted] = value
        elif self.path[-1] == "edge":
            self.edges.pop()
        if len(self.path) == 2:
            self.key = None
        self.wanted = None
        super()._close(tag)
