"""Telling a matrix, and its labels, from other tables by the first rows."""

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._graph.dense import are_edges
from ..._graph.headings import named_pairs
from ..._graph.lookalikes import has_values_of_matrix
from ..common import Options
from ..text.cells import cell_value
from ..text.lines import MARKS, NUMBER, Dialect, Place, Row, lines
from .dialect import SAMPLE, SEPARATORS, find_dialect, first_rows
from .header import TITLE_ROWS

Cells = Sequence[Sequence[str]]

_WIDE = 30  # columns; no edge list has this many, and as many rows
FRACTION = re.compile("[.,][0-9]*[1-9][0-9]*$|e-")  # in a number that is surely no integer
_ZERO = re.compile(r"(?i)-?0([.,]0*)?(e\+00)?|false")
_ONE = re.compile(r"(?i)1([.,]0*)?(e\+00)?|true")


class Grid(NamedTuple):
    """A table, seen as a matrix."""

    dialect: Dialect
    heading: Row | None  # the row of column labels
    labels: list[str]  # of the columns, without the corner
    left: int  # 1 if each row starts with a label, else 0
    body: list[Row]  # the first rows of values
    height: int  # the number of all such rows

    @property
    def n(self) -> int:
        """The number of columns of values."""
        return len(self.labels) or max(len(row.fields) for row in self.body) - self.left

    @property
    def cells(self) -> list[list[str]]:
        """The values in the first rows."""
        return [row.fields[self.left :] for row in self.body]


def fits_matrix(text: str, options: Options) -> bool:
    """Tell whether the rows repeat the header's labels, or are a square that no edge list is."""
    grid = None if _is_tall(text) else find_grid(text, options)
    if grid is None or grid.n < 2 or grid.body[0].width < 3 or not are_values(grid.cells[:1]):
        return False
    firsts = [row.fields[0] for row in grid.body] if grid.left else []
    if firsts and firsts[0] in grid.labels and not NUMBER.fullmatch(firsts[0]):
        return True
    if len(set(firsts)) < len(firsts):
        return False
    if grid.height != grid.n or named_pairs(grid.labels) or not are_values(grid.cells):
        return False
    # pandas numbers the rows and the columns of a short list of edges alike.
    is_index = grid.n < 4 and grid.labels == list(map(str, range(grid.n)))
    is_index = is_index and (grid.n < 3 or share_of_zeros(grid.cells) < 0.4)
    if firsts and set(firsts) <= set(grid.labels) and _has_corner_word(grid) and not is_index:
        return True
    return grid.n > 2 and _has_values_of_matrix(grid)


def _is_tall(text: str) -> bool:
    """Tell at a glance that there are more rows than any has characters, so also columns."""
    top = [content for _, content in itertools.islice(lines(text, Place()), SAMPLE)]
    lengths = [len(row) for row in top if row[0] not in MARKS and row.strip("".join(SEPARATORS))]
    return len(lengths) > TITLE_ROWS + max(lengths, default=0)


def find_grid(text: str, options: Options) -> Grid | None:
    """Tell the labels from the values. Return None for a table that is empty or far from square."""
    dialect, start = find_dialect(text, options)
    table = first_rows(text, start, dialect)
    if any(row.width > 1 for row in table):  # then a title or a size stands alone in its row
        table = list(itertools.dropwhile(lambda row: len(row.fields) < 2 and row.fields[0], table))
    width = max((len(row.fields) for row in table), default=0)
    if not table or (options.format is None and not 1 < len(table) <= width + 1):
        return None
    later = (content for _, content in lines(text, table[0].start))
    height = sum(_is_row(content, dialect) for content in later)
    if table[0].fields == [str(height - 1)] * 2 and width == height - 1 > 2:  # the shape
        table, height = table[1:], height - 1
    top, left = _find_labels(table, height, width, options.header)
    if top >= len(table):
        return None
    has_corner = left and (not table[0].fields[0] or table[0].width >= table[top].width)
    labels = table[0].fields[has_corner:] if top else []
    return Grid(dialect, table[0] if top else None, labels, left, table[top:], height - top)


def _is_row(content: str, dialect: Dialect) -> bool:
    return bool(content.strip(f"{dialect.separator} \t")) and not dialect.comment.match(content)


def _find_labels(table: list[Row], height: int, width: int, header: bool | None) -> tuple[int, int]:
    """Return the numbers of rows and of columns of labels, which are 0 or 1."""
    first, column = table[0].fields, [row.fields[0] for row in table]
    left = not are_values([column[1:]])
    top = not are_values([first[left:]]) if header is None else bool(header)
    if top or left:  # numbers on the other side are labels if that makes a square
        is_even = height == width and header is not False
        return int(top or is_even), int(left or is_even)
    if header is None and height == width and set(column[1:]) <= set(first):
        is_bare = first[0] and len(first) == width and not _is_sparse_within(table)
        if not is_bare and len(set(column[1:])) == len(column) - 1:
            return 1, 1
    if header is None and height == width + 1 and is_numbering(first):
        return 1, 0
    return 0, int(height == width - 1 and is_numbering(column))


def _is_sparse_within(table: list[Row]) -> bool:
    """Tell whether the values below the first row and beside the first column are unlike them."""
    cells = [row.fields[1:] for row in table[1:]]
    return len(cells) > 2 and (are_zeros_and_ones(cells) or share_of_zeros(cells) >= 0.5)


def _has_corner_word(grid: Grid) -> bool:
    """Tell whether the heading could not be an edge like the rows below it."""
    return bool(grid.heading and (grid.n > 2 or not NUMBER.fullmatch(grid.heading.fields[0])))


def _has_values_of_matrix(grid: Grid) -> bool:
    """Look for what is usual in a square of values, and unusual in edges with their data."""
    cells, ends = grid.cells, [row.fields[:2] for row in grid.body]
    if min(row.width for row in grid.body) < grid.left + grid.n and grid.n < _WIDE:
        return False
    has_zero_loop = any(all(map(_ZERO.fullmatch, pair)) for pair in ends)
    if grid.n >= _WIDE or (has_zero_loop and share_of_zeros(cells) >= 0.5):
        return True
    padded = ([*row, *[""] * grid.n][: grid.n] for row in cells)
    values = np.array([list(map(cell_value, row)) for row in padded], complex)
    return has_values_of_matrix(values, values[:, 1 - grid.left])


def is_numbering(labels: Sequence[str]) -> bool:
    """Tell whether the labels only count, as pandas and R do where there are none."""
    numbers = [label.removeprefix("V").removeprefix("X") for label in labels]
    return any(numbers == list(map(str, range(i, i + len(labels)))) for i in (0, 1))


def are_values(cells: Cells) -> bool:
    """Tell whether a matrix could hold all of these."""
    try:
        for cell in set().union(*cells):
            cell_value(cell)
    except ValueError:
        return False
    return True


def are_zeros_and_ones(cells: Cells) -> bool:
    """Tell whether no cell holds anything else."""
    return all(_ZERO.fullmatch(cell) or _ONE.fullmatch(cell) for cell in set().union(*cells) - {""})


def is_hollow(cells: Cells) -> bool:
    """Tell whether the diagonal of these values has no edge."""
    return not any(
        are_edges(cell_value(row[i]), None) for i, row in enumerate(cells) if i < len(row)
    )


def share_of_zeros(cells: Cells) -> float:
    """Return the share of the cells that spell out a zero."""
    are_zeros = [_ZERO.fullmatch(cell) is not None for row in cells for cell in row]
    return sum(are_zeros) / max(len(are_zeros), 1)
