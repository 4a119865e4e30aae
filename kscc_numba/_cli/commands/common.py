"""The record of a subcommand, and the options, checks and words that several of them share."""

import argparse
import contextlib
import csv
from argparse import Namespace
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

from ..._graph.conversion import convert
from ..._graph.graph import Graph
from ..._results import display
from ..output import Report

Option = tuple[str, dict[str, Any]]


class Command(NamedTuple):
    """A subcommand that reads a graph and answers a question."""

    name: str
    ask: Callable[[Graph, Namespace], Report]  # its docstring is the help text
    options: tuple[Option, ...] = ()  # beside those for input, weights and output
    # Without this, and with `--kind vertex`, a request for weights only gets a warning.
    takes_weights: bool = False
    needs_weights: Callable[[Namespace], bool] = lambda _: False  # then `--weight` is implied
    # Refuses what is wrong for any graph, before a long read. `weight` is None if none is wanted.
    check: Callable[[Namespace], None] = lambda _: None
    # A context for the read, in which a graph that is too large for the question is refused.
    expect: Callable[[Namespace], AbstractContextManager[None]] = lambda _: contextlib.nullcontext()


def option(flag: str, help: str, **settings: Any) -> Option:
    """Return an option, from the arguments of argparse's `add_argument`."""
    return flag, {"help": help, **settings}


def _thread_count(text: str) -> int:
    with contextlib.suppress(ValueError):
        if int(text) >= 1:
            return int(text)
    raise argparse.ArgumentTypeError(f"workers must be at least 1 and whole, not {text}")


KIND = option("--kind", "(default: edge)", choices=("edge", "vertex"), default="edge")
WORKERS = option("--workers", "the most threads to use", type=_thread_count, metavar="N")


def vertex_named(graph: Graph, text: str) -> Any:
    """Return the vertex that is written so. A file's names may be text, numbers or both."""
    names = convert(graph).names
    for read in (str, int, float):
        with contextlib.suppress(ValueError):
            names.position(read(text))
            return read(text)
    for name in names.array.tolist():  # such as a date, from Parquet
        if str(name) == text:
            return name
    known = listed(graph.names, "vertex")
    raise ValueError(f"{text!r} is not a vertex of the graph, which has {known}")


def read_elements(graph: Graph, path: str, kind: str) -> list[Any]:
    """Take the first column or two of a CSV file, such as `kscc failures` writes."""
    headings = ["source", "target"] if kind == "edge" else ["vertex"]
    elements = []
    with open(path, encoding="utf-8-sig", newline="") as stream:
        reader = csv.reader(stream)
        try:
            for row in reader:
                cells = row[: len(headings)]
                if not row or (reader.line_num == 1 and cells == headings):
                    continue
                if len(cells) < len(headings):
                    raise ValueError("expected a source, a comma and a target")
                ends = tuple(vertex_named(graph, cell) for cell in cells)
                elements.append(ends if kind == "edge" else ends[0])
        except (ValueError, csv.Error) as error:
            raise ValueError(f"{path}, line {max(reader.line_num, 1)}: {error}") from None
    return elements


def counts_of(graph: Graph) -> dict[str, int]:
    """Return what every JSON document holds."""
    return {"vertices": graph.n_vertices, "edges": graph.n_edges}


def listed(found: Any, noun: str) -> str:
    """Return the number of some vertices or edges, and the first few."""
    return display.count(len(found), noun) + (f": {display.listing(found)}" if len(found) else "")
