"""The subcommands for what failures do."""

from argparse import Namespace
from typing import Any

from ..._graph.graph import Graph
from ..._questions.failures import edge_failures, vertex_failures
from ..._questions.structure import strong_articulation_points, strong_bridges
from ..._results.table import element_columns
from ..output import Report, records_of
from .common import KIND, WORKERS, Command, counts_of, listed


def bridges(graph: Graph, options: Namespace) -> Report:
    """Find the edges whose loss splits a strong component."""
    found = strong_bridges(graph)
    return Report(
        listed(found, "strong bridge"),
        lambda: {**counts_of(graph), "bridges": found.tolist()},
        lambda: element_columns(found),
    )


def articulation_points(graph: Graph, options: Namespace) -> Report:
    """Find the vertices whose loss splits a strong component."""
    found = strong_articulation_points(graph)
    return Report(
        listed(found, "strong articulation point"),
        lambda: {**counts_of(graph), "articulation_points": found.tolist()},
        lambda: element_columns(found),
    )


def failures(graph: Graph, options: Namespace) -> Report:
    """Rank the strong bridges or articulation points by what the loss of each one costs."""
    find = edge_failures if options.kind == "edge" else vertex_failures
    found = find(graph, workers=options.workers)

    def document() -> dict[str, Any]:
        return {"kind": found.kind, **counts_of(graph), "failures": records_of(found._columns())}

    return Report(repr(found), document, found._columns)


COMMANDS = (
    Command("bridges", bridges),
    Command("articulation-points", articulation_points),
    Command("failures", failures, (KIND, WORKERS)),
)
