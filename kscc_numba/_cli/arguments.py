"""The options of the subcommands, and the checks that need no graph."""

import argparse
import contextlib
from argparse import ArgumentParser, Namespace
from typing import Any

from .._methods.pieces.driver import METHODS
from .._questions.arguments import checked_k
from .._questions.blocks import check_k
from .._readers.common import Options
from .._readers.formats import FORMATS
from .._runtime.checks import whole_number
from .output import FORMATS as OUTPUT_FORMATS
from .output import complain

_TAKE_CAPACITIES = ("edge", "blocks", "connectivity", "dendrogram")
_REAL_K = "; with weights, any positive number (default: 2)"


def add_options(command: ArgumentParser, name: str) -> None:
    """Give the subcommand of this name its arguments."""
    add = command.add_argument
    add("file", metavar="FILE", help="a graph file, or - for standard input")
    if name == "edge":
        add("-k", type=_number, default=2, help=f"survive k - 1 failures{_REAL_K}")
    if name == "vertex":
        add("-k", type=int, default=2, help="survive k - 1 failures (default: 2)")
        add("--degenerate", action="store_true", help="add cliques of at most k vertices")
    if name in ("edge", "vertex"):
        add("--method", choices=METHODS, default="auto", help="(default: auto)")
    if name == "blocks":
        add("-k", type=_number, default=2, help=f"disjoint paths each way{_REAL_K}")
    if name == "dendrogram":
        add("--thresholds", action="store_true", help="drop the edges below each weight in turn")
        add("-k", type=int, help="with --thresholds: survive k - 1 failures (default: 1)")
        add("--ascending", action="store_true", help="with --thresholds: drop those above it")
    if name == "connectivity":
        add("--source", metavar="VERTEX", help="count only the paths from this vertex")
        add("--target", metavar="VERTEX", help="to this one")
    if name in ("hierarchy", "blocks", "failures"):
        add("--kind", choices=("edge", "vertex"), default="edge", help="(default: edge)")
    if name in ("edge", "vertex", "hierarchy", "dendrogram", "blocks", "failures"):
        add("--workers", type=int, metavar="N", help="the most threads to use")
    _add_weight_options(command, name in _TAKE_CAPACITIES)
    _add_file_options(command)


def _add_weight_options(command: ArgumentParser, are_shown: bool) -> None:
    """Add them to any subcommand, so that one without a use for weights can say why."""
    add = command.add_argument_group("weights" if are_shown else None).add_argument
    values = "take the file's values as weights" if are_shown else argparse.SUPPRESS
    column = "take this column or attribute; a name, or from 0" if are_shown else argparse.SUPPRESS
    add("--weight", action="store_true", help=values)
    add("--weight-column", type=_column, metavar="NAME", help=column)


def _add_file_options(command: ArgumentParser) -> None:
    add = command.add_argument_group("output").add_argument
    add("--format", choices=OUTPUT_FORMATS, help="(default: by -o, or summary)")
    add("-o", "--output", metavar="PATH", help="write here, once the result is complete")
    add = command.add_argument_group("input", "By default the file itself decides.").add_argument
    add("--input-format", choices=FORMATS)
    add("--member", metavar="NAME", help="a file of an archive, or a MATLAB variable")
    add("--columns", nargs=2, type=_column, metavar=("SOURCE", "TARGET"), help="names, or from 0")
    add("--header", action=argparse.BooleanOptionalAction, help="a row names the columns")
    add("--separator", type=_separator, metavar="CHAR", help="one character, 'tab' or 'space'")
    add("--comments", metavar="CHARS", help="characters that start a comment line; '' for none")
    add("--encoding", metavar="NAME", help="such as cp1251")
    add("--undirected", action="store_true", help="each edge goes both ways")
    add("--parallel-edges", action="store_true", help="an edge counts as often as it is listed")


def _number(text: str) -> float:
    for read in (int, float):
        with contextlib.suppress(ValueError):
            return read(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number such as 3 or 0.5")


def _column(text: str) -> Any:
    return int(text) if text.isascii() and text.isdigit() else text


def _separator(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def reading_options(options: Namespace) -> Options:
    """Return what the reader is to be told."""
    shared = ("member", "columns", "header", "separator", "comments", "encoding", "parallel_edges")
    given = {name: getattr(options, name) for name in shared}
    return Options(format=options.input_format, weight=_weight(options), **given)


def _weight(options: Namespace) -> Any:
    """Return the weights to read. Those that were asked for are never dropped in silence."""
    if options.weight_column is not None:
        weight = options.weight_column
    elif options.weight or getattr(options, "thresholds", False):
        weight = True
    else:
        return None
    command, is_vertex_kind = options.command, getattr(options, "kind", None) == "vertex"
    if command == "hierarchy" and not is_vertex_kind:
        raise ValueError("hierarchy counts edges and cannot use weights: use kscc dendrogram")
    if command == "edge" and options.method != "auto":
        raise ValueError(
            f"--method {options.method} counts edges and cannot use weights: use --method auto"
        )
    if command in _TAKE_CAPACITIES and not is_vertex_kind:
        return weight
    question = f"{command} --kind vertex" if is_vertex_kind else command
    complain(f"warning: {question} asks only which edges exist, so it reads no weights")
    return None


def check_question(options: Namespace, is_weighted: bool) -> None:
    """Refuse what is wrong for any graph, before a long read."""
    if (k := getattr(options, "k", None)) is not None:
        if isinstance(k, float) and not is_weighted:
            raise ValueError(
                f"k must be an integer, not {k}: only the edge kind with --weight takes a real k"
            )
        checked_k(k, is_weighted and not getattr(options, "thresholds", False))
    if getattr(options, "workers", None) is not None:
        whole_number(options.workers, "workers", 1)
    if options.command == "blocks":
        check_k(options.kind, k, is_weighted)
    if options.command == "connectivity" and (options.source is None) != (options.target is None):
        raise ValueError("--source and --target go together: give both, or neither")
    is_over_k = options.command == "dendrogram" and not options.thresholds
    if is_over_k and (k is not None or options.ascending):
        raise ValueError("-k and --ascending need --thresholds: without it, the levels are all k")
