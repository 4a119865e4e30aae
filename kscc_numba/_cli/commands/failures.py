"""The subcommands for what failures do."""

from argparse import Namespace
from typing import Any

from ..._graph.graph import Graph
from ..._questions.attacks import edge_attack, vertex_attack
from ..._questions.failures import edge_failures, vertex_failures
from ..._questions.structure import strong_articulation_points, strong_bridges
from ..._results import display
from ..._results.failures import Failures
from ..._results.table import element_columns
from ..._runtime.checks import whole_number
from ..output import Report, records_of
from .common import KIND, WORKERS, Command, counts_of, listed, option, read_elements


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

    return Report(_with_cut_off(found), document, found._columns)


def _with_cut_off(found: Failures) -> str:
    """Return the table's view, with the number of those who are cut off and the first few."""
    view, rows = found._view(), []
    for number, row in enumerate(view.rows):
        vertices = found.cut_off(number)
        rows.append([*row, len(vertices), display.listing(vertices)])
    return view._replace(header=(*view.header, "cut off", "who"), rows=rows).text()


def attack(graph: Graph, options: Namespace) -> Report:
    """Remove one vertex or edge after another, and follow the sizes of the components."""
    find, order = (edge_attack if options.kind == "edge" else vertex_attack), options.order
    if options.order_file is not None:
        order = read_elements(graph, options.order_file, options.kind)
    found = find(graph, order, options.k, seed=options.seed or 0, workers=options.workers)

    def document() -> dict[str, Any]:
        steps = records_of(found._columns())
        return {"kind": found.kind, "k": found.k, **counts_of(graph), "steps": steps}

    summary = repr(found)
    if len(found.elements):
        peak = int(found.second_largest.argmax())
        summary += f"\nfirst to go: {display.listing(found.elements)}"
        if (size := int(found.second_largest[peak])) > 1:
            when = f"after {display.count(peak, 'removal')}"
            summary += f"\nthe second largest peaks {when}, with {display.count(size, 'vertex')}"
    return Report(summary, document, found._columns)


def _check_attack(options: Namespace) -> None:
    whole_number(options.k, "k", 1)
    if options.order_file is not None and options.order is not None:
        raise ValueError("give --order or --order-file, not both")
    if options.order_file is None and options.order is None:
        options.order = "random" if options.kind == "edge" else "degree"
    if (options.kind, options.order) == ("edge", "degree"):
        raise ValueError("edges have no degree: take --order random or --order-file")
    if options.seed is not None:
        whole_number(options.seed, "the seed", 0)
        if options.order != "random":
            raise ValueError("--seed needs --order random")


COMMANDS = (
    Command("bridges", bridges),
    Command("articulation-points", articulation_points),
    Command("failures", failures, (KIND, WORKERS)),
    Command(
        "attack",
        attack,
        (
            option("--kind", "(default: vertex)", choices=("edge", "vertex"), default="vertex"),
            option("--order", "(default: degree; for edges, random)", choices=("degree", "random")),
            option("--order-file", "a vertex, or source,target, on each line", metavar="CSV"),
            option("--seed", "of the random order (default: 0)", type=int, metavar="N"),
            option("-k", "follow the k-edge components (default: 1)", type=int, default=1),
            WORKERS,
        ),
        check=_check_attack,
    ),
)
