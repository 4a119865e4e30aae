"""Adjacency matrices as text: bare, or with labels above the columns, before the rows, or both."""

import re
import unicodedata

import numpy as np
from numpy.typing import NDArray

from ..._graph.names import Names
from ..common import Edges, FileError, Options, quoted
from ..tables.columns import ASK_COLUMNS
from ..tables.grids import Grid, find_grid, is_numbering
from ..text.cells import Cells
from ..text.ids import label_names
from ..text.lines import Row, rows


def read_matrix(text: str, options: Options) -> Edges:
    """Read the cells that are edges. Columns go with rows by their labels."""
    if (grid := find_grid(text, options)) is None:
        raise FileError(1, "expected the rows of a matrix")
    n, labels, cells, height = grid.n, list[str](), Cells(options, grid.dialect.separator), 0
    for row in rows(text, grid.body[0].start, grid.dialect):
        if height == n:
            raise _fault(row.start.line, f"the matrix is not square: it has over {n:,} rows")
        labels += row.fields[: grid.left]
        _add_row(cells, row, grid.left, n)
        height += 1
    if height < n:
        message = f"the matrix is truncated or not square: it is {height:,} by {n:,}"
        raise _fault(row.start.line, message)
    names, row_of_column = _align(labels, grid)
    words = "adjacency matrix" + (" (labelled)" if labels or grid.labels else "")
    return cells.edges(words, names, lambda at: (at // n, row_of_column[at % n]))


def _add_row(cells: Cells, row: Row, left: int, n: int) -> None:
    if not len(row.fields) <= left + n <= row.width:
        message = f"the matrix has {n:,} columns, but this row has {row.width - left:,} values"
        raise _fault(row.start.line, message)
    try:
        cells.add(row.fields[left:] + [""] * (left + n - len(row.fields)), row.start.line)
    except FileError as error:
        raise _fault(error.line, str(error)) from None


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
