"""The command line: arguments in, an exit status out."""

import argparse
import errno
import functools
import importlib.util
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from .. import __version__
from .._graph.data import GraphData
from .._graph.graph import wrap
from .._graph.names import as_objects
from .._graph.times import are_times
from .._precompile import fill_cache
from .._questions.call import bars_after
from .._readers.reading import read
from .._readers.storage.source import describe
from .._results import display
from .arguments import add_options, reading_options
from .commands import COMMANDS
from .commands.common import Command
from .output import choose_format, complain, open_output, write_report

_BAD_INPUT, _INTERRUPTED, _CLOSED_PIPE = 2, 130, 141  # the last two as a shell reports the signals
_BAR_DELAY = 1.0  # seconds


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Give one line, not the whole usage."""
        complain(f"error: {message} (see {self.prog} --help)")
        sys.exit(_BAD_INPUT)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `kscc` and return its exit status."""
    try:
        options = _parser().parse_args(arguments)
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
            options.run(options)
    except KeyboardInterrupt:
        complain("interrupted")
        return _INTERRUPTED
    except OSError as error:
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
            return _CLOSED_PIPE
        complain(
            f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}"
        )
        return _BAD_INPUT
    except (ValueError, ImportError, MemoryError) as error:
        complain(f"error: {str(error) or 'out of memory'}")
        return _BAD_INPUT
    return 0


def _is_closed_pipe(error: OSError) -> bool:
    # Windows says "invalid argument". It says so of a bad path too, but then names the path.
    is_invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (is_invalid and sys.platform == "win32")


def _precompile(options: argparse.Namespace) -> None:
    """Compile the kernels of every function now, for an image or a cluster."""
    folders = " and ".join(display.printable(str(folder)) for folder in fill_cache())
    print(f"all kernels are compiled{folders and ', in '}{folders}", flush=True)


def _run(command: Command, options: argparse.Namespace) -> None:
    reading = reading_options(command, options)
    has_bar = sys.stderr.isatty() and importlib.util.find_spec("tqdm") is not None
    format = choose_format(options.format, options.output)
    with open_output(options.output, options.file) as stream:
        with command.expect(options):
            graph, words, weighed_by = read(options.file, reading, not options.undirected)
        summary = _what_was_read(graph, f"{describe(options.file)}: {words}", weighed_by)
        with bars_after(_BAR_DELAY if has_bar else None):
            report = command.ask(wrap(graph), options)
        write_report(stream, format, summary, report)
    if options.output not in (None, "-") and format != "summary":
        write_report(sys.stdout, "summary", summary, report)


def _what_was_read(graph: GraphData, source: str, weighed_by: str) -> str:
    (loops, repeats), count, weights = graph.dropped, display.count, graph.weights
    merged = "" if weights is None else "merged "
    lines = [
        f"{source}, {'directed' if graph.directed else 'undirected'}",
        f"{count(graph.n_vertices, 'vertex')}, {count(graph.n_edges, 'edge')}; "
        f"dropped {count(loops, 'loop')} and {merged}{count(repeats, 'repeat')}",
    ]
    if weights is not None:
        lines.append(f"weights: {weighed_by}{_extent(graph)}")
    return "".join(f"{display.printable(line)}\n" for line in lines)


def _extent(graph: GraphData) -> str:
    if graph.values is None or graph.weights is None or not graph.n_edges:
        return ""
    ends = as_objects(graph.values[[graph.values.argmin(), graph.values.argmax()]])
    extent = ", from {} to {}".format(*map(display.number, ends))
    if are_times(graph.values):
        return extent
    with np.errstate(over="ignore", invalid="ignore"):
        return f"{extent}, with a total of {display.number(graph.weights.sum().item())}"


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="kscc",
        description="Find the parts of a directed graph that stay strongly connected when any "
        "k - 1 edges or vertices fail.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"kscc {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for command in COMMANDS:
        about = str(command.ask.__doc__)
        own = commands.add_parser(command.name, help=about, description=about, allow_abbrev=False)
        own.set_defaults(run=functools.partial(_run, command))
        add_options(own, command)
    about = str(_precompile.__doc__)
    commands.add_parser("precompile", help=about, description=about).set_defaults(run=_precompile)
    return parser
