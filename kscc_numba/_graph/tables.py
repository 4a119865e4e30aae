"""Tables of edges in memory or in a file of columns: a row is an edge, and ids are names."""

import numbers
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._runtime.checks import check_memory, check_size
from .columns import Column, as_column
from .frames import Table
from .headings import (
    MUTUAL,
    choose_ends,
    choose_weights,
    direction_column,
    find_column,
    find_ends,
    named_pairs,
    shown,
)
from .ids import number_columns
from .lookalikes import doubts_about_ends, doubts_about_padding, has_values_of_matrix
from .names import Names
from .weights import Values, as_values

_SMALL = 4  # a square of up to this many numbers a side may well be a few edges with their data
_BYTES_PER_ROW = 16  # the least that numbering the ids allocates


class TableEdges(NamedTuple):
    """The rows of a table, by position."""

    tails: NDArray[Any]
    heads: NDArray[Any]
    names: Names
    mutual: NDArray[np.bool_] | None  # marks the rows that go both ways
    weights: Values | None
    weight_label: Any  # of their column
    warnings: list[str]


def table_edges(table: Table, wanted: Sequence[Any] | None, weight: Any, ask: str) -> TableEdges:
    """Read the columns that are `wanted`, or that the headings suggest. `ask` says how to choose.

    `weight` is None for no weights, True, or a column's label or number.
    """
    headings, warnings = table.headings, list[str]()
    is_guess = wanted is None and not named_pairs(headings)
    try:
        if is_guess and len(headings) > 1:
            warnings += _check_for_matrix(
                table, has_use=weight is not None and weight is not True, ask=ask
            )
        ends = _find_ends(table, wanted)
    except ValueError as error:
        raise ValueError(f"{error}: {ask}") from None
    tails, heads, names = _number_ends(table, ends, warnings)
    mutual = weights = label = at = None
    if (kind := direction_column(headings)) is not None and kind not in ends:
        mutual = _mark_mutual(table.column(kind), len(tails), headings[kind])
    if weight is not None:
        named = weight if weight is True else _find(table, weight)
        own = len(headings) - table.n_index
        at = choose_weights(headings, ends, named, lambda i: i < own and table.holds_numbers(i))
        column, label = table.column(at), table.labels[at]
        _check_length(column, len(tails), headings[at])
        weights = as_values(
            column.values(), lambda i: f"{names.edge(tails[i], heads[i])} in {column.row(i)}"
        )

    def third() -> list[str]:
        is_free = ends[1] + 1 not in (at, len(headings))
        return list(map(str, table.column(ends[1] + 1).top().values())) if is_free else []

    if is_guess and len(headings) > 2:
        warnings += doubts_about_ends(tails, heads, names, third, ask)
    return TableEdges(tails, heads, names, mutual, weights, label, warnings)


def on_vertices(edges: TableEdges, vertices: Any) -> TableEdges:
    """Return the edges by their positions among these names, which must hold all their ids."""
    column = as_column(vertices, "vertices")
    if (missing := column.missing()).any():
        raise ValueError(f"vertices has no name in {column.row(int(missing.argmax()))}")
    positions, _, distinct = number_columns(column, column)
    if distinct.n < len(column):
        twice = distinct.array.tolist()[np.bincount(positions).argmax()]
        raise ValueError(f"vertices lists {twice!r} more than once")
    names = Names(distinct.n, distinct.of(positions))
    try:
        place = positions.argsort()[distinct.positions(edges.names.array)]
    except ValueError as error:
        raise ValueError(f"{error}: add it to vertices, or drop its rows") from None
    return edges._replace(tails=place[edges.tails], heads=place[edges.heads], names=names)


def _number_ends(
    table: Table, ends: tuple[int, int], warnings: list[str]
) -> tuple[NDArray[Any], NDArray[Any], Names]:
    """Return the positions of the ends and the names, and add the doubts about these."""
    headings, columns = table.headings, [table.column(i) for i in ends]
    check_size(0, count := len(columns[0]))
    check_memory(0, f"the ids in {count:,} rows", _BYTES_PER_ROW * count)
    for i, column in zip(ends, columns, strict=True):
        _check_length(column, count, headings[i])
        if (missing := column.missing()).any():
            where = column.row(int(missing.argmax()))
            raise ValueError(f"{where} has no id in the column {headings[i]!r}: drop such rows")
    tails, heads, names = number_columns(*columns)
    if not all(column.is_text() for column in columns):
        warnings += _doubts_about(names)
    warnings += doubts_about_padding(names)
    if names.n and isinstance(first := names.array[0], str) and not first:  # text is sorted
        row = columns[0].row(int(((tails == 0) | (heads == 0)).argmax()))
        warnings.append(f"{row} has the id '', which is a vertex: drop such rows if it marks a gap")
    return tails, heads, names


