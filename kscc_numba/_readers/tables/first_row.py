"""Counts, or pandas' default column names, in the place of an edge list's first edge."""

import itertools
import re
from collections.abc import Iterator, Sequence

from ..common import Edges, FileError, Note
from ..text.lines import NUMBER, Row
from .header import ASK_HEADER

_COUNT = re.compile("[0-9]{1,18}")
_MANY = 10  # rows, among which an id above all others is remarkable


def check_first_row(sample: Sequence[Row], edges: Edges) -> Iterator[Note]:
    """Refuse a row that counts what follows and is unlike an edge; warn if it is like one too."""
    first, ids, count = sample[0], edges.names.array, len(edges.tails) - 1
    sizes = list(map(int, itertools.takewhile(_COUNT.fullmatch, first.fields)))
    line, widths = first.start.line, {len(row.fields) for row in sample[1:]}
    # Counts may go on with words, such as "directed". So may an edge, but then others do too.
    has_data = len(sizes) < len(first.fields) and any(map(_has_words, sample[1:]))
    has_fraction = any(map(NUMBER.fullmatch, first.fields[len(sizes) : len(sizes) + 1]))
    if ids.dtype == object or len(sizes) < 2 or has_data or has_fraction or not count:
        return
    later = edges.tails[1:], edges.heads[1:]
    may_be_names = sizes == list(range(len(first.fields))) and count > 1
    if may_be_names and min(ends.min() for ends in later) > edges.heads[0]:
        yield line, f"this row was read as an edge, but may be pandas' column names: {ASK_HEADER}"
    if max(sizes[:2]) < ids[max(len(ids) - 3, 0)]:  # so most files are spared the next step
        return
    largest = int(ids[max(ends.max() for ends in later)])
    n, m = sizes[:2]
    if sizes == [n, n, count] and n >= largest and ids[0] >= 1:
        message = "this may be the size line of a Matrix Market file: choose the format 'mtx', "
        raise FileError(line, f"{message}or else say header=False (--no-header)")
    is_unlike = len(first.fields) not in widths and max(sizes[1:]) >= count
    is_beyond = count > 2 and m > largest and count in (m, 2 * m, m / 2)
    if n >= largest and (is_unlike or is_beyond or sizes == [n, n, count]):
        what = "this row seems to count the vertices and the edges"
        raise FileError(line, f"{what}: to leave it out or to keep it, {ASK_HEADER}")
    is_cut_off = n - largest in (0, 1) and (m == n or (m > n and count > _MANY))
    is_n_m = (n >= largest and m == count) or is_cut_off
    is_m_n = m - largest in (0, 1) and n == count > m
    is_shape = len(sizes) == 3 and sizes[2] == count and min(n, m) >= largest
    if count > 2 and (is_n_m or is_shape or (is_m_n and len(sizes) == 2)):
        what = "the numbers of vertices and edges"
        yield line, f"this row was read as an edge, but may be {what}: {ASK_HEADER}"


def _has_words(row: Row) -> bool:
    return not all(map(NUMBER.fullmatch, row.fields))
