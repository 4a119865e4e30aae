"""Pajek: `*Vertices n` with their labels, then sections of arcs, which are directed, and edges."""

import array
import functools
import operator
import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._graph.headings import NO_WEIGHTS
from ..._graph.names import Names
from ..._graph.weights import join_values
from ..common import Edges, FileError, Options, listed, numbered_from_one, quoted
from ..text.cells import Cells
from ..text.counted import index_of, natural, read_counted, read_weights, too_few
from ..text.ids import label_names
from ..text.lines import MARKS, NUMBER, Place, lines
from ..text.scan import RowShape

_HEADING = re.compile(r"\*[ \t]*([A-Za-z]+)(.*)")
_VERTEX = re.compile(r"""(\S+)\s*(?:"(.*?)"(?=\s|$)|(\S*))""")
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_ATTRIBUTES = ("partition", "vector", "permutation", "cluster", "hierarchy")  # in a project file
_OPENING = re.compile(
    rf"(?i)\*[ \t]*({'|'.join(('vertices', 'network', *_LINKS, *_ATTRIBUTES))})\b"
)
_STRUCTURE = re.compile(r"(?im)^[ \t]*\*[ \t]*(vertices[ \t]+[0-9]|(arcs|edges)(list)?[ \t]*$)")
_REMARK = re.compile(r"(?m)^[ \t]*/?\*.*")  # a row of stars, or a comment as in C
_SIZES = re.compile(r"([0-9]{1,99})(?:\s+([0-9]{1,99}))?(?!\s*[0-9]|[\w.,])")
_RELATION = re.compile(r"(?m)^[ \t]*[0-9]+[ \t]*:")  # before a row, which then belongs to that one
_PAIR = re.compile(r"([0-9]+\s*:\s*)?[0-9]+\s+-?[0-9]+(\s|$)")
_LOOKS = re.compile(r"[ \t](?:[acklpsw]|ap|l[acpr]|lphi|[ahk][12]|fos|font)[ \t].*")  # of a line
_TOP = 1 << 14  # characters, in which a title or a description may come before the network


class _Section(NamedTuple):
    """A line that starts with a star, and the lines up to the next such."""

    line: int
    kind: str  # in lower case
    rest: str  # of the first line
    body: str

    def rows(self) -> list[tuple[int, str]]:
        """Return the lines that are neither blank nor comments, each after its number."""
        found = lines(self.body, Place(0, self.line + 1))
        return [(place.line, content) for place, content in found if content[0] not in MARKS]


def is_pajek(text: str) -> bool:
    """Tell whether a section of Pajek's comes first, or one of vertices or edges soon."""
    first = next((content for _, content in lines(text, Place()) if content[0] not in MARKS), "")
    return bool(_OPENING.match(first) or _STRUCTURE.search(text, 0, _TOP))


def read_pajek(text: str, options: Options) -> Edges:
    """Read the network, or the one named of a project's. It is undirected if it has no arc."""
    vertices, *links = _choose(_networks(_sections(text)), options.member)
    sizes = _SIZES.match(vertices.rest)
    if not sizes or (n_first := int(sizes[2] or sizes[1])) > (n := int(sizes[1])):
        raise FileError(vertices.line, f"expected the number of vertices: {quoted(vertices.rest)}")
    names = _read_names(vertices, n, bool(links))
    parts = [_read_links(section, names, n_first, options) for section in links]
    tails = np.concatenate([np.zeros(0, np.int64), *(part.tails for part in parts)])
    heads = np.concatenate([np.zeros(0, np.int64), *(part.heads for part in parts)])
    mutual = np.repeat([not p.directed for p in parts], [len(p.tails) for p in parts]).astype(bool)
    weights = [part.weights for part in parts if part.weights is not None]
    dense = [part.dense for part in parts if part.dense is not None]
    return Edges(
        "Pajek",
        tails,
        heads,
        names,
        not mutual.all(),
        mutual=mutual,
        weights=None if options.weight is None else join_values(weights),
        dense=functools.reduce(operator.or_, dense) if dense else None,
    )


def _sections(text: str) -> list[_Section]:
    starts = [m for m in _HEADING.finditer(text) if _starts_line(text, m.start())]
    ends = [text.rfind("\n", 0, heading.start()) + 1 for heading in starts[1:]] + [len(text)]
    sections, line, offset = [], 1, 0
    for heading, end in zip(starts, ends, strict=False):
        line, offset = line + text.count("\n", offset, heading.start()), heading.start()
        body, kind = text[heading.end() + 1 : end], heading[1].lower()
        body = _REMARK.sub("", body) if "*" in body else body
        if kind in _LINKS and ":" in body:
            body = _RELATION.sub("", body)
        sections.append(_Section(line, kind, heading[2].strip(), body))
    return sections


def _starts_line(text: str, offset: int) -> bool:
    return not text[text.rfind("\n", 0, offset) + 1 : offset].strip()


