"""The subcommands for cuts and connectivity."""

from argparse import Namespace
from typing import Any

import numpy as np

from ..._graph.graph import Graph
from ..._questions.cuts import edge_cut, vertex_connectivity, vertex_cut
from ..._results import display
from ..._results.cut import Cut
from ..output import Report
from .common import Command, counts_of, option, vertex_named


def connectivity(graph: Graph, options: Namespace) -> Report:
    """Find the edge and the vertex connectivity, each with a minimum cut."""
    ends = () if options.source is None else ("source", "target")
    pair = {end: vertex_named(graph, getattr(options, end)) for end in ends}
    lines, sizes, document = [], [], counts_of(graph) | pair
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


def _cut_document(cut: Cut) -> dict[str, Any]:
    parts = ("elements", "source_side", "sink_side")
    return {part: getattr(cut, part).tolist() for part in parts} | {"value": cut.value}


def _check_connectivity(options: Namespace) -> None:
    if (options.source is None) != (options.target is None):
        raise ValueError("--source and --target go together: give both, or neither")


COMMANDS = (
    Command(
        "connectivity",
        connectivity,
        (
            option("--source", "count only the paths from this vertex", metavar="VERTEX"),
            option("--target", "to this one", metavar="VERTEX"),
        ),
        takes_weights=True,
        check=_check_connectivity,
    ),
)
