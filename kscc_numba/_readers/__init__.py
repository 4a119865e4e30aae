"""Graph files: recognise the format, read the edges, and build the graph."""

import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from .._graph.data import GraphData
from .._graph.graph import Graph, wrap
from .._graph.pairs import from_pairs
from .._graph.weights import weight_choice
from .._results.display import printable
from .common import Edges, FileError, Options
from .formats import FORMATS, binary_format, read_as, seeking_format, text_format
from .storage.archives import is_archive, read_member
from .storage.decoding import check_guessed_names, decode
from .storage.source import describe, first_bytes, read_bytes, suffix_of

Source = str | os.PathLike[str] | IO[bytes]
_DEEPEST = 2  # archives within archives


def read_graph(
    path: Source,
    *,
    format: str | None = None,
    member: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    comments: str | None = None,
    encoding: str | None = None,
    directed: bool = True,
    parallel_edges: bool = False,
    weight: bool | str | int | None = None,
) -> Graph:
    r"""Read a graph file, plain, compressed or in an archive. Vertices keep the file's own ids.

    What an option leaves open is taken from the file. If the file is ambiguous, a ValueError names
    the line and the option that settles it. docs/input.md has the details.

    Parameters
    ----------
    path : path, binary file object, or "-" for standard input
    format : str, optional
        A name from the table in docs/input.md, such as "edges" or "mtx".
    member : str, optional
        Which file of an archive, MATLAB variable or network of a Pajek project is the graph.
    columns : pair of str or int, optional
        An edge list's source and target columns, by name or by number from 0.
    header : bool, optional
        Whether an edge list has a row of column names.
    separator : str, optional
        The character between an edge list's fields. " " is any run of spaces and tabs.
    comments : str, optional
        The characters that start a comment line in an edge list, or "" for none.
    encoding : str, optional
    directed : bool
        If False, each edge goes both ways. Edges that the file calls undirected always do.
    parallel_edges : bool
        If True, an edge counts as often as it is listed.
    weight : bool, str or int, optional
        True takes a matrix's values as weights, or the column or attribute named weight, or else
        the only one of numbers. A name, or a column's number from 0, takes that one.

    Returns
    -------
    Graph

    See Also
    --------
    as_graph, Graph.from_edges, Graph.from_table : The same from what is in memory.

    Examples
    --------
    >>> import io
    >>> kscc.read_graph(io.BytesIO(b"to,from\nRome,Oslo\nOslo,Rome\n")).names.tolist()
    ['Oslo', 'Rome']
    >>> kscc.read_graph(io.BytesIO(b"from;to;km\nRome;Oslo;2006,5\n"), weight=True).weights.tolist()
    [2006.5]
    """
    parallel, weight = bool(parallel_edges), weight_choice(weight)
    options = Options(columns, header, separator, comments, encoding, format, member, parallel)
    options = options._replace(weight=None if weight is False else weight)
    return wrap(read(path, options, directed)[0])


def read(source: Source, options: Options, directed: bool) -> tuple[GraphData, str, str]:
    """Return the graph, and words for its format and for the values that any weights are."""
    if options.format is not None and options.format not in FORMATS:
        raise ValueError(f"unknown format {options.format!r}: choose from {', '.join(FORMATS)}")
    options.check()
    file = _File(source, options)
    try:
        edges = file.read_edges()
        directed, parallel = bool(directed) and edges.directed, options.parallel_edges
        graph = from_pairs(
            edges.tails,
            edges.heads,
            edges.names,
            directed=directed,
            parallel=parallel,
            weights=edges.weights,
            mutual=edges.mutual,
        )
    except ValueError as error:
        line = f", line {error.line}" if isinstance(error, FileError) else ""
        raise ValueError(f"{file.name}{line}: {error}") from None
    for number, message in edges.warnings:
        line = "" if number is None else f", line {number}"
        warnings.warn(f"{file.name}{line}: {message}", stacklevel=3)
    words = " in ".join([edges.format, *file.members[::-1]])
    return graph, words, edges.weighed_by


class _File:
    """A source, which knows how far into its archives the reading has come."""

    def __init__(self, source: Source, options: Options) -> None:
        self.source, self.outer_name = source, describe(source)
        self.options = options._replace(suffix=suffix_of(self.outer_name))
        self.members: list[str] = []  # the outermost first

    @property
    def name(self) -> str:
        return self.outer_name + "".join(f", member {member}" for member in self.members)

    def read_edges(self) -> Edges:
        if format := seeking_format(first_bytes(self.source), self.options):
            return read_as(format, Path(self.outer_name), self.options)
        data = self._read_bytes()
        options = self.options
        if format := binary_format(data, options):
            return read_as(format, data, options)
        text, is_guess = decode(data, options.encoding)
        del data
        edges = read_as(text_format(text, options), text, options)
        notes = check_guessed_names(text, edges.names) if is_guess else []
        return edges._replace(warnings=(*edges.warnings, *notes))

    def _read_bytes(self) -> bytes:
        data = read_bytes(self.source)
        while len(self.members) < _DEEPEST and is_archive(data):
            path, data, is_named = read_member(data, self.options.member)
            self.members.append(printable(path))
            member = None if is_named else self.options.member
            self.options = self.options._replace(member=member, suffix=suffix_of(path))
        return data