def _networks(sections: list[_Section]) -> list[tuple[str, list[_Section]]]:
    """Return each network's title and sections, of which the first lists the vertices."""
    networks: list[tuple[str, list[_Section]]] = []
    title, is_attribute = "", False
    for section in sections:
        if section.kind in _ATTRIBUTES:
            is_attribute = True
        elif section.kind == "vertices":
            networks += [] if is_attribute else [(title, [section])]
            title, is_attribute = "", False
        elif section.kind in _LINKS:
            if not networks:
                message = f"expected *Vertices above {quoted('*' + section.kind)} in a Pajek file"
                raise FileError(section.line, f"{message}: add a line '*Vertices N'")
            networks[-1][1].append(section)
        else:
            _check_skipped(section)
            if section.kind == "network":
                title, is_attribute = section.rest.strip('"'), False
    return networks


def _check_skipped(section: _Section) -> None:
    """Refuse to pass over what may be edges."""
    if section.kind == "events":
        raise FileError(section.line, "Pajek's time events are not read: save the arcs at one time")
    if (rows := section.rows()) and all(_PAIR.match(content) for _, content in rows):
        message = f"expected one of *{', *'.join(_LINKS)} above rows that look like edges"
        raise FileError(section.line, f"{message}, not {quoted('*' + section.kind)}")


def _choose(networks: list[tuple[str, list[_Section]]], wanted: str | None) -> list[_Section]:
    if not networks:
        raise FileError(1, "expected a Pajek network, which starts with a line '*Vertices N'")
    chosen = [sections for title, sections in networks if wanted in (None, title)]
    if len(chosen) != 1:
        titles = listed(repr(title) for title, _ in networks)
        message = f"expected one network, or a choice with member= (--member), but found: {titles}"
        raise FileError(networks[-1][1][0].line, message)
    return chosen[0]


def _read_names(section: _Section, n: int, has_links: bool) -> Names:
    """Return the labels if they tell the vertices apart, and else the numbers."""
    numbers, rows = numbered_from_one(n, 0, section.line), section.rows()
    values = [content for _, content in rows]
    is_bare = not has_links and all(map(NUMBER.fullmatch, values))
    if is_bare and set(values) != set(map(str, range(1, len(values) + 1))):
        raise FileError(section.line, "this looks like a Pajek partition or vector, not a network")
    if has_links:  # a row without a number goes on with the label or the looks of the last
        rows = [(line, content) for line, content in rows if content[0] in "+0123456789"]
    labels: dict[int, str] = {}
    for line, content in rows:
        vertex = _VERTEX.match(content)
        assert vertex  # the line is not blank
        if (index := index_of(vertex[1], n, line)) in labels:
            raise FileError(line, f"vertex {index} is listed twice")
        labels[index] = (vertex[2] or vertex[3] or "").strip()
    if not has_links and 0 < len(labels) < n:
        raise too_few(rows[-1][0], len(labels), n)
    if not any(labels.values()):
        return numbers
    return label_names([labels.get(index) or str(index) for index in range(1, n + 1)]) or numbers


def _read_links(section: _Section, names: Names, n_first: int, options: Options) -> Edges:
    """Read one section of arcs or edges."""
    if section.kind == "matrix":
        return _read_matrix(section, names, n_first, options)
    start, weights = Place(0, section.line + 1), None
    if section.kind.endswith("list"):
        ends = _read_lists(section, names.n)
        if options.weight is not None and len(ends):
            raise FileError(section.rows()[0][0], f"{NO_WEIGHTS} in a list of neighbours")
    else:
        shape, count = RowShape(ord(" "), 0, 1, 2, 0), natural(section.rest) or None
        ends = read_counted(section.body, start, shape, MARKS, names.n, count)
        if options.weight is not None:
            weights = read_weights(_LOOKS.sub("", section.body), start, MARKS, 2, default="1")
    return Edges("", ends[:, 0], ends[:, 1], names, "arcs" in section.kind, weights=weights)


def _read_lists(section: _Section, n: int) -> NDArray[Any]:
    """Read rows of a vertex and its neighbours. A minus sign marks a negative weight."""
    ends = array.array("q")
    for line, content in section.rows():
        tail, *heads = (index_of(field.removeprefix("-"), n, line) for field in content.split())
        ends.extend(end - 1 for head in heads for end in (tail, head))
    return np.array(ends, np.int64).reshape(-1, 2)


def _read_matrix(section: _Section, names: Names, n_first: int, options: Options) -> Edges:
    """Read n by n values; in a two-mode network, the first `n_first` vertices by the others."""
    skipped = n_first if n_first < names.n else 0  # columns
    height, width = skipped or names.n, names.n - skipped
    cells, line = Cells(options), section.line
    for line, content in section.rows():
        cells.add(content.split(), line)
    if len(cells.kinds) != height * width:
        raise FileError(line, f"expected {height} by {width} values, not {len(cells.kinds):,}")
    edges = cells.edges("", names, lambda at: (at // max(width, 1), at % max(width, 1) + skipped))
    return edges._replace(directed=not skipped)
