"""The subcommands for components at all levels."""

from argparse import Namespace
from typing import Any

import numpy as np

from ..._graph.graph import Graph
from ..._graph.names import as_objects
from ..._questions.blocks import block_dendrogram
from ..._questions.levels import (
    edge_dendrogram,
    edge_hierarchy,
    threshold_dendrogram,
    vertex_hierarchy,
)
from ..._runtime.checks import whole_number
from ..output import Report, records_of
from .common import KIND, WORKERS, Command, counts_of, option

_LEVELS_SHOWN = 20  # so that a summary fits a screen


def hierarchy(graph: Graph, options: Namespace) -> Report:
    """Find the components for every k, and each vertex's cohesion."""
    find = edge_hierarchy if options.kind == "edge" else vertex_hierarchy
    found = find(graph, workers=options.workers)

    def document() -> dict[str, Any]:
        levels = [
            {"k": k, "components": list(level._lists()), "parents": found.parents(k).tolist()}
            for k, level in found.items()
        ]
        return {"kind": found.kind, "max_k": found.max_k, **counts_of(graph), "levels": levels}

    return Report(found._view(100).text(), document, found._columns)


def _check_hierarchy(options: Namespace) -> None:
    if options.weight is not None and options.kind == "edge":
        raise ValueError("hierarchy counts edges and cannot use weights: use kscc dendrogram")


def dendrogram(graph: Graph, options: Namespace) -> Report:
    """Find the edge components or blocks for every real k, or the former for every threshold."""
    workers, ascending = options.workers, options.ascending
    if options.thresholds:
        found = threshold_dendrogram(graph, options.k or 1, ascending=ascending, workers=workers)
    elif options.blocks:
        found = block_dendrogram(graph, workers=workers)
    else:
        found = edge_dendrogram(graph, workers=workers)

    def document() -> dict[str, Any]:
        levels = [*as_objects(found.levels), None]
        over = "thresholds" if options.thresholds else "k"
        return {"over": over, "k": found.k, "ascending": ascending, **counts_of(graph)} | {
            "blocks": options.blocks,
            "levels": records_of(found._columns()),
            "names": graph.names.tolist(),
            "joins": [levels[step] for step in found._join_steps.tolist()],
            "linkage": found.to_linkage().astype(np.int64).tolist(),
        }

    return Report(found._view(_LEVELS_SHOWN).text(), document, found._columns)


def _check_dendrogram(options: Namespace) -> None:
    if not options.thresholds and (options.k is not None or options.ascending):
        raise ValueError("-k and --ascending need --thresholds: without it, the levels are all k")
    if options.thresholds and options.blocks:
        raise ValueError("--blocks has a level for each k, not for each threshold: give only one")
    if options.k is not None:
        whole_number(options.k, "k", 1)


COMMANDS = (
    Command("hierarchy", hierarchy, (KIND, WORKERS), check=_check_hierarchy),
    Command(
        "dendrogram",
        dendrogram,
        (
            option("--blocks", "paths may leave a set, as in kscc blocks", action="store_true"),
            option("--thresholds", "drop the edges below each weight in turn", action="store_true"),
            option("-k", "with --thresholds: survive k - 1 failures (default: 1)", type=int),
            option("--ascending", "with --thresholds: drop those above it", action="store_true"),
            WORKERS,
        ),
        takes_weights=True,
        needs_weights=lambda options: options.thresholds,
        check=_check_dendrogram,
    ),
)
