"""The subcommands for components and blocks."""

import argparse
import contextlib
from argparse import Namespace
from contextlib import AbstractContextManager

from ..._graph.graph import Graph
from ..._methods.pieces.driver import METHODS
from ..._questions.arguments import checked_k, expect_search
from ..._questions.blocks import check_k, edge_blocks, vertex_blocks
from ..._questions.components import edge_components, vertex_components
from ..._results import display
from ..._results.components import Components
from ..output import Report
from .common import KIND, WORKERS, Command, counts_of, option


def edge(graph: Graph, options: Namespace) -> Report:
    """Find the k-edge strongly connected components."""
    found = edge_components(graph, options.k, method=options.method, workers=options.workers)
    return _sets(graph, found)


def vertex(graph: Graph, options: Namespace) -> Report:
    """Find the k-vertex strongly connected components."""
    how = {"degenerate": options.degenerate, "method": options.method, "workers": options.workers}
    return _sets(graph, vertex_components(graph, options.k, **how))


def blocks(graph: Graph, options: Namespace) -> Report:
    """Find the blocks: sets joined by k disjoint paths, which may leave the set."""
    find = edge_blocks if options.kind == "edge" else vertex_blocks
    return _sets(graph, find(graph, options.k, workers=options.workers))


def _sets(graph: Graph, found: Components) -> Report:
    summary = display.count(len(found), found._term)
    if len(found):
        summary += f", {int((found.sizes > 1).sum()):,} with more than one vertex; "
        summary += f"the largest has {display.count(int(found.sizes[0]), 'vertex')}"
    about = {"kind": found.kind, "k": found.k, **counts_of(graph)}
    return Report(
        found._view()._replace(title=summary).text(),
        lambda: about | {f"{found._noun}s": list(found._lists())},
        found._columns,
    )


def _number(text: str) -> float:
    for read in (int, float):
        with contextlib.suppress(ValueError):
            return read(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number such as 3 or 0.5")


def _check_k(k: float, is_weighted: bool) -> None:
    if isinstance(k, float) and not is_weighted:
        raise ValueError(
            f"k must be an integer, not {k}: only the edge kind with --weight takes a real k"
        )
    checked_k(k, is_weighted)


def _check_edge(options: Namespace) -> None:
    if options.weight is not None and options.method != "auto":
        raise ValueError(
            f"--method {options.method} counts edges and cannot use weights: use --method auto"
        )
    _check_k(options.k, options.weight is not None)


def _check_blocks(options: Namespace) -> None:
    is_weighted = options.weight is not None and options.kind == "edge"
    _check_k(options.k, is_weighted)
    check_k(options.kind, options.k, is_weighted)


def _expect(options: Namespace) -> AbstractContextManager[None]:
    return expect_search(options.k, options.method, options.workers)


_REAL_K = "; with weights, any positive number (default: 2)"
_METHOD = option("--method", "(default: auto)", choices=METHODS, default="auto")

COMMANDS = (
    Command(
        "edge",
        edge,
        (
            option("-k", f"survive k - 1 failures{_REAL_K}", type=_number, default=2),
            _METHOD,
            WORKERS,
        ),
        takes_weights=True,
        check=_check_edge,
        expect=_expect,
    ),
    Command(
        "vertex",
        vertex,
        (
            option("-k", "survive k - 1 failures (default: 2)", type=int, default=2),
            option("--degenerate", "add cliques of at most k vertices", action="store_true"),
            _METHOD,
            WORKERS,
        ),
        check=lambda options: _check_k(options.k, False),
        expect=_expect,
    ),
    Command(
        "blocks",
        blocks,
        (option("-k", f"disjoint paths each way{_REAL_K}", type=_number, default=2), KIND, WORKERS),
        takes_weights=True,
        check=_check_blocks,
    ),
)
