"""The subcommands for cuts, connectivity and flows."""

import contextlib
import math
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._graph.graph import Graph
from ..._graph.headings import NO_WEIGHTS
from ..._questions.connectivities import edge_connectivities, vertex_connectivities
from ..._questions.cuts import edge_cut, vertex_connectivity, vertex_cut
from ..._questions.flows import maximum_flow
from ..._results import display
from ..._results.cut import Cut
from ..output import Report, records_of
from .common import Command, counts_of, listed, option
from .ends import END_OPTIONS, ends_of, given_ends, members_of, words_for


def connectivity(graph: Graph, options: Namespace) -> Report:
    """Find the edge and the vertex connectivity with a cut, or from one end for each vertex."""
    ends = ends_of(graph, options)
    if len(ends) == 1:
        return _for_each_vertex(graph, ends)
    lines, sizes, document = [], [], counts_of(graph) | ends
    for kind in ("edge", "vertex"):
        size, cut = _minimum(graph, kind, ends, options.skip_direct)
        has_weights = graph.weights is not None and kind == "edge"
        if cut is None:
            remark = "no cut exists"
        elif len(cut.elements):
            edges = f" of {display.count(len(cut.elements), 'edge')}" if has_weights else ""
            remark = f"cut{edges}: {display.listing(cut.elements)}"
        else:
            remark = "no path" if ends else "not strongly connected"
        how = ", without direct edges" if options.skip_direct and kind == "vertex" else ""
        shown = display.number(size) if has_weights else size
        lines.append(f"{_subject(graph, kind, ends)}{how}: {shown} ({remark})")
        sizes.append(size)
        document[f"{kind}_connectivity"] = size
        document[f"{kind}_cut"] = cut and _cut_document(cut)
    columns = {"kind": np.array(["edge", "vertex"]), "connectivity": np.array(sizes, object)}
    return Report("\n".join(lines), lambda: document, lambda: columns)


def _minimum(
    graph: Graph, kind: str, ends: dict[str, Any], skip_direct: bool
) -> tuple[float, Cut | None]:
    """Return the connectivity, and a cut if there is one."""
    if kind == "edge":
        if cut := edge_cut(graph, **ends):
            return cut.value, cut
        return math.inf if graph.n_vertices > 1 else 0, None
    if cut := vertex_cut(graph, **ends, skip_direct=skip_direct):
        return cut.value, cut
    return vertex_connectivity(graph, **ends) if ends else max(graph.n_vertices - 1, 0), None


def _subject(graph: Graph, kind: str, ends: dict[str, Any]) -> str:
    how = "" if graph.weights is None else ", by weight" if kind == "edge" else ", without weights"
    return f"{kind} connectivity{words_for(ends)}{how}"


def _cut_document(cut: Cut) -> dict[str, Any]:
    parts = ("elements", "source_side", "sink_side")
    return {part: getattr(cut, part).tolist() for part in parts} | {"value": cut.value}


def _for_each_vertex(graph: Graph, end: dict[str, Any]) -> Report:
    """Report the connectivities from one end to each vertex, or from each to one end."""
    is_other = np.ones(graph.n_vertices, bool)
    is_other[graph._data.names.positions(members_of(end, *end))] = False
    columns, tables = {"vertex": graph.names}, []
    for kind, find in (("edge", edge_connectivities), ("vertex", vertex_connectivities)):
        columns[f"{kind}_connectivity"] = values = find(graph, **end)
        title = f"{_subject(graph, kind, end)}, the weakest vertices first"
        tables.append(_by_value(title, graph.names[is_other], values[is_other]).text())

    def document() -> dict[str, Any]:
        return counts_of(graph) | end | {"connectivities": records_of(columns)}

    return Report("\n".join(tables), document, lambda: columns)


def _by_value(title: str, vertices: NDArray[Any], values: NDArray[Any]) -> display.View:
    distinct, rows = np.unique(values), []
    for value in distinct[: display.ROWS].tolist():
        members = vertices[values == value]
        rows.append((value, len(members), display.listing(members)))
    return display.View(title, ("connectivity", "vertices", "which"), rows, len(distinct))


def _check_connectivity(options: Namespace) -> None:
    if options.skip_direct and len(given_ends(options)) < 2:
        raise ValueError(
            "--skip-direct is for the paths between two ends: give --source and --target"
        )


def flow(graph: Graph, options: Namespace) -> Report:
    """Find a maximum flow, with the file's values as capacities, and its minimum cuts."""
    ends = ends_of(graph, options)
    found = maximum_flow(graph, **ends, weight=not options.no_weight)
    cuts = {nearest: found.cut(nearest) for nearest in ("sources", "targets")}
    lines = [repr(found)]
    for nearest, cut in cuts.items():
        lines.append(f"minimum cut nearest the {nearest}, {listed(cut.elements, 'edge')}")

    def document() -> dict[str, Any]:
        return {
            **counts_of(graph),
            **ends,
            "value": found.value,
            "flow": records_of(found._columns()),
            **{f"cut_nearest_{nearest}": _cut_document(cut) for nearest, cut in cuts.items()},
            "critical_edges": found.critical_edges.tolist(),
        }

    return Report("\n".join(lines), document, found._columns)


def _check_flow(options: Namespace) -> None:
    if len(given_ends(options)) < 2:
        raise ValueError("a flow needs both ends: give --source and --target")
    if options.no_weight and options.weight is not None:
        raise ValueError("--no-weight cannot go with --weight or --weight-column")


@contextlib.contextmanager
def _expect_capacities(options: Namespace) -> Iterator[None]:
    """Name the way on for a file without values, as the user may not have asked for any."""
    try:
        yield
    except ValueError as error:
        if NO_WEIGHTS not in str(error):
            raise
        raise ValueError(f"{error}; --no-weight gives each edge the capacity 1") from None


COMMANDS = (
    Command(
        "connectivity",
        connectivity,
        (
            *END_OPTIONS,
            option(
                "--skip-direct",
                "the vertex kind leaves out edges from a source to a target",
                action="store_true",
            ),
        ),
        takes_weights=True,
        check=_check_connectivity,
    ),
    Command(
        "flow",
        flow,
        (*END_OPTIONS, option("--no-weight", "each edge has the capacity 1", action="store_true")),
        takes_weights=True,
        needs_weights=lambda options: not options.no_weight,
        check=_check_flow,
        expect=_expect_capacities,
    ),
)