def _find_ends(table: Table, wanted: Sequence[Any] | None) -> tuple[int, int]:
    if len(table.labels) < 2:
        raise ValueError(f"a table of edges has two columns or more, not {shown(table.headings)}")
    if wanted is not None:
        return find_ends(table.headings, [_find(table, label) for label in wanted])
    if table.n_index > 1 and not named_pairs(table.headings):
        raise ValueError(f"the index {shown(table.headings[-table.n_index :])} may hold the edges")
    return choose_ends(table.headings) or (0, 1)


def _find(table: Table, wanted: Any) -> int:
    """Return the column with this label, or else with this number."""
    if list(table.labels).count(wanted) == 1:
        return list(table.labels).index(wanted)
    if not isinstance(wanted, numbers.Integral):
        return find_column(table.headings, str(wanted).strip())
    if not 0 <= int(wanted) < len(table.labels):
        raise ValueError(f"there is no column {wanted} among {shown(table.headings)}")
    return int(wanted)


def _check_for_matrix(table: Table, has_use: bool, ask: str) -> list[str]:
    """Refuse a matrix, and warn of a small square that may be one, unless a column `has_use`."""
    n = len(table.column(0))
    is_square = 2 < n == len(table.labels) - table.n_index and not has_use
    is_square = is_square and all(
        table.holds_numbers(i) or _holds_truths(table, i) for i in range(n)
    )
    if _has_labels_of_matrix(table) or (is_square and (n > _SMALL or _is_like_matrix(table, n))):
        raise ValueError(
            "this looks like an adjacency matrix, whose values are for as_graph; if it lists edges"
        )
    if is_square and n == _SMALL:
        return [f"these numbers form a square, and were read as edges: use as_graph, or else {ask}"]
    return []


def _holds_truths(table: Table, i: int) -> bool:
    return all(isinstance(item, bool | np.bool_) for item in table.column(i).top().values())


def _is_like_matrix(table: Table, n: int) -> bool:
    columns = [table.column(i).values() for i in range(n)]
    try:
        cells = np.array(columns, float).T
    except (TypeError, ValueError):  # ragged, or not all are numbers
        return False
    return has_values_of_matrix(cells, cells[:, 1])


def _has_labels_of_matrix(table: Table) -> bool:
    """Tell whether the rows have the labels of the columns, in an index or in a column."""
    headings, first = table.headings, table.column(0)
    if len(first) == len(headings):
        return set(map(str, table.row_labels())) == set(headings)
    is_telling = len(first) > 2 or table.n_index == 1 or headings[-1] == "__index_level_0__"
    return (
        is_telling
        and len(first) == len(headings) - 1
        and any(
            set(map(str, table.column(i).values())) == set(headings) - {headings[i]}
            for i in (0, len(first))
        )
    )


def _check_length(column: Column, n_rows: int, heading: str) -> None:
    if len(column) != n_rows:
        raise ValueError(f"the column {heading!r} has {len(column)} rows, the sources {n_rows}")


def _mark_mutual(column: Column, n_rows: int, heading: str) -> NDArray[np.bool_]:
    _check_length(column, n_rows, heading)
    if column.is_text() and not column.missing().any() and (coded := column.code()):
        positions, words = coded
        return np.array([word.lower() in MUTUAL for word in words], bool)[positions]
    return np.fromiter((str(item).lower() in MUTUAL for item in column.values()), bool, n_rows)


def _doubts_about(names: Names) -> list[str]:
    """Warn of types that may have merged two vertices, or split one."""
    ids = names.array
    if ids.dtype == object and len(set(map(type, ids))) > 1:
        texts = {name for name in ids if isinstance(name, str)}
        for twice in (name for name in ids if isinstance(name, int) and str(name) in texts):
            return [f"{twice} and '{twice}' are two vertices: give both columns one type"]
        ids = np.array([name for name in ids if isinstance(name, float)])
    if ids.dtype.kind == "f" and np.abs(ids).max(initial=0) >= 2.0 ** (
        np.finfo(ids.dtype).nmant + 1
    ):
        return ["these ids are too long for floats, which may have merged vertices: use integers"]
    return []
