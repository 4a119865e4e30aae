"""Tables that parse as edge lists but are none: refuse the clear cases, warn of the others."""

import itertools
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._graph.lookalikes import doubts_about_ends, has_a_path_of_two
from ..common import IF_EDGES, Edges, FileError, Note, Options
from ..text.lines import NUMBER, rows
from .columns import ASK_COLUMNS
from .dialect import SAMPLE
from .first_row import check_first_row
from .grids import FRACTION, are_values, are_zeros_and_ones, is_hollow, share_of_zeros
from .layout import Layout

Cells = list[list[str]]

_WIDE = 8  # columns; an edge list with this many is square only by accident
_TOP = 1 << 14  # edges, among which a source nearly always comes twice
_PUNCTUATION = "()[]{}:;,"
_OR_COLUMNS = f"if they are edges, {ASK_COLUMNS}"
_A_MATRIX = "the rows look like an adjacency matrix"
_AS_MATRIX = f"choose the format 'matrix', and {_OR_COLUMNS}"


def check_labels_and_marks(layout: Layout) -> None:
    """Refuse a matrix with labels or marks, before one of its rows is blamed for lacking an id."""
    heading, *body = [row.fields for row in filter(None, [layout.header, *layout.sample])]
    if _repeats_labels(heading, body) or _has_corner(heading, body) or _has_marks(layout):
        message = f"{_A_MATRIX}; once it is square and its cells are numbers or empty, {_AS_MATRIX}"
        raise FileError(layout.sample[0].start.line, message)


def _has_corner(heading: list[str], body: Cells) -> bool:
    """Tell whether the labels beside an empty corner start the rows, or all but two of them."""
    if not heading[0] and len(body) > 1 and [fields[0] for fields in body] == heading[1:]:
        return any("" in fields for fields in body)
    labels = {label for row in (heading, *body[:1]) if not row[0] for label in row[1:]}
    words = [label for label in labels & _column(body, 0) if label and not NUMBER.fullmatch(label)]
    return len(words) >= max(3, len(body) - 2)


def _has_marks(layout: Layout) -> bool:
    """Tell whether the last rows form a square of one or two words, such as x and a dot."""
    n = layout.sample[-1].width
    marks = {cell for row in layout.sample[-n:] for cell in row.fields} - {""}
    is_square = n > 2 and len(layout.sample) in (n, n + 1)
    return is_square and len(marks) <= 2 and not all(map(NUMBER.fullmatch, marks))


def check_shape(
    text: str, layout: Layout, options: Options, edges: Edges, weights_at: int | None
) -> Iterator[Note]:
    """Raise for a table that is no edge list, and yield a warning for one that may be none."""
    table, count = [row.fields for row in layout.sample], len(edges.tails)
    line, is_wide = layout.sample[0].start.line, len(table[0]) > 2
    if layout.header is None and options.header is None:
        yield from check_first_row(layout.sample, edges)
    if options.format is None:
        _check_sections(text, layout, edges)
        _check_rows(text, layout, edges)
    if is_wide and count == len(table[0]) and options.format is None and _may_be_counts(layout):
        message = "these numbers form a square, and were read as edges: choose the format 'matrix'"
        yield line, f"{message} or 'edges'"
    elif is_wide:
        at = layout.columns[1] + 1
        third = [value for fields in table for value in fields[at : at + 1] if at != weights_at]
        doubts = doubts_about_ends(edges.tails, edges.heads, edges.names, third.copy, ASK_COLUMNS)
        yield from ((line, message) for message in doubts)


def _may_be_counts(layout: Layout) -> bool:
    """Tell whether a square of values is unlike a few edges that have data."""
    table = [row.fields for row in layout.sample]
    if not are_values(table) or len(table) > 4:
        return are_values(table)
    if layout.header or any(len(fields) != len(table) for fields in table):
        return False
    sources, targets = _column(table, 0), _column(table, 1)
    ids = {name.partition(".")[0] for name in sources | targets}
    are_numbered = any(ids == set(map(str, range(first, first + len(ids)))) for first in (0, 1))
    is_symmetric = table == [list(column) for column in zip(*table, strict=True)]
    has_loop = any(fields[0] == fields[1] for fields in table)
    is_plain = (are_numbered or sources == targets) and not has_loop
    return (is_symmetric and share_of_zeros(table) > 0) or not is_plain


def _check_rows(text: str, layout: Layout, edges: Edges) -> None:
    """Refuse what the first rows show, unless the whole file speaks against it."""
    table, count = [row.fields for row in layout.sample], len(edges.tails)
    line, (source, target) = layout.sample[0].start.line, layout.columns
    sources, targets, thirds = (_column(table, i) for i in (source, target, target + 1))
    for row in layout.sample:
        if any(field[:1] == "{" for field in row.fields[3:]) and row.fields[2][:1] != "{":
            message = "more than two fields stand before the edge's data: quote the names, or "
            raise FileError(row.start.line, message + ASK_COLUMNS)
    if _may_be_a_matrix(table, count) and (
        len(table[0]) >= _WIDE or len(np.unique(edges.heads)) <= len(targets)
    ):
        raise FileError(line, f"{_A_MATRIX}; if it is square, {_AS_MATRIX}")
    by_networkx = re.match(r"#.*\n# GMT ", text) and max(map(len, table)) > 2
    if layout.header is None and (by_networkx or _lists_neighbours(table, count)):
        raise FileError(line, f"the rows look like lists of neighbours; {_OR_COLUMNS}")
    ends_in_third = not all(map(NUMBER.fullmatch, sources & thirds)) and targets.isdisjoint(thirds)
    if ends_in_third and not _has_a_path_of_two(edges):
        message = "a relation seems to stand between the two ends: choose the format 'sif', or "
        raise FileError(line, message + ASK_COLUMNS)
    is_marked = _is_marked(sources) or _is_marked(targets)
    if is_marked and _bare(sources) & _bare(targets) and not _has_a_path_of_two(edges):
        message = "the ids have brackets or punctuation around them, which must go"
        raise FileError(line, f"{message} ({IF_EDGES})")


