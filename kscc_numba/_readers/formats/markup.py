"""What GraphML and GML share: nodes with ids, and edges that may each have their own direction."""

import array
import contextlib
import itertools
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._graph.headings import choose_weights
from ..._graph.names import Names, object_array
from ..common import Edges, FileError, quoted
from ..tables.dialect import SAMPLE
from ..text.ids import label_names
from ..text.weights import WeightFields, is_weight

DEEPEST = 200  # elements or lists within each other; drawings of nested groups reach a few dozen
_HEXADECIMAL = re.compile(r"-?0x[0-9a-f]+(\.[0-9a-f]*)?p[-+]?[0-9]+")
_TRUTHS = {"1": True, "true": True, "0": False, "false": False}


class Markup:
    """Collects nodes and edges. An edge may come before the nodes that it joins."""

    def __init__(self) -> None:
        self.numbers: dict[str | None, int] = {}  # of the ids, as they first appear
        self.awaited: dict[str, int] = {}  # the line of the first edge at an id without a node
        self.nodes: list[str] = []
        self.ends = array.array("i")
        self.directions = bytearray()  # for each edge: 1 if directed, 0 if not, 2 if left open

    def add_node(self, id: str | None, line: int) -> None:
        """Add the next vertex."""
        if id is None:
            raise FileError(line, "this node has no id")
        if id in self.numbers and not self.awaited.pop(id, None):
            raise FileError(line, f"a second node has the id {quoted(id)}")
        self.numbers.setdefault(id, len(self.numbers))
        self.nodes.append(id)

    def add_edge(
        self, source: str | None, target: str | None, directed: bool | None, line: int
    ) -> None:
        """Add an edge. With `directed=None` it has the direction that `finish` is given."""
        try:
            ends = self.numbers[source], self.numbers[target]
        except KeyError:
            ends = self._await(source, line), self._await(target, line)
        self.ends.extend(ends)
        self.directions.append(2 if directed is None else directed)

    def _await(self, id: str | None, line: int) -> int:
        """Return the number of an end, whose node may be yet to come."""
        if id is None:
            raise FileError(line, "this edge lacks a source or a target")
        if id not in self.numbers:
            self.numbers[id], self.awaited[id] = len(self.numbers), line
        return self.numbers[id]

    def finish(self, format: str, directed: bool, labellings: Sequence[list[str]] = ()) -> Edges:
        """Return the edges, with the first of the labellings that tells the vertices apart."""
        for id, line in self.awaited.items():
            raise FileError(line, f"this edge ends at {quoted(id)}, which is the id of no node")
        n = len(self.nodes)
        whole = (labels for labels in (*labellings, self.nodes) if len(labels) == n)
        names = next(filter(None, map(label_names, whole)), Names(n, object_array(self.nodes)))
        positions = np.empty(n, np.int32)
        positions[[self.numbers[id] for id in self.nodes]] = np.arange(n)
        ends = positions[np.asarray(self.ends)]
        mutual = ~np.array([False, True, directed])[np.frombuffer(self.directions, np.uint8)]
        directed = not mutual.all() if len(mutual) else directed
        return Edges(format, ends[::2], ends[1::2], names, directed, mutual=mutual)


class Attributes:
    """Collects the edges' attributes, of which one will be their weights."""

    def __init__(self) -> None:
        self.values: dict[str, list[str]] = {}  # by name, for the edges up to the last that has it
        self.defaults: dict[str, str] = {}
        self.texts: set[str] = set()  # the names that the file declares to hold no numbers
        self.lines = array.array("q")  # of each edge

    def add(self, edge: int, name: str, value: str) -> None:
        """Give an edge a value. Of two, neither counts as a number."""
        values = self.values.setdefault(name, [])
        values += [""] * (edge + 1 - len(values))
        values[edge] = f"{values[edge]} and {value}" if values[edge] else value

    def weigh(self, edges: Edges, wanted: Any) -> Edges:
        """Return the edges with the `wanted` weights."""
        found = WeightFields()
        if self.lines:
            names = list(self.values | self.defaults)
            wanted = wanted if wanted is True else str(wanted)
            name = names[choose_weights(names, (), wanted, lambda i: self._has_numbers(names[i]))]
            for value, line in itertools.zip_longest(self.values.get(name, ()), self.lines):
                found.add(_in_decimal(value or self.defaults.get(name, "")), line)
            edges = edges._replace(weighed_by=f"the attribute {quoted(name)}")
        return edges._replace(weights=found.parse())

    def _has_numbers(self, name: str) -> bool:
        values = [self.defaults.get(name, ""), *filter(None, self.values.get(name, ()))]
        return name not in self.texts and any(map(is_weight, map(_in_decimal, values[:SAMPLE])))


def _in_decimal(value: str) -> str:
    """Respell a float such as 0x1.8p+1, as graph-tool writes them."""
    if _HEXADECIMAL.fullmatch(value):
        with contextlib.suppress(OverflowError):
            return repr(float.fromhex(value))
    return value


def is_directed(word: str, line: int) -> bool:
    """Return the value of `directed`."""
    if (truth := _TRUTHS.get(word.strip().lower())) is None:
        raise FileError(line, f"directed must be true, false, 1 or 0, not {quoted(word)}")
    return truth


def too_deep(line: int) -> FileError:
    """Return the error for nesting past the limit."""
    return FileError(line, f"the file is nested more than {DEEPEST} levels deep")


def second_graph(line: int) -> FileError:
    """Return the error for a file of several graphs."""
    return FileError(line, "a second graph starts here: save the one that is meant by itself")
