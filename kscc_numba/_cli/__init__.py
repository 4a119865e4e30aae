"""The command line: arguments in, an exit status out."""

import argparse
import contextlib
import errno
import importlib.util
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__
from .._asking import expect_search
from .._blocks import check_k
from .._graph.graph import wrap
from .._methods.driver import METHODS
from .._precompile import fill_cache
from .._readers import read
from .._readers.common import Options
from .._readers.formats import FORMATS
from .._readers.storage.source import describe
from .._results import display
from .._runtime.checks import whole_number
from .commands import COMMANDS
from .output import FORMATS as OUTPUT_FORMATS
from .output import choose_format, open_output, write_report

_BAD_INPUT, _INTERRUPTED, _CLOSED_PIPE = 2, 130, 141  # the last two as a shell reports the signals
_BAR_DELAY = 1.0  # seconds


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Give one line, not the whole usage."""
        _complain(f"error: {message} (see {self.prog} --help)")
        sys.exit(_BAD_INPUT)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `kscc` and return its exit status."""
    try:
        options = _parser().parse_args(arguments)
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _complain(f"warning: {message}")
            options.run(options)
    except KeyboardInterrupt:
        _complain("interrupted")
        return _INTERRUPTED
    except OSError as error:
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
            return _CLOSED_PIPE
        _complain(
            f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}"
        )
        return _BAD_INPUT
    except (ValueError, ImportError, MemoryError) as error:
        _complain(f"error: {str(error) or 'out of memory'}")
        return _BAD_INPUT
    return 0


def _is_closed_pipe(error: OSError) -> bool:
    # Windows says "invalid argument". It says so of a bad path too, but then names the path.
    is_invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (is_invalid and sys.platform == "win32")


def _complain(message: str) -> None:
    print(f"kscc: {display.printable(message)}", file=sys.stderr)


def _precompile(options: argparse.Namespace) -> None:
    """Compile the kernels of every function now, for an image or a cluster."""
    folders = " and ".join(display.printable(str(folder)) for folder in fill_cache())
    print(f"all kernels are compiled{folders and ', in '}{folders}", flush=True)


def _run(options: argparse.Namespace) -> None:
    _check_options(options)
    has_bar = sys.stderr.isatty() and importlib.util.find_spec("tqdm") is not None
    options.bar_delay = _BAR_DELAY if has_bar else None
    format = choose_format(options.format, options.output)
    with open_output(options.output, options.file) as stream:
        with _expect_work(options):
            graph, words, _ = read(options.file, _reading_options(options), not options.undirected)
        (loops, repeats), count = graph.dropped, display.count
        summary = (
            f"{display.printable(describe(options.file))}: {words}, "
            f"{'directed' if graph.directed else 'undirected'}\n"
            f"{count(graph.n_vertices, 'vertex')}, {count(graph.n_edges, 'edge')}; "
            f"dropped {count(loops, 'loop')} and {count(repeats, 'repeat')}\n"
        )
        report = COMMANDS[options.command](wrap(graph), options)
        write_report(stream, format, summary, report)
    if options.output not in (None, "-") and format != "summary":
        write_report(sys.stdout, "summary", summary, report)


def _check_options(options: argparse.Namespace) -> None:
    """Refuse what is wrong for any graph, before a long read."""
    for name in ("k", "workers"):
        if getattr(options, name, None) is not None:
            whole_number(getattr(options, name), name, 1)
    if options.command == "blocks":
        check_k(options.kind, options.k)
    if options.command == "connectivity" and (options.source is None) != (options.target is None):
        raise ValueError("--source and --target go together: give both, or neither")


def _expect_work(options: argparse.Namespace) -> contextlib.AbstractContextManager[None]:
    if options.command in ("edge", "vertex"):
        return expect_search(options.k, options.method, options.workers)
    return contextlib.nullcontext()


def _reading_options(options: argparse.Namespace) -> Options:
    shared = ("member", "columns", "header", "separator", "comments", "encoding", "parallel_edges")
    return Options(format=options.input_format, **{name: getattr(options, name) for name in shared})


def _column(text: str) -> Any:
    return int(text) if text.isascii() and text.isdigit() else text


def _separator(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="kscc",
        description="Find the parts of a directed graph that stay strongly connected when any "
        "k - 1 edges or vertices fail.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"kscc {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, function in COMMANDS.items():
        about = str(function.__doc__)
        command = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        command.set_defaults(run=_run)
        add = command.add_argument
        add("file", metavar="FILE", help="a graph file, or - for standard input")
        if name in ("edge", "vertex"):
            add("-k", type=int, default=2, help="survive k - 1 failures (default: 2)")
            add("--method", choices=METHODS, default="auto", help="(default: auto)")
        if name == "vertex":
            add("--degenerate", action="store_true", help="add cliques of at most k vertices")
        if name == "blocks":
            add("-k", type=int, default=2, help="disjoint paths each way (default: 2)")
        if name == "connectivity":
            add("--source", metavar="VERTEX", help="count only the paths from this vertex")
            add("--target", metavar="VERTEX", help="to this one")
        if name in ("hierarchy", "blocks", "failures"):
            add("--kind", choices=("edge", "vertex"), default="edge", help="(default: edge)")
        if name in ("edge", "vertex", "hierarchy", "blocks"):
            add("--workers", type=int, metavar="N", help="the most threads to use")
        _add_file_options(command)
    about = str(_precompile.__doc__)
    commands.add_parser("precompile", help=about, description=about).set_defaults(run=_precompile)
    return parser


def _add_file_options(command: argparse.ArgumentParser) -> None:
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
