"""The subcommands. Each docstring is its help text."""

import contextlib
from argparse import Namespace
from collections.abc import Callable
from typing import Any

import numpy as np

from .._graph.conversion import convert
from .._graph.graph import Graph
from .._questions.blocks import edge_blocks, vertex_blocks
from .._questions.components import edge_components, vertex_components
from .._questions.cuts import edge_cut, vertex_connectivity, vertex_cut
from .._questions.failures import edge_failures, vertex_failures
from .._questions.levels import (
    edge_dendrogram,
    edge_hierarchy,
    threshold_dendrogram,
    vertex_hierarchy,
)
from .._questions.structure import strong_articulation_points, strong_bridges
from .._results import display
from .._results.components import Components
from .._results.cut import Cut
from .output import Report, records_of

_LEVELS_SHOWN = 20  # so that a summary fits a screen


def edge(graph: Graph, options: Namespace) -> Report:
    """Find the k-edge strongly connected components."""
    found = edge_components(graph, options.k, method=options.method, workers=options.workers)
    return _sets(graph, found)


def vertex(graph: Graph, options: Namespace) -> Report:
    """Find the k-vertex strongly connected components."""
    how = {"degenerate": options.degenerate, "method": options.method, "workers": options.workers}
    return _sets(graph, vertex_components(graph, options.k, **how))


def hierarchy(graph: Graph, options: Namespace) -> Report:
    """Find the components for every k, and each vertex's cohesion."""
    find = edge_hierarchy if options.kind == "edge" else vertex_hierarchy
    found = find(graph, workers=options.workers)

    def document() -> dict[str, Any]:
        levels = [
            {"k": k, "components": list(level._lists()), "parents": found.parents(k).tolist()}
            for k, level in found.items()
        ]
        return {"kind": found.kind, "max_k": found.max_k, **_counts(graph), "levels": levels}

    return Report(found._view(100).text(), document, found._columns)


def dendrogram(graph: Graph, options: Namespace) -> Report:
    """Find the edge components for every real k, or for every threshold of the weights."""
    workers, ascending = options.workers, options.ascending
    if options.thresholds:
        found = threshold_dendrogram(graph, options.k or 1, ascending=ascending, workers=workers)
    else:
        found = edge_dendrogram(graph, workers=workers)

    def document() -> dict[str, Any]:
        levels = [*found.levels.tolist(), None]
        over = "thresholds" if options.thresholds else "k"
        return {"over": over, "k": found.k, "ascending": ascending, **_counts(graph)} | {
            "levels": records_of(found._columns()),
            "names": graph.names.tolist(),
            "joins": [levels[step] for step in found._join_steps.tolist()],
            "linkage": found.to_linkage().astype(np.int64).tolist(),
        }

    return Report(found._view(_LEVELS_SHOWN).text(), document, found._columns)


def blocks(graph: Graph, options: Namespace) -> Report:
    """Find the blocks: sets joined by k disjoint paths, which may leave the set."""
    find = edge_blocks if options.kind == "edge" else vertex_blocks
    return _sets(graph, find(graph, options.k, workers=options.workers))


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
    find = edge_failures if options.kind == "edge" else vertex_failures
    found = find(graph, workers=options.workers)

    def document() -> dict[str, Any]:
        return {"kind": found.kind, **_counts(graph), "failures": records_of(found._columns())}

    return Report(repr(found), document, found._columns)


def connectivity(graph: Graph, options: Namespace) -> Report:
    """Find the edge and the vertex connectivity, each with a minimum cut."""
    ends = () if options.source is None else ("source", "target")
    pair = {end: _vertex(graph, getattr(options, end)) for end in ends}
    lines, sizes, document = [], [], _counts(graph) | pair
    between = " from {} to {}".format(*map(display.name, pair.values())) if pair else ""
    for kind, find_cut in (("edge", edge_cut), ("vertex", vertex_cut)):
        has_weights = graph.weights is not None and kind == "edge"
        if cut := find_cut(graph, **pair):
            size, remark = cut.value, "no path" if pair else "not strongly connected"
            if len(cut.elements):
                edges = f" of {display.count(len(cut.elements), 'edge')}" if has_weights else ""
                remark = f"cut{edges}: {display.listing(cut.elements)}"
        else:
            size = vertex_connectivity(graph, **pair) if pair else max(graph.n_vertices - 1, 0)
            remark = "no cut exists"
        how = "" if graph.weights is None else ", by weight" if has_weights else ", without weights"
        shown = display.number(size) if has_weights else size
        lines.append(f"{kind} connectivity{between}{how}: {shown} ({remark})")
        sizes.append(size)
        document[f"{kind}_connectivity"] = size
        document[f"{kind}_cut"] = cut and _cut_document(cut)
    columns = {"kind": np.array(["edge", "vertex"]), "connectivity": np.array(sizes, object)}
    return Report("\n".join(lines), lambda: document, lambda: columns)


COMMANDS: dict[str, Callable[[Graph, Namespace], Report]] = {
    "edge": edge,
    "vertex": vertex,
    "hierarchy": hierarchy,
    "dendrogram": dendrogram,
    "blocks": blocks,
    "bridges": bridges,
    "articulation-points": articulation_points,
    "failures": failures,
    "connectivity": connectivity,
}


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


def _cut_document(cut: Cut) -> dict[str, Any]:
    parts = ("elements", "source_side", "sink_side")
    return {part: getattr(cut, part).tolist() for part in parts} | {"value": cut.value}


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
