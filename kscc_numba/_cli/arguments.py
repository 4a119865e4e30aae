"""The options that all subcommands have: for the input, its weights and the output."""

import argparse
from argparse import ArgumentParser, Namespace
from typing import Any

from .._graph.repeats import RULES
from .._readers.common import Options
from .._readers.formats import FORMATS
from .commands.common import Command
from .output import FORMATS as OUTPUT_FORMATS
from .output import complain


def add_options(parser: ArgumentParser, command: Command) -> None:
    """Give a subcommand its arguments."""
    parser.add_argument("file", metavar="FILE", help="a graph file, or - for standard input")
    for flag, settings in command.options:
        parser.add_argument(flag, **settings)
    _add_weight_options(parser, command.takes_weights)
    _add_file_options(parser)


def _add_weight_options(parser: ArgumentParser, are_shown: bool) -> None:
    """Add them to any subcommand, so that one without a use for weights can say why."""
    add = parser.add_argument_group("weights" if are_shown else None).add_argument
    values = "take the file's values as weights" if are_shown else argparse.SUPPRESS
    column = "take this column or attribute; a name, or from 0" if are_shown else argparse.SUPPRESS
    add("--weight", action="store_true", help=values)
    add("--weight-column", type=_column, metavar="NAME", help=column)
    repeats = "the weight of a repeated edge (default: sum)" if are_shown else argparse.SUPPRESS
    add("--repeats", choices=RULES, help=repeats)


def _add_file_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--format", choices=OUTPUT_FORMATS, help="(default: by -o, or summary)")
    add("-o", "--output", metavar="PATH", help="write here, once the result is complete")
    add = parser.add_argument_group("input", "By default the file itself decides.").add_argument
    add("--input-format", choices=FORMATS)
    add("--member", metavar="NAME", help="a file of an archive, or a MATLAB variable")
    add("--columns", nargs=2, type=_column, metavar=("SOURCE", "TARGET"), help="names, or from 0")
    add("--header", action=argparse.BooleanOptionalAction, help="a row names the columns")
    add("--separator", type=_separator, metavar="CHAR", help="one character, 'tab' or 'space'")
    add("--comments", metavar="CHARS", help="characters that start a comment line; '' for none")
    add("--encoding", metavar="NAME", help="such as cp1251")
    add("--no-edge", type=float, metavar="VALUE", help="in a dense matrix, such as 0 or inf")
    add("--undirected", action="store_true", help="each edge goes both ways")
    add("--parallel-edges", action="store_true", help="an edge counts as often as it is listed")


def _column(text: str) -> Any:
    return int(text) if text.isascii() and text.isdigit() else text


def _separator(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def reading_options(command: Command, options: Namespace) -> Options:
    """Check the options, and return what the reader is to be told."""
    if options.weight_column is not None:
        options.weight = options.weight_column
    else:
        options.weight = True if options.weight or command.needs_weights(options) else None
    command.check(options)
    shared = ("member", "columns", "header", "separator", "comments", "encoding", "parallel_edges")
    given = {name: getattr(options, name) for name in shared}
    weight = _weight(command, options)
    if weight == options.weight:  # or else they are not read, which has been said
        given["repeats"] = options.repeats
    return Options(format=options.input_format, weight=weight, no_edge=options.no_edge, **given)


def _weight(command: Command, options: Namespace) -> Any:
    """Return the weights to read. Those that were asked for are never dropped in silence."""
    is_vertex_kind = getattr(options, "kind", None) == "vertex"
    if options.weight is None or (command.takes_weights and not is_vertex_kind):
        return options.weight
    question = f"{command.name} --kind vertex" if is_vertex_kind else command.name
    complain(f"warning: {question} asks only which edges exist, so it reads no weights")
    return None
