"""The subcommands. Each docstring is its help text."""

import contextlib
from argparse import Namespace
from collections.abc import Callable
from typing import Any

import numpy as np

from .._blocks import find_blocks
from .._components import find_components
from .._cuts import edge_cut, vertex_connectivity, vertex_cut
from .._failures import find_failures
from .._graph.graph import Graph, convert
from .._hierarchy import find_hierarchy
from .._results import display
from .._results.components import Components, Kind
from .._structure import strong_articulation_points, strong_bridges
from .output import Report, rows_of


def edge(graph: Graph, options: Namespace) -> Report:
    """Find the k-edge strongly connected components."""
    return _components(graph, "edge", False, options)


def vertex(graph: Graph, options: Namespace) -> Report:
    """Find the k-vertex strongly connected components."""
    return _components(graph, "vertex", options.degenerate, options)


def hierarchy(graph: Graph, options: Namespace) -> Report:
    """Find the components for every k, and each vertex's cohesion."""
    found = find_hierarchy(graph, options.kind, options.workers, options.bar_delay)

    def document() -> dict[str, Any]:
        levels = [
            {"k": k, "components": list(level._lists()), "parents": found.parents(k).tolist()}
            for k, level in found.items()
        ]
        return {"kind": found.kind, "max_k": found.max_k, **_counts(graph), "levels": levels}

    return Report(found._view(100).text(), document, found._columns)


def blocks(graph: Graph, options: Namespace) -> Report:
    """Find the blocks: sets joined by k disjoint paths, which may leave the set."""
    found = find_blocks(graph, options.kind, options.k, options.workers, options.bar_delay)
    return _sets(graph, found)


def bridges(graph: Graph, options: Namespace) -> Report:
    """Find the edges whose loss splits a strong component."""
    found = strong_bridges(graph)
    return Report(
        _listed(found, "strong bridge"),
        lambda: {**_counts(graph), "bridges": found.tolist()},
        lambda: {"source": found[:, 0], "target": found[:, 1]},
    )


def articulation_points(graph: Graph, options: Namespace) -> Report:
    """Find the vertices whose loss splits a strong component."""
    found = strong_articulation_points(graph)
    return Report(
        _listed(found, "strong articulation point"),
        lambda: {**_counts(graph), "articulation_points": found.tolist()},
        lambda: {"vertex": found},
    )


def failures(graph: Graph, options: Namespace) -> Report:
    """Rank the strong bridges or articulation points by what the loss of each one costs."""
    found = find_failures(graph, options.kind)

    def document() -> dict[str, Any]:
        columns = found._columns()
        records = [dict(zip(columns, row, strict=True)) for row in rows_of(columns)]
        return {"kind": found.kind, **_counts(graph), "failures": records}

    return Report(repr(found), document, found._columns)


def connectivity(graph: Graph, options: Namespace) -> Report:
    """Find the edge and the vertex connectivity, each with a minimum cut."""
    ends = () if options.source is None else ("source", "target")
    pair = {end: _vertex(graph, getattr(options, end)) for end in ends}
    lines, sizes, document = [], [], _counts(graph) | pair
    between = " from {} to {}".format(*map(display.name, pair.values())) if pair else ""
    for kind, find_cut in (("edge", edge_cut), ("vertex", vertex_cut)):
        if cut := find_cut(graph, **pair):
            size = len(cut.elements)
            remark = "no path" if pair else "not strongly connected"
            remark = f"cut: {display.listing(cut.elements)}" if size else remark
        else:
            size = vertex_connectivity(graph, **pair) if pair else max(graph.n_vertices - 1, 0)
            remark = "no cut exists"
        lines.append(f"{kind} connectivity{between}: {size} ({remark})")
        sizes.append(size)
        document[f"{kind}_connectivity"] = size
        document[f"{kind}_cut"] = cut and {
            part: getattr(cut, part).tolist() for part in ("elements", "source_side", "sink_side")
        }
    columns = {"kind": np.array(["edge", "vertex"]), "connectivity": np.array(sizes, object)}
    return Report("\n".join(lines), lambda: document, lambda: columns)


COMMANDS: dict[str, Callable[[Graph, Namespace], Report]] = {
    "edge": edge,
    "vertex": vertex,
    "hierarchy": hierarchy,
    "blocks": blocks,
    "bridges": bridges,
    "articulation-points": articulation_points,
    "failures": failures,
    "connectivity": connectivity,
}


def _components(graph: Graph, kind: Kind, degenerate: bool, options: Namespace) -> Report:
    k, method = options.k, options.method
    found = find_components(graph, kind, k, degenerate, method, options.workers, options.bar_delay)
    return _sets(graph, found)


def _sets(graph: Graph, found: Components) -> Report:
    summary = display.count(len(found), found._term)
    if len(found):
        summary += f", {int((found.sizes > 1).sum()):,} with more than one vertex; "
        summary += f"the largest has {display.count(int(found.sizes[0]), 'vertex')}"
    about = {"kind": found.kind, "k": found.k, **_counts(graph)}
    return Report(
        found._view()._replace(title=summary).text(),
        lambda: about | {f"{found._noun}s": list(found._lists())},
        found._columns,
    )


def _vertex(graph: Graph, text: str) -> Any:
    """Return the vertex that is written so. A file's names may be text, numbers or both."""
    names = convert(graph).names
    for read in (str, int, float):
        with contextlib.suppress(ValueError):
            names.position(read(text))
            return read(text)
    for name in names.array.tolist():  # such as a date, from Parquet
        if str(name) == text:
            return name
    known = _listed(graph.names, "vertex")
    raise ValueError(f"{text!r} is not a vertex of the graph, which has {known}")


def _counts(graph: Graph) -> dict[str, int]:
    return {"vertices": graph.n_vertices, "edges": graph.n_edges}


def _listed(found: Any, noun: str) -> str:
    return display.count(len(found), noun) + (f": {display.listing(found)}" if len(found) else "")
