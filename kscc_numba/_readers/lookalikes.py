"""Tables that parse as edge lists but are none: refuse the clear cases, warn of the others."""

import re
from collections.abc import Iterator

import numpy as np

from .columns import ASK_COLUMNS
from .common import Edges, FileError, Options
from .header import ASK_HEADER
from .layout import Layout
from .text import NUMBER

_WIDE = 8  # columns; an edge list with this many is square only by accident
_ZERO_OR_ONE = re.compile(r"(?i)[01](\.0*)?(e\+00)?|true|false")
_ZERO = re.compile(r"(?i)0(\.0*)?(e\+00)?|false|")


def check_shape(
    text: str, layout: Layout, options: Options, edges: Edges
) -> Iterator[tuple[int, str]]:
    """Raise for a table that is no edge list, and yield a warning for one that may be none."""
    table, count = [row.fields for row in layout.sample], len(edges.tails)
    line, first = layout.sample[0].start.line, table[0]
    if _is_matrix(table, count):
        message = "this looks like an adjacency matrix: load it with NumPy or pandas, or else "
        raise FileError(line, message + ASK_COLUMNS)
    for row in layout.sample:
        if any(field[:1] == "{" for field in row.fields[3:]) and row.fields[2][:1] != "{":
            message = "more than two fields stand before the edge's data: quote the names, or "
            raise FileError(row.start.line, message + ASK_COLUMNS)
    if layout.header is None:
        widths = {len(fields) for fields in table if all(map(str.isdigit, fields))}
        by_networkx = re.match(r"#.*\n# GMT ", text) and max(map(len, table)) > 2
        if len(widths) > 2 or max(widths, default=0) > max(_WIDE, 2 * count) or by_networkx:
            message = "the rows look like lists of neighbours, not like edges; if they are edges, "
            raise FileError(line, message + ASK_COLUMNS)
    if layout.header is None and options.header is None:
        yield from _check_first_row(first, line, edges)
    if len(first) > 2 and count > 1 and not _has_a_path_of_two(edges):
        yield line, f"no id is both a source and a target; if the columns are others, {ASK_COLUMNS}"
    elif len(first) > 2 and count > 4 and not layout.header and _starts_with_index(table):
        yield line, f"the first column counts the rows; if it is no source, {ASK_COLUMNS}"


def _is_matrix(table: list[list[str]], count: int) -> bool:
    """Tell whether the rows are a square of values, after any labels above it and to its left."""
    for top, left in ((0, 0), (0, 1), (1, 0)):
        square, n = [fields[left:] for fields in table[top:]], count - top
        if n < 3 or any(len(fields) != n for fields in square):
            continue
        if top and table[0] != list(map(str, range(n))):
            continue
        values = {value for fields in square for value in fields}
        hollow = all(_ZERO.fullmatch(fields[i]) for i, fields in enumerate(square))
        if all(map(_ZERO_OR_ONE.fullmatch, values)):
            return True
        if (hollow or n >= _WIDE) and all(map(NUMBER.fullmatch, values - {""})):
            return True
    return False


def _check_first_row(first: list[str], line: int, edges: Edges) -> Iterator[tuple[int, str]]:
    """Look for counts, or pandas' default column names, in the place of the first edge."""
    ids, rest = edges.names.array, len(edges.tails) - 1
    if ids.dtype == object or not all(re.fullmatch("[0-9]{1,18}", field) for field in first):
        return
    sizes = list(map(int, first))
    if sizes == [ids[-1], ids[-1], rest] and ids[0] >= 1:
        message = "this may be the size line of a Matrix Market file: choose the format 'mtx', "
        raise FileError(line, f"{message}or else say header=False (--no-header)")
    later = edges.tails[1:], edges.heads[1:]
    are_counts = rest > 2 and sizes[1:] == [rest]
    are_counts = are_counts and sizes[0] - ids[max(map(np.max, later))] in (0, 1)
    are_names = sizes == list(range(len(first))) and rest > 1
    are_names = are_names and min(map(np.min, later)) > edges.heads[0]
    if are_counts or are_names:
        what = "the numbers of vertices and edges" if are_counts else "pandas' column names"
        yield line, f"this row was read as an edge, but may be {what}: {ASK_HEADER}"


def _has_a_path_of_two(edges: Edges) -> bool:
    is_source = np.zeros(edges.names.n, bool)
    is_source[edges.tails] = True
    return bool(is_source[edges.heads].any())


def _starts_with_index(table: list[list[str]]) -> bool:
    """Tell whether the first column counts from 0 while the next two share most of their values."""
    second, third = ({value for fields in table for value in fields[i : i + 1]} for i in (1, 2))
    counts = all(fields[0] == str(i) for i, fields in enumerate(table))
    return counts and 2 * len(second & third) > len(second | third)