def _column(table: Cells, i: int) -> set[str]:
    return {value for fields in table for value in fields[i : i + 1]}


def _bare(ids: set[str]) -> set[str]:
    return {name.strip(_PUNCTUATION) for name in ids}


def _is_marked(ids: set[str]) -> bool:
    return ids.isdisjoint(_bare(ids))


def _repeats_labels(heading: list[str], body: Cells) -> bool:
    """Tell whether a column lists, once each, words that stand above other columns."""
    labels = {label for label in heading if not NUMBER.fullmatch(label)} - {""}
    columns = (_column(body, i) for i in range(len(heading) + 1)) if len(labels) > 2 else ()
    return len(body) > 2 and any(len(column & labels) == len(body) for column in columns)


def _may_be_a_matrix(table: Cells, count: int) -> bool:
    """Tell whether the rows are like those of a matrix that is in doubt, cut off or not square."""
    width, cells = max(map(len, table)), [fields[1:] for fields in table]  # without any labels
    if width < 3 or len(table) < 2 or not are_values(cells):
        return False
    pairs = [tuple(fields[:2]) for fields in table]
    is_wasteful = len({pair for pair in pairs if len(set(pair)) == 2}) < len(pairs)  # as edges
    is_full = len({len(fields) for fields in table}) == 1
    if count == width > 3 and is_full and are_values(table):
        zeros = share_of_zeros([fields[2:] for fields in table])
        return width >= _WIDE or (is_wasteful and zeros > 0) or (width > 4 and zeros >= 0.4)
    if width == 3:
        return len(table) > 3 and is_full and are_zeros_and_ones(table) and is_wasteful
    targets = [[fields[0] for fields in cells]]
    has_fractions = any(map(FRACTION.search, targets[0]))
    has_empty_diagonal = is_hollow(cells) or (are_values(table) and is_hollow(table))
    return (
        (are_zeros_and_ones(cells) and (0 < share_of_zeros(targets) < 1 or width >= _WIDE))
        or (2 < count <= width + 1 and is_full and has_empty_diagonal)
        or (share_of_zeros(cells) >= 0.5 and share_of_zeros(targets) >= 0.5 and width > 4)
        or (max(count, _WIDE - 1) < width and (has_fractions or share_of_zeros(cells) >= 0.25))
    )


def _lists_neighbours(table: Cells, count: int) -> bool:
    """Tell whether rows of integers differ too much in length, or go on with more vertices."""
    widths = {len(fields) for fields in table if all(map(str.isdigit, fields))}
    if len(widths) > 2 or max(widths, default=0) > max(_WIDE, 2 * count):
        return True
    sources, others = _column(table, 0), {value for fields in table for value in fields[2:]}
    if len(sources) < len(table) or not others or any(len(set(row)) < len(row) for row in table):
        return False
    if all(map(NUMBER.fullmatch, others)):  # weights may well be ids too, but not all over
        is_ragged = len({len(fields) for fields in table}) > 1 and len(others) > 1
        return is_ragged and others <= sources | _column(table, 1) and count <= SAMPLE
    return others <= sources | _column(table, 1) and not sources.isdisjoint(_column(table, 1))


def _check_sections(text: str, layout: Layout, edges: Edges) -> None:
    """Refuse rows that list each vertex once, with a break between them and the edges."""
    for step, side in ((1, "above"), (-1, "below")):
        tails, heads = edges.tails[::step], edges.heads[::step]
        if not (n := _count_listed(tails, heads, edges.names.n)):
            continue
        are_labels = 2 * np.isin(heads[:n], tails[:n]).sum() < n
        split = n if side == "above" else len(tails) - n
        around = itertools.islice(rows(text, layout.start, layout.dialect), split - 1, split + 1)
        for last, first in itertools.pairwise(around):
            is_wider = side == "above" and len(last.fields) > len(first.fields)
            if (are_labels or is_wider) and first.start.line > last.start.line + 1:
                message = f"the rows {side} the break seem to list vertices: keep only the edges"
                raise FileError(first.start.line, f"{message} ({IF_EDGES})")


def _count_listed(tails: NDArray[Any], heads: NDArray[Any], n_vertices: int) -> int:
    """Count the first rows, if their sources differ and are all that the others join; else 0."""
    _, firsts = np.unique(tails[:_TOP], return_index=True)
    if firsts.max() >= len(firsts):  # a new source follows a repeated one
        return 0
    is_listed = np.zeros(n_vertices, bool)
    is_listed[tails[: len(firsts)] if len(firsts) < _TOP else tails] = True
    n = int(is_listed.sum())
    are_joined = 1 < n < len(tails) and is_listed[tails[n:]].all() and is_listed[heads[n:]].all()
    return n if are_joined and len(np.unique(tails[:n])) == n else 0


def _has_a_path_of_two(edges: Edges) -> bool:
    return has_a_path_of_two(edges.tails, edges.heads, edges.names.n)
