"""Adjacency matrices as text: bare, or with labels above the columns, before the rows, or both."""

import re
import unicodedata

import numpy as np
from numpy.typing import NDArray

from ..._graph.names import Names
from ..._runtime.checks import check_size
from ..common import Edges, FileError, Options, quoted
from ..tables.columns import ASK_COLUMNS
from ..tables.grids import Grid, find_grid, is_numbering
from ..text.ids import label_names
from ..text.lines import Row, is_edge_value, rows
from ..text.weights import WeightFields


def read_matrix(text: str, options: Options) -> Edges:
    """Read an edge for each finite value other than zero. Columns go with rows by their labels."""
    if (grid := find_grid(text, options)) is None:
        raise FileError(1, "expected the rows of a matrix")
    n, labels, heads = grid.n, list[str](), list[NDArray[np.int32]]()
    found = None if options.weight is None else WeightFields(grid.dialect.separator)
    for row in rows(text, grid.body[0].start, grid.dialect):
        if len(heads) == n:
            raise _fault(row.start.line, f"the matrix is not square: it has over {n:,} rows")
        labels += row.fields[: grid.left]
        heads.append(_edges_in(row, grid.left, n))
        if found:
            found.add_cells(row.fields[grid.left :], row.start.line)
    if len(heads) < n:
        message = f"the matrix is truncated or not square: it is {len(heads):,} by {n:,}"
        raise _fault(row.start.line, message)
    check_size(n, sum(map(len, heads)))
    names, row_of_column = _align(labels, grid)
    tails = np.repeat(np.arange(n), list(map(len, heads)))
    words = "adjacency matrix" + (" (labelled)" if labels or grid.labels else "")
    edges = Edges(words, tails, row_of_column[np.concatenate(heads)], names)
    return edges._replace(weights=found.parse(), warnings=(*found.warnings(),)) if found else edges


def _edges_in(row: Row, left: int, n: int) -> NDArray[np.int32]:
    """Return the columns in which the row has an edge."""
    if not len(row.fields) <= left + n <= row.width:
        message = f"the matrix has {n:,} columns, but this row has {row.width - left:,} values"
        raise _fault(row.start.line, message)
    try:
        are_edges = bytes(map(is_edge_value, row.fields[left:]))
    except ValueError as error:
        raise _fault(row.start.line, str(error)) from None
    return np.flatnonzero(np.frombuffer(are_edges, bool)).astype(np.int32)


def _align(row_labels: list[str], grid: Grid) -> tuple[Names, NDArray[np.intp]]:
    """Return the vertices, in the order of the rows, and the row of each column."""
    n, column_labels, in_order = grid.n, grid.labels, np.arange(grid.n)
    line = (grid.heading or grid.body[0]).start.line
    if not row_labels and not column_labels:
        return Names(n), in_order
    is_same = sorted(row_labels) == sorted(column_labels)
    only_count = is_numbering(row_labels) and not is_numbering(column_labels)  # so does no label
    labels = column_labels if only_count and not is_same else row_labels or column_labels
    if "" in labels or (names := label_names(labels)) is None:
        raise _fault(line, "a label of the matrix is missing, or comes twice")
    if is_same:
        row_of = {label: i for i, label in enumerate(row_labels)}
        return names, np.array([row_of[label] for label in column_labels])
    if not only_count and not is_numbering(column_labels):
        for row_label, column_label in zip(row_labels, column_labels, strict=True):
            if _mangled(row_label) != _mangled(column_label):
                message = f"row {quoted(row_label)} stands where column {quoted(column_label)} does"
                raise _fault(line, f"the rows and the columns have different labels: {message}")
    return names, in_order


def _mangled(label: str) -> str:
    """Leave out the case, and what R changes in a column's name: punctuation, and a leading X."""
    return re.sub(r"^X(?![A-Za-z])|[\W_]", "", unicodedata.normalize("NFC", label)).casefold()


def _fault(line: int, message: str) -> FileError:
    return FileError(line, f"{message} (if this is no adjacency matrix, {ASK_COLUMNS})")
