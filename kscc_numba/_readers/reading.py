"""One file: recognise its format, read the edges, and build the graph."""

import warnings
from pathlib import Path

from .._graph.data import GraphData
from .._graph.dense import ONLY_DENSE
from .._graph.doubts import Doubt
from .._graph.pairs import from_pairs
from .._results.display import printable
from .common import Edges, FileError, Options, Source
from .formats import FORMATS, binary_format, read_as, seeking_format, text_format
from .storage.archives import is_archive, read_member
from .storage.decoding import check_guessed_names, decode
from .storage.source import describe, first_bytes, is_folder, read_bytes, suffix_of

_DEEPEST = 2  # archives within archives


def read(source: Source, options: Options, directed: bool) -> tuple[GraphData, str, str]:
    """Return the graph, and words for its format and for the values that any weights are."""
    if options.format is not None and options.format not in FORMATS:
        raise ValueError(f"unknown format {options.format!r}: choose from {', '.join(FORMATS)}")
    options.check()
    file = _File(source, options)
    try:
        edges = file.read_edges()
        if options.no_edge is not None and edges.dense is None:
            advice = "if it is a matrix as text, choose the format 'matrix'"
            raise ValueError(f"{ONLY_DENSE}, but this was read as {edges.format}: {advice}")
        directed, parallel = bool(directed) and edges.directed, options.parallel_edges
        graph = from_pairs(
            edges.tails,
            edges.heads,
            edges.names,
            directed=directed,
            parallel=parallel,
            weights=edges.weights,
            repeats=options.repeats,
            mutual=edges.mutual,
            doubts=edges.dense or Doubt.NONE,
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
        if is_folder(self.source) and self.options.format in (None, "parquet"):
            return read_as("parquet", Path(self.outer_name), self.options)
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
